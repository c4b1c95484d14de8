//! What the tests of printing share.

use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tillwright_standin::printer::{Printed, VirtualPrinter};
use tillwright_terminal::JobReport;

use crate::till::Till;

const PATIENCE: Duration = Duration::from_secs(60);

/// A till that sells tea at 4.50, with a receipt printer.
pub fn till_with_printer() -> (Till, VirtualPrinter) {
    let mut till = Till::with(&["TEA,Breakfast Tea,4.50,4006381333931"]);
    let printer = till.pair("");
    (till, printer)
}

/// The lines of text with their runs of spaces closed up, so that a test need not count columns.
pub fn lines(printed: &Printed) -> Vec<String> {
    let squish = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    printed.text().lines().map(squish).collect()
}

#[track_caller]
pub fn assert_lines(printed: &Printed, expected: &[&str]) {
    let lines = lines(printed);
    let mut rest = lines.iter();
    for wanted in expected {
        assert!(
            rest.any(|line| line == wanted),
            "no “{wanted}” in its place:\n{}",
            printed.text()
        );
    }
}

impl Till {
    pub fn pair(&mut self, params: &str) -> VirtualPrinter {
        let printer = VirtualPrinter::start().unwrap();
        self.run(
            "printer:add",
            &format!("address={};{params}", printer.address()),
        );
        printer
    }

    pub fn sell_tea(&mut self, payment: &str) -> Value {
        self.add("TEA");
        self.pay(payment)
    }

    pub fn put_template(&mut self, id: &str, printer_type: &str, content: &str) {
        let fields =
            json!({"Name": id, "s_c__Printer_Type__c": printer_type, "s_c__Content__c": content});
        self.put("s_c__Pos_Print_Template__c", id, fields);
    }

    /// Lets the queue do what it can, and returns the jobs that are still in it.
    pub fn stuck(&mut self) -> Vec<JobReport> {
        let printers = self.terminal().printers();
        printers.settle(PATIENCE);
        let mut jobs = printers.jobs().unwrap();
        jobs.retain(|job| job.state != "done");
        jobs
    }

    /// All that `printer` has done once the queue is empty.
    #[track_caller]
    pub fn printed(&mut self, printer: &VirtualPrinter) -> Printed {
        self.until(|till| till.stuck().is_empty());
        printer.printed()
    }

    #[track_caller]
    pub fn until(&mut self, is_so: impl Fn(&mut Self) -> bool) {
        let started = Instant::now();
        while !is_so(self) {
            assert!(
                started.elapsed() < PATIENCE,
                "still waiting: {:?}",
                self.stuck()
            );
            std::thread::sleep(Duration::from_millis(20));
        }
    }
}
