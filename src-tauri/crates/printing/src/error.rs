use tillwright_refusal::{Code, Refusal, Refuses};

/// Why a document could not be made.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The printer's settings describe no real printer.
    #[error("{0}")]
    Profile(String),
    /// A tag cannot be printed as written. `line` counts from 1, in the RPML after Liquid.
    #[error("Line {line} of the print template: {reason}.")]
    Markup { line: usize, reason: String },
    /// The document passes one of the size limits.
    #[error("The document is too large to print: {0}.")]
    TooLarge(&'static str),
    #[error("The image cannot be used: {0}.")]
    Image(String),
    #[error("No usable font is installed. Install DejaVu or Noto fonts, then try again.")]
    NoFont,
    /// An address that [`Address`](crate::Address) cannot read.
    #[error("{0}")]
    Address(String),
}

impl Refuses for Error {
    fn into_refusal(self) -> Refusal {
        let code = match self {
            Self::Address(_) | Self::Profile(_) => Code::InvalidParam,
            Self::Image(_) => Code::InvalidFile,
            _ => Code::Template,
        };
        code.refusal(self.to_string())
    }
}
