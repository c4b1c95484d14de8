use serde_json::json;
use tillwright_store::object;

use super::{APPROVED, assert_shows, sell, shown};
use crate::till::Till;

const GOODS: [&str; 4] = [
    "A,Tea,4.00,4006381333931,,10",
    "B,Jam,5.00,,,20",
    "HAM,Ham,3.49,2100001000004,kg,9",
    "N,Nails,1.00",
];

pub(super) fn on_hand(till: &mut Till, code: &str) -> String {
    let (liquid, product) = (
        "{{ record.outlet_total_available_to_sell }}",
        till.product(code).sc_id,
    );
    till.send(json!({"render": liquid, "record": product}))["output"]
        .as_str()
        .unwrap()
        .into()
}

/// The objects that the newest outbox row changes.
fn last_sent(till: &mut Till) -> Vec<String> {
    let row = till
        .terminal()
        .store()
        .read(|db| db.outbox(0, 1000))
        .unwrap()
        .pop()
        .unwrap();
    row.changes
        .into_iter()
        .map(|change| change.object)
        .collect()
}

#[test]
fn an_adjustment_moves_stock_by_its_reason_and_needs_a_manager() {
    let mut till = Till::with(&GOODS);
    till.sign_in_cashier();
    assert_eq!(
        till.run("nav:stock_adjustments", "")["screen"],
        "stock_adjustments"
    );
    assert_eq!(
        till.run("stock:open", "sheet=adjustment")["screen"],
        "stock_sheet"
    );
    for code in ["4006381333931", "4006381333931", "2100001027506", "B"] {
        till.run("stock:enter", &format!("code={code}"));
    }
    till.run("stock:remove", "product_id=<product_id>");
    assert_eq!(
        till.refusal("stock:adjust", "reason=damaged"),
        "approval_needed"
    );
    assert_eq!(
        till.refusal("stock:adjust", &format!("reason=whim;{APPROVED}")),
        "invalid_param"
    );
    till.run(
        "stock:adjust",
        &format!("reason=damaged;reference=Flood;{APPROVED}"),
    );
    assert_eq!(
        ["A", "B", "HAM"].map(|code| on_hand(&mut till, code)),
        ["8", "20", "6.25"]
    );
    let (item, movement) = (object::STOCK_ADJUSTMENT_ITEM, object::STOCK_MOVEMENT);
    assert_eq!(
        last_sent(&mut till),
        [object::STOCK_ADJUSTMENT, item, movement, item, movement]
    );
    assert_shows(&mut till, json!({}), "Cashier · Flood 2 products");
    till.run(
        "screen:open",
        "name=stock_adjustment;record_id=<adjustment_sc_id>",
    );
    assert_shows(&mut till, json!({}), "Tea 10 8 -2");

    // The sheet is empty again, so a second press books nothing; and a first delivery starts a count.
    till.sign_in_manager();
    assert_eq!(
        till.refusal("stock:adjust", "reason=damaged"),
        "invalid_param"
    );
    till.run("stock:enter", "sheet=adjustment;code=N;quantity=500");
    till.run("stock:adjust", "reason=received");
    assert_eq!(on_hand(&mut till, "N"), "500");
}

#[test]
fn sales_made_during_a_count_are_not_lost() {
    let mut till = Till::with(&GOODS);
    // Tea is one short, and two sell after it is counted. Jam is right, and five sell before.
    till.run("stock:enter", "sheet=stocktake;code=A;quantity=8");
    sell(&mut till, "A;quantity=2", "cash");
    till.run("stock:enter", "sheet=stocktake;code=A");
    sell(&mut till, "B;quantity=5", "cash");
    till.restart();
    till.sign_in_cashier();
    till.run("stock:enter", "sheet=stocktake;code=B;quantity=15");
    till.run("stock:open", "sheet=stocktake");
    assert_shows(&mut till, json!({}), "Tea A · 10 expected -1");
    assert_eq!(till.refusal("stock:finish_count", ""), "approval_needed");
    till.run("stock:finish_count", APPROVED);
    assert_eq!(
        ["A", "B", "HAM"].map(|code| on_hand(&mut till, code)),
        ["7", "15", "9"]
    );

    // Typing over a line is a recount, of the shelf as it now is.
    till.run("stock:enter", "sheet=stocktake;code=A;quantity=7");
    sell(&mut till, "A;quantity=3", "cash");
    till.run("stock:enter", "sheet=stocktake;code=A;quantity=4");
    till.run("stock:enter", "sheet=stocktake;code=B;quantity=0");
    till.run("stock:finish_count", APPROVED);
    assert_eq!(["A", "B"].map(|code| on_hand(&mut till, code)), ["4", "0"]);

    till.run("screen:open", "name=stock_levels");
    let low = shown(&mut till, json!({"low": "on"}));
    assert!(
        low.contains("Tea A Running low 4 Jam B Out of stock 0") && !low.contains("Ham"),
        "{low}"
    );
    till.run("screen:open", "name=stock_history;record_id=<product_id>");
    assert_shows(&mut till, json!({}), "-15 Sale");
}

