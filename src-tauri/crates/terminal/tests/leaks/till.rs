//! A real terminal that can reach nothing but its own folder, with a clock and ids from the seed.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use fastrand::Rng;
use serde_json::{Value, json};
use tempfile::TempDir;
use tillwright_store::DATABASE_FILE;
use tillwright_terminal::{ImportOptions, Request, Terminal};

use crate::shop;
use crate::surroundings::Surroundings;

/// 09:00 on 10 March 2026 in Chicago.
const OPENING_SECOND: i64 = 1_773_151_200;
const SECONDS_A_STEP: i64 = 20;

/// The staff's PINs under Argon2's least cost, since a real check takes as long as ten actions.
const CHEAP_HASHES: [(&str, &str); 2] = [
    (
        "Manager",
        "$argon2id$v=19$m=8,t=1,p=1$2c+UUdiVSZASKGkG1uiAGg$2OmBUoT/NcozBYizVJLP6F/PSTJU89ufLQLLdGlNHPA",
    ),
    (
        "Cashier",
        "$argon2id$v=19$m=8,t=1,p=1$fAvMRIHNh0XY8/hKp6dZcg$RQhuO8c92wauCISUVLLctJt7scBhS2Iac8dDC0nxDJg",
    ),
];

static PREPARED: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let Till {
        mut terminal,
        folder,
        ..
    } = Till::over(&[], Rng::with_seed(u64::MAX));
    terminal.set_up(&shop::store_file().to_string()).unwrap();
    let records = folder.path().join("records.json");
    std::fs::write(&records, shop::records().to_string()).unwrap();
    let report = terminal
        .importer()
        .import(&records, &ImportOptions::default(), |_| {});
    assert!(report.as_ref().unwrap().rejected.is_empty(), "{report:?}");
    for (action, params) in shop::stocking() {
        assert_eq!(terminal.handle(Request::action(action, params)).error, None);
    }
    drop(terminal);

    let file = folder.path().join(DATABASE_FILE);
    let database = rusqlite::Connection::open(&file).unwrap();
    let cheapen = "UPDATE pins SET hash = ?2 WHERE user_id IN (SELECT sc_id FROM records WHERE fields ->> 'name' = ?1)";
    for hash in CHEAP_HASHES {
        assert_eq!(database.execute(cheapen, hash), Ok(1));
    }
    drop(database);
    std::fs::read(file).unwrap()
});

#[derive(Clone)]
pub struct Step {
    pub action: &'static str,
    pub params: Value,
    pub id: Option<String>,
    /// Sent as the window sends it, so that prompts open.
    pub in_window: bool,
}

impl Step {
    pub fn new(action: &'static str, params: Value) -> Self {
        Self {
            action,
            params,
            id: None,
            in_window: false,
        }
    }
}

pub struct Till {
    terminal: Terminal,
    surroundings: Arc<Surroundings>,
    folder: TempDir,
}

impl Till {
    pub fn prepared(rng: Rng) -> Self {
        Self::over(&PREPARED, rng)
    }

    fn over(file: &[u8], rng: Rng) -> Self {
        // In memory where the system has such a folder, since every action waits for the disk.
        let folder = TempDir::new_in("/dev/shm")
            .or_else(|_| TempDir::new())
            .unwrap();
        std::fs::write(folder.path().join(DATABASE_FILE), file).unwrap();
        let surroundings =
            Surroundings::new(OPENING_SECOND, rng, |rng| format!("id{:08x}", rng.u32(..)));
        let mut services = surroundings.services();
        services.downloads = folder.path().join("downloads");
        services.find_printers = |_| Vec::new();
        services.open_url = Arc::new(|_| {});
        let terminal = Terminal::open(folder.path(), services).unwrap();
        Self {
            terminal,
            surroundings,
            folder,
        }
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn database(&self) -> PathBuf {
        self.folder().join(DATABASE_FILE)
    }

    pub fn wait(&self, seconds: i64) {
        self.surroundings.move_clock(seconds);
    }

    pub fn send(&mut self, step: &Step) -> Value {
        self.wait(SECONDS_A_STEP);
        let mut request = Request::action(step.action, step.params.clone());
        request.id = step.id.clone().into();
        json!(match step.in_window {
            true => self.terminal.interact(request),
            false => self.terminal.handle(request),
        })
    }
}
