//! Signing in through the system's browser, with PKCE and a callback on localhost.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, Ipv6Addr, TcpListener, TcpStream};
use std::time::{Duration, Instant};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use sha2::{Digest, Sha256};
use uuid::Uuid;

use super::oauth::{App, Grant};
use super::vault::Secrets;
use crate::{Error, Result};

const ACCEPT_INTERVAL: Duration = Duration::from_millis(25);
const REQUEST_TIMEOUT: Duration = Duration::from_secs(1);
const LONGEST_REQUEST_BYTES: u64 = 16 << 10;
const PATIENCE: Duration = Duration::from_mins(10);

pub(crate) struct Callback {
    pub app: App,
    /// The page on which the user signs in.
    pub url: String,
    listeners: Vec<TcpListener>,
    redirect_uri: String,
    verifier: String,
    state: String,
}

impl Callback {
    pub fn listen(app: App, port: u16) -> Result<Self> {
        let busy = |error| {
            Error::Invalid(format!(
                "Signing in needs port {port} on this computer ({error}). Close what is using it."
            ))
        };
        let first = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(busy)?;
        let port = first.local_addr().map_err(busy)?.port();
        // A browser may take `localhost` for either address.
        let second = TcpListener::bind((Ipv6Addr::LOCALHOST, port)).ok();
        let listeners: Vec<_> = [first].into_iter().chain(second).collect();
        for listener in &listeners {
            listener.set_nonblocking(true).map_err(busy)?;
        }

        let random = || Uuid::new_v4().simple().to_string();
        let (verifier, state) = ([random(), random(), random()].concat(), random());
        let redirect_uri = format!("http://localhost:{port}/callback");
        let mut url = app.login.clone();
        url.set_path("/services/oauth2/authorize");
        url.query_pairs_mut().extend_pairs([
            ("response_type", "code"),
            ("client_id", &app.client_id),
            ("redirect_uri", &redirect_uri),
            ("scope", "api refresh_token"),
            ("state", &state),
            (
                "code_challenge",
                &URL_SAFE_NO_PAD.encode(Sha256::digest(&verifier)),
            ),
            ("code_challenge_method", "S256"),
        ]);
        Ok(Self {
            app,
            url: url.into(),
            listeners,
            redirect_uri,
            verifier,
            state,
        })
    }

    pub fn wait(&self, is_cancelled: impl Fn() -> bool) -> Result<Grant> {
        let started = Instant::now();
        while started.elapsed() < PATIENCE {
            if is_cancelled() {
                return Err(Error::Stopped);
            }
            let visits = self
                .listeners
                .iter()
                .filter_map(|listener| listener.accept().ok());
            if let Some(answer) = visits.filter_map(|(stream, _)| self.serve(&stream)).next() {
                return self.redeem(&answer);
            }
            std::thread::sleep(ACCEPT_INTERVAL);
        }
        Err(Error::SignedOut(
            "nobody signed in within ten minutes".into(),
        ))
    }

    /// The query of a visit that answers this sign-in. Any other visit is turned away.
    fn serve(&self, mut stream: &TcpStream) -> Option<HashMap<String, String>> {
        stream.set_nonblocking(false).ok()?;
        stream.set_read_timeout(Some(REQUEST_TIMEOUT)).ok()?;
        let lines = BufReader::new(stream.take(LONGEST_REQUEST_BYTES)).lines();
        let head: Vec<_> = lines
            .map_while(|line| line.ok().filter(|line| !line.is_empty()))
            .collect();
        let query = head.first()?.split(' ').nth(1)?.strip_prefix("/callback?");
        let pairs = url::form_urlencoded::parse(query.unwrap_or_default().as_bytes());
        let answer: HashMap<_, _> = pairs.into_owned().collect();
        let is_ours = answer.get("state") == Some(&self.state);
        let (status, text) = if is_ours {
            (
                "200 OK",
                "You can close this tab and go back to Tillwright.",
            )
        } else {
            (
                "404 Not Found",
                "This is not the sign-in that Tillwright is waiting for.",
            )
        };
        let _ = write!(
            stream,
            "HTTP/1.1 {status}\r\nContent-Type: text/plain\r\nContent-Length: {}\r\n\
             Connection: close\r\n\r\n{text}",
            text.len()
        );
        is_ours.then_some(answer)
    }

    fn redeem(&self, answer: &HashMap<String, String>) -> Result<Grant> {
        let Some(code) = answer.get("code") else {
            let reason = answer.get("error_description").or(answer.get("error"));
            return Err(Error::SignedOut(
                reason.map_or("it was declined", |text| text).into(),
            ));
        };
        let form = [
            ("grant_type", "authorization_code"),
            ("code", code),
            ("redirect_uri", &self.redirect_uri),
            ("code_verifier", &self.verifier),
        ];
        self.app.grant(&form, &Secrets::default())
    }
}
