//! Asking another location for stock, and taking it in.

use tillwright_standin::org::{Fault, Permission};
use tillwright_store::{Change, Record};

use super::*;

fn ask(till: &mut Till, quantity: u32) -> String {
    till.run(
        "stock:enter",
        &format!("sheet=request;code=SKU123;quantity={quantity}"),
    );
    till.run("stock:request", "origin_id=location-barn;notes=By Friday");
    till.context["request_sc_id"].as_str().unwrap().into()
}

fn receive(till: &mut Till, request: &str, came: Option<u32>) {
    let came = came.map_or(String::new(), |came| {
        format!(";received_product-sku123={came}")
    });
    till.run("stock:receive", &format!("request_sc_id={request}{came}"));
}

/// Quantity Sent and Quantity Received, where 0 stands for blank.
fn lines(org: &Org) -> Vec<[f64; 2]> {
    let fields = ["s_c__Quantity_Sent__c", "s_c__Quantity_Received__c"];
    let read = |line: &Value| fields.map(|field| line[field].as_f64().unwrap_or_default());
    org.records(LINE).unwrap().iter().map(read).collect()
}

#[track_caller]
fn expect(org: &Org, till: &mut Till, shop: f64, barn: f64) {
    drain(till);
    assert_eq!(
        [counts(org, MUGS), counts(org, BARN_MUGS)],
        [[shop; 2], [barn; 2]]
    );
    assert_eq!(
        [MUGS, BARN_MUGS].map(|it| shown(till, it)),
        [shop, barn].map(|it| it.to_string())
    );
}

#[test]
fn a_request_moves_nothing_and_its_receipt_moves_each_end_once() {
    for package_adjusts in [false, true] {
        let org = org();
        org.configure(|settings| settings.stock.adjustments_move_stock = package_adjusts);
        let [mut asker, mut taker] = [1, 2].map(|number| Till::joined(&org, number));
        map(
            &taker,
            &format!("[settings]\nsend_adjustment_stock = {}", !package_adjusts),
        );
        let request = ask(&mut asker, 6);
        expect(&org, &mut asker, 40., 48.);
        let transfer = org.get("s_c__Stock_Transfer__c", &request).unwrap();
        let words = transfer["s_c__Description__c"].as_str().unwrap();
        assert!(
            words.starts_with("By Friday\n6 x Enamel Camp Mug SKU123 ["),
            "{words}"
        );

        drain(&mut taker);
        let held = taker.records(object::STOCK_TRANSFER);
        assert_eq!(held[0].text("s_c__description__c"), Some("By Friday"));
        receive(&mut taker, &request, None);
        org.inject_at("/composite/graph", Fault::LostReply);
        taker.sync();
        expect(&org, &mut taker, 46., 42.);
        receive(&mut asker, &request, None);
        expect(&org, &mut asker, 46., 42.);
        assert_eq!(lines(&org), [[6., 6.]]);
    }
}

#[test]
fn what_the_org_sent_is_received_on_its_own_lines() {
    for (came, shop, barn, filled) in [
        (None, 46., 42., vec![[4., 4.], [2., 2.]]),
        (Some(3), 43., 42., vec![[4., 3.], [2., 0.]]),
        (Some(7), 47., 41., vec![[4., 4.], [2., 2.], [1., 1.]]),
    ] {
        let org = org();
        start_transfer(&org, "t");
        for sent in [4, 2] {
            org.insert(LINE, mugs_sent("t", sent)).unwrap();
        }
        let mut till = Till::joined(&org, 1);
        receive(&mut till, "t", came);
        assert_eq!(shown(&mut till, BARN_MUGS), barn.to_string());
        expect(&org, &mut till, shop, barn);
        assert_eq!(lines(&org), filled);
    }
}

#[test]
fn what_the_org_sent_or_received_unknown_to_the_till_does_not_move_again() {
    for is_received in [false, true] {
        let org = org();
        let mut till = Till::joined(&org, 1);
        let request = ask(&mut till, 6);
        drain(&mut till);
        let line = org.insert(LINE, mugs_sent(&request, 6)).unwrap();
        if is_received {
            (org.update(LINE, &line, json!({"s_c__Quantity_Received__c": 6}))).unwrap();
        }
        // The till hears of the counts, long enough ago not to read them again, but not of the line.
        till.run("sync:pause", &format!("object={LINE}"));
        org.advance_clock(std::time::Duration::from_hours(1));
        drain(&mut till);
        receive(&mut till, &request, None);
        expect(&org, &mut till, 46., 42.);
        assert_eq!(lines(&org), [[6., 6.]]);
    }
}

#[test]
fn the_rest_of_a_transfer_that_the_org_received_in_part_is_taken_in() {
    let org = org();
    start_transfer(&org, "t");
    let [first, _] = [4, 2].map(|sent| org.insert(LINE, mugs_sent("t", sent)).unwrap());
    (org.update(LINE, &first, json!({"s_c__Quantity_Received__c": 4}))).unwrap();
    let mut till = Till::joined(&org, 1);
    receive(&mut till, "t", None);
    expect(&org, &mut till, 46., 42.);
    assert_eq!(lines(&org), [[4., 4.], [2., 2.]]);
}

