//! The equation of the X and Z reports.

use rust_decimal::Decimal;
use serde_json::{Value, json};
use tillwright_store::fields::{Common, Payment};
use tillwright_store::{Record, object};

use super::sell;
use crate::paper::assert_lines;
use crate::till::Till;

const RETURN: &str = "order_sc_id=<order_sc_id>";
const TEN_OFF: &str = "discount_type=percentage;discount_amount=10";

fn taxed(rate: &str, inclusive: bool, products: &[&str]) -> Till {
    let tax = json!({"name": "VAT", "rate": rate, "inclusive": inclusive});
    Till::of(json!({"tax": tax}), products)
}

/// Checks that the open shift adds up, and has the figures in `expected`: `name=amount` by spaces.
#[track_caller]
fn assert_books(till: &mut Till, expected: &str) -> Value {
    let report = till.run("shift:report", "")["context"].take();
    let amount = |value: &Value| value.as_str().unwrap().parse::<Decimal>().unwrap();
    let of = |name: &str| amount(&report[name]);
    for (name, wanted) in expected.split(' ').filter_map(|pair| pair.split_once('=')) {
        let found = name.split('.').fold(&report, |from, key| &from[key]);
        assert_eq!(found, wanted, "{name} in {report}");
    }
    assert_eq!(of("gross") - of("discounts") - of("refunds"), of("net"));
    assert_eq!(of("net") + of("tax_added"), of("sales_total"));
    let tenders = report["tenders"].as_object().unwrap().values();
    assert_eq!(
        of("sales_total") + of("vouchers_sold") - of("owed") + of("collected") + of("rounding"),
        tenders.map(amount).sum::<Decimal>()
    );
    report
}

fn lay_by(till: &mut Till, product: &str, deposit: &str) {
    till.add(product);
    till.run("cart:deposit:set", &format!("pay_now={deposit}"));
    till.pay("cash");
}

fn next_shift(till: &mut Till) {
    till.run("shift:close", "counted_cash=0");
    till.run("shift:open", "amount=100");
}

/// Two coats at 10% off, one of them returned; a lay-by; a voucher; and cash in and out.
fn busy_day() -> Till {
    let mut till = taxed("10", false, &["A,Coat,100.00"]);
    till.add("A;quantity=2");
    till.run("cart:discount", TEN_OFF);
    till.pay("card");
    till.run("order:return", &format!("{RETURN};quantities=1"));
    till.pay("card");
    lay_by(&mut till, "A", "40");
    till.run("voucher:sell", "amount=30");
    till.pay("cash");
    till.run("shift:cash_in", "amount=5;reason=Coins");
    till.run("shift:cash_out", "amount=20;reason=Milk");
    till
}

#[test]
fn screen_paper_and_reply_show_one_equation() {
    let mut till = busy_day();
    assert_books(
        &mut till,
        "gross=300.00 discounts=20.00 refunds=90.00 net=190.00 tax=19.00 sales_total=209.00 \
         vouchers_sold=30.00 owed=70.00 tenders.cash=70.00 tenders.card=99.00 expected.cash=155.00",
    );
    let closed = till.run("shift:close", "counted_cash=155")["context"].take();
    assert_eq!(closed["owed"], "70.00");

    let rows = [
        "Gross sales $300.00",
        "Discounts -$20.00",
        "Refunds (1) -$90.00",
        "Net sales $190.00",
        "Tax added $19.00",
        "Takings $209.00",
        "Vouchers sold $30.00",
        "Left owing -$70.00",
        "Collected on earlier sales $0.00",
        "Cash rounding $0.00",
        "Total taken $169.00",
        "Cash sales $70.00",
        "Card $99.00",
        "Float $100.00",
        "Cash in $5.00",
        "Cash out -$20.00",
        "Expected in the drawer $155.00",
    ];
    for row in rows {
        till.assert_shows(row);
    }
    // The two sales came to 198 and 110. Neither the refund nor the voucher is one.
    till.assert_shows("Sales 2 Average sale $154.00");
    till.assert_shows("Manager 2 sales $209.00");
    till.assert_shows("VAT 10% $190.00 $19.00");
    let printer = till.pair("columns=48");
    till.run("print:shift_report", "shift_sc_id=<shift_sc_id>");
    let printed = till.printed(&printer);
    assert_lines(&printed, &rows);
    assert_lines(&printed, &["VAT 10%", "Net of tax $190.00", "Tax $19.00"]);
}

