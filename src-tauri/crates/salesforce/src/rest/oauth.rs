//! The token endpoint.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use reqwest::Method;
use serde_json::Value;
use url::Url;

use super::http::{self, Reply};
use super::vault::Secrets;
use crate::{Error, Result};

const TOKEN_TIMEOUT: Duration = Duration::from_secs(30);
const REVOKE_TIMEOUT: Duration = Duration::from_secs(5);

/// The External Client App that a till signs in through.
#[derive(Clone)]
pub(crate) struct App {
    pub login: Url,
    pub client_id: String,
}

#[derive(Clone)]
pub(crate) struct Grant {
    pub secrets: Secrets,
    pub instance: Url,
}

impl App {
    pub fn new(url: &str, client_id: &str) -> Result<Self> {
        let (login, client_id) = (http::origin(url)?, client_id.trim().to_owned());
        if client_id.is_empty() {
            return Err(Error::Invalid(
                "Give the app's client id (consumer key).".into(),
            ));
        }
        Ok(Self { login, client_id })
    }

    /// A new access token, by the refresh token or else the client secret.
    pub fn renew(&self, old: &Secrets) -> Result<Grant> {
        let form = match (&old.refresh_token, &old.client_secret) {
            (Some(token), _) => [("grant_type", "refresh_token"), ("refresh_token", token)],
            (_, Some(secret)) => [
                ("grant_type", "client_credentials"),
                ("client_secret", secret),
            ],
            _ => {
                return Err(Error::SignedOut(
                    "the session ended, and the app gave no refresh token".into(),
                ));
            }
        };
        self.grant(&form, old)
    }

    pub fn grant(&self, form: &[(&str, &str)], old: &Secrets) -> Result<Grant> {
        let reply = self.post("token", form, TOKEN_TIMEOUT)?;
        let body = reply.body.as_ref().ok_or_else(|| reply.foreign())?;
        if reply.status != 200 {
            return Err(token_error(reply.status, body));
        }
        let text = |name: &str| body[name].as_str().ok_or_else(Error::unreadable);
        let instance = http::origin(text("instance_url")?)?;
        if http::is_plain_loopback(&instance) && !http::is_plain_loopback(&self.login) {
            return Err(Error::unreadable());
        }
        // The identity URL ends in the org's id and the user's.
        let org_id = text("id")?
            .rsplit('/')
            .nth(1)
            .ok_or_else(Error::unreadable)?;
        let rotated = text("refresh_token").ok().map(str::to_owned);
        Ok(Grant {
            secrets: Secrets {
                org_id: org_id.chars().take(15).collect(),
                access_token: text("access_token")?.into(),
                refresh_token: rotated.or_else(|| old.refresh_token.clone()),
                client_secret: old.client_secret.clone(),
            },
            instance,
        })
    }

    /// Gives the approval back, of which a user has only five. Offline, it lapses by itself.
    pub fn revoke(&self, secrets: &Secrets) {
        if let Some(token) = &secrets.refresh_token {
            let _ = self.post("revoke", &[("token", token)], REVOKE_TIMEOUT);
        }
    }

    fn post(&self, endpoint: &str, form: &[(&str, &str)], timeout: Duration) -> Result<Reply> {
        let body = url::form_urlencoded::Serializer::new(String::new())
            .append_pair("client_id", &self.client_id)
            .extend_pairs(form)
            .finish();
        let request = http::request(
            Method::POST,
            &self.login,
            &format!("/services/oauth2/{endpoint}"),
        )?
        .header("Content-Type", "application/x-www-form-urlencoded")
        .timeout(timeout)
        .body(body);
        // Never abandoned: the reply may hold the only refresh token that still works.
        http::send(request, &AtomicBool::new(false))
    }
}

fn token_error(status: u16, body: &Value) -> Error {
    let code = body["error"].as_str().unwrap_or_default();
    let reason = body["error_description"].as_str().unwrap_or(code);
    if code.is_empty() || status >= 500 {
        Error::Busy(format!("signing in gave HTTP {status}"))
    } else if code == "rate_limit_exceeded" || reason.contains("already being processed") {
        Error::Busy(reason.into())
    } else {
        Error::SignedOut(format!("{reason} ({code})"))
    }
}
