//! A real terminal, with a clock and ids that the seed decides.

use std::path::Path;
use std::sync::Arc;

use fastrand::Rng;
use serde_json::{Value, json};
use tempfile::TempDir;
use tillwright_salesforce::MAPPING_FILE;
use tillwright_standin::org::Org;
use tillwright_store::DATABASE_FILE;
use tillwright_terminal::{Request, Terminal};

use crate::surroundings::Surroundings;

pub struct Till {
    terminal: Option<Terminal>,
    surroundings: Arc<Surroundings>,
    folder: TempDir,
    pub is_cut_off: bool,
    pub shift: String,
}

impl Till {
    /// Register `number`, starting from the bytes of a till's file, or with none from nothing.
    pub fn connected(org: &Org, number: usize, rng: Rng, file: &[u8]) -> Self {
        // In memory where the system has such a folder, since every action waits for the disk.
        let folder = TempDir::new_in("/dev/shm")
            .or_else(|_| TempDir::new())
            .unwrap();
        std::fs::write(folder.path().join(DATABASE_FILE), file).unwrap();
        let surroundings = Surroundings::new(org.now().as_second(), rng, |rng| {
            uuid::Uuid::from_u128(rng.u128(..)).to_string()
        });
        let mut till = Self {
            terminal: None,
            surroundings,
            folder,
            is_cut_off: false,
            shift: String::new(),
        };
        till.open();
        let sign_in = till
            .terminal()
            .salesforce()
            .sign_in(org.url(), "demo", "demo")
            .unwrap();
        let register = sign_in
            .register(Some(&format!("Register {number}")))
            .unwrap();
        till.terminal().connect(&sign_in, register, false).unwrap();
        till
    }

    pub fn map(&self, changes: &str) {
        std::fs::write(self.folder().join(MAPPING_FILE), changes).unwrap();
    }

    pub fn into_file(mut self) -> Vec<u8> {
        self.terminal = None;
        std::fs::read(self.folder().join(DATABASE_FILE)).unwrap()
    }

    fn folder(&self) -> &Path {
        self.folder.path()
    }

    fn open(&mut self) {
        self.terminal = None;
        let services = self.surroundings.services();
        self.terminal = Some(Terminal::open(self.folder(), services).unwrap());
    }

    pub fn terminal(&self) -> &Terminal {
        self.terminal.as_ref().unwrap()
    }

    pub fn sign_in(&mut self) {
        self.run("session:sign_in", json!({"user": "Manager", "pin": "2468"}));
    }

    pub fn restart(&mut self) {
        self.open();
        self.sign_in();
    }

    pub fn move_clock(&self, seconds: i64) {
        self.surroundings.move_clock(seconds);
    }

    /// The reply, or `None` where the till refuses with one of these codes.
    #[track_caller]
    pub fn attempt(&mut self, action: &str, params: Value, refusals: &[&str]) -> Option<Value> {
        let reply = json!(
            self.terminal
                .as_mut()
                .unwrap()
                .handle(Request::action(action, params.clone()))
        );
        let code = reply["error"]["code"].as_str();
        assert!(
            code.is_none_or(|code| refusals.contains(&code)),
            "{action} {params}: {}",
            reply["error"]
        );
        code.is_none().then_some(reply)
    }

    #[track_caller]
    pub fn run(&mut self, action: &str, params: Value) -> Value {
        self.attempt(action, params, &[]).unwrap()
    }
}
