//! Every database in `formats/` must open whole and go on trading. `scripts/make-fixture` writes
//! one for each new format, and an older one is never rewritten.

use std::fs;
use std::path::Path;

use tillwright_standin::printer::VirtualPrinter;

use crate::ledger::Ledger;
use crate::till::{Till, action, files_in, pay_cash};

const FORMATS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/safety/formats");

#[test]
fn the_present_format_has_a_fixture() {
    let name = format!("{}.db", tillwright_store::FORMAT);
    let is_kept = Path::new(FORMATS).join(name).exists();
    assert!(
        is_kept,
        "Run scripts/make-fixture, and commit what it writes."
    );
}

#[test]
fn every_format_opens_whole_and_goes_on_trading() {
    for fixture in files_in(FORMATS.as_ref()) {
        let till = Till::empty();
        fs::create_dir(till.data()).unwrap();
        fs::copy(&fixture, till.database()).unwrap();
        let held = |sql| Ledger::open(&till.database()).column::<String>(sql);
        let sealed = "SELECT sc_id FROM records WHERE sealed_by IS NOT NULL ORDER BY id";
        let unsent = "SELECT label FROM outbox ORDER BY id";
        let before = (held(sealed), held(unsent));
        assert_eq!(
            before
                .1
                .iter()
                .filter(|label| label.starts_with("Sale"))
                .count(),
            3
        );

        let report = till.run(&[action("shift:report", "")]).remove(0);
        till.ok(&["verify"]);
        assert_eq!((held(sealed), held(unsent)), before);
        // One, two and three of SKU123, at 12.00 and 8.25 % tax. The first shift sold the first two.
        assert_eq!(
            Ledger::open(&till.database()).whole_sales(),
            [1299, 2598, 3897]
        );
        assert_eq!(report["context"]["sales_total"], "38.97");
        // Four more are in the cart, at 51.96, with 20.00 paid by card.
        assert_eq!(report["cart"]["due"], "31.96");

        let printer = VirtualPrinter::start().unwrap();
        let moved = format!("printer_id=Counter;address={}", printer.address());
        // A job as old as this one waits for a person.
        till.replies(&[action("printer:update", &moved), action("print:retry", "")]);
        let replies = till.run(&[
            action("session:sign_in", "user=Cashier;pin=1357"),
            pay_cash(),
            action("session:sign_in", "user=Manager;pin=2468"),
            action("shift:close", "counted_cash=170.93;counted_card=20"),
        ]);
        assert_eq!(replies[1]["context"]["total"], "51.96");
        assert_eq!(replies[3]["context"]["variance"]["cash"], "0.00");
        let queued = printer.wait_for(|paper| paper.text().contains("38.97"));
        assert!(queued.text().contains("38.97"), "the queued receipt prints");
        till.ok(&["verify"]);
    }
}