#[test]
fn goods_that_came_are_taken_in_though_the_origin_counted_fewer() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    let request = ask(&mut till, 6);
    receive(&mut till, &request, None);
    (org.update(LEVEL, BARN_MUGS, json!({"s_c__Change_Quantity__c": -44}))).unwrap();
    expect(&org, &mut till, 46., -2.);
    assert_eq!(lines(&org), [[4., 4.]]);
}

#[test]
fn an_older_receipt_that_moves_both_ends_itself_leaves_them_to_the_package() {
    let org = org();
    start_transfer(&org, "t");
    org.insert(LINE, mugs_sent("t", 6)).unwrap();
    let mut till = Till::joined(&org, 1);
    let renamed =
        "[objects.s_c__stock_transfer_item__c.rename]\ns_c__quantity__c = 's_c__Quantity_Sent__c'";
    map(&till, renamed);
    let moved = |level: &str, quantity: i64| {
        Record::new(object::STOCK_MOVEMENT, level)
            .with("stock_level_id", level)
            .with("product_id", "product-sku123")
            .with("quantity", quantity)
            .with("reason", "transfer")
    };
    let adjustment = Record::new(object::STOCK_ADJUSTMENT, "a").with("tw_reason", "transfer");
    let transfer = till.records(object::STOCK_TRANSFER).remove(0);
    let records = [
        adjustment,
        moved(MUGS, 6),
        moved(BARN_MUGS, -6),
        transfer.with("s_c__status__c", "Received"),
    ];
    let queue = |tx: &tillwright_store::Tx| {
        let changes: Vec<Change> = records
            .iter()
            .filter_map(|it| tx.put(it).unwrap())
            .collect();
        tx.enqueue("Stock: Transfer", &changes, jiff::Timestamp::UNIX_EPOCH)
    };
    till.terminal().store().write(queue).unwrap();
    expect(&org, &mut till, 46., 42.);
    assert_eq!(lines(&org), [[6., 6.]]);
}

#[test]
fn a_receipt_waits_with_its_cause_while_the_lines_cannot_be_read() {
    let org = org();
    let field = "s_c__Stock_Transfer_Item__c.s_c__Quantity_Received__c";
    org.permit(field, Permission::Hidden).unwrap();
    let mut till = Till::joined(&org, 1);
    let request = ask(&mut till, 6);
    drain(&mut till);
    receive(&mut till, &request, None);
    sell(&mut till, "SKU123");
    till.sync();
    let parked = till.sync_status()["parked_changes"].to_string();
    assert!(
        parked.contains("has no field s_c__Quantity_Received__c"),
        "{parked}"
    );
    assert_eq!(
        (counts(&org, MUGS), shown(&mut till, MUGS)),
        ([40., 39.], "45".into())
    );
    org.permit(field, Permission::Edit).unwrap();
    ship_all(&org);
    expect(&org, &mut till, 45., 42.);
}

#[test]
fn a_request_that_another_till_has_received_is_not_withdrawn() {
    let org = org();
    let [mut asker, mut taker] = [1, 2].map(|number| Till::joined(&org, number));
    let request = ask(&mut asker, 4);
    drain(&mut asker);
    drain(&mut taker);
    receive(&mut taker, &request, None);
    drain(&mut taker);
    asker.run("stock:cancel_request", &format!("request_sc_id={request}"));
    asker.sync();
    let parked = asker.sync_status()["parked_changes"].to_string();
    assert!(parked.contains("has been received"), "{parked}");
    expect(&org, &mut taker, 44., 44.);
}

#[test]
fn a_receipt_takes_from_an_origin_whose_levels_the_till_does_not_hold() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    let barn = org.get("s_c__Stock_Location__c", "location-barn").unwrap();
    let barn = barn["Id"].as_str().unwrap();
    let scope = format!("s_c__Stock_Location_Id__c != '{barn}'");
    map(
        &till,
        &format!("objects.s_c__stock_level__c.scope = \"{scope}\""),
    );
    till.finish("sync:full", "");
    let request = ask(&mut till, 6);
    receive(&mut till, &request, None);
    drain(&mut till);
    assert_eq!(
        [counts(&org, MUGS), counts(&org, BARN_MUGS)],
        [[46.; 2], [42.; 2]]
    );
    assert_eq!(lines(&org), [[6., 6.]]);

    (org.update(LEVEL, BARN_MUGS, json!({"s_c__Change_Quantity__c": -40}))).unwrap();
    let request = ask(&mut till, 6);
    receive(&mut till, &request, None);
    drain(&mut till);
    assert_eq!(
        [counts(&org, MUGS), counts(&org, BARN_MUGS)],
        [[52.; 2], [-4.; 2]]
    );
}

#[test]
fn a_receipt_is_not_parked_by_one_slow_answer() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    let request = ask(&mut till, 6);
    drain(&mut till);
    receive(&mut till, &request, None);
    sell(&mut till, "BAK200");
    org.configure(|settings| settings.slow_object = Some(LINE.into()));
    till.sync();
    let status = till.sync_status();
    assert_eq!([&status["parked"], &status["unsent"]], [0, 1]);
    org.configure(|settings| settings.slow_object = None);
    expect(&org, &mut till, 46., 42.);
}
