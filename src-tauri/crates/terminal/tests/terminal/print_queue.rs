//! A sale's receipt, and each way in which a printer can fail it.

use jiff::SignedDuration;
use serde_json::json;
use tillwright_standin::printer::{Event, Printed, VirtualPrinter};

use crate::paper::{assert_lines, till_with_printer};
use crate::till::Till;

fn copies(printed: &Printed) -> usize {
    printed.text().matches("*** COPY ***").count()
}

#[test]
fn a_cash_sale_opens_the_drawer_and_then_prints() {
    let tax = json!({"tax": {"name": "Sales tax", "rate": "8.25", "inclusive": false}});
    let mut till = Till::of(tax, &["TEA,Breakfast Tea,4.50"]);
    let printer = till.pair("drawer=5");
    till.add("TEA;quantity=2");
    let sale = till.pay("cash;amount=20");

    // 9.00 at 8.25% is 0.7425.
    let printed = till.printed(&printer);
    let expected = [
        "Breakfast Tea $9.00",
        "2 at $4.50",
        "Sales tax 8.25% $0.74",
        "TOTAL $9.74",
        "Cash $20.00",
        "Change $10.26",
    ];
    assert_lines(&printed, &expected);
    assert_eq!(printed.events[0], Event::DrawerKick { pin: 5 });
    let data = sale["receipt_number"].as_str().unwrap().into();
    assert!(printed.events.contains(&Event::Barcode {
        kind: "code128",
        data
    }));
    assert_eq!(
        (printed.cuts(), printed.drawer_kicks(), copies(&printed)),
        (1, 1, 0)
    );
    assert!(!till.painted().contains("receipt-paper"));

    till.sell_tea("card");
    let printed = till.printed(&printer);
    assert_eq!((printed.cuts(), printed.drawer_kicks()), (2, 1));
}

#[test]
fn with_no_printer_the_receipt_shows_on_screen() {
    let mut till = Till::with(&["TEA,<b>Tea</b>,4.50"]);
    till.sell_tea("cash");
    let window = till.painted();
    assert!(window.contains("receipt-paper") && window.contains("&lt;b&gt;Tea"));
    assert!(till.stuck().is_empty());
}

#[test]
fn a_repeated_request_prints_once() {
    let (mut till, printer) = till_with_printer();
    till.add("TEA");
    for _ in 0..2 {
        till.send(json!({"id": "tap", "action": "payment:add", "params": "method=cash"}));
    }
    let printed = till.printed(&printer);
    assert_eq!((printed.cuts(), printed.drawer_kicks()), (1, 1));
}

#[test]
fn a_dead_printer_loses_no_receipt_and_opens_no_drawer_late() {
    let (mut till, printer) = till_with_printer();
    let port = printer.port();
    drop(printer);
    till.sell_tea("cash");
    till.sell_tea("cash");
    assert_eq!(till.records("order").len(), 2);
    let stuck = till.stuck();
    assert_eq!(
        stuck.len(),
        3,
        "two receipts, and one note about the drawer"
    );
    assert!(
        stuck
            .iter()
            .all(|job| job.problem.as_ref().unwrap().contains("cannot be reached"))
    );
    assert!(till.painted().contains("Check the printer"));
    let drawer = stuck.iter().find(|job| job.format == "drawer").unwrap().id;
    assert_eq!(
        till.refusal("print:retry", &format!("job_id={drawer}")),
        "not_available"
    );
    till.run("print:discard", &format!("job_id={drawer}"));

    till.restart();
    let printer = VirtualPrinter::on_port(port).unwrap();
    let printed = till.printed(&printer);
    assert_eq!(
        (printed.cuts(), printed.drawer_kicks(), copies(&printed)),
        (2, 0, 0)
    );
    till.sign_in_cashier();
    assert!(!till.painted().contains("Check the printer"));
}

#[test]
fn a_receipt_waits_for_paper_and_for_the_cover() {
    let (mut till, printer) = till_with_printer();
    printer.set_paper_out(true);
    till.sell_tea("cash");
    till.stuck();
    till.tap("screen:open", "name=print_queue");
    assert!(till.painted().contains("out of paper"));
    assert_eq!(
        printer
            .wait_for(|printed| printed.drawer_kicks() > 0)
            .drawer_kicks(),
        1
    );

    printer.set_cover_open(true);
    printer.set_paper_out(false);
    till.until(|till| till.painted().contains("cover is open"));
    printer.set_cover_open(false);
    let printed = till.printed(&printer);
    assert_eq!(
        (printed.cuts(), printed.drawer_kicks(), copies(&printed)),
        (1, 1, 0)
    );
}

#[test]
fn an_old_receipt_waits_for_a_person() {
    let (mut till, printer) = till_with_printer();
    printer.set_paper_out(true);
    till.sell_tea("card");
    till.stuck();
    till.wait(SignedDuration::from_mins(11));
    till.until(|till| till.stuck()[0].state == "held");
    printer.set_paper_out(false);
    till.sell_tea("card");
    assert_eq!((till.stuck().len(), printer.printed().cuts()), (1, 1));
    till.run("print:retry", "");
    assert_eq!(till.printed(&printer).cuts(), 2);
}

