//! Signing in, as to an External Client App with PKCE required and the secret optional.

use std::collections::HashMap;

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use serde_json::{Value as Json, json};
use sha2::{Digest, Sha256};

use super::clock::{self, MINUTE, Seconds};
use super::http::{Params, Request, Response, split_target};
use super::settings::{Config, Settings};

const CODE_LIFETIME: Seconds = 15 * MINUTE;
const MOST_APPROVALS: usize = 5;
const USER_ID: &str = "005Tw0000000000IAA";

/// The `error` and `error_description` of a refusal.
type Refusal = (&'static str, &'static str);
const EXPIRED: Refusal = ("invalid_grant", "expired access/refresh token");
const BAD_CLIENT: Refusal = ("invalid_client", "invalid client credentials");

pub struct Auth {
    url: String,
    config: Config,
    codes: HashMap<String, Code>,
    /// The current refresh token of each approval; None once it is revoked.
    approvals: Vec<Option<String>>,
    /// Every refresh token ever issued, with its approval.
    refresh_tokens: HashMap<String, usize>,
    sessions: HashMap<String, Session>,
}

struct Code {
    challenge: String,
    callback: String,
    issued_at: Seconds,
}

struct Session {
    approval: Option<usize>,
    issued_at: Seconds,
}

impl Auth {
    pub fn new(url: String, config: Config) -> Self {
        let (codes, refresh_tokens, sessions) = Default::default();
        Self {
            url,
            config,
            codes,
            approvals: Vec::new(),
            refresh_tokens,
            sessions,
        }
    }

    pub fn answer(&mut self, request: &Request, settings: &Settings, now: Seconds) -> Response {
        let (path, query) = split_target(&request.target);
        let form = Params::parse(&request.body);
        let outcome = match (request.method.as_str(), path) {
            ("GET", "/services/oauth2/authorize") => self.authorize(&query, now),
            ("POST", "/services/oauth2/token") => self
                .token(&form, settings, now)
                .map(|reply| Response::json(200, &reply)),
            ("POST", "/services/oauth2/revoke") => self.revoke(&form),
            _ => Err((
                "invalid_request",
                "no such endpoint, or the wrong HTTP method",
            )),
        };
        outcome.unwrap_or_else(|(error, description)| {
            Response::json(
                400,
                &json!({"error": error, "error_description": description}),
            )
        })
    }

    pub fn is_valid(&self, token: &str, settings: &Settings, now: Seconds) -> bool {
        let lifetime = clock::seconds(settings.token_lifetime);
        self.sessions
            .get(token)
            .is_some_and(|session| now - session.issued_at < lifetime)
    }

    pub fn open_session(&mut self, approval: Option<usize>, now: Seconds) -> String {
        let token = secret(&format!("{}!", self.config.org_id));
        self.sessions.insert(
            token.clone(),
            Session {
                approval,
                issued_at: now,
            },
        );
        token
    }

    pub fn end_sessions(&mut self) {
        self.sessions.clear();
    }

    pub fn revoke_all(&mut self) {
        self.approvals.fill(None);
        self.end_sessions();
    }

    /// There is no sign-in page: the user approves at once.
    fn authorize(&mut self, query: &Params, now: Seconds) -> Result<Response, Refusal> {
        self.check_client(query)?;
        if query.get("response_type") != Some("code") {
            return Err(("unsupported_response_type", "response type not supported"));
        }
        let callback = (query
            .get("redirect_uri")
            .filter(|url| self.is_registered(url)))
        .ok_or((
            "redirect_uri_mismatch",
            "redirect_uri must match configuration",
        ))?;
        let challenge = (query.get("code_challenge"))
            .filter(|_| {
                query
                    .get("code_challenge_method")
                    .is_none_or(|method| method == "S256")
            })
            .ok_or(("invalid_request", "missing required code challenge"))?;
        let code = secret("aPrx");
        let mut reply = form_urlencoded::Serializer::new(String::new());
        reply
            .append_pair("code", &code)
            .extend_pairs(query.get("state").map(|s| ("state", s)));
        let location = format!("{callback}?{}", reply.finish());
        let (challenge, callback) = (challenge.to_owned(), callback.to_owned());
        self.codes.insert(
            code,
            Code {
                challenge,
                callback,
                issued_at: now,
            },
        );
        Ok(Response::empty(302).with("Location", location))
    }

