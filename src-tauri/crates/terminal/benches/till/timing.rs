//! Times, and their percentiles.

use std::time::{Duration, Instant};

/// Under a third of the gap between scans at 20 a second.
const PACE: Duration = Duration::from_millis(15);

#[derive(Default)]
pub struct Times(Vec<Duration>);

impl Times {
    pub fn measure<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let outcome = work();
        self.0.push(started.elapsed());
        outcome
    }

    /// As [`Self::measure`], after the pause that comes before any scan or tap.
    pub fn measure_paced<T>(&mut self, work: impl FnOnce() -> T) -> T {
        std::thread::sleep(PACE);
        self.measure(work)
    }

    pub fn report(mut self, what: &str) {
        self.0.sort();
        let (count, times) = (self.0.len(), &self.0);
        let [median, p99, worst] = [50, 99, 100].map(|percent| {
            let place = (count * percent).div_ceil(100).saturating_sub(1);
            times.get(place).copied().unwrap_or_default()
        });
        println!("{what}: median {median:.2?}, p99 {p99:.2?}, worst {worst:.2?} of {count}");
    }
}

/// Only Linux reports it this way.
pub fn peak_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    peak.unwrap_or("unknown").trim().into()
}
