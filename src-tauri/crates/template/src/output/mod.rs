//! Everything that a render prints goes through here, and is escaped for the place where it lands.

mod escape;
mod html;
mod script;

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::io::Write;
use std::sync::OnceLock;

use crate::error::{Fault, Result};
use crate::limits;
use crate::value::Value;
use html::Position;

pub use escape::{html as escape_html, is_safe_address, script_string as escape_script_string};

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

/// What a `capture` has printed, as it would be without escaping.
#[derive(Default)]
struct Captured {
    plain: String,
    holds_markup: bool,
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
        self.write(text, text, out)
    }

    pub fn markup(&self, text: &str, out: &mut dyn Write) -> Result<()> {
        self.follow(text);
        self.write(text, text, out)
    }

    pub fn value(&self, value: &Value, out: &mut dyn Write) -> Result<()> {
        match (value, self.mode) {
            (Value::List(items), _) => items.iter().try_for_each(|item| self.value(item, out)),
            (_, Mode::Html) => self.print(value, &escape::at(self.position.get(), value), out),
            (_, mode) => self.print(value, &mode.escape(value), out),
        }
    }

    pub fn unescaped(&self, value: &Value, out: &mut dyn Write) -> Result<()> {
        match value {
            Value::Markup(markup) => self.print(value, &markup.escaped, out),
            other => self.value(other, out),
        }
    }

    /// Takes what `print` prints as a value: markup if it holds any, and otherwise text.
    pub fn capture(&self, print: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<Value> {
        let escapes = !matches!(self.mode, Mode::Text);
        let outer = (
            self.position.take(),
            self.bytes.get(),
            self.captured.replace(escapes.then(Captured::default)),
        );
        let escaped = collect(print)?;
        self.position.set(outer.0);
        self.bytes.set(outer.1);
        let Some(captured) = self.captured.replace(outer.2) else {
            return Ok(escaped.into());
        };
        let text = Value::from(captured.plain.as_str());
        if !captured.holds_markup && self.mode.escape(&text) == escaped {
            return Ok(text);
        }
        Ok(Value::markup(escaped, captured.plain))
    }

    fn print(&self, value: &Value, escaped: &str, out: &mut dyn Write) -> Result<()> {
        self.follow(escaped);
        let plain = self.captured.borrow_mut().as_mut().map(|captured| {
            captured.holds_markup |= value.is_markup();
            value.text()
        });
        self.write(escaped, &plain.unwrap_or_default(), out)
    }

    fn follow(&self, text: &str) {
        if let Mode::Html = self.mode {
            self.position.set(self.position.get().after(text));
        }
    }

    fn write(&self, escaped: &str, plain: &str, out: &mut dyn Write) -> Result<()> {
        self.bytes
            .set(self.bytes.get() + escaped.len().max(plain.len()));
        if self.bytes.get() > limits::OUTPUT_BYTES {
            return Err(format!("more than {} bytes of output", limits::OUTPUT_BYTES).into());
        }
        if let Some(captured) = &mut *self.captured.borrow_mut() {
            captured.plain.push_str(plain);
        }
        out.write_all(escaped.as_bytes())
            .map_err(|error| Fault::from(error.to_string()))
    }
}
