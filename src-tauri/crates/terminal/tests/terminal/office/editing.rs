use serde_json::json;
use tillwright_store::object;

use super::{assert_shows, sell, shown};
use crate::till::Till;

const EDITS: [(&str, &str); 8] = [
    ("product:save", "name=Tea;code=T;price=1"),
    ("product:archive", "product_id=product-cof100"),
    ("tax:save", "name=Levy;rate=1"),
    ("tax:delete", "tax_id=tax-sales"),
    ("shipping_rate:save", "name=Van;price=1"),
    ("shipping_rate:delete", "shipping_rate_id=shipping-local"),
    ("staff:save", "user_id=user-cashier;role=manager"),
    ("store:save", "name=Mine"),
];

#[test]
fn editing_needs_a_manager_and_a_till_with_no_org() {
    let mut till = Till::demo();
    till.sign_in_cashier();
    for (action, params) in EDITS {
        assert_eq!(till.refusal(action, params), "approval_needed");
    }
    till.sign_in_manager();
    let url = "https://org.invalid";
    let link = json!({"url": url, "instance_url": url, "client_id": "c", "org_id": "o", "is_connected": true});
    till.terminal()
        .store()
        .write(|tx| tx.set_meta("sync:link", &link))
        .unwrap();
    for (action, params) in EDITS {
        assert_eq!(till.refusal(action, params), "forbidden");
    }
    for screen in ["edit_products", "edit_taxes", "edit_staff", "edit_store"] {
        till.run("office:open", &format!("name={screen}"));
        assert_shows(&mut till, json!({}), "Salesforce is in charge");
    }
}

#[test]
fn a_product_is_added_changed_and_archived() {
    let mut till = Till::with(&["J,Jam,5.00,036000291452"]);
    till.run(
        "product:save",
        "name=Ham;code=H;barcode=2100001000004;category=Deli;price=3.49;unit=kg;track_stock=true",
    );
    assert_eq!(
        till.run("cart:scan", "code=2100001027506")["cart"]["total"],
        "9.60"
    );

    // A line in the cart keeps its price.
    till.run(
        "product:save",
        "product_id=<product_id>;name=Smoked ham;price=5;sale_price=4;category=deli",
    );
    assert_eq!(till.pay("cash")["total"], "9.60");
    assert_eq!(sell(&mut till, "H;quantity=2", "cash")["total"], "8.00");
    assert_eq!(till.records(object::CATEGORY).len(), 1);
    assert_eq!(
        till.records(object::STOCK_LEVEL)[0]
            .amount("s_c__count_on_hand__c")
            .to_string(),
        "-4.75"
    );
    for wrong in [
        "code=j",
        "barcode=0036000291452",
        "name=",
        "code=",
        "price=",
        "price=3",
        "price=1.005",
        "unit=oz",
    ] {
        assert_eq!(
            till.refusal("product:save", &format!("product_id=<product_id>;{wrong}")),
            "invalid_param"
        );
    }
    for incomplete in ["code=X;price=1", "name=X;price=1", "name=X;code=X"] {
        assert_eq!(till.refusal("product:save", incomplete), "invalid_param");
    }
    assert_eq!(till.records(object::PRODUCT).len(), 2);

    till.run("product:archive", "product_id=<product_id>");
    assert_eq!(
        till.refusal("cart:scan", "code=2100001027506"),
        "not_available"
    );
    till.run("order:return", "order_sc_id=<order_sc_id>");
    assert_eq!(till.pay("cash")["total"], "-8.00");
    till.run("product:archive", "product_id=<product_id>;archived=false");
    till.run(
        "product:save",
        "product_id=<product_id>;sale_price=;category=",
    );
    assert_eq!(till.add("H;quantity=1")["total"], "5.00");
    assert!(till.records(object::CATEGORY_LINK).is_empty());
    till.run("office:open", "name=journal");
    assert_shows(
        &mut till,
        json!({}),
        "Changed the price of Smoked ham from $3.49 to $5.00",
    );
}

