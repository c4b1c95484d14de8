//! What the window asks before it closes a shift, or empties the drawer.

use serde_json::json;
use tillwright_store::object;

use super::{APPROVED, sell};
use crate::till::Till;

#[test]
fn a_person_confirms_the_count_and_learns_nothing_by_it() {
    let mut till = Till::with(&["A,Kettle,37.00"]);
    sell(&mut till, "A", "cash");
    till.add("A");
    till.run("cart:park", "");
    till.sign_in_cashier();
    assert_eq!(till.refusal("shift:confirm", ""), "not_found");
    assert_eq!(
        till.tap("shift:close", "")["error"]["code"],
        "invalid_param"
    );

    let asked = till.tap("shift:close", "counted_cash=3;counted_card=8");
    assert_eq!(asked["modals"], json!(["confirm_close"]));
    assert_eq!(asked["context"], json!({}));
    till.assert_shows("Cash $3.00 Card $8.00");
    till.assert_shows("1 sale is still parked");
    assert!(!till.text().contains("37"));
    till.tap("close", "");
    assert_eq!(till.render("{{ current_shift.open? }}"), "true");

    // Asking twice is no answer.
    for _ in 0..2 {
        let asked = till.tap("shift:close", "pieces_2000=6;notes=Quiet day");
        assert_eq!(asked["modals"], json!(["confirm_close"]));
    }
    till.assert_shows("Cash $120.00");
    let closed = till.tap("shift:confirm", "");
    assert_eq!(closed["context"]["variance"]["cash"], "-17.00");
    till.assert_shows("Quiet day");
    till.assert_shows("6 × $20");
}

#[test]
fn only_the_approver_learns_that_the_drawer_holds_less() {
    let mut till = Till::with(&[]);
    till.sign_in_cashier();
    let mut prompt_for = |amount: &str| {
        till.tap("close", "");
        till.tap("shift:cash_out", &format!("amount={amount};reason=Bank"));
        till.text().replace(amount, "")
    };
    assert_eq!(prompt_for("100.00"), prompt_for("100.01"));
    till.assert_shows("Take $100.01 out of the drawer");

    let warned = till.tap("session:approve", APPROVED);
    assert_eq!(warned["modals"], json!(["confirm_cash_out"]));
    till.assert_shows("$100.01 is more than the drawer should hold");
    assert_eq!(till.refusal("shift:confirm", ""), "approval_needed");
    assert!(till.records(object::CASH_MOVEMENT).is_empty());
    assert_eq!(till.tap("shift:confirm", APPROVED)["modals"], json!([]));
    let report = till.run("shift:report", APPROVED);
    assert_eq!(report["context"]["expected"]["cash"], "-0.01");
}

#[test]
fn nobody_is_warned_of_what_the_drawer_holds_nor_a_program_of_more() {
    let mut till = Till::with(&[]);
    till.tap("shift:cash_out", "amount=100;reason=Bank");
    till.run("shift:cash_out", "amount=900;reason=Bank");
    assert_eq!(till.records(object::CASH_MOVEMENT).len(), 2);
}
