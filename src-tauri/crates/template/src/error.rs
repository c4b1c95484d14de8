use std::fmt;

use tillwright_refusal::{Code, Refusal, Refuses};

/// Why a template could not be parsed or rendered, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// The template or partial that holds the fault.
    pub template: String,
    /// Counted from 1.
    pub line: usize,
    pub cause: String,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, line {}: {}", self.template, self.line, self.cause)
    }
}

impl std::error::Error for Error {}

pub(crate) type Result<T> = std::result::Result<T, Fault>;

/// An error on its way up. The innermost tag and template give it their line and name.
#[derive(Debug)]
pub(crate) struct Fault(Box<Error>);

impl Fault {
    pub fn syntax(cause: impl fmt::Display) -> Self {
        format!("Liquid syntax error: {cause}").into()
    }

    pub fn at(mut self, line: usize) -> Self {
        if self.0.line == 0 {
            self.0.line = line;
        }
        self
    }

    /// Names the template of a fault that has its line. One without is the calling tag's.
    pub fn within(mut self, template: &str) -> Self {
        if self.0.line != 0 && self.0.template.is_empty() {
            template.clone_into(&mut self.0.template);
        }
        self
    }

    pub fn about(mut self, subject: &str) -> Self {
        self.0.cause = format!("{subject}: {}", self.0.cause);
        self
    }

    pub fn finish(self, template: &str) -> Error {
        *self.at(1).within(template).0
    }
}

impl From<String> for Fault {
    fn from(cause: String) -> Self {
        Self(Box::new(Error {
            template: String::new(),
            line: 0,
            cause,
        }))
    }
}

impl From<&str> for Fault {
    fn from(cause: &str) -> Self {
        cause.to_owned().into()
    }
}

impl From<liquid_core::Error> for Fault {
    fn from(error: liquid_core::Error) -> Self {
        let text = error.to_string();
        let words: Vec<_> = text
            .trim_start_matches("liquid:")
            .split_whitespace()
            .collect();
        words.join(" ").into()
    }
}

impl Refuses for Error {
    fn into_refusal(self) -> Refusal {
        Code::Template.refusal(self.to_string())
    }
}
