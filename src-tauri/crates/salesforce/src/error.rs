use serde_json::Value;
use tillwright_refusal::{Code, Message, Refuses, message};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
#[error("{}", self.message())]
#[non_exhaustive]
pub enum Error {
    NotConnected,
    /// No answer came, or none from Salesforce. A write may still have been saved.
    Offline(String),
    /// The org asks for patience: it is down, busy or out of API calls.
    Busy(String),
    SignedOut(String),
    /// With the HTTP status, and the host that it names.
    Redirected(u16, String),
    Refused(Refusal),
    /// Connecting would put the till's present records aside, which someone must agree to.
    WouldReplace(String),
    /// A value that a person gave cannot be used.
    Invalid(String),
    Mapping(String),
    Secrets(String),
    Stopped,
    Internal,
    #[error(transparent)]
    Store(#[from] tillwright_store::Error),
}

impl Error {
    pub fn message(&self) -> Message {
        match self {
            Self::NotConnected => message!("This till is not connected to Salesforce."),
            Self::Offline(cause) => message!("Salesforce cannot be reached: %{cause}."),
            Self::Busy(cause) => message!("Salesforce cannot answer for now: %{cause}"),
            Self::SignedOut(cause) => message!("Sign in to Salesforce again: %{cause}."),
            Self::Redirected(status, address) => message!(
                "The org's address leads elsewhere (HTTP %{status} to %{address}). Connect again with its My Domain address."
            ),
            Self::Refused(cause) => message!("Salesforce refused: %{cause}"),
            Self::WouldReplace(cause) => message!("%{cause}"),
            Self::Invalid(cause) => message!("%{cause}"),
            Self::Mapping(cause) => message!("The mapping file cannot be used: %{cause}"),
            Self::Secrets(cause) => message!("The sign-in cannot be kept or read: %{cause}"),
            Self::Stopped => message!("The sync was stopped."),
            Self::Internal => message!(
                "The sync met a fault in Tillwright itself. Nothing is lost, and it will try again."
            ),
            Self::Store(error) => error.message(),
        }
    }

    /// Whether the same call may succeed later with nothing changed.
    pub fn is_transient(&self) -> bool {
        matches!(self, Self::Offline(_) | Self::Busy(_) | Self::Stopped)
    }

    pub(crate) fn unreadable() -> Self {
        Self::Offline("the reply was not one of its own".into())
    }

    /// Whether it says that no record at all can be saved for now.
    pub(crate) fn is_outage(&self) -> bool {
        matches!(self, Self::Busy(cause) if OUTAGES.iter().any(|code| cause.contains(code)))
    }
}

/// One error from the API.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message} ({code})")]
pub struct Refusal {
    pub code: String,
    pub message: String,
    status: u16,
}

const LONGEST_MESSAGE: usize = 600;
const OUTAGES: [&str; 4] = [
    "INSERT_UPDATE_DELETE_NOT_ALLOWED_DURING_MAINTENANCE",
    "REQUEST_LIMIT_EXCEEDED",
    "SERVER_UNAVAILABLE",
    "STORAGE_LIMIT_EXCEEDED",
];
pub(crate) const ROW_LOCK: &str = "UNABLE_TO_LOCK_ROW";

impl Refusal {
    /// Reads the first error that a call, an action or a row of a collection gives.
    pub(crate) fn read(status: u16, errors: &Value) -> Self {
        let first = errors.get(0).unwrap_or(errors);
        let error = first["errors"].get(0).unwrap_or(first);
        let code = error["errorCode"].as_str().or(error["statusCode"].as_str());
        let message = error["message"].as_str().unwrap_or("No reason was given");
        Self {
            code: code.map_or_else(|| format!("HTTP {status}"), str::to_owned),
            message: message.trim().chars().take(LONGEST_MESSAGE).collect(),
            status,
        }
    }

    /// The record was fine, and went down with another.
    pub(crate) fn is_bystander(&self) -> bool {
        ["PROCESSING_HALTED", "ALL_OR_NONE_OPERATION_ROLLED_BACK"].contains(&&*self.code)
    }

    /// Nothing need be wrong with the record: the org may be busy, or full.
    pub(crate) fn will_pass(&self) -> bool {
        const BUSY: [&str; 3] = [ROW_LOCK, "QUERY_TIMEOUT", "REQUEST_RUNNING_TOO_LONG"];
        BUSY.iter().chain(&OUTAGES).any(|code| *code == self.code)
            || matches!(self.status, 406 | 408 | 420 | 429 | 500..)
    }

    pub(crate) fn is_gone(&self) -> bool {
        ["ENTITY_IS_DELETED", "NOT_FOUND"].contains(&&*self.code)
    }

    /// The org's objects or fields may no longer be as it described them.
    pub(crate) fn doubts_schema(&self) -> bool {
        self.code.starts_with("INVALID_FIELD")
            || ["INVALID_TYPE", "INVALID_OR_NULL_FOR_RESTRICTED_PICKLIST"].contains(&&*self.code)
    }

    pub(crate) fn blames_request(&self) -> bool {
        matches!(self.status, 400 | 413)
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        if refusal.will_pass() {
            Self::Busy(refusal.to_string())
        } else {
            Self::Refused(refusal)
        }
    }
}

impl Refuses for Error {
    fn into_refusal(self) -> tillwright_refusal::Refusal {
        let code = match self {
            Self::Store(error) => return error.into(),
            Self::Invalid(_) => Code::InvalidParam,
            Self::NotConnected | Self::Mapping(_) => Code::NotConfigured,
            Self::WouldReplace(_) => Code::AlreadySetUp,
            _ => Code::NotAvailable,
        };
        code.refusal(self.message())
    }
}