#[test]
fn a_sheet_refuses_what_cannot_be_counted_and_can_be_discarded() {
    let mut till = Till::with(&GOODS);
    let nails = till.product("N").sc_id;
    till.run(
        "product:save",
        &format!("product_id={nails};track_stock=false"),
    );
    for wrong in [
        "code=N",
        "code=A;quantity=-1",
        "code=A;quantity=1.5",
        "code=A;quantity=4006381333931",
        "code=HAM;quantity=0.0001",
        "quantity=1",
    ] {
        assert_eq!(
            till.refusal("stock:enter", &format!("sheet=stocktake;{wrong}")),
            "invalid_param"
        );
    }
    assert_eq!(
        till.refusal("stock:enter", "sheet=stocktake;code=NOPE"),
        "not_found"
    );
    assert_eq!(till.refusal("stock:enter", "code=A"), "invalid_param");

    till.run("stock:enter", "sheet=stocktake;code=A");
    till.run("stock:enter", "sheet=request;code=A");
    till.run("stock:discard", "sheet=stocktake");
    assert_eq!(till.refusal("stock:finish_count", ""), "invalid_param");
    assert_eq!(till.records(object::STOCK_SHEET_LINE).len(), 1);
    assert_eq!(on_hand(&mut till, "A"), "10");
}

#[test]
fn stock_from_another_location_is_taken_in_once() {
    let mut till = Till::with(&GOODS);
    let (tea, here) = (
        till.product("A").sc_id,
        till.records(object::STOCK_LOCATION).remove(0).sc_id,
    );
    till.put("s_c__Stock_Location__c", "barn", json!({"Name": "Barn"}));
    let level = json!({"s_c__Product_Id__c": tea, "s_c__Stock_Location_Id__c": "barn", "s_c__Count_On_Hand__c": 50});
    till.put("s_c__Stock_Level__c", "barn-tea", level);

    assert_eq!(
        till.run("nav:stock_requests", "")["screen"],
        "stock_requests"
    );
    till.run("stock:enter", "sheet=request;code=A;quantity=12");
    till.run("stock:enter", "sheet=request;code=B;quantity=3");
    assert_eq!(
        till.refusal("stock:request", &format!("origin_id={here}")),
        "invalid_param"
    );
    till.run("stock:request", "origin_id=barn;reference=Friday");
    assert_eq!(
        last_sent(&mut till),
        [
            object::STOCK_TRANSFER,
            object::STOCK_TRANSFER_ITEM,
            object::STOCK_TRANSFER_ITEM
        ]
    );
    assert_shows(&mut till, json!({}), "Friday Requested");
    assert_eq!(on_hand(&mut till, "A"), "10");

    assert_eq!(
        till.refusal(
            "stock:receive",
            "request_sc_id=<request_sc_id>;received_nothing=1"
        ),
        "invalid_param"
    );
    till.run(
        "stock:receive",
        &format!("request_sc_id=<request_sc_id>;received_{tea}=11"),
    );
    assert_eq!(
        ["A", "B"].map(|code| on_hand(&mut till, code)),
        ["21", "23"]
    );
    assert_eq!(
        till.records(object::STOCK_LEVEL)
            .pop()
            .unwrap()
            .amount("s_c__count_on_hand__c"),
        39.into()
    );
    for again in ["stock:receive", "stock:cancel_request"] {
        assert_eq!(
            till.refusal(again, "request_sc_id=<request_sc_id>"),
            "invalid_param"
        );
    }

    till.run("stock:enter", "sheet=request;code=A");
    till.run("stock:request", "origin_id=barn");
    till.run("stock:cancel_request", "request_sc_id=<request_sc_id>");
    assert_eq!(
        last_sent(&mut till),
        [object::STOCK_TRANSFER_ITEM, object::STOCK_TRANSFER]
    );
    assert_eq!(till.records(object::STOCK_TRANSFER).len(), 1);
}

#[test]
fn a_supplier_is_added_asked_for_stock_and_removed() {
    let mut till = Till::with(&GOODS);
    assert_eq!(till.run("nav:suppliers", "")["screen"], "suppliers");
    till.run("supplier:save", "name=Leaf Co;phone=555 0100");
    assert_eq!(last_sent(&mut till), [object::ACCOUNT]);
    assert_eq!(
        till.refusal("supplier:save", "name=leaf co"),
        "invalid_param"
    );
    till.run(
        "supplier:save",
        "supplier_id=<supplier_id>;name=Leaf Company",
    );
    assert_shows(
        &mut till,
        json!({"search": "leaf"}),
        "Leaf Company 555 0100",
    );

    till.run("stock:enter", "sheet=request;code=A;quantity=6");
    till.run("stock:request", "origin_id=<supplier_id>");
    till.run(
        "screen:open",
        "name=stock_request;record_id=<request_sc_id>",
    );
    assert_shows(&mut till, json!({}), "Tea A 6");
    till.run("stock:receive", "request_sc_id=<request_sc_id>");
    assert_eq!(on_hand(&mut till, "A"), "16");
    till.run("screen:open", "name=supplier_form;record_id=<supplier_id>");
    assert_shows(&mut till, json!({}), "Delivery received · Leaf Company");

    till.run("supplier:remove", "supplier_id=<supplier_id>");
    assert_shows(&mut till, json!({}), "No supplier found");
    assert_eq!(till.records(object::ACCOUNT).len(), 1);
}
