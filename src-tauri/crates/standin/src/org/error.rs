//! A refusal, in Salesforce's terms.

use serde_json::{Value as Json, json};

pub(super) type Result<T> = std::result::Result<T, OrgError>;

/// Why the org refused a call or an admin's change.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{code}: {message}")]
pub struct OrgError {
    /// Salesforce's error code, such as `REQUIRED_FIELD_MISSING`.
    pub code: &'static str,
    pub message: String,
    pub fields: Vec<String>,
    pub(super) status: u16,
    /// The body could not be read, so a Collections call fails whole rather than by the row.
    pub(super) unreadable: bool,
}

impl OrgError {
    pub(super) fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            fields: Vec::new(),
            status: 400,
            unreadable: false,
        }
    }

    pub(super) fn unreadable(code: &'static str, message: impl Into<String>) -> Self {
        Self {
            unreadable: true,
            ..Self::new(code, message)
        }
    }

    pub(super) fn bad_json(message: impl Into<String>) -> Self {
        Self::unreadable("JSON_PARSER_ERROR", message)
    }

    pub(super) fn not_found() -> Self {
        Self::new("NOT_FOUND", "The requested resource does not exist").status(404)
    }

    pub(super) fn status(self, status: u16) -> Self {
        Self { status, ..self }
    }

    pub(super) fn on(mut self, field: &str) -> Self {
        self.fields.push(field.to_owned());
        self
    }

    /// The body of a failed call.
    pub(super) fn to_body(&self) -> Json {
        let mut error = json!({"message": self.message, "errorCode": self.code});
        if !self.fields.is_empty() {
            error["fields"] = json!(self.fields);
        }
        json!([error])
    }

    /// The `errors` of a failed row or action, which name the code differently.
    pub(super) fn to_row_errors(&self) -> Json {
        json!([{"statusCode": self.code, "message": self.message, "fields": self.fields}])
    }
}

/// Refuses a request that holds more than `most` of something.
pub(super) fn at_most(most: usize, count: usize, what: &str) -> Result<()> {
    if count > most {
        let message = format!("At most {most} {what} are allowed, but there are {count}");
        return Err(OrgError::new("LIMIT_EXCEEDED", message));
    }
    Ok(())
}

pub(super) fn refuse_if(broken: bool, code: &'static str, message: &str) -> Result<()> {
    if broken {
        Err(OrgError::new(code, message))
    } else {
        Ok(())
    }
}
