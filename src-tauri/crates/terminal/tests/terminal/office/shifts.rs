use jiff::SignedDuration;
use serde_json::json;
use tillwright_store::object;

use super::{APPROVED, assert_shows, sell, shown};
use crate::paper::lines;
use crate::till::Till;

const FIGURES: &str = "{% assign s = current_shift %}{{ s.sales_total }}|{{ s.total_tax }}|{{ s.rounding }}|\
    {% for t in s.tenders %}{{ t.expected }}{% endfor %}|{% for p in s.staff %}{{ p.sales_total }}{% endfor %}";

#[test]
fn a_cashier_cannot_learn_what_the_drawer_should_hold() {
    let mut till = Till::with(&["A,Kettle,37.00"]);
    sell(&mut till, "A", "cash");
    assert!(till.render(FIGURES).contains("137"));

    till.sign_in_cashier();
    assert_eq!(till.render(FIGURES), "||||");
    assert_eq!(till.refusal("shift:report", ""), "approval_needed");
    assert_eq!(till.refusal("report:sales", ""), "approval_needed");
    assert_eq!(till.refusal("report:export", ""), "approval_needed");
    for screen in ["sales_report", "journal"] {
        assert_eq!(
            till.refusal("office:open", &format!("name={screen}")),
            "approval_needed"
        );
        assert_eq!(
            till.refusal("screen:open", &format!("name={screen}")),
            "not_found"
        );
    }
    assert_eq!(till.refusal("screen:open", "name=x_report"), "not_found");
    for (action, params) in [
        ("nav:session_end", ""),
        ("screen:open", "name=shift"),
        ("screen:open", "name=z_report;record_id=<shift_sc_id>"),
    ] {
        till.run(action, params);
        let text = shown(&mut till, json!({}));
        assert!(text.contains("Opened") && !text.contains("37"), "{text}");
    }

    // An approval shows the X report, and lasts only as long as its page.
    assert_eq!(till.tap("shift:report", "")["modals"], json!(["approval"]));
    assert_eq!(till.tap("session:approve", APPROVED)["screen"], "x_report");
    assert_shows(&mut till, json!({}), "Expected in the drawer $137.00");
    till.run("close", "");
    assert_eq!(till.render(FIGURES), "||||");

    let closed = till.run("shift:close", "counted_cash=130");
    assert_eq!(closed["context"]["variance"]["cash"], "-7.00");
    assert_eq!(till.refusal("shift:close", "counted_cash=137"), "no_shift");
}

#[test]
fn a_cashier_cannot_print_the_open_shifts_figures() {
    let mut till = Till::with(&["A,Kettle,37.00"]);
    sell(&mut till, "A", "cash");
    let printer = till.pair("columns=42");
    let is_on_paper = |till: &mut Till| lines(&till.printed(&printer)).concat().contains("137.00");
    till.sign_in_cashier();
    till.send(json!({"action": "print:shift_report"}));
    assert!(!is_on_paper(&mut till));

    till.tap("shift:report", APPROVED);
    till.run("print:shift_report", "");
    assert!(is_on_paper(&mut till));
}

#[test]
fn a_store_can_let_cashiers_see_the_figures() {
    let mut till = Till::with(&[]);
    till.run("store:save", "pos.settings.shift.blind_count=false");
    till.sign_in_cashier();
    assert_eq!(
        till.run("shift:report", "")["context"]["expected"]["cash"],
        "100.00"
    );
}

#[test]
fn the_drawer_is_counted_by_notes_and_coins() {
    let mut till = Till::with(&["A,Kettle,37.00"]);
    sell(&mut till, "A", "card");
    till.run("nav:session_end", "");
    // 4 × 20 + 3 × 5 + 7 × 0.25 is 96.75.
    let view = json!({"count": "pieces", "pieces_2000": "4", "pieces_500": "3", "pieces_25": "7", "pieces_1": "x"});
    assert_shows(&mut till, view, "Cash in the drawer $96.75");
    for wrong in [
        "pieces_300=1",
        "pieces_2000=1.5",
        "pieces_2000=-1",
        "pieces_2000=4006381333931",
        "pieces_2000=4;counted_cash=81",
    ] {
        assert_eq!(till.refusal("shift:close", wrong), "invalid_param");
    }

    let count = "pieces_2000=4;pieces_500=3;pieces_25=7;counted_card=38;deposit_reference=BAG-7;notes=Torn note";
    let closed = till.run("shift:close", count)["context"].take();
    assert_eq!(closed["variance"], json!({"cash": "-3.25", "card": "1.00"}));
    till.run("office:open", "name=past_shifts");
    assert_shows(&mut till, json!({}), "$3.25 short $1.00 over");
    till.run("screen:open", "name=z_report;record_id=<shift_sc_id>");
    for text in [
        "Z report 1",
        "Cash $100.00 $96.75 $3.25 short",
        "BAG-7",
        "Torn note",
        "4 × $20 3 × $5 7 × $0.25",
    ] {
        assert_shows(&mut till, json!({}), text);
    }
}