    fn is_registered(&self, url: &str) -> bool {
        let port = url
            .strip_prefix("http://localhost:")
            .and_then(|rest| rest.split('/').next());
        let callbacks = &self.config.callbacks;
        port.is_some_and(|port| port.parse::<u16>().is_ok())
            && url.bytes().all(|byte| byte.is_ascii_graphic())
            && (callbacks.is_empty() || callbacks.iter().any(|callback| callback == url))
    }

    /// Returns whether the client proved itself with its secret.
    fn check_client(&self, params: &Params) -> Result<bool, Refusal> {
        if params.get("client_id") != Some(&self.config.client_id) {
            return Err(("invalid_client_id", "client identifier invalid"));
        }
        match params.get("client_secret") {
            Some(secret) if secret != self.config.client_secret => Err(BAD_CLIENT),
            secret => Ok(secret.is_some()),
        }
    }

    fn token(&mut self, form: &Params, settings: &Settings, now: Seconds) -> Result<Json, Refusal> {
        let has_secret = self.check_client(form)?;
        let (approval, new_refresh_token) = match form.get("grant_type") {
            Some("client_credentials") if has_secret => (None, false),
            Some("client_credentials") => return Err(BAD_CLIENT),
            Some("authorization_code") => (Some(self.redeem(form, now)?), true),
            Some("refresh_token") => (Some(self.refresh(form)?), settings.rotate_refresh_tokens),
            _ => return Err(("unsupported_grant_type", "grant type not supported")),
        };
        let id = format!("{}/id/{}/{USER_ID}", self.url, self.config.org_id);
        let mut reply = json!({
            "access_token": self.open_session(approval, now),
            "instance_url": self.url,
            // Opaque: a real one is an HMAC under the client's secret.
            "signature": STANDARD.encode(Sha256::digest(&id)),
            "id": id,
            "token_type": "Bearer",
            "issued_at": format!("{now}000"),
            "scope": if approval.is_some() { "refresh_token api" } else { "api" },
        });
        if let Some(approval) = approval.filter(|_| new_refresh_token) {
            let token = secret("5Aep");
            reply["refresh_token"] = token.as_str().into();
            self.refresh_tokens.insert(token.clone(), approval);
            self.approvals[approval] = Some(token);
        }
        Ok(reply)
    }

    fn redeem(&mut self, form: &Params, now: Seconds) -> Result<usize, Refusal> {
        let code = (form.get("code").and_then(|code| self.codes.remove(code)))
            .filter(|code| now - code.issued_at < CODE_LIFETIME)
            .ok_or(("invalid_grant", "expired authorization code"))?;
        if form.get("redirect_uri") != Some(&code.callback) {
            return Err((
                "redirect_uri_mismatch",
                "redirect_uri must match configuration",
            ));
        }
        let verifier = form
            .get("code_verifier")
            .filter(|text| (43..=128).contains(&text.len()));
        if verifier
            .is_none_or(|text| URL_SAFE_NO_PAD.encode(Sha256::digest(text)) != code.challenge)
        {
            return Err(("invalid_grant", "invalid code verifier"));
        }
        let live: Vec<_> = (0..self.approvals.len())
            .filter(|&n| self.approvals[n].is_some())
            .collect();
        if live.len() >= MOST_APPROVALS {
            self.revoke_approval(live[0]);
        }
        self.approvals.push(None);
        Ok(self.approvals.len() - 1)
    }

    /// Replaying a token that was rotated away revokes its successor too.
    fn refresh(&mut self, form: &Params) -> Result<usize, Refusal> {
        let token = form.get("refresh_token").ok_or(EXPIRED)?;
        let approval = *self.refresh_tokens.get(token).ok_or(EXPIRED)?;
        if self.approvals[approval].as_deref() != Some(token) {
            self.revoke_approval(approval);
            return Err(EXPIRED);
        }
        Ok(approval)
    }

    fn revoke(&mut self, form: &Params) -> Result<Response, Refusal> {
        let token = form.get("token").unwrap_or_default();
        if let Some(&approval) = self.refresh_tokens.get(token) {
            self.revoke_approval(approval);
        } else if self.sessions.remove(token).is_none() {
            return Err(("unsupported_token_type", "this token type is not supported"));
        }
        Ok(Response::empty(200))
    }

    fn revoke_approval(&mut self, approval: usize) {
        self.approvals[approval] = None;
        self.sessions
            .retain(|_, session| session.approval != Some(approval));
    }
}

/// Unique among orgs, which is all that a test needs of it.
fn secret(prefix: &str) -> String {
    prefix
        .chars()
        .chain(std::iter::repeat_with(fastrand::alphanumeric).take(40))
        .collect()
}
