//! A till in a temporary folder, driven through the binary.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;
use tillwright_standin::org::Org;

pub const TILLCTL: &str = env!("CARGO_BIN_EXE_tillctl");

pub fn action(name: &str, params: &str) -> Value {
    json!({"action": name, "params": params})
}

pub fn sign_in() -> Value {
    action("session:sign_in", "user=Manager;pin=2468")
}

pub fn add_one() -> Value {
    action("cart:add_product", "product_code=SKU123")
}

pub fn pay_cash() -> Value {
    action("payment:add", "method=cash")
}

pub fn receipt(reply: &Value) -> Option<String> {
    reply["context"]["receipt_number"].as_str().map(Into::into)
}

pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap();
    let mut found: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    for path in found.clone().iter().filter(|path| path.is_dir()) {
        found.extend(files_in(path));
    }
    found
}

pub struct Till(TempDir);

impl Till {
    pub fn empty() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// The demo store, with a shift open.
    pub fn demo() -> Self {
        let till = Self::empty();
        till.ok(&["init", "--demo"]);
        till.run(&[action("shift:open", "amount=100")]);
        till
    }

    /// The org's demo store, with a shift open.
    pub fn connected(org: &Org) -> Self {
        let till = Self::empty();
        till.connect(org);
        till.ok(&["sync"]);
        till.run(&[action("shift:open", "amount=100")]);
        till
    }

    pub fn connect(&self, org: &Org) {
        let register = ["--client-id", "demo", "--register", "Register 1"];
        self.ok(&[&["org", "connect", "--url", org.url()][..], &register].concat());
    }

    pub fn copy(&self) -> Self {
        let copy = Self::empty();
        copy_folder(&self.data(), &copy.data());
        copy
    }

    pub fn data(&self) -> PathBuf {
        self.0.path().join("till")
    }

    pub fn database(&self) -> PathBuf {
        self.data().join("till.db")
    }

    /// A path beside the till's folder.
    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().into()
    }

    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    /// The manager's sign-in, then `requests`, as a file for `run`.
    pub fn script(&self, requests: &[Value]) -> String {
        let lines = requests.iter().map(|request| format!("{request}\n"));
        let lines: String = lines.collect();
        self.file("script.jsonl", format!("{}\n{lines}", sign_in()))
    }

    /// `tillctl` on this till, started by the words in `through`.
    pub fn command_through(&self, through: &[&str], args: &[&str]) -> Command {
        let words = [through, &[TILLCTL], args].concat();
        let mut command = Command::new(words[0]);
        command
            .args(&words[1..])
            .env("TILLWRIGHT_DATA", self.data())
            .env("TILLWRIGHT_CLIENT_SECRET", "demo")
            // Keeps tokens out of the developer's own keychain.
            .env("DBUS_SESSION_BUS_ADDRESS", "disabled:")
            .env_remove("RUST_BACKTRACE")
            .stdin(Stdio::null());
        command
    }

    pub fn command(&self, args: &[&str]) -> Command {
        self.command_through(&[], args)
    }

    #[track_caller]
    pub fn ok(&self, args: &[&str]) -> String {
        let output = self.command(args).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{args:?}: {errors}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// What a command that must fail says.
    #[track_caller]
    pub fn failure(&self, args: &[&str]) -> String {
        let output = self.command(args).output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{args:?}");
        String::from_utf8(output.stderr).unwrap()
    }

    /// The replies to `requests`, which the manager sends.
    #[track_caller]
    pub fn replies(&self, requests: &[Value]) -> Vec<Value> {
        let output = self.ok(&["run", &self.script(requests)]);
        let lines = output.lines().skip(1);
        lines.map(|line| line.parse().unwrap()).collect()
    }

    /// As [`Self::replies`], where all must succeed.
    #[track_caller]
    pub fn run(&self, requests: &[Value]) -> Vec<Value> {
        let replies = self.replies(requests);
        for reply in &replies {
            assert_eq!(reply["ok"], true, "{}", reply["error"]);
        }
        replies
    }

    /// Makes sales of one SKU123 each, and returns their receipt numbers.
    #[track_caller]
    pub fn sell(&self, count: usize) -> Vec<String> {
        let sales = (0..count).flat_map(|_| [add_one(), pay_cash()]);
        let replies = self.run(&sales.collect::<Vec<_>>());
        replies.iter().filter_map(receipt).collect()
    }
}

/// With times and modes kept, and over whatever is there.
pub fn copy_folder(from: &Path, to: &Path) {
    let copied = Command::new("cp").arg("-aT").args([from, to]).status();
    assert!(copied.unwrap().success());
}

/// A `tillctl run` that stays open between requests.
pub struct Conversation {
    pub child: Child,
    replies: BufReader<ChildStdout>,
}

impl Conversation {
    pub fn start(mut command: Command) -> Self {
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let replies = BufReader::new(child.stdout.take().unwrap());
        Self { child, replies }
    }

    pub fn ask(&mut self, request: &Value) -> Value {
        writeln!(self.child.stdin.as_ref().unwrap(), "{request}").unwrap();
        let mut reply = String::new();
        self.replies.read_line(&mut reply).unwrap();
        reply.parse().expect("tillctl is still running")
    }
}

impl Drop for Conversation {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        _ = self.child.wait();
    }
}