#[test]
fn a_job_that_broke_off_is_repeated_only_on_request_and_as_a_copy() {
    let faults: [fn(&VirtualPrinter); 2] = [
        |printer| printer.drop_connection_after(3),
        |printer| printer.run_out_of_paper_after(3),
    ];
    for fault in faults {
        let (mut till, printer) = till_with_printer();
        fault(&printer);
        till.sell_tea("card");
        let job = till.stuck().remove(0);
        assert_eq!((job.state, job.maybe_sent), ("held", true));
        printer.set_paper_out(false);

        till.restart();
        till.sign_in_cashier();
        till.run("print:retry", "");
        assert_eq!(till.stuck()[0].state, "held");
        assert_eq!(
            printer.printed().text().matches("Harbour Stores").count(),
            1
        );
        till.run("print:retry", &format!("job_id={}", job.id));
        assert_eq!(copies(&till.printed(&printer)), 1);
    }
}

#[test]
fn a_job_in_hand_when_the_till_stops_is_held() {
    let (mut till, printer) = till_with_printer();
    till.sell_tea("card");
    till.printed(&printer);
    // This is all that a kill between the first byte and the last leaves on the disk.
    let store = till.terminal().store().clone();
    let mut job = store.read(|db| db.job(1)).unwrap().unwrap();
    (job.state, job.maybe_sent) = (tillwright_store::JobState::Sending, false);
    store.write(|tx| tx.save_job(&job)).unwrap();
    drop(store);

    till.restart();
    let job = till.stuck().remove(0);
    assert_eq!((job.state, job.maybe_sent), ("held", true));
    assert!(job.problem.unwrap().contains("The till stopped"));
    assert_eq!(printer.printed().cuts(), 1);
}

#[test]
fn a_stuck_job_is_sent_elsewhere_to_fit_or_is_discarded() {
    let (mut till, printer) = till_with_printer();
    printer.set_paper_out(true);
    till.sell_tea("card");
    till.sell_tea("card");
    let label_printer = till.pair("kind=label");
    let spare = till.pair("name=Spare;columns=32");
    till.sign_in_cashier();
    let first = till.stuck()[0].id;
    let wrong = format!("job_id={first};printer_id=Label printer");
    assert_eq!(till.refusal("print:retry", &wrong), "invalid_param");
    till.run("print:retry", &format!("job_id={first};printer_id=Spare"));
    till.until(|till| till.stuck().len() == 1);
    till.run("print:discard", "");

    let printed = till.printed(&spare);
    assert_lines(&printed, &["Breakfast Tea $4.50"]);
    assert!(
        printed
            .text()
            .lines()
            .all(|line| line.chars().count() <= 32)
    );
    printer.set_paper_out(false);
    assert_eq!((printed.cuts(), printer.printed().cuts()), (1, 0));
    assert!(label_printer.printed().events.is_empty());
}

#[test]
fn a_broken_store_template_gives_way_to_the_built_in_one() {
    let (mut till, printer) = till_with_printer();
    till.put_template("own", "receipt", "Own {{ order.total }}");
    till.run("printer:settings", "template_receipt=own");
    till.sell_tea("card");
    assert_lines(&till.printed(&printer), &["Own 4.5"]);

    let broken = [
        "{% if %}",
        "{{ 1 | divided_by: 0 }}",
        "{table cols=99 row=[a]}",
        "{{ nothing }}",
    ];
    for (before, content) in broken.into_iter().enumerate() {
        till.put_template("own", "receipt", content);
        till.sell_tea("card");
        assert!(
            till.painted().contains("The built-in template was used"),
            "{content}"
        );
        assert_eq!(
            till.printed(&printer).text().matches("TOTAL").count(),
            before + 1
        );
    }
}

#[test]
fn finished_jobs_are_pruned_but_a_reprint_still_says_copy() {
    let (mut till, printer) = till_with_printer();
    till.sell_tea("card");
    till.put_template("note", "receipt", "Hello");
    for _ in 0..55 {
        till.run("print:template", "print_template_sfid=note");
    }
    till.run("print:receipt", "order_sc_id=<order_sc_id>");
    let printed = till.printed(&printer);
    assert_eq!((printed.cuts(), copies(&printed)), (57, 1));
    assert_eq!(till.terminal().printers().jobs().unwrap().len(), 50);
}

#[test]
fn a_restored_backup_does_not_print_its_queue_again() {
    let (mut till, printer) = till_with_printer();
    printer.set_paper_out(true);
    till.sell_tea("card");
    till.stuck();
    let backup = till.folder.path().join("backup.db");
    till.terminal().store().back_up_to(&backup).unwrap();
    printer.set_paper_out(false);
    till.printed(&printer);

    till.terminal().restore(&backup).unwrap();
    assert_eq!(
        (till.stuck()[0].state, printer.printed().cuts()),
        ("held", 1)
    );
}

#[test]
fn the_receipt_at_a_sales_end_still_sees_its_cart() {
    let (mut till, printer) = till_with_printer();
    let content = "{% query 's_c__Cart_Item__c' as lines %}{{ current_customer.name }} {{ lines.size }} {{ current_cart.total | money }}";
    till.put_template("own", "receipt", content);
    till.run("printer:settings", "template_receipt=own");
    till.run(
        "customer:save",
        "firstname=Ana;lastname=Ruiz;add_to_cart=true",
    );
    till.sell_tea("card");
    assert_lines(&till.printed(&printer), &["Ana Ruiz 1 $4.50"]);
}
