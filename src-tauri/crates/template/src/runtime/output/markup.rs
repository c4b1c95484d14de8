//! Text that is already in the output's language.

use std::ops::Range;
use std::sync::Arc;

use crate::runtime::value::Value;

/// It has two forms, so that it is escaped once in the output and not at all in a comparison,
/// a query or an action's parameter.
#[derive(Debug, Default)]
pub struct Markup {
    pub escaped: String,
    pub plain: String,
    /// The stretches that came from values. The rest is the template's own text.
    data: Vec<Stretch>,
}

#[derive(Debug)]
struct Stretch {
    escaped: Range<usize>,
    plain: Range<usize>,
}

pub enum Piece<'a> {
    Trusted(&'a str),
    Data(&'a str),
}

impl Markup {
    /// Markup that the host or the template vouches for.
    pub fn trusted(text: &str) -> Self {
        Self {
            escaped: text.to_owned(),
            plain: text.to_owned(),
            data: Vec::new(),
        }
    }

    /// Markup that a filter made out of values.
    pub fn derived(escaped: String, plain: String) -> Self {
        let data = vec![Stretch {
            escaped: 0..escaped.len(),
            plain: 0..plain.len(),
        }];
        Self {
            escaped,
            plain,
            data,
        }
    }

    pub fn push_trusted(&mut self, text: &str) {
        self.escaped.push_str(text);
        self.plain.push_str(text);
    }

    /// Adds `value`, which was printed as `escaped`.
    pub fn push_value(&mut self, value: &Value, escaped: &str) {
        let (escaped_at, plain_at) = (self.escaped.len(), self.plain.len());
        self.escaped.push_str(escaped);
        self.plain.push_str(&value.text());
        match value {
            Value::Markup(inner) if inner.escaped == escaped => {
                self.data.extend(inner.data.iter().map(|stretch| Stretch {
                    escaped: escaped_at + stretch.escaped.start..escaped_at + stretch.escaped.end,
                    plain: plain_at + stretch.plain.start..plain_at + stretch.plain.end,
                }))
            }
            _ => self.data.push(Stretch {
                escaped: escaped_at..self.escaped.len(),
                plain: plain_at..self.plain.len(),
            }),
        }
    }

    /// The template's text and the unescaped values, in order, to be escaped for another place.
    pub fn pieces(&self) -> Vec<Piece<'_>> {
        let mut pieces = Vec::new();
        let mut done = 0;
        for stretch in &self.data {
            pieces.push(Piece::Trusted(&self.escaped[done..stretch.escaped.start]));
            pieces.push(Piece::Data(&self.plain[stretch.plain.clone()]));
            done = stretch.escaped.end;
        }
        pieces.push(Piece::Trusted(&self.escaped[done..]));
        pieces
    }

    pub fn bytes(&self) -> usize {
        self.escaped.len() + self.plain.len() + size_of_val(&self.data[..])
    }
}

impl From<Markup> for Value {
    fn from(markup: Markup) -> Self {
        Self::Markup(Arc::new(markup))
    }
}
