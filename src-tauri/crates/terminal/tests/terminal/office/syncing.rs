//! Stock work of two registers, against the stand-in.

use serde_json::{Value, json};
use tillwright_standin::org::Org;
use tillwright_store::object;

use super::stock::on_hand;
use super::{assert_shows, sell};
use crate::org::org;
use crate::till::Till;

/// The shop starts with 24.
const COFFEE: &str = "COF111";

#[track_caller]
fn settle(tills: &mut [Till; 2]) {
    for place in [0, 1, 0] {
        tills[place].sync();
    }
    for till in tills {
        let status = till.sync_status();
        assert_eq!([&status["unsent"], &status["parked"]], [0, 0], "{status}");
    }
}

fn in_org(org: &Org, object: &str, field: &str) -> Vec<Value> {
    let records = org.records(object).unwrap();
    records.iter().map(|record| record[field].clone()).collect()
}

#[test]
fn counts_adjustments_and_suppliers_add_up_across_registers() {
    let org = org();
    let mut tills = [1, 2].map(|number| Till::joined(&org, number));
    let [one, other] = &mut tills;
    one.run(
        "stock:enter",
        &format!("sheet=stocktake;code={COFFEE};quantity=21"),
    );
    sell(other, &format!("{COFFEE};quantity=2"), "cash");
    other.run("supplier:save", "name=Hill Roasters");
    other.run(
        "stock:enter",
        &format!("sheet=request;code={COFFEE};quantity=10"),
    );
    other.run("stock:request", "origin_id=<supplier_id>");
    other.run("stock:receive", "request_sc_id=<request_sc_id>");
    settle(&mut tills);
    tills[0].run("stock:finish_count", "");
    settle(&mut tills);

    // 21 counted, 2 sold and 10 delivered since.
    assert_eq!(
        tills.each_mut().map(|till| on_hand(till, COFFEE)),
        ["29", "29"]
    );
    assert_eq!(
        in_org(
            &org,
            "s_c__Manual_Stock_Adjustment_Item__c",
            "s_c__Unit_Variance__c"
        )
        .len(),
        2
    );
    tills[0].run("nav:suppliers", "");
    assert_shows(&mut tills[0], json!({}), "Hill Roasters");
}

#[test]
fn a_request_that_two_registers_take_in_apart_counts_once() {
    let org = org();
    let mut tills = [1, 2].map(|number| Till::joined(&org, number));
    let locations = tills[0].records(object::STOCK_LOCATION);
    let barn = locations
        .iter()
        .find(|location| location.name() == "The Barn");
    let from_the_barn = format!("origin_id={}", barn.unwrap().sc_id);
    for is_withdrawn in [true, false] {
        tills[0].run(
            "stock:enter",
            &format!("sheet=request;code={COFFEE};quantity=6"),
        );
        tills[0].run("stock:request", &from_the_barn);
        if is_withdrawn {
            tills[0].sync();
            tills[0].run("stock:cancel_request", "request_sc_id=<request_sc_id>");
        }
    }
    settle(&mut tills);
    assert_eq!(
        in_org(&org, "s_c__Stock_Transfer__c", "s_c__Status__c"),
        ["Ready"]
    );

    let request = tills[0].context["request_sc_id"].clone();
    for till in &mut tills {
        let reply =
            till.send(json!({"action": "stock:receive", "params": {"request_sc_id": request}}));
        assert_eq!(reply["error"], Value::Null);
    }
    settle(&mut tills);
    assert_eq!(
        in_org(&org, "s_c__Stock_Transfer__c", "s_c__Status__c"),
        ["Received"]
    );
    assert_eq!(
        tills.each_mut().map(|till| on_hand(till, COFFEE)),
        ["30", "30"]
    );
}