#[test]
fn a_currency_without_cents_and_a_stores_own_coins_are_counted() {
    let mut till = Till::of(json!({"currency": "JPY"}), &[]);
    let closed = till.run("shift:close", "pieces_50=1;pieces_10=4");
    assert_eq!(closed["context"]["variance"]["cash"], "-10");
    till.run("store:save", "pos.settings.cash.denominations=25 3");
    till.run("shift:open", "amount=0");
    assert_eq!(till.refusal("shift:close", "pieces_50=1"), "invalid_param");
    assert_eq!(
        till.run("shift:close", "pieces_25=2;pieces_3=1")["context"]["variance"]["cash"],
        "53"
    );
}

#[test]
fn change_is_not_takings_and_unsent_sales_stay_in_their_shift() {
    let mut till = Till::with(&["A,Bike,749.00", "B,Bell,12.00", "C,Tape,8.50"]);
    sell(&mut till, "B", "cash");
    sell(&mut till, "C", "cash");
    till.restart();
    till.sign_in_manager();
    assert_eq!(
        till.run("shift:close", "counted_cash=120.50")["context"]["expected"]["cash"],
        "120.50"
    );
    till.run("shift:open", "amount=500");
    sell(&mut till, "A", "cash;amount=1000");
    assert_eq!(
        till.run("shift:close", "counted_cash=1249")["context"]["expected"]["cash"],
        "1249.00"
    );
    assert_eq!(
        till.records(object::SHIFT)[1].amount("tw_z_number"),
        2.into()
    );
}

#[test]
fn staff_share_a_shift_and_a_lock_keeps_the_cart() {
    let mut till = Till::with(&["A,Kettle,37.00"]);
    sell(&mut till, "A", "cash");
    till.add("A;quantity=2");
    assert_eq!(till.run("lock", "")["screen"], "sign_in");
    till.sign_in_cashier();
    assert_eq!(till.pay("cash")["total"], "74.00");
    till.run("shift:close", "counted_cash=211");
    for text in ["Manager 1 sale $37.00", "Cashier 1 sale $74.00", "Exact"] {
        assert_shows(&mut till, json!({}), text);
    }
}

#[test]
fn the_window_is_told_when_to_lock() {
    let mut till = Till::with(&[]);
    let limit = |till: &mut Till| {
        json!(till.terminal().paint(false).unwrap())["paint"]["lock_after_ms"].take()
    };
    assert_eq!(limit(&mut till), json!(null));
    for (minutes, ms) in [
        ("0", json!(null)),
        ("soon", json!(null)),
        ("-3", json!(null)),
        ("0.001", json!(10_000)),
        ("2.5", json!(150_000)),
    ] {
        till.set_variable("pos.settings.lock.inactivity_timeout_minutes", minutes);
        assert_eq!(limit(&mut till), ms, "{minutes}");
    }
    till.run("lock", "");
    assert_eq!(limit(&mut till), json!(null));
}

#[test]
fn the_journal_says_who_asked_and_who_approved() {
    let mut till = Till::with(&[]);
    till.run("shift:cash_in", "amount=5;reason=Coins");
    till.wait(SignedDuration::from_hours(24));
    till.sign_in_cashier();
    let cashier = till.context["user_id"].clone();
    assert_eq!(
        till.refusal("shift:cash_out", "amount=20;reason=Milk"),
        "approval_needed"
    );
    till.run(
        "shift:cash_out",
        &format!("amount=20;reason=Milk;{APPROVED}"),
    );
    till.sign_in_manager();
    till.run("office:open", "name=journal");
    assert_shows(
        &mut till,
        json!({}),
        "Took $20.00 out of the drawer: Milk Cashier Manager",
    );

    let approvals = shown(&mut till, json!({"kinds": "approval"}));
    assert!(
        approvals.contains("Take $20.00 out of the drawer Cashier Manager")
            && !approvals.contains("Milk")
    );
    let own = shown(&mut till, json!({"kinds": "", "person": cashier}));
    assert!(own.contains("Milk") && !own.contains("Coins"), "{own}");
    let earlier = shown(&mut till, json!({"person": "", "until": "2026-03-10"}));
    assert!(
        earlier.contains("Coins") && !earlier.contains("Milk"),
        "{earlier}"
    );
}

#[test]
fn a_tender_that_gave_back_more_than_it_took_is_counted_below_zero() {
    let mut till = Till::with(&["A,Lamp,25.00"]);
    till.add("A");
    till.pay("cash");
    till.run("order:return", "order_sc_id=<order_sc_id>");
    till.pay("card");
    assert_eq!(
        till.refusal("shift:close", "counted_cash=-1"),
        "invalid_param"
    );
    let closed = till.run("shift:close", "counted_cash=125;counted_card=-25");
    let variance = &closed["context"]["variance"];
    assert_eq!([&variance["cash"], &variance["card"]], ["0.00", "0.00"]);
    till.assert_shows("-$25.00 -$25.00");
}
