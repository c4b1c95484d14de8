//! Everything that a render prints goes through here, and is escaped for the place where it lands.

mod escape;
mod html;
mod markup;
mod script;

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::io::Write;
use std::sync::OnceLock;

use crate::error::{Fault, Result};
use crate::limits;
use crate::runtime::value::Value;
use html::Position;
use markup::Piece;

pub use markup::Markup;

pub use escape::{
    escape_json, html as escape_html, is_safe_address, script_string as escape_script_string,
};

/// How values are escaped on their way into the output.
#[derive(Clone, Copy, Debug)]
pub enum Mode {
    /// Standard Liquid: not at all.
    Text,
    /// As their place in a page needs: text, an attribute, a handler, a script or an address.
    Html,
    /// Once each, by this function.
    Escaped(fn(&str) -> Cow<'_, str>),
}

impl Mode {
    /// A value as it stands in markup, outside any tag.
    pub(crate) fn escape(self, value: &Value) -> Cow<'_, str> {
        match (self, value) {
            (_, Value::Markup(markup)) => markup.escaped.as_str().into(),
            (Self::Text, _) => value.text(),
            (Self::Html, _) => escape::then(value.text(), escape::html),
            (Self::Escaped(escape), _) => escape::then(value.text(), escape),
        }
    }
}

/// A template's own text.
pub struct Literal {
    text: Box<str>,
    /// Where in a page it first started and ended. It nearly always starts there again.
    passage: OnceLock<(Position, Position)>,
}

impl Literal {
    pub fn new(text: &str) -> Self {
        Self {
            text: text.into(),
            passage: OnceLock::new(),
        }
    }
}

/// What a `capture` has printed so far.
#[derive(Default)]
struct Captured {
    markup: Markup,
    holds_markup: bool,
}

impl Captured {
    /// Returns by how many bytes it grew.
    fn push(&mut self, text: &str, source: Option<&Value>) -> usize {
        let before = self.markup.bytes();
        match source {
            Some(value) => self.markup.push_value(value, text),
            None => self.markup.push_trusted(text),
        }
        self.holds_markup |= source.is_some_and(Value::is_markup);
        self.markup.bytes() - before
    }
}

pub struct Printer {
    pub mode: Mode,
    position: Cell<Position>,
    bytes: Cell<usize>,
    captured: RefCell<Option<Captured>>,
}

pub fn collect(print: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<String> {
    let mut bytes = Vec::new();
    print(&mut bytes)?;
    String::from_utf8(bytes).map_err(|error| error.to_string().into())
}

impl Printer {
    pub fn new(mode: Mode) -> Self {
        Self {
            mode,
            position: Cell::default(),
            bytes: Cell::default(),
            captured: RefCell::default(),
        }
    }

    pub fn literal(&self, literal: &Literal, out: &mut dyn Write) -> Result<()> {
        let text = &literal.text;
        if let Mode::Html = self.mode {
            let start = self.position.get();
            let (usual_start, usual_end) =
                *literal.passage.get_or_init(|| (start, start.after(text)));
            self.position.set(if start == usual_start {
                usual_end
            } else {
                start.after(text)
            });
        }
        self.write(text, None, out)
    }

    pub fn trusted(&self, text: &str, out: &mut dyn Write) -> Result<()> {
        self.print(text, None, out)
    }

    pub fn value(&self, value: &Value, out: &mut dyn Write) -> Result<()> {
        match (value, self.mode) {
            (Value::List(items), _) => items.iter().try_for_each(|item| self.value(item, out)),
            // Captured attributes were taken for text, so their values are escaped afresh.
            (Value::Markup(markup), Mode::Html) if self.position.get().is_between_attributes() => {
                markup
                    .pieces()
                    .into_iter()
                    .try_for_each(|piece| match piece {
                        Piece::Trusted(text) => self.trusted(text, out),
                        Piece::Data(text) => self.value(&text.into(), out),
                    })
            }
            (_, Mode::Html) => {
                self.print(&escape::at(self.position.get(), value), Some(value), out)
            }
            (_, mode) => self.print(&mode.escape(value), Some(value), out),
        }
    }

    pub fn unescaped(&self, value: &Value, out: &mut dyn Write) -> Result<()> {
        match value {
            Value::Markup(markup) => self.print(&markup.escaped, Some(value), out),
            other => self.value(other, out),
        }
    }

    /// Takes what `print` prints as a value: markup if it holds any, and otherwise text.
    pub fn capture(&self, print: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<Value> {
        let (position, bytes) = (self.position.take(), self.bytes.get());
        let outer = self.captured.replace(Some(Captured::default()));
        print(&mut std::io::sink())?;
        self.position.set(position);
        self.bytes.set(bytes);
        let Captured {
            markup,
            holds_markup,
        } = self.captured.replace(outer).unwrap_or_default();
        let text = Value::from(markup.plain.as_str());
        let is_text = matches!(self.mode, Mode::Text)
            || (!holds_markup && self.mode.escape(&text) == markup.escaped);
        Ok(if is_text { text } else { markup.into() })
    }

    fn print(&self, text: &str, source: Option<&Value>, out: &mut dyn Write) -> Result<()> {
        if let Mode::Html = self.mode {
            self.position.set(self.position.get().after(text));
        }
        self.write(text, source, out)
    }

    fn write(&self, text: &str, source: Option<&Value>, out: &mut dyn Write) -> Result<()> {
        let written = match &mut *self.captured.borrow_mut() {
            Some(captured) => captured.push(text, source),
            None => text.len(),
        };
        self.bytes.set(self.bytes.get() + written);
        if self.bytes.get() > limits::OUTPUT_BYTES {
            return Err(format!("more than {} bytes of output", limits::OUTPUT_BYTES).into());
        }
        out.write_all(text.as_bytes())
            .map_err(|error| Fault::from(error.to_string()))
    }
}
