//! Everything an org knows, and the way of one request through it.

use std::collections::VecDeque;
use std::fs::File;
use std::io;
use std::sync::Arc;

use super::clock::{self, Clock, DAY, Seconds};
use super::data::db::Db;
use super::data::notation::BUILT_IN;
use super::data::schema::Schema;
use super::data::seed;
use super::data::txn::{Rule, Txn};
use super::error::{OrgError, Result};
use super::faults::{Breakage, Fault, Faults};
use super::http::{Request, Response};
use super::oauth::Auth;
use super::rest::{self, Api, Call, Desk, Reply};
use super::settings::{Config, Settings};

const PORTAL_PAGE: &str = "<!DOCTYPE html><title>Guest Wi-Fi</title><h1>Sign in to continue</h1>";
const GATEWAY_PAGE: &str = "<!DOCTYPE html><title>504</title><h1>Gateway Timeout</h1>";

pub struct State {
    pub schema: Arc<Schema>,
    pub db: Db,
    pub settings: Settings,
    pub rules: Vec<Rule>,
    pub clock: Clock,
    pub auth: Auth,
    pub faults: Faults,
    pub desk: Desk,
    /// When each call of the last 24 hours was made.
    pub recent_calls: VecDeque<Seconds>,
    /// The method and path of every call that counted against the allowance.
    pub calls: Vec<String>,
    /// How far behind the clock an admin's writes are stamped.
    pub admin_lag: Seconds,
    straggler: Option<Request>,
}

impl State {
    pub fn new(url: String, config: Config) -> io::Result<Self> {
        let query_log = config.query_log.as_ref().map(|path| {
            File::options()
                .create(true)
                .append(true)
                .open(path)
                .map_err(|error| {
                    io::Error::new(
                        error.kind(),
                        format!("cannot open {}: {error}", path.display()),
                    )
                })
        });
        Ok(Self {
            desk: Desk::new(query_log.transpose()?),
            schema: Arc::clone(&BUILT_IN),
            db: seed::initial(&config).map_err(io::Error::other)?,
            settings: config.settings.clone(),
            rules: Vec::new(),
            clock: config.clock.map(Clock::stopped).unwrap_or_default(),
            auth: Auth::new(url, config),
            faults: Faults::default(),
            recent_calls: VecDeque::new(),
            calls: Vec::new(),
            admin_lag: 0,
            straggler: None,
        })
    }

    pub fn as_admin(&mut self) -> Txn<'_> {
        let mut txn = Txn::new(&mut self.db, &self.schema, &self.settings, self.clock.now());
        txn.stamp -= self.admin_lag;
        txn
    }

    /// None closes the connection.
    pub fn answer(&mut self, request: Request) -> Option<Response> {
        if self.faults.partitioned || std::mem::take(&mut self.faults.drops_next) {
            return None;
        }
        if let Some(address) = &self.settings.moved_to {
            let moved = format!("{address}{}", request.target);
            return Some(Response::html(302, "Found").with("Location", moved));
        }
        let straggler = self.straggler.take();
        let response = self.answer_with_faults(request);
        if let Some(request) = straggler {
            self.route(&request, None);
        }
        Some(response?.with("Date", clock::format_http(self.clock.now())))
    }

    pub fn land_straggler(&mut self) {
        if let Some(request) = self.straggler.take() {
            self.route(&request, None);
        }
    }

    fn answer_with_faults(&mut self, request: Request) -> Option<Response> {
        let is_data = request.target.starts_with("/services/data/v");
        let fault = self
            .faults
            .draw(&request.target, is_data.then(|| rest::writes(&request)));
        match fault {
            Some(Fault::DroppedRequest) => None,
            Some(Fault::HtmlPage) => Some(Response::html(200, PORTAL_PAGE)),
            Some(Fault::Unavailable) => {
                let error = OrgError::new("SERVER_UNAVAILABLE", "Server temporarily unavailable");
                Some(Reply::from(error.status(503)).into())
            }
            Some(Fault::Straggler) => {
                self.straggler = Some(request);
                None
            }
            _ => {
                let response = self.route(&request, fault)?;
                match fault {
                    Some(Fault::LostReply) => None,
                    Some(Fault::GatewayTimeout) => Some(Response::html(504, GATEWAY_PAGE)),
                    _ => Some(response),
                }
            }
        }
    }

    fn route(&mut self, request: &Request, fault: Option<Fault>) -> Option<Response> {
        let now = self.clock.now();
        if request.target.starts_with("/services/oauth2/") {
            return Some(self.auth.answer(request, &self.settings, now));
        }
        if request.target.trim_end_matches('/') == "/services/data" {
            return Some(Response::json(200, &rest::versions()));
        }
        let token = request
            .headers
            .get("Authorization")
            .and_then(|h| h.strip_prefix("Bearer "));
        let Some(token) = token.filter(|token| self.auth.is_valid(token, &self.settings, now))
        else {
            let error = OrgError::new("INVALID_SESSION_ID", "Session expired or invalid");
            return Some(Reply::from(error.status(401)).into());
        };
        let reply = match self.call_api(request, token, fault, now) {
            Err(error) if error == Breakage::NoAnswer.error() => return None,
            reply => reply.unwrap_or_else(Reply::from),
        };
        let usage = format!(
            "api-usage={}/{}",
            self.recent_calls.len(),
            self.settings.allowance
        );
        Some(Response::from(reply).with("Sforce-Limit-Info", usage))
    }

    fn call_api(
        &mut self,
        request: &Request,
        token: &str,
        fault: Option<Fault>,
        now: Seconds,
    ) -> Result<Reply> {
        self.count_call(request, now)?;
        let call = Call::from_request(request)?;
        self.db.expire_bin(&self.schema, now);
        let mut txn = Txn::new(&mut self.db, &self.schema, &self.settings, now);
        txn.admin = false;
        txn.rules = &self.rules;
        txn.row_locked = fault == Some(Fault::RowLock);
        txn.allow_duplicates = call.allows_duplicates();
        if let Some(Fault::LateCommit(by)) = fault {
            txn.stamp -= clock::seconds(by);
        }
        let (short_pages, calls_used) = (fault == Some(Fault::ShortPage), self.recent_calls.len());
        Api {
            txn,
            desk: &mut self.desk,
            token,
            short_pages,
            calls_used,
        }
        .route(&call)
    }

    fn count_call(&mut self, request: &Request, now: Seconds) -> Result<()> {
        while self
            .recent_calls
            .pop_front_if(|at| *at <= now - DAY)
            .is_some()
        {}
        if self.recent_calls.len() >= self.settings.allowance {
            let error = OrgError::new("REQUEST_LIMIT_EXCEEDED", "TotalRequests Limit exceeded.");
            return Err(error.status(403));
        }
        self.recent_calls.push_back(now);
        let path = request.target.split('?').next().unwrap_or_default();
        self.calls.push(format!("{} {path}", request.method));
        Ok(())
    }
}
