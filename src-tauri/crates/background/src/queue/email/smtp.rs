//! The store's own mail server.

use std::net::IpAddr;
use std::path::Path;
use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use lettre::message::header::ContentType;
use lettre::message::{Attachment, Mailbox, MultiPart, SinglePart};
use lettre::transport::smtp::authentication::{Credentials, DEFAULT_MECHANISMS};
use lettre::transport::smtp::client::{SmtpConnection, TlsParameters};
use lettre::transport::smtp::extension::ClientId;
use lettre::{Address, Message};
use serde::{Deserialize, Serialize};
use tillwright_pricing::excerpt;
use tillwright_refusal::{Code, Refusal, Result, refusal, refuse};
use tillwright_salesforce::Vault;
use tillwright_store::{Db, Tx};

use crate::queue::deliver::{Departure, Failure};

type SmtpError = lettre::transport::smtp::Error;

const KEY: &str = "email_server";
const TIMEOUT: Duration = Duration::from_secs(20);
const INLINE_PNG: &str = r#"src="data:image/png;base64,"#;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Server {
    pub host: String,
    pub port: u16,
    pub security: Security,
    pub user: Option<String>,
    pub from: String,
    pub from_name: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Security {
    StartTls,
    Tls,
    None,
}

impl Security {
    pub fn named(name: &str) -> Result<Self> {
        let wrong = |_| refusal!(InvalidParam, "The security is “starttls”, “tls” or “none”.");
        serde_json::from_value(name.to_lowercase().into()).map_err(wrong)
    }

    pub fn usual_port(self) -> u16 {
        match self {
            Self::StartTls => 587,
            Self::Tls => 465,
            Self::None => 25,
        }
    }
}

/// A password goes only to the server and user that it was typed for. No `Debug`, so no log.
#[derive(Serialize, Deserialize)]
struct Login {
    server: (String, u16, Option<String>),
    password: String,
}

fn unkept(error: tillwright_salesforce::Error) -> Refusal {
    Code::Storage.refusal(error.message())
}

impl Server {
    pub fn load(db: &Db) -> Result<Option<Self>> {
        Ok(db.meta(KEY)?)
    }

    /// With no `password`, the one kept for this server and user stays.
    pub fn save(&self, tx: &Tx, password: Option<&str>) -> Result<()> {
        let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-.:".contains(letter);
        let is_address = self.host.parse::<IpAddr>().is_ok();
        if !self.host.chars().all(is_plain) || (self.host.contains(':') && !is_address) {
            refuse!(
                InvalidParam,
                "The server is a name such as smtp.example.com, with no port."
            );
        }
        mailbox(None, &self.from)?;
        if self.user.is_some() && self.security == Security::None && !self.is_local() {
            refuse!(
                InvalidParam,
                "A password is never sent unencrypted. Choose STARTTLS or TLS."
            );
        }
        let vault = self.vault(tx.folder());
        match (&self.user, password) {
            (None, _) => vault.clear().map_err(unkept)?,
            (_, Some(password)) => {
                let (server, password) = (self.identity(), password.into());
                vault.save(&Login { server, password }).map_err(unkept)?;
            }
            (_, None) => drop(self.password(&vault)?),
        }
        Ok(tx.set_meta(KEY, self)?)
    }

    pub fn forget(tx: &Tx) -> Result<()> {
        if let Some(server) = Self::load(tx)? {
            server.vault(tx.folder()).clear().map_err(unkept)?;
        }
        Ok(tx.remove_meta(KEY)?)
    }

    fn is_local(&self) -> bool {
        self.host == "localhost" || self.host.parse().is_ok_and(|ip: IpAddr| ip.is_loopback())
    }

    /// A server on loopback may be a test's, whose password has no place in anyone's keychain.
    pub(super) fn vault(&self, folder: &Path) -> Vault {
        Vault::named("email-sign-in", folder, !self.is_local())
    }

    fn identity(&self) -> (String, u16, Option<String>) {
        (self.host.clone(), self.port, self.user.clone())
    }

