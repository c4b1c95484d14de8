//! A Salesforce org with the StoreConnect package, held in memory and served on loopback.
//!
//! It shares no code with the till's client, so that the two can disagree.

mod admin;
pub mod cli;
mod clock;
mod control;
mod data;
mod error;
mod faults;
mod features;
mod http;
mod oauth;
mod rest;
mod settings;
mod soql;
mod state;

use std::io;
use std::sync::{Arc, Mutex, MutexGuard};

pub use self::data::balances::BalanceHabits;
pub use self::data::schema::Permission;
pub use self::data::stock::StockHabits;
pub use self::error::OrgError;
pub use self::faults::{Breakage, Fault};
pub use self::rest::Email;
pub use self::settings::{Config, Settings};
use self::state::State;

/// A running org. It stops when dropped.
pub struct Org {
    url: String,
    state: Arc<Mutex<State>>,
    _server: http::Server,
}

impl Org {
    pub fn start(config: Config) -> io::Result<Self> {
        let listener = http::listen(config.port)?;
        let url = format!("http://{}", listener.local_addr()?);
        let state = Arc::new(Mutex::new(State::new(url.clone(), config)?));
        let served = Arc::clone(&state);
        let server =
            http::Server::start(listener, move |request| http::lock(&served).answer(request))?;
        let org = Self {
            url,
            state,
            _server: server,
        };
        let own = serde_json::json!({"Name": "Stand-in"});
        org.insert("Organization", own).map_err(io::Error::other)?;
        Ok(org)
    }

    /// Such as `http://127.0.0.1:49152`: both the sign-in host and the instance URL.
    pub fn url(&self) -> &str {
        &self.url
    }

    fn state(&self) -> MutexGuard<'_, State> {
        http::lock(&self.state)
    }
}