#[test]
fn importing_an_archived_product_puts_it_back_on_sale() {
    let mut till = Till::with(&["J,Jam,5.00"]);
    let jam = till.product("J").sc_id;
    till.run("product:archive", &format!("product_id={jam}"));
    till.import("again.csv", "code,name,price\nJ,Jam,6.00\n");
    assert_shows(&mut till, json!({}), "Jam");
    assert_eq!(till.add("J")["total"], "6.00");
}

#[test]
fn a_product_takes_the_usual_tax_its_own_or_none() {
    let mut till = Till::with(&["A,Lamp,100.00", "B,Book,100.00"]);
    let book = till.product("B").sc_id;
    let taxes = |till: &mut Till| ["A", "B"].map(|code| sell(till, code, "card")["tax"].take());
    // As the demo's and an org's are, this rate is general only because nothing links to it.
    till.put(
        "s_c__Tax__c",
        "vat",
        json!({"Name": "VAT", "s_c__Rate_Percentage__c": 20}),
    );
    till.run("product:save", &format!("product_id={book};tax=vat"));
    till.run("tax:save", "name=Reduced;rate=5.5");
    assert_eq!(taxes(&mut till), ["20.00", "20.00"]);
    till.run("product:save", &format!("product_id={book};tax=<tax_id>"));
    assert_eq!(
        till.refusal("tax:delete", "tax_id=<tax_id>"),
        "invalid_param"
    );
    till.run("tax:save", "tax_id=vat;name=VAT;rate=21");
    assert_eq!(taxes(&mut till), ["21.00", "5.50"]);
    assert_eq!(
        till.refusal("tax:save", "name=Odd;rate=-1"),
        "invalid_param"
    );

    till.run("product:save", &format!("product_id={book};tax=exempt"));
    assert_eq!(taxes(&mut till), ["21.00", "0.00"]);
    till.run("product:save", &format!("product_id={book};tax=default"));
    assert_eq!(taxes(&mut till), ["21.00", "21.00"]);
    till.run("tax:delete", "tax_id=vat");
    assert_eq!(taxes(&mut till), ["0.00", "0.00"]);
}

#[test]
fn staff_are_added_limited_and_deactivated() {
    let mut till = Till::with(&["A,Lamp,100.00"]);
    for wrong in [
        "name=Sam",
        "name=Sam;pin=12",
        "name=cashier;pin=1234",
        "name=Sam;pin=1234;role=boss",
        "name=Sam;pin=1234;max_discount_percent=101",
    ] {
        assert_eq!(till.refusal("staff:save", wrong), "invalid_param");
    }
    let sam = till.run("staff:save", "name=Sam;pin=1234")["context"]["user_id"].take();
    let sam = sam.as_str().unwrap();
    for _ in 0..5 {
        till.refusal("session:sign_in", "user=Sam;pin=0000");
    }
    // A new PIN ends the wait that a forgotten one earned.
    till.run(
        "staff:save",
        &format!("user_id={sam};pin=975310;max_discount_percent=15"),
    );
    assert_eq!(
        till.refusal("session:sign_in", "user=Sam;pin=1234"),
        "wrong_pin"
    );
    till.run("session:sign_in", "user=Sam;pin=975310");
    till.add("A");
    till.run(
        "cart:discount",
        "discount_amount=15;discount_type=percentage",
    );
    assert_eq!(
        till.refusal(
            "cart:discount",
            "discount_amount=16;discount_type=percentage"
        ),
        "approval_needed"
    );

    till.sign_in_manager();
    till.run("staff:save", &format!("user_id={sam};active=false"));
    assert_eq!(
        till.refusal("session:sign_in", "user=Sam;pin=975310"),
        "not_found"
    );
    till.run("office:open", "name=edit_staff");
    assert_shows(&mut till, json!({}), "Sam Discounts up to 15% Deactivated");
    till.run("staff:save", &format!("user_id={sam};active=true"));
    till.run("session:sign_in", "user=Sam;pin=975310");
    let journal = till.terminal().store().read(|db| db.journal(100)).unwrap();
    assert!(
        journal
            .iter()
            .all(|entry| !entry.details.to_string().contains("975310"))
    );
}

