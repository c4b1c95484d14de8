//! The filters. Each module lists its own in a table; a new filter needs only a row there.

mod calendar;
mod digest;
mod elements;
mod encoding;
mod lists;
mod locale;
mod maps;
mod math;
mod search;
mod stock;
mod text;
mod time;
mod translate;

use std::borrow::Cow;
use std::ops::RangeInclusive;

use kstring::KString;

use crate::Mode;
use crate::error::{Fault, Result};
use crate::runtime::context::Context;
use crate::runtime::output::Markup;
use crate::runtime::session::Session;
use crate::runtime::value::Value;

pub use digest::hmac_sha256;
pub use encoding::deserialized;
pub use lists::random_below;
pub use text::is_space;
pub use translate::Phrase;

const TABLES: [&[Filter]; 12] = [
    digest::FILTERS,
    elements::FILTERS,
    encoding::FILTERS,
    lists::FILTERS,
    locale::FILTERS,
    maps::FILTERS,
    math::FILTERS,
    search::FILTERS,
    stock::FILTERS,
    text::FILTERS,
    time::FILTERS,
    translate::FILTERS,
];

static NIL: Value = Value::Nil;

#[derive(Debug)]
pub struct Filter {
    name: &'static str,
    arguments: RangeInclusive<usize>,
    run: fn(&Call) -> Result<Value>,
    takes_keywords: bool,
    /// It edits text, so markup among its operands makes its result markup.
    keeps_markup: bool,
    /// Its result replaces the variable that it was applied to.
    pub mutates: bool,
}

impl Filter {
    const fn new(
        name: &'static str,
        arguments: RangeInclusive<usize>,
        run: fn(&Call) -> Result<Value>,
    ) -> Self {
        Self {
            name,
            arguments,
            run,
            takes_keywords: false,
            keeps_markup: false,
            mutates: false,
        }
    }

    const fn editing(
        name: &'static str,
        arguments: RangeInclusive<usize>,
        run: fn(&Call) -> Result<Value>,
    ) -> Self {
        Self {
            keeps_markup: true,
            ..Self::new(name, arguments, run)
        }
    }

    const fn with_keywords(self) -> Self {
        Self {
            takes_keywords: true,
            ..self
        }
    }

    const fn mutating(self) -> Self {
        Self {
            mutates: true,
            ..self
        }
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        TABLES
            .into_iter()
            .flatten()
            .find(|filter| name == filter.name)
    }

    /// Refuses a call with this many positional arguments, or with this first keyword.
    pub fn check(&self, positional: usize, keyword: Option<&KString>) -> Result<()> {
        let name = self.name;
        if let Some(key) = keyword.filter(|_| !self.takes_keywords) {
            return Err(Fault::syntax(format!("'{name}' has no option '{key}'")));
        }
        if !self.arguments.contains(&positional) {
            let wanted = match (*self.arguments.start(), *self.arguments.end()) {
                (least, _) if positional < least => format!("at least {least}"),
                (_, most) => format!("at most {most}"),
            };
            return Err(Fault::syntax(format!(
                "'{name}' takes {wanted} argument(s), not {positional}"
            )));
        }
        Ok(())
    }

    pub fn apply(
        &self,
        input: &Value,
        arguments: &[Value],
        keywords: &[(KString, Value)],
        cx: Context,
    ) -> Result<Value> {
        let call = Call {
            input,
            arguments,
            keywords,
            cx,
            form: Mode::Text,
        };
        let result =
            (self.run)(&call).and_then(|plain| match self.keeps_markup && call.has_markup() {
                true => Ok(paired(
                    (self.run)(&Call {
                        form: cx.session.printer.mode,
                        ..call
                    })?,
                    plain,
                )),
                false => Ok(plain),
            });
        result
            .and_then(Value::within_limits)
            .map_err(|fault| fault.about(self.name))
    }
}

/// Joins what a filter made of its operands' escaped forms with what it made of their plain ones.
fn paired(escaped: Value, plain: Value) -> Value {
    match (&escaped, &plain) {
        (Value::Text(escaped), Value::Text(plain)) => {
            Markup::derived(escaped.to_string(), plain.to_string()).into()
        }
        (Value::List(escaped), Value::List(plain)) if escaped.len() == plain.len() => escaped
            .iter()
            .cloned()
            .zip(plain.iter().cloned())
            .map(|(escaped, plain)| paired(escaped, plain))
            .collect(),
        _ => plain,
    }
}

/// A filter's operands.
#[derive(Clone, Copy)]
struct Call<'a> {
    input: &'a Value,
    arguments: &'a [Value],
    keywords: &'a [(KString, Value)],
    cx: Context<'a>,
    /// How operands read as text: plain, or escaped while the markup of a result is being made.
    form: Mode,
}

impl<'a> Call<'a> {
    fn session(&self) -> &'a Session<'a> {
        self.cx.session
    }

    fn argument(&self, index: usize) -> &'a Value {
        self.arguments.get(index).unwrap_or(&NIL)
    }

    fn keyword(&self, name: &str) -> Option<&'a Value> {
        let found = self
            .keywords
            .iter()
            .find(|(key, value)| key == name && !value.is_nil());
        found.map(|(_, value)| value)
    }

    fn read<'v>(&self, value: &'v Value) -> Cow<'v, str> {
        match self.form {
            Mode::Text => value.text(),
            mode => mode.escape(value),
        }
    }

    fn text(&self) -> Cow<'a, str> {
        self.read(self.input)
    }

    fn argument_text(&self, index: usize) -> Cow<'a, str> {
        self.read(self.argument(index))
    }

    fn items(&self) -> Result<Vec<Value>> {
        self.input.flat_items(self.session())
    }

    fn has_markup(&self) -> bool {
        let keywords = self.keywords.iter().map(|(_, value)| value);
        let items = if let Value::List(items) = self.input {
            &items[..]
        } else {
            std::slice::from_ref(self.input)
        };
        !matches!(self.session().printer.mode, Mode::Text)
            && items
                .iter()
                .chain(self.arguments)
                .chain(keywords)
                .any(Value::is_markup)
    }
}
