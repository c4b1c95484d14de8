//! The built program, on a folder of its own.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

pub struct Tillctl(TempDir);

impl Tillctl {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn demo() -> Self {
        let tillctl = Self::new();
        tillctl.ok("init --demo");
        tillctl
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn command(&self, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tillctl"));
        command
            .args(args.split_whitespace())
            .current_dir(self.0.path())
            .env("TILLWRIGHT_DATA", self.path("till"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    fn output(&self, args: &str, input: &[u8]) -> Output {
        let mut child = self.command(args).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        })
    }

    /// What a command that must succeed prints.
    #[track_caller]
    pub fn ok(&self, args: &str) -> String {
        self.ok_with(args, b"")
    }

    #[track_caller]
    pub fn ok_with(&self, args: &str, input: &[u8]) -> String {
        let output = self.output(args, input);
        let cause = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{args}: {cause}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// The cause that a command that must fail gives.
    #[track_caller]
    pub fn fails(&self, args: &str) -> String {
        let output = self.output(args, b"");
        assert!(
            matches!(output.status.code(), Some(1 | 2)),
            "{args}: {output:?}"
        );
        String::from_utf8(output.stderr).unwrap()
    }

    #[track_caller]
    pub fn replies(&self, input: impl AsRef<[u8]>) -> Vec<Value> {
        let output = self.ok_with("run", input.as_ref());
        output.lines().map(|line| line.parse().unwrap()).collect()
    }
}

pub fn line(action: &str, params: &str) -> String {
    format!("{}\n", json!({"action": action, "params": params}))
}

pub fn sign_in() -> String {
    line("session:sign_in", "user=Manager;pin=2468")
}