#[test]
fn the_last_manager_stays() {
    let mut till = Till::demo();
    for change in ["role=cashier", "active=false"] {
        assert_eq!(
            till.refusal("staff:save", &format!("user_id=user-manager;{change}")),
            "forbidden"
        );
    }
    till.run("staff:save", "user_id=user-cashier;role=manager");
    till.run("staff:save", "user_id=user-manager;role=cashier");
    assert_eq!(
        till.render("{{ current_user.manager? }} {{ current_user.max_discount_percent }}"),
        "false 0"
    );
    till.sign_in_cashier();
    till.run("staff:save", "user_id=user-manager;role=manager");
    assert_eq!(
        till.run("staff:save", "user_id=user-cashier;active=false")["screen"],
        "sign_in"
    );
}

#[test]
fn the_stores_settings_apply_from_the_next_action() {
    let mut till = Till::of(json!({"tax": {"rate": "10"}}), &["A,Bun,11.03"]);
    till.run("store:save", "name=Hafenladen;city=Kiel;locale=de-DE;timezone=Europe/Berlin;tax_inclusive=true;cash_rounding_unit=0.10;cash_rounding_rule=up");
    till.run(
        "store:save",
        "pos.payment_options.cheque.enabled=false;pos.payment_options.card.label=Karte",
    );
    let liquid = "{{ current_store.name }} {{ current_outlet.city }} {{ 'now' | date: '%H' }} {{ current_store.payment_methods[1].label }}";
    assert_eq!(till.render(liquid), "Hafenladen Kiel 15 Karte");
    till.add("A");
    assert_eq!(
        till.refusal("payment:add", "method=cheque"),
        "tender_refused"
    );
    till.pay("card;amount=1,00");
    assert_eq!(
        till.refusal("store:save", "tax_inclusive=false"),
        "payment_taken"
    );
    let paid = till.pay("cash");
    assert_eq!(
        [&paid["total"], &paid["tax"], &paid["rounding"]],
        ["11.03", "1.00", "0.07"]
    );

    let off = [
        "cash",
        "card",
        "voucher",
        "bank",
        "on_account",
        "account_credit",
    ]
    .map(|method| format!("pos.payment_options.{method}.enabled=false"));
    for wrong in [
        "name=",
        "timezone=Mars/Olympus",
        "cash_rounding_unit=0.001",
        "voucher_expiry_length=0",
        "pos.settings.lock.inactivity_timeout_minutes=0",
        "pos.settings.cash.denominations=5 nickel",
        "pos.payment_options.pay_by_link.url=ftp://pay",
        "pos.payment_options.shells.enabled=true",
        &off.join(";"),
    ] {
        assert_eq!(
            till.refusal("store:save", &format!("city=Bonn;{wrong}")),
            "invalid_param"
        );
    }
    till.run(
        "store:save",
        "cash_rounding_unit=;pos.payment_options.card.label=",
    );
    assert_eq!(till.render(liquid), "Hafenladen Kiel 15 Card");
    assert_eq!(sell(&mut till, "A", "cash")["rounding"], "0.00");
}

#[test]
fn a_delivery_rate_is_added_changed_and_deleted() {
    let mut till = Till::with(&["A,Lamp,20.00"]);
    till.run("shipping_rate:save", "name=Van;price=7.50");
    till.add("A");
    let deliver = "type=delivery;recipient=Sam;street=1 Quay;city=Harbour;shipping_rate_id=<shipping_rate_id>";
    assert_eq!(
        till.run("cart:fulfillment:set", deliver)["cart"]["total"],
        "27.50"
    );

    let dearer = "shipping_rate_id=<shipping_rate_id>;name=Lorry;price=9";
    assert_eq!(
        till.run("shipping_rate:save", dearer)["cart"]["total"],
        "27.50"
    );
    assert_eq!(
        till.run("cart:fulfillment:set", deliver)["cart"]["total"],
        "29.00"
    );
    till.run("office:open", "name=edit_shipping_rates");
    till.assert_shows("Lorry $9.00");

    till.run(
        "shipping_rate:delete",
        "shipping_rate_id=<shipping_rate_id>",
    );
    till.assert_shows("No delivery rates");
    assert_eq!(till.refusal("cart:fulfillment:set", deliver), "not_found");
    assert_eq!(till.pay("card")["total"], "29.00");
}

