//! The print actions, and what the built-in templates put on paper.

use serde_json::json;
use tillwright_standin::printer::{Event, Printed};

use crate::paper::{assert_lines, lines, till_with_printer};
use crate::till::Till;

fn labels(printed: &Printed) -> Vec<&str> {
    let events = printed.events.iter();
    events
        .filter_map(|event| match event {
            Event::Label(zpl) => Some(zpl.as_str()),
            _ => None,
        })
        .collect()
}

#[test]
fn only_the_first_print_of_a_receipt_is_the_original() {
    let (mut till, printer) = till_with_printer();
    till.run("printer:settings", "automatic=false;footer=See you {soon}");
    till.sell_tea("card");
    assert_eq!(till.printed(&printer).cuts(), 0);
    till.run("print:receipt", "order_sc_id=<order_sc_id>");
    till.run("print:receipt", "order_sc_id=<order_sc_id>");
    let printed = till.printed(&printer);
    assert_lines(
        &printed,
        &[
            "TOTAL $4.50",
            "See you {soon}",
            "*** COPY ***",
            "TOTAL $4.50",
        ],
    );
    assert_eq!(printed.text().matches("COPY").count(), 1);
}

#[test]
fn a_gift_receipt_has_no_prices() {
    let (mut till, printer) = till_with_printer();
    till.run("printer:settings", "automatic=false");
    till.sell_tea("cash");
    till.run("print:receipt", "order_sc_id=<order_sc_id>;gift=true");
    let printed = till.printed(&printer);
    assert_lines(&printed, &["GIFT RECEIPT", "Breakfast Tea 1"]);
    assert!(!printed.text().contains('$'));
}

#[test]
fn a_refund_names_the_sale_that_it_undoes() {
    let (mut till, printer) = till_with_printer();
    let sale = till.sell_tea("cash");
    till.run("order:return", "order_sc_id=<order_sc_id>");
    till.pay("cash");
    let original = format!("Returned from {}", sale["receipt_number"].as_str().unwrap());
    let expected = [
        "REFUND",
        &original,
        "Return: Breakfast Tea -$4.50",
        "TOTAL -$4.50",
        "Refunded: Cash $4.50",
    ];
    assert_lines(&till.printed(&printer), &expected);
    assert_eq!(printer.printed().drawer_kicks(), 2);
}

#[test]
fn a_receipt_shows_new_vouchers_and_what_is_still_owed() {
    let (mut till, printer) = till_with_printer();
    till.import("more.csv", "code,name,price\nV,Voucher,25\n");
    let voucher = till.product("V").sc_id;
    till.put("Product2", &voucher, json!({"s_c__Is_Voucher__c": true}));
    till.add("V");
    let code = till.pay("card")["voucher_codes"][0]
        .as_str()
        .unwrap()
        .to_owned();
    assert_lines(&till.printed(&printer), &["Voucher for $25.00", &code]);

    till.add("TEA;quantity=10");
    till.run("cart:deposit:set", "pay_now=20%");
    till.pay("cash");
    assert_lines(
        &till.printed(&printer),
        &["TOTAL $45.00", "Paid so far $9.00", "Balance to pay $36.00"],
    );
}

#[test]
fn names_stay_text_on_paper() {
    let (mut till, printer) = till_with_printer();
    let name = r#"12", "b"] } {cut} \ {{ 1 }}"#;
    let id = till.product("TEA").sc_id;
    till.put("Product2", &id, json!({"Name": format!("{name}\u{1b}p\0")}));
    till.sell_tea("card");
    let printed = till.printed(&printer);
    assert!(printed.text().contains(name), "{}", printed.text());
    assert_eq!((printed.cuts(), printed.drawer_kicks()), (1, 0));
}