#[test]
fn each_rate_has_its_net_whether_tax_is_included_or_added() {
    let mut till = taxed("20", true, &["A,Lamp,24.00", "B,Desk,100.00"]);
    till.run("product:save", "name=Book;code=C;price=7;tax=exempt");
    sell(&mut till, "A", "cash");
    assert_books(&mut till, "net=24.00 tax_added=0.00 tax=4.00");

    let desk = till.product("B");
    let mut entries = till.records(object::PRICE_ENTRY).into_iter();
    let entry = entries.find(|entry| entry.refers_to("product2id", &desk));
    let method = json!({"s_c__Tax_Method__c": "exclusive"});
    till.put("PricebookEntry", &entry.unwrap().sc_id, method);
    till.run("tax:save", "name=City;rate=5;default=true");
    for code in ["A", "B", "C"] {
        till.add(code);
    }
    let delivery = "type=delivery;recipient=Ng;street=1 Quay;city=Harbour;shipping_price=3";
    till.run("cart:fulfillment:set", delivery);
    // The lamp's 24.00 is now 19.20, 3.84 and 0.96. The desk takes 20.00 and 5.00 on top.
    let cart = crate::window::words(&till.region("cart"));
    for row in ["Subtotal $134.00", "VAT 20% $20.00", "(included) $3.84"] {
        assert!(cart.contains(row), "{cart}");
    }
    till.pay("card");
    let report = assert_books(
        &mut till,
        "gross=158.00 tax_added=25.00 sales_total=183.00 tax=33.80 untaxed=10.00",
    );
    let taxes = json!([
        {"name": "VAT", "percent": "20", "net": "139.20", "tax": "27.84"},
        {"name": "City", "percent": "5", "net": "119.20", "tax": "5.96"},
    ]);
    assert_eq!(report["taxes"], taxes);
}

#[test]
fn a_voucher_is_a_sale_only_once_it_is_spent() {
    let mut till = Till::with(&["A,Kettle,50.00"]);
    till.run("voucher:sell", "amount=50");
    till.pay("cash");
    assert_books(&mut till, "sales_total=0.00 vouchers_sold=50.00");
    let code = till.render("{% query 's_c__Voucher__c' as all %}{{ all.first.s_c__code__c }}");
    sell(&mut till, "A", &format!("voucher;reference={code}"));
    assert_books(&mut till, "sales_total=50.00 tenders.voucher=50.00");

    till.run("order:return", RETURN);
    till.pay("voucher");
    assert_books(&mut till, "refunds=50.00 tenders.voucher=0.00");

    till.run("voucher:sell", "amount=20");
    till.pay("card");
    next_shift(&mut till);
    till.run("order:return", RETURN);
    till.pay("card");
    assert_books(&mut till, "refunds=0.00 vouchers_sold=-20.00");
}

#[test]
fn tax_on_a_voucher_is_shown_apart_from_that_on_sales() {
    let mut till = taxed("10", false, &["V,Card,20.00"]);
    let card = till.product("V").sc_id;
    till.put("Product2", &card, json!({"s_c__Is_Voucher__c": true}));
    sell(&mut till, "V", "cash");
    assert_books(&mut till, "tax=0.00 vouchers_sold=22.00 voucher_tax=2.00");
    till.tap("shift:report", "");
    till.assert_shows("Tax on vouchers $2.00");
}

#[test]
fn payments_too_large_to_add_up_still_give_a_report() {
    let mut till = Till::with(&[]);
    let shift = till.records(object::SHIFT).remove(0);
    for id in ["one", "two"] {
        let payment = Record::new(object::PAYMENT, id)
            .having(Common::SHIFT_ID, &shift)
            .having(Payment::METHOD, "cash")
            .having(Payment::AMOUNT, Decimal::MAX);
        till.terminal()
            .store()
            .write(|tx| tx.put(&payment))
            .unwrap();
    }
    till.tap("shift:report", "");
    till.assert_shows("Expected in the drawer $79,228,162,514,264,337,593,543,950,335");
}

