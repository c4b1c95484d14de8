//! Email through the org's `emailSimple` action.

use serde_json::json;

use crate::rest::Api;
use crate::{Error, Refusal, Result};

#[derive(Clone, Copy, Debug)]
pub struct Email<'a> {
    pub to: &'a str,
    pub subject: &'a str,
    pub body: &'a str,
    pub is_html: bool,
}

pub(crate) fn send(api: &Api, email: &Email) -> Result<()> {
    // The org reads a comma as the start of another recipient.
    if !email.to.contains('@')
        || email
            .to
            .contains(|letter: char| letter.is_whitespace() || ",;<>".contains(letter))
    {
        return Err(Error::Invalid("That is not one email address.".into()));
    }
    let input = json!({
        "recipientAddresses": email.to,
        "emailSubject": email.subject.replace(char::is_control, " "),
        "emailBody": email.body,
        "sendRichBody": email.is_html,
        "senderType": "CurrentUser",
    });
    let reply = api.post("/actions/standard/emailSimple", &json!({"inputs": [input]}))?;
    match reply[0]["isSuccess"].as_bool() {
        Some(true) => Ok(()),
        Some(false) => Err(Refusal::read(400, &reply[0]).into()),
        None => Err(Error::unreadable()),
    }
}
