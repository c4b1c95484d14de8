use tillwright_refusal::{Code, Message, Refusal, Refuses, message};

/// Why a document could not be made.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.message())]
#[non_exhaustive]
pub enum Error {
    /// The printer's settings describe no real printer.
    Profile(String),
    /// A tag cannot be printed as written. `line` counts from 1, in the RPML after Liquid.
    Markup {
        line: usize,
        reason: String,
    },
    /// The document passes one of the size limits.
    TooLarge(&'static str),
    Image(String),
    NoFont,
    /// An address that [`Address`](crate::Address) cannot read.
    Address(String),
}

impl Error {
    pub fn message(&self) -> Message {
        match self {
            Self::Profile(cause) => message!("%{cause}"),
            Self::Markup { line, reason } => {
                message!("Line %{line} of the print template: %{reason}.")
            }
            Self::TooLarge(cause) => {
                message!("The document is too large to print: %{cause}.")
            }
            Self::Image(cause) => message!("The image cannot be used: %{cause}."),
            Self::NoFont => message!(
                "No usable font is installed. Install DejaVu or Noto fonts, then try again."
            ),
            Self::Address(cause) => message!("%{cause}"),
        }
    }
}

impl Refuses for Error {
    fn into_refusal(self) -> Refusal {
        let code = match self {
            Self::Address(_) | Self::Profile(_) => Code::InvalidParam,
            Self::Image(_) => Code::InvalidFile,
            _ => Code::Template,
        };
        code.refusal(self.message())
    }
}
