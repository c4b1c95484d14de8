use tillwright_standin::printer::VirtualPrinter;

use crate::tillctl::{Tillctl, line, sign_in};

fn pair(tillctl: &Tillctl, name: &str) -> VirtualPrinter {
    let printer = VirtualPrinter::start().unwrap();
    tillctl.ok(&format!("printer add {} --name {name}", printer.address()));
    printer
}

#[test]
fn a_printer_is_paired_tested_given_a_role_and_removed() {
    let tillctl = Tillctl::demo();
    let (front, _back) = (pair(&tillctl, "Front"), pair(&tillctl, "Back"));
    tillctl.ok("printer set Front --columns 32");
    tillctl.ok("printer test Front");
    let arrow = format!("<{}>", "-".repeat(30));
    assert!(front.printed().text().lines().any(|line| line == arrow));

    front.set_paper_out(true);
    assert!(tillctl.fails("printer test Front").contains("out of paper"));
    assert!(!tillctl.ok("printer jobs").contains("waiting"));

    tillctl.ok("printer set Back --role receipt");
    tillctl.ok("printer remove Front");
    let list = tillctl.ok("printer list");
    let columns: Vec<_> = list.trim().split('\t').collect();
    assert_eq!((columns[1], columns[3]), ("Back", "receipt, label"));
}

#[test]
fn a_stuck_receipt_is_listed_and_sent_elsewhere() {
    let tillctl = Tillctl::demo();
    let (front, back) = (pair(&tillctl, "Front"), pair(&tillctl, "Back"));
    assert_eq!(tillctl.ok("printer retry"), "Nothing is waiting.\n");

    front.set_paper_out(true);
    let sale = [
        sign_in(),
        line("shift:open", "amount=100"),
        line("cart:scan", "code=SKU123"),
        line("payment:add", "method=card"),
    ];
    tillctl.replies(sale.concat());
    assert!(tillctl.ok("printer jobs").contains("out of paper"));
    assert!(tillctl.fails("printer retry").contains("out of paper"));

    tillctl.ok("printer retry --to Back");
    let paper = back.printed().text();
    assert!(paper.contains("Enamel Camp Mug") && !paper.contains("COPY"));
    assert_eq!(front.printed().text(), "");
}
