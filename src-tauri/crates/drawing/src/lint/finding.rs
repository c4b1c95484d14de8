//! One fault, and where it is.

use std::fmt;

use serde::Serialize;
use tillwright_store::Record;
use tillwright_store::fields::{Common, Resource};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    /// It fails, or does not do what it says.
    Error,
    /// It works, perhaps not as meant.
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Finding {
    pub severity: Severity,
    /// Such as `view`, `action item` or `file`.
    pub kind: &'static str,
    pub name: String,
    pub sc_id: Option<String>,
    /// The record's field that holds the fault.
    pub field: Option<&'static str>,
    /// Counted from 1, within that field or file.
    pub line: Option<usize>,
    pub message: String,
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let severity = match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
        };
        write!(out, "{severity}: {} {}", self.kind, self.name)?;
        if let Some(field) = self.field {
            let stem = field.trim_start_matches("s_c__").trim_end_matches("__c");
            write!(out, ", {}", stem.replace('_', " "))?;
        }
        if let Some(line) = self.line {
            write!(out, ", line {line}")?;
        }
        write!(out, ": {}", self.message)
    }
}

/// The place that is being checked.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    kind: &'static str,
    name: &'a str,
    sc_id: Option<&'a str>,
    field: Option<&'static str>,
    line: Option<usize>,
}

impl<'a> Subject<'a> {
    pub fn of_record(kind: &'static str, name: &'a str, record: &'a Record) -> Self {
        Self {
            kind,
            sc_id: Some(&record.sc_id),
            ..Self::of_file(name)
        }
    }

    pub fn of_file(name: &'a str) -> Self {
        Self {
            kind: "file",
            name,
            sc_id: None,
            field: None,
            line: None,
        }
    }

    pub fn field(&self, field: &'static str) -> Self {
        Self {
            field: Some(field),
            ..*self
        }
    }

    pub fn line(&self, line: usize) -> Self {
        Self {
            line: Some(line),
            ..*self
        }
    }

    pub fn finding(&self, severity: Severity, message: String) -> Finding {
        Finding {
            severity,
            kind: self.kind,
            name: self.name.into(),
            sc_id: self.sc_id.map(str::to_owned),
            field: self.field,
            line: self.line,
            message,
        }
    }
}

pub(super) fn name_of(record: &Record) -> &str {
    let fields = [
        Common::IDENTIFIER,
        Resource::KEY,
        Common::NAME,
        Common::FIELD_NAME,
        Common::DISPLAY_NAME,
    ];
    let name = fields.iter().find_map(|field| record.text(field));
    name.unwrap_or(&record.sc_id)
}