#[test]
fn no_amount_breaks_across_lines() {
    let name = "Extraordinarily long-winded name of a thing that is for sale";
    let stores = [
        ("USD", "en-US", "987654.32", "$2,962,962.96"),
        ("EUR", "fr-FR", "987654.32", "2 962 962,96 €"),
        ("IDR", "id-ID", "98765432", "296.296.296"),
    ];
    for (currency, locale, price, total) in stores {
        let mut till = Till::of(
            json!({"currency": currency, "locale": locale}),
            &[&format!("BIG,{name},{price}")],
        );
        for columns in [32, 42, 48] {
            till.run(
                "printer:add",
                &format!(
                    "address=file:{}/out;columns={columns}",
                    till.folder.path().display()
                ),
            );
            till.add("BIG;quantity=3");
            let order = till.pay("card")["order_sc_id"].as_str().unwrap().to_owned();
            let text = till
                .terminal()
                .printers()
                .receipt_text(&order, columns)
                .unwrap();
            let text = text.replace(['\u{a0}', '\u{202f}'], " ");
            // The line, the total and the payment.
            assert_eq!(text.matches(total).count(), 3, "{text}");
        }
    }
}

#[test]
fn reports_and_carts_keep_amounts_whole_too() {
    for columns in [32, 42, 48] {
        let mut till = Till::with(&["BIG,A very long name for a very costly thing,987654.32"]);
        let printer = till.pair(&format!("columns={columns}"));
        till.add("BIG;quantity=3");
        till.run("print:cart", "");
        till.pay("cash");
        till.run("print:shift_report", "");
        till.run("shift:close", "counted_cash=1000000");
        till.run("print:shift_report", "shift_sc_id=<shift_sc_id>");
        let id = till.product("BIG").sc_id;
        till.run("print:labels", &format!("product_sfids={id}"));
        let lines = lines(&till.printed(&printer));
        let amounts: Vec<_> = lines
            .iter()
            .flat_map(|line| line.split(' '))
            .filter(|word| word.contains('$'))
            .collect();
        assert!(amounts.len() > 15);
        assert!(
            amounts
                .iter()
                .all(|amount| amount.rfind('.') == Some(amount.len() - 3)),
            "{amounts:?}"
        );
    }
}

#[test]
fn a_cart_prints_whether_active_or_parked() {
    let (mut till, printer) = till_with_printer();
    assert_eq!(till.refusal("print:cart", ""), "empty_cart");
    till.add("TEA;quantity=2");
    till.run("cart:park", "");
    let parked = till.context["cart_sc_id"].as_str().unwrap().to_owned();
    till.add("TEA");
    till.run("print:cart", "");
    till.run("print:cart", &format!("cart_sc_id={parked}"));
    till.put_template("count", "receipt", "Items: {{ cart.item_count }}");
    till.run("print:cart", "print_template_sfid=count");
    assert_lines(
        &till.printed(&printer),
        &["NOT A RECEIPT", "TOTAL $4.50", "TOTAL $9.00", "Items: 1"],
    );
}

#[test]
fn an_x_report_and_a_numbered_z_report() {
    let (mut till, printer) = till_with_printer();
    till.run("printer:settings", "automatic=false");
    till.sell_tea("cash;amount=10");
    till.run("shift:cash_out", "amount=20;reason=Milk");
    till.run("print:shift_report", "");
    till.run("shift:close", "counted_cash=84");
    assert_eq!(till.refusal("print:shift_report", ""), "no_shift");
    for _ in 0..2 {
        till.run("print:shift_report", "shift_sc_id=<shift_sc_id>");
    }
    // 100 + 4.50 − 20.
    let expected = [
        "X REPORT",
        "Takings $4.50",
        "Expected in the drawer $84.50",
        "Out: Milk -$20.00",
        "Z REPORT 1",
        "Expected $84.50",
        "Counted $84.00",
        "Short $0.50",
        "*** COPY ***",
        "Z REPORT 1",
    ];
    assert_lines(&till.printed(&printer), &expected);
}

