//! One HTTP exchange, for callers that block.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use jiff::Timestamp;
use reqwest::{Client, ClientBuilder, Method, RequestBuilder};
use serde_json::Value;
use tokio::runtime::Runtime;
use url::{Host, Url};

use crate::{Error, Result};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const SILENCE_TIMEOUT: Duration = Duration::from_mins(2);
const CALL_TIMEOUT: Duration = Duration::from_mins(10);
const STOP_CHECK: Duration = Duration::from_millis(50);
const LONGEST_ADDRESS: usize = 200;
const LARGEST_REPLY_BYTES: usize = 64 << 20;

pub(crate) struct Reply {
    pub status: u16,
    /// The server's clock.
    pub date: Option<Timestamp>,
    /// How much of the day's API allowance is spent, in percent.
    pub usage: Option<u32>,
    /// That allowance, in calls.
    pub allowance: Option<u64>,
    /// `None` for anything but JSON, such as a proxy's page.
    pub body: Option<Value>,
    location: Option<String>,
}

impl Reply {
    /// The error for a reply that is not JSON.
    pub fn foreign(&self) -> Error {
        Error::Offline(format!(
            "the reply (HTTP {}) was not one of its own",
            self.status
        ))
    }
}

/// The scheme, host and port of an org's address, which must be HTTPS except on loopback.
pub(crate) fn origin(typed: &str) -> Result<Url> {
    let typed = typed.trim();
    let scheme = if typed.contains("://") {
        ""
    } else {
        "https://"
    };
    let url = Url::parse(&format!("{scheme}{typed}")).ok();
    let url = url.and_then(|url| Url::parse(&url.origin().ascii_serialization()).ok());
    url.filter(|url| url.scheme() == "https" || is_plain_loopback(url))
        .ok_or_else(|| {
            Error::Invalid(
                "The org's address must be HTTPS, like https://example.my.salesforce.com.".into(),
            )
        })
}

pub(crate) fn is_plain_loopback(url: &Url) -> bool {
    url.scheme() == "http"
        && match url.host() {
            Some(Host::Domain(name)) => name == "localhost",
            Some(Host::Ipv4(address)) => address.is_loopback(),
            Some(Host::Ipv6(address)) => address.is_loopback(),
            None => false,
        }
}

fn client(adjust: fn(ClientBuilder) -> ClientBuilder) -> Result<Client, String> {
    // It fails only when a provider is installed already, which serves as well.
    #[expect(
        deprecated,
        reason = "ring has no post-quantum key exchange, but needs no extra build tools"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let builder = Client::builder()
        .user_agent(concat!("Tillwright/", env!("CARGO_PKG_VERSION")))
        // A redirect could carry a secret to another host.
        .redirect(reqwest::redirect::Policy::none())
        .connect_timeout(CONNECT_TIMEOUT)
        .read_timeout(SILENCE_TIMEOUT)
        .timeout(CALL_TIMEOUT);
    adjust(builder).build().map_err(|error| cause(&error))
}

/// Starts a request for `path`, which includes any query, at `origin`.
pub(crate) fn request(method: Method, origin: &Url, path: &str) -> Result<RequestBuilder> {
    static SECURE: LazyLock<Result<Client, String>> =
        LazyLock::new(|| client(|builder| builder.https_only(true)));
    static LOOPBACK: LazyLock<Result<Client, String>> =
        LazyLock::new(|| client(|builder| builder.no_proxy().tls_certs_only([])));
    let client = if is_plain_loopback(origin) {
        &LOOPBACK
    } else {
        &SECURE
    };
    let client = client
        .as_ref()
        .map_err(|problem| Error::Offline(problem.clone()))?;
    let origin = origin.as_str().trim_end_matches('/');
    Ok(client.request(method, format!("{origin}{path}")))
}

