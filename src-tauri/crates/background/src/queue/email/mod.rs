//! Email: queued with the action that asks for it, and sent through the org or an SMTP server.

mod smtp;

use std::sync::Arc;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use tillwright_printing::{Document, Profile, image_sources};
use tillwright_refusal::{Code, Result};
use tillwright_salesforce as salesforce;
use tillwright_store::{Db, Job, Tx};
use tillwright_trading::customers;

pub use self::smtp::{Security, Server};

use super::deliver::{Departure, Failure};
use super::jobs::new_job;
use super::spooler::Shared;
use crate::org;

/// The lane of the queue, and the format of its jobs.
pub const LANE: &str = "email";
/// Narrow enough for a phone.
const COLUMNS: usize = 42;
pub(crate) const NO_WAY_TO_SEND: &str =
    "Email is not set up. A manager can do that in Settings, under Email.";

#[derive(Serialize, Deserialize)]
pub struct Email {
    pub to: String,
    pub subject: String,
    pub content: Content,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Content {
    Receipt {
        /// Laid out as the paper would be.
        rpml: String,
        /// HTML for the page's head.
        head: String,
        #[serde(default)]
        language: String,
    },
    Page {
        html: String,
        text: String,
    },
}

pub fn profile() -> Result<Profile> {
    Ok(Profile::for_columns(COLUMNS)?)
}

pub fn can_send(db: &Db) -> Result<bool> {
    Ok(org::is_in_charge(db)? || Server::load(db)?.is_some())
}

/// Queues an email, which goes out whenever there is a network.
pub fn queue(tx: &Tx, now: Timestamp, what: &str, mut email: Email) -> Result<()> {
    customers::check_email(&email.to)?;
    if !can_send(tx)? {
        return Err(Code::NotConfigured.refusal(NO_WAY_TO_SEND));
    }
    email.subject = email.subject.replace(char::is_control, " ");
    let job = new_job(LANE, LANE, &format!("{what} to {}", email.to), now);
    tx.add_job(&job, &serde_json::to_string(&email)?)?;

    Ok(())
}

pub fn prepare(shared: &Arc<Shared>, job: &Job) -> Result<Departure, Failure> {
    let (email, through_org, server) = shared.read(|db| {
        let email: Email = serde_json::from_str(&db.job_body(job.id)?)?;
        Ok((email, org::is_in_charge(db)?, Server::load(db)?))
    })?;
    let Email {
        to,
        subject,
        content,
    } = email;
    let (html, text) = match content {
        Content::Page { html, text } => (html, text),
        Content::Receipt {
            rpml,
            head,
            language,
        } => {
            let (html, text) = lay_out(shared, &rpml, &subject)?;
            let html = html.replacen("<html>", &format!(r#"<html lang="{language}">"#), 1);
            (html.replacen("</head>", &format!("{head}</head>"), 1), text)
        }
    };
    if let Some(server) = server {
        let vault = shared.with_store(|store| Ok(server.vault(store.folder())))?;
        return server.prepare(&vault, server.message(&to, &subject, &html, text)?);
    }
    let org = shared.org().clone().filter(|_| through_org);
    let org = org.ok_or_else(|| Failure::Refused(NO_WAY_TO_SEND.into()))?;
    Ok(Box::new(move || {
        let email = salesforce::Email {
            to: &to,
            subject: &subject,
            body: &html,
            is_html: true,
        };
        // Offline is a till's ordinary state, and a rare second email is better than none.
        org.send_email(&email).map_err(|error| match error {
            salesforce::Error::SignedOut(_) => Failure::NotNow(error.to_string()),
            _ if error.is_transient() => Failure::NotNow(error.to_string()),
            _ => Failure::Refused(error.to_string()),
        })
    }))
}

fn lay_out(shared: &Arc<Shared>, rpml: &str, title: &str) -> Result<(String, String)> {
    let images = shared.images(image_sources(rpml))?;
    let document = Document::from_rpml(rpml, &profile()?, &images)?;
    Ok((document.to_email_html(title)?, document.to_text()))
}