#[test]
fn labels_go_to_a_label_printer_or_else_the_receipt_printer() {
    let (mut till, receipts) = till_with_printer();
    let id = till.product("TEA").sc_id;
    till.run("print:labels", &format!("product_sfids={id};quantity=2"));
    let printed = till.printed(&receipts);
    assert_lines(
        &printed,
        &["Breakfast Tea", "$4.50", "Breakfast Tea", "$4.50"],
    );
    assert_eq!(printed.cuts(), 2);

    till.run("printer:settings", "role_label=<printer_id>");
    let zebra = till.pair("kind=label");
    till.put("Product2", &id, json!({"Name": "Tea^XZ~JA"}));
    till.put_template("own", "label", "^XA^FD{{ product.product_code }}^FS^XZ");
    till.run("print:labels", &format!("product_sfids={id},{id}"));
    till.run(
        "print:labels",
        &format!("product_sfids={id};print_template_sfid=own"),
    );
    let printed = till.printed(&zebra);
    let labels = labels(&printed);
    assert_eq!(labels.len(), 3);
    assert!(
        ["Tea_5EXZ_7EJA", "^FD$4.50", "^FD4006381333931"]
            .iter()
            .all(|part| labels[0].contains(part)),
        "{labels:?}"
    );
    assert!(labels[2].contains("^FDTEA^FS"));

    for quantity in ["0", "1.5", "501", "-1"] {
        assert_eq!(
            till.refusal(
                "print:labels",
                &format!("product_sfids={id};quantity={quantity}")
            ),
            "invalid_param"
        );
    }
    assert_eq!(
        till.refusal("print:labels", &format!("product_sfids={id},nothing")),
        "not_found"
    );
    assert_eq!(till.refusal("print:labels", ""), "invalid_param");
}

#[test]
fn labels_are_picked_on_their_screen() {
    let mut till = Till::with(&["TEA,Breakfast Tea,4.50,4006381333931", "JAM,Jam,5.00"]);
    let zebra = till.pair("kind=label");
    assert_eq!(till.run("nav:labels", "")["screen"], "labels");
    till.run("labels:add", "code=JAM");
    till.run("labels:clear", "");
    assert_eq!(till.refusal("labels:print", ""), "invalid_param");
    till.run("labels:add", "code=4006381333931");
    till.run("labels:add", "code=TEA");
    till.run("labels:add", "code=JAM;quantity=3");
    assert!(till.painted().contains("Print 5 labels"));
    till.run("labels:print", "");
    let printed = till.printed(&zebra);
    let is_jam: Vec<_> = labels(&printed)
        .iter()
        .map(|label| label.contains("Jam"))
        .collect();
    assert_eq!(is_jam, [false, false, true, true, true]);
    assert!(till.painted().contains("No labels yet"));
}

#[test]
fn any_template_prints_on_the_printer_that_it_is_written_for() {
    let (mut till, receipts) = till_with_printer();
    till.sell_tea("card");
    let folder = till.folder.path().to_owned();
    till.put_template("slip", "", "{line {{ note }} {{ order.total | money }}}");
    till.put_template("page", "pdf", "<h1>{{ note }}</h1>");
    till.run(
        "print:template",
        "print_template_sfid=slip;order_id=<order_sc_id>;note=Table 4",
    );
    assert_lines(&till.printed(&receipts), &["Table 4 $4.50"]);

    assert_eq!(
        till.refusal("print:template", "print_template_sfid=page;note=Hi"),
        "not_configured"
    );
    till.tap(
        "printer:add",
        &format!("address=file:{};kind=document;paper=a4", folder.display()),
    );
    till.run("print:template", "print_template_sfid=page;note=Hi");
    till.run("print:invoice", "order_sc_id=<order_sc_id>");
    till.run("print:invoice", "order_sc_id=<order_sc_id>");
    till.printed(&receipts);
    assert!(
        std::fs::read(folder.join("page.pdf"))
            .unwrap()
            .starts_with(b"%PDF")
    );
    let number = till.context["receipt_number"].as_str().unwrap();
    for (suffix, is_copy) in [("", false), ("-2", true)] {
        let file = folder.join(format!("Invoice-{number}{suffix}.pdf"));
        let text = std::process::Command::new("pdftotext")
            .arg(file)
            .arg("-")
            .output()
            .unwrap();
        let text = String::from_utf8(text.stdout).unwrap();
        assert!(
            text.contains("Breakfast Tea") && text.contains("$4.50"),
            "{text}"
        );
        assert_eq!(text.contains("COPY"), is_copy);
    }
}

