//! Sends SIGKILL at a random moment, and counts only the kills that found the process running.

use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use serde_json::Value;

const SCENARIOS: u64 = 5;
const SIGKILL: i32 = 9;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

pub struct Killer {
    scenario: &'static str,
    random: fastrand::Rng,
    kills: u64,
    /// How long the work has been seen to take, so that kills spread over it on any machine.
    span: Duration,
}

impl Killer {
    pub fn new(scenario: &'static str) -> Self {
        Self {
            scenario,
            random: fastrand::Rng::with_seed(setting("TILLWRIGHT_SEED", 7)),
            kills: 0,
            span: Duration::from_millis(200),
        }
    }

    pub fn wants_more(&self) -> bool {
        self.kills < setting("TILLWRIGHT_KILLS", 30).div_ceil(SCENARIOS)
    }

    /// Kills `command` at any point of its run, or sometimes lets it finish.
    pub fn strike(&mut self, mut command: Command) {
        let (started, due) = (Instant::now(), self.span.mul_f64(self.random.f64()));
        let mut child = command.stdout(Stdio::null()).spawn().unwrap();
        while started.elapsed() < due && child.try_wait().unwrap().is_none() {
            sleep(Duration::from_micros(300));
        }
        child.kill().unwrap();
        self.span = if self.count(child.wait().unwrap()) {
            self.span.mul_f64(1.15)
        } else {
            started.elapsed()
        };
    }

    /// Kills a `run` within an action's time of one of its first `most` replies, or as it starts.
    /// Returns every reply that got out.
    pub fn strike_among_replies(&mut self, mut command: Command, most: usize) -> Vec<Value> {
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        let (mut text, mut pace) = (String::new(), Duration::from_millis(30));
        for _ in 0..self.random.usize(..=most) {
            let started = Instant::now();
            output.read_line(&mut text).unwrap();
            pace = started.elapsed().max(Duration::from_millis(2));
        }
        sleep(pace.mul_f64(2.0 * self.random.f64()));
        child.kill().unwrap();
        self.count(child.wait().unwrap());
        output.read_to_string(&mut text).unwrap();
        let whole = text
            .split_inclusive('\n')
            .filter(|line| line.ends_with('\n'));
        whole.map(|line| line.parse().unwrap()).collect()
    }

    fn count(&mut self, status: std::process::ExitStatus) -> bool {
        let was_killed = status.signal() == Some(SIGKILL);
        assert!(
            was_killed || status.success(),
            "it failed by itself: {status}"
        );
        self.kills += u64::from(was_killed);
        was_killed
    }

    pub fn report(self, outcome: String) {
        println!("{}: {} kills; {outcome}", self.scenario, self.kills);
    }
}
