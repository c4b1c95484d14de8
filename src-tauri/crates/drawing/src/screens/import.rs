//! The import screen.

use tillwright_refusal::Result;
use tillwright_template::Variables;

use crate::{Page, Scene};

pub(super) fn prepare(scene: &Scene, _: &Page, variables: &mut Variables) -> Result<()> {
    if let Some(import) = &scene.showing.import {
        variables.insert("file_name", import.file_name.as_str());
        variables.insert("import", import.stage().clone());
    }
    Ok(())
}