    fn password(&self, vault: &Vault) -> Result<String> {
        match vault.load_as::<Login>().map_err(unkept)? {
            Some(login) if login.server == self.identity() => Ok(login.password),
            _ => refuse!(
                InvalidParam,
                "Enter the mail server's password in the email settings."
            ),
        }
    }

    /// Pictures become attachments, as several mail programs drop `data:` addresses.
    pub(super) fn message(
        &self,
        to: &str,
        subject: &str,
        html: &str,
        text: String,
    ) -> Result<Message> {
        let mut pieces = html.split(INLINE_PNG);
        let mut page = pieces.next().unwrap_or_default().to_owned();
        let mut pictures = Vec::new();
        for piece in pieces {
            let (data, rest) = piece.split_once('"').unwrap_or_default();
            let id = format!("picture-{}@tillwright", pictures.len());
            page += &format!(r#"src="cid:{id}"{rest}"#);
            pictures.push((id, STANDARD.decode(data).unwrap_or_default()));
        }
        let unmade = |error: &dyn std::fmt::Display| {
            refusal!(
                Internal,
                "The email cannot be made: %{cause}.",
                cause = error
            )
        };
        let png = ContentType::parse("image/png").map_err(|error| unmade(&error))?;
        let mut related = MultiPart::related().singlepart(SinglePart::html(page));
        for (id, bytes) in pictures {
            related = related.singlepart(Attachment::new_inline(id).body(bytes, png.clone()));
        }
        let from = mailbox(Some(&self.from_name), &self.from)?;
        let id = format!("<{}@{}>", uuid::Uuid::new_v4(), from.email.domain());
        let builder = Message::builder().from(from).to(mailbox(None, to)?);
        let body = MultiPart::alternative().singlepart(SinglePart::plain(text));
        (builder.subject(subject).message_id(Some(id)))
            .multipart(body.multipart(related))
            .map_err(|error| unmade(&error))
    }

    /// Connects and signs in, which can fail without anything having been sent.
    pub(super) fn prepare(&self, vault: &Vault, message: Message) -> Result<Departure, Failure> {
        let login = match &self.user {
            Some(user) => Some(Credentials::new(user.clone(), self.password(vault)?)),
            None => None,
        };
        let mut connection = self
            .connect(login)
            .map_err(|error| failure(&error, Failure::NotNow))?;
        Ok(Box::new(move || {
            let sent = connection.send(message.envelope(), &message.formatted());
            connection.abort();
            sent.map(drop)
                .map_err(|error| failure(&error, Failure::Unsure))
        }))
    }

    fn connect(&self, login: Option<Credentials>) -> Result<SmtpConnection, SmtpError> {
        let hello = ClientId::default();
        let tls = |when| {
            (self.security == when)
                .then(|| TlsParameters::new(self.host.clone()))
                .transpose()
        };
        let (server, wrapped) = ((&*self.host, self.port), tls(Security::Tls)?);
        let mut connection =
            SmtpConnection::connect(server, Some(TIMEOUT), &hello, wrapped.as_ref(), None)?;
        if let Some(tls) = tls(Security::StartTls)? {
            connection.starttls(&tls, &hello)?;
        }
        if let Some(login) = login {
            connection.auth(DEFAULT_MECHANISMS, &login)?;
        }
        Ok(connection)
    }
}

/// `without_answer` is what it means here if the server said nothing.
fn failure(error: &SmtpError, without_answer: fn(String) -> Failure) -> Failure {
    if error.is_permanent() || error.is_client() {
        Failure::Refused(format!("The mail server refused it: {error}"))
    } else if error.is_transient() {
        Failure::NotNow(format!("The mail server asks to wait: {error}"))
    } else {
        without_answer(format!("The mail server cannot be reached: {error}"))
    }
}

fn mailbox(name: Option<&str>, address: &str) -> Result<Mailbox> {
    let wrong = |_| {
        refusal!(
            InvalidParam,
            "“%{text}” is not an email address.",
            text = excerpt(address)
        )
    };
    let name = name.map(|name| name.replace(char::is_control, " "));
    Ok(Mailbox::new(
        name,
        address.parse::<Address>().map_err(wrong)?,
    ))
}