/// Waits for the whole reply, or until `stop` is set.
pub(crate) fn send(request: RequestBuilder, stop: &AtomicBool) -> Result<Reply> {
    let (mut reply, bytes) = wait_for(request, stop)?;
    if matches!(reply.status, 301..=303 | 307 | 308) {
        // Its query could hold a session.
        let address = reply.location.unwrap_or_default();
        let address = address.split(['?', '#']).next().unwrap_or_default();
        let address = address.chars().take(LONGEST_ADDRESS).collect();
        return Err(Error::Redirected(reply.status, address));
    }
    reply.body = serde_json::from_slice(&bytes).ok();
    Ok(reply)
}

/// A public file, such as a store's logo, over HTTPS. No sign-in goes with the request.
pub fn download(address: &str) -> Result<Vec<u8>> {
    let url = Url::parse(address).map_err(|error| Error::Invalid(error.to_string()))?;
    let path = &url[url::Position::BeforePath..url::Position::AfterQuery];
    let request = request(Method::GET, &origin(address)?, path)?;
    match wait_for(request, &AtomicBool::new(false))? {
        (Reply { status: 200, .. }, bytes) => Ok(bytes),
        (Reply { status, .. }, _) => Err(Error::Invalid(format!("HTTP {status}"))),
    }
}

fn wait_for(request: RequestBuilder, stop: &AtomicBool) -> Result<(Reply, Vec<u8>)> {
    static RUNTIME: LazyLock<std::io::Result<Runtime>> = LazyLock::new(|| {
        let mut builder = tokio::runtime::Builder::new_multi_thread();
        builder
            .worker_threads(1)
            .thread_name("salesforce-http")
            .enable_all()
            .build()
    });
    if stop.load(Ordering::Relaxed) {
        return Err(Error::Stopped);
    }
    let runtime = RUNTIME
        .as_ref()
        .map_err(|error| Error::Offline(error.to_string()))?;
    let (sender, receiver) = mpsc::channel();
    let task = runtime.spawn(async move { drop(sender.send(exchange(request).await)) });
    loop {
        match receiver.recv_timeout(STOP_CHECK) {
            Ok(outcome) => return outcome,
            Err(RecvTimeoutError::Timeout) if !stop.load(Ordering::Relaxed) => {}
            Err(_) => {
                task.abort();
                return Err(Error::Stopped);
            }
        }
    }
}

async fn exchange(request: RequestBuilder) -> Result<(Reply, Vec<u8>)> {
    let offline = |error: reqwest::Error| Error::Offline(cause(&error.without_url()));
    let mut response = request.send().await.map_err(offline)?;
    let header = |name| response.headers().get(name)?.to_str().ok();
    let dates = jiff::fmt::rfc2822::DateTimeParser::new();
    let reply = Reply {
        status: response.status().as_u16(),
        date: header("date").and_then(|date| dates.parse_timestamp(date).ok()),
        usage: header("sforce-limit-info").and_then(usage_percent),
        allowance: header("sforce-limit-info").and_then(|it| Some(usage(it)?.1)),
        body: None,
        location: header("location").map(str::to_owned),
    };
    let mut bytes = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(offline)? {
        if bytes.len() + chunk.len() > LARGEST_REPLY_BYTES {
            return Err(Error::Offline("a reply was larger than 64 MB".into()));
        }
        bytes.extend_from_slice(&chunk);
    }
    Ok((reply, bytes))
}

/// Reads `api-usage=25/5000; per-app-api-usage=…`.
fn usage(header: &str) -> Option<(u64, u64)> {
    let mut entries = header.split([';', ',']);
    let usage = entries.find_map(|entry| entry.trim().strip_prefix("api-usage="))?;
    let (used, allowed) = usage.split_once('/')?;
    used.parse().ok().zip(allowed.parse().ok())
}

fn usage_percent(header: &str) -> Option<u32> {
    let (used, allowed) = usage(header)?;
    used.checked_mul(100)?.checked_div(allowed)?.try_into().ok()
}

/// The innermost cause, which is the one that says what happened.
fn cause(error: &(dyn std::error::Error + 'static)) -> String {
    let chain = std::iter::successors(Some(error), |error| error.source());
    chain.last().map(ToString::to_string).unwrap_or_default()
}