#[test]
fn the_currency_can_be_put_right_until_the_first_sale() {
    let mut till = Till::with(&["A,Lamp,1200"]);
    assert_eq!(till.refusal("store:save", "currency=ABC"), "invalid_param");
    till.run("store:save", "currency=JPY");
    assert_eq!(till.add("A")["total"], "1200");
    assert_eq!(till.refusal("store:save", "currency=USD"), "invalid_param");
    till.pay("cash");
    assert_eq!(till.refusal("store:save", "currency=USD"), "invalid_param");
    till.run("store:save", "currency=JPY;city=Kobe");
    till.run("office:open", "name=edit_store");
    assert!(!till.text().contains("Currency, until"));
}

#[test]
fn a_manager_sets_the_least_deposit_and_the_lowest_price() {
    let mut till = Till::with(&["A,Lamp,100.00", "B,Rug,200.00"]);
    let rug = format!("product_id={}", till.product("B").sc_id);
    till.run("store:save", "minimum_deposit_percent=10");
    till.run(
        "product:save",
        &format!("{rug};deposit=50;minimum_price=180"),
    );
    assert_eq!(till.add("A;pay_now=none")["due"], "10.00");
    assert_eq!(till.add("B;pay_now=none")["due"], "60.00");
    let cheap = "product_code=B;unit_price=179.99";
    assert_eq!(
        till.refusal("cart:add_product", cheap),
        "below_minimum_price"
    );
    assert_eq!(
        till.refusal("product:save", &format!("{rug};price=179")),
        "invalid_param"
    );
    assert_eq!(
        till.refusal("store:save", "minimum_deposit_percent=101"),
        "invalid_param"
    );

    till.run("cart:void", "");
    till.run("store:save", "minimum_deposit_percent=");
    till.run("product:save", &format!("{rug};deposit=;minimum_price="));
    assert_eq!(till.add("B;unit_price=1;pay_now=none")["due"], "0.00");
}

#[test]
fn stock_runs_low_at_the_products_level_or_else_the_stores() {
    let mut till = Till::with(&["A,Lamp,1,,,5", "B,Rug,1,,,6", "C,Tea,1,,,40", "D,Jam,1"]);
    till.run("screen:open", "name=stock_levels");
    let low = |till: &mut Till| {
        let text = shown(till, json!({"low": "on"}));
        let is_listed = |name: &&str| text.contains(name);
        Vec::from_iter(["Lamp", "Rug", "Tea"].into_iter().filter(is_listed))
    };
    assert_eq!(low(&mut till), ["Lamp"]);
    till.run("store:save", "pos.settings.stock.low_level=6");
    assert_eq!(low(&mut till), ["Lamp", "Rug"]);
    for (code, level) in [("A", 4), ("C", 40)] {
        let id = till.product(code).sc_id;
        till.run(
            "product:save",
            &format!("product_id={id};reorder_level={level}"),
        );
    }
    assert_eq!(low(&mut till), ["Rug", "Tea"]);
    till.assert_shows("Tea C Running low 40");

    let uncounted = format!("product_id={};reorder_level=1", till.product("D").sc_id);
    assert_eq!(till.refusal("product:save", &uncounted), "invalid_param");
    assert_eq!(
        till.refusal("store:save", "pos.settings.stock.low_level=few"),
        "invalid_param"
    );
}

#[test]
fn an_approval_names_who_asked_though_it_signs_them_out() {
    let mut till = Till::with(&[]);
    till.sign_in_cashier();
    let cashier = till.render("{{ current_user.id }}");
    till.run(
        "staff:save",
        &format!("user_id={cashier};active=false;approver=Manager;approver_pin=2468"),
    );
    let search = tillwright_store::JournalSearch {
        kinds: &["approval"],
        person: None,
        before: None,
    };
    let entries = (till.terminal().store()).read(|db| db.search_journal(&search, 1));
    assert_eq!(entries.unwrap()[0].user, Some(cashier));
}
