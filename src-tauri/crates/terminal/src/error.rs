use serde::{Deserialize, Serialize};
pub(crate) use tillwright_pricing::excerpt;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A code for programs, and a sentence that tells a person what to do next.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Error {
    pub code: Code,
    pub message: String,
}

/// Outside programs match on these names, so none is ever renamed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Code {
    AlreadySetUp,
    ApprovalNeeded,
    BalanceOwing,
    BelowMinimumPrice,
    ChainCycle,
    CustomerRequired,
    CustomerRequiredSerialItem,
    CustomerRequiredSubscription,
    Damaged,
    DiskFull,
    EmptyCart,
    ExpiredItems,
    Forbidden,
    FulfillmentNeedsAttention,
    InUse,
    Internal,
    InvalidFile,
    InvalidParam,
    InvalidRequest,
    LimitReached,
    NoShift,
    NotAvailable,
    NotConfigured,
    NotFound,
    NotReturnable,
    NotSetUp,
    NotSignedIn,
    PaymentTaken,
    PendingItems,
    SerialNumbersNeeded,
    ShiftOpen,
    Storage,
    Syncing,
    Template,
    TenderRefused,
    TooManyTries,
    UnknownAction,
    WrongPin,
}

impl Code {
    pub fn because(self, message: impl Into<String>) -> Error {
        Error {
            code: self,
            message: message.into(),
        }
    }
}

/// Ends the function with an error: `refuse!(EmptyCart, "Add {what} first.")`.
macro_rules! refuse {
    ($code:ident, $($message:tt)*) => {
        return Err($crate::Code::$code.because(format!($($message)*)))
    };
}
pub(crate) use refuse;

impl std::fmt::Display for Error {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<tillwright_store::Error> for Error {
    fn from(error: tillwright_store::Error) -> Self {
        use tillwright_store::Error as Store;
        let code = match error {
            Store::NoTill(_) => Code::NotSetUp,
            Store::DiskFull | Store::NoRoom { .. } => Code::DiskFull,
            Store::Damaged(_) => Code::Damaged,
            Store::InUse(_) => Code::InUse,
            Store::NotABackup { .. } => Code::InvalidFile,
            Store::Sealed(_) => Code::Forbidden,
            Store::InvalidName(_) | Store::InvalidPin => Code::InvalidParam,
            _ => Code::Storage,
        };
        code.because(error.to_string())
    }
}

impl From<tillwright_pricing::Error> for Error {
    fn from(error: tillwright_pricing::Error) -> Self {
        use tillwright_pricing::Error as Pricing;
        let code = match error {
            Pricing::OverReturn { .. } | Pricing::OverRefund { .. } => Code::NotReturnable,
            _ => Code::InvalidParam,
        };
        code.because(error.to_string())
    }
}

impl From<tillwright_template::Error> for Error {
    fn from(error: tillwright_template::Error) -> Self {
        Code::Template.because(error.to_string())
    }
}

impl From<tillwright_import::Error> for Error {
    fn from(error: tillwright_import::Error) -> Self {
        Code::InvalidFile.because(error.to_string())
    }
}

/// Only values that the till stored itself are read this way.
impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        tillwright_store::Error::from(error).into()
    }
}
