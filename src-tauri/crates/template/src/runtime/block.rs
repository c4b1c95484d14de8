//! A parsed template, or the part of one between two tags.

use std::io::Write;

use liquid_core::{Renderable, Template};

use crate::error::Result;
use crate::runtime::context::Context;

#[derive(Debug)]
pub struct Block(pub Template);

impl Block {
    pub fn render(&self, cx: Context, out: &mut dyn Write) -> Result<()> {
        cx.session.nested(|| {
            let result = self.0.render_to(out, cx.runtime);
            result.map_err(|error| cx.session.fault.take().unwrap_or_else(|| error.into()))
        })
    }
}