#[test]
fn an_exchange_is_a_sale_and_a_refund() {
    let mut till = taxed("20", true, &["A,Lamp,24.00", "B,Desk,60.00"]);
    sell(&mut till, "A", "cash");
    till.run("order:return", RETURN);
    sell(&mut till, "B", "cash");
    assert_books(
        &mut till,
        "gross=84.00 refunds=24.00 tax=10.00 tenders.cash=60.00",
    );
}

#[test]
fn a_lay_by_counts_in_the_shifts_that_take_its_money() {
    let rounding = json!({"cash_rounding": {"unit": "0.05", "rule": "nearest_up"}});
    let mut till = Till::of(rounding, &["A,Coat,200.02"]);
    lay_by(&mut till, "A", "50");
    till.run("order:pay_balance", &format!("{RETURN};amount=30"));
    till.pay("card");
    assert_books(&mut till, "owed=120.02 collected=0.00");

    next_shift(&mut till);
    till.run("order:pay_balance", RETURN);
    till.pay("cash");
    assert_books(
        &mut till,
        "sales_total=0.00 owed=0.00 collected=120.02 rounding=-0.02 tenders.cash=120.00",
    );

    lay_by(&mut till, "A", "50");
    till.run("order:pay_balance", RETURN);
    till.pay("cash");
    assert_books(&mut till, "owed=0.00 collected=120.02 rounding=-0.04");
}

#[test]
fn a_return_cancels_what_was_owed_in_this_shift_or_an_earlier_one() {
    let mut till = Till::with(&["A,Coat,200.00"]);
    lay_by(&mut till, "A", "50");
    till.run("order:return", RETURN);
    till.pay("cash");
    assert_books(&mut till, "owed=0.00 written_off=0.00 tenders.cash=0.00");

    lay_by(&mut till, "A", "50");
    next_shift(&mut till);
    till.run("order:return", RETURN);
    till.pay("cash");
    assert_books(
        &mut till,
        "sales_total=-200.00 owed=0.00 collected=150.00 written_off=150.00 tenders.cash=-50.00",
    );
    till.tap("shift:report", "");
    till.assert_shows("Earlier balances cancelled $150.00");
}

#[test]
fn nothing_that_arrives_later_changes_a_z_report() {
    let mut till = Till::with(&["A,Coat,200.00"]);
    let link = "https://pay.example.com/{{ reference }}";
    till.set_variable("pos.payment_options.pay_by_link.url", link);
    sell(&mut till, "A", "pay_by_link");
    let order = till.context["order_sc_id"].clone();
    let paid = |amount| json!({"s_c__Order_Id__c": order, "s_c__Amount__c": amount, "s_c__Method__c": "card"});
    till.put("s_c__Payment__c", "online", paid(50));
    assert_books(&mut till, "owed=200.00 tenders.card=0.00");
    till.run("shift:close", "counted_cash=100");
    let before = till.text();

    till.put("s_c__Payment__c", "later", paid(150));
    let shift = till.context["shift_sc_id"].clone();
    till.put(
        "Order",
        "moved",
        json!({"s_c__Register_Shift_Id__c": shift}),
    );
    let line = json!({"OrderId": "moved", "Quantity": 1, "UnitPrice": 9});
    till.put("OrderItem", "added", line);
    let coat = till.product("A").sc_id;
    till.put("Product2", &coat, json!({"s_c__Is_Voucher__c": true}));
    assert_eq!(till.text(), before);
    till.assert_shows("Left owing -$200.00");
}

#[test]
fn a_z_report_from_before_they_were_stored_keeps_its_figures() {
    let mut till = busy_day();
    till.run("shift:close", "counted_cash=155");
    let file = rusqlite::Connection::open(till.folder.path().join("till/till.db")).unwrap();
    let forget = "UPDATE records SET fields = json_remove(fields, '$.tw_report') WHERE object = ?1";
    file.execute(forget, [object::SHIFT]).unwrap();
    // Then a voucher was a sale, a refund had its tax, and a return took its discount back.
    for row in [
        "Sales 4 Takings $239.00",
        "Refunds (1) $99.00",
        "Discounts $10.00",
        "Manager 4 sales $239.00",
        "Left owing -$70.00",
        "Total taken $169.00",
    ] {
        till.assert_shows(row);
    }
}