#[test]
fn the_card_terminals_receipt_prints_as_it_was_stored() {
    let (mut till, printer) = till_with_printer();
    till.put("Order", "web", json!({"OrderNumber": "00000107"}));
    assert_eq!(
        till.refusal("print:quest_receipt", "order_sc_id=web"),
        "not_found"
    );
    let payment = json!({"s_c__Order_Id__c": "web", "s_c__Amount__c": 5, "s_c__Response__c": "VISA {4242}\nAPPROVED"});
    till.put("s_c__Payment__c", "paid", payment);
    till.run("print:quest_receipt", "order_sc_id=web");
    assert_lines(
        &till.printed(&printer),
        &["Receipt 00000107", "VISA {4242}", "APPROVED"],
    );
}

#[test]
fn what_cannot_print_is_an_alert() {
    let mut till = Till::with(&["TEA,Breakfast Tea,4.50"]);
    till.sell_tea("card");
    let alert = |till: &mut Till, params: &str| {
        let reply = till.tap(
            "print:receipt",
            &format!("order_sc_id=<order_sc_id>;{params}"),
        );
        assert_eq!(
            (&reply["ok"], &reply["modals"]),
            (&json!(false), &json!(["alert"]))
        );
        till.tap("modal:close", "");
        reply["error"]["message"].as_str().unwrap().to_owned()
    };
    assert!(alert(&mut till, "").contains("No receipt printer"));
    let printer = till.pair("");
    assert!(alert(&mut till, "print_template_sfid=gone").contains("no print template"));
    till.put_template("bad", "receipt", "\n{% if %}");
    assert!(alert(&mut till, "print_template_sfid=bad").contains("line 2"));
    assert_eq!(till.printed(&printer).cuts(), 0);
}

#[test]
fn a_no_sale_needs_a_manager_and_is_journalled() {
    let mut till = Till::with(&[]);
    assert_eq!(till.refusal("cash_drawer:open", ""), "not_configured");
    let printer = till.pair("");
    till.sign_in_cashier();
    assert_eq!(till.refusal("cash_drawer:open", ""), "approval_needed");
    till.run("cash_drawer:open", "approver=Manager;approver_pin=2468");
    assert_eq!(till.printed(&printer).drawer_kicks(), 1);
    let entries = till.terminal().store().read(|db| db.journal(10)).unwrap();
    let entry = entries
        .iter()
        .find(|entry| entry.kind == "no_sale")
        .unwrap();
    assert!(entry.user.is_some() && entry.approver.is_some() && entry.user != entry.approver);
}

#[test]
fn a_cashier_needs_approval_to_print_what_a_blind_drawer_holds() {
    let (mut till, printer) = till_with_printer();
    till.sign_in_cashier();
    assert_eq!(till.refusal("print:shift_report", ""), "approval_needed");
    let reply = till.run("print:shift_report", "approver=Manager;approver_pin=2468");
    assert_eq!(reply["screen"], "home");
    assert_lines(&till.printed(&printer), &["X REPORT", "Float $100.00"]);
}

#[test]
fn moving_cash_opens_the_drawer() {
    let (mut till, printer) = till_with_printer();
    till.run("shift:cash_in", "amount=5;reason=Coins");
    till.run("shift:cash_out", "amount=5;reason=Milk");
    till.refusal("shift:cash_in", "amount=0;reason=Nothing");
    assert_eq!(till.printed(&printer).drawer_kicks(), 2);
}

#[test]
fn a_receipt_number_names_the_order_to_print() {
    let (mut till, printer) = till_with_printer();
    till.sell_tea("card");
    till.run("print:receipt", "order_sc_id=<receipt_number>");
    assert_lines(&till.printed(&printer), &["*** COPY ***", "TOTAL $4.50"]);
}

#[test]
fn the_labels_screen_knows_whatever_a_scan_would_sell() {
    let mut till = Till::with(&["HAM,Ham,18.90,2100001000004,kg"]);
    let ham = till.product("HAM").sc_id;
    till.put("Product2", &ham, json!({"StockKeepingUnit": "DELI-7"}));
    till.run("nav:labels", "");
    till.run("labels:add", "code=DELI-7");
    till.run("labels:add", "code=2100001027506");
    assert!(till.painted().contains("Print 2 labels"));
}
