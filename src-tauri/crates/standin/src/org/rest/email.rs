//! The `emailSimple` action. Nothing is sent: the org keeps a list.

use serde_json::{Value as Json, json};

use super::{Api, Call, Reply, array, only_keys};
use crate::org::data::input::is_email;
use crate::org::error::{OrgError, Result, at_most, refuse_if};

const INPUTS: [&str; 10] = [
    "recipientAddresses",
    "emailAddresses",
    "emailSubject",
    "emailBody",
    "sendRichBody",
    "senderType",
    "senderAddress",
    "attachmentId",
    "logEmailOnSend",
    "relatedRecordId",
];
/// From this version on the recipients go in `recipientAddresses`.
const RECIPIENTS_RENAMED: u32 = 65;

/// An email that the org was asked to send.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Email {
    pub to: Vec<String>,
    pub subject: String,
    pub body: String,
    /// The body is HTML.
    pub rich: bool,
}

impl Api<'_> {
    pub(super) fn send_emails(&mut self, call: &Call) -> Result<Reply> {
        let mut status = 200;
        let results = array(&call.body, "inputs")?.iter().map(|input| {
            let errors = match read_email(input, call.version) {
                Ok(email) => {
                    self.desk.emails.push(email);
                    Json::Null
                }
                Err(error) => {
                    status = 400;
                    error.to_row_errors()
                }
            };
            json!({
                "actionName": "emailSimple", "isSuccess": errors.is_null(), "errors": errors,
                "outputValues": null,
            })
        });
        let results = results.collect();
        Ok(Reply::new(status, results))
    }
}

fn read_email(input: &Json, version: u32) -> Result<Email> {
    only_keys(input, &INPUTS)?;
    let missing = |name| OrgError::new("REQUIRED_FIELD_MISSING", format!("Missing input: {name}"));
    let required = |name| {
        input[name]
            .as_str()
            .filter(|t| !t.is_empty())
            .ok_or_else(|| missing(name))
    };
    let (field, most) = match version {
        RECIPIENTS_RENAMED.. => ("recipientAddresses", 150),
        _ => ("emailAddresses", 5),
    };
    let to: Vec<String> = match &input[field] {
        Json::Array(list) => list
            .iter()
            .map(|to| to.as_str().unwrap_or_default().into())
            .collect(),
        _ => required(field)?
            .split(',')
            .map(|to| to.trim().into())
            .collect(),
    };
    at_most(most, to.len(), "recipients")?;
    let invalid = to.is_empty() || !to.iter().all(|to| is_email(to));
    refuse_if(
        invalid,
        "INVALID_EMAIL_ADDRESS",
        &format!("Invalid addresses: {}", to.join(", ")),
    )?;
    if input["senderType"] == "OrgWideEmailAddress" {
        required("senderAddress")?;
    }
    let (subject, body) = (
        required("emailSubject")?.into(),
        required("emailBody")?.into(),
    );
    Ok(Email {
        to,
        subject,
        body,
        rich: input["sendRichBody"] == true,
    })
}
