use serde_json::{Value, json};
use tillwright_store::object;

use super::{assert_shows, exported, rows, sell, values};
use crate::office::shown;
use crate::till::Till;

const HEADER: &str = "code,name,price,cost,stock,unit";

fn stock(till: &mut Till, params: &str) -> Value {
    till.run("report:stock", params)["context"].take()
}

#[test]
fn stock_is_valued_where_it_can_be() {
    let mut till = Till::with(&[]);
    let products = "M,<b>Mug</b>,10.00,4.00,6,\nP,Pears,1.50,0.85,2.5,kg\nN,=Nail,0.50,,100,\n\
                    G,Gone,9.00,2.00,1,\nZ,None left,5.00,1.00,0,\nU,Not counted,5.00,1.00,,";
    till.import("products.csv", &format!("{HEADER}\n{products}\n"));
    sell(&mut till, "G;quantity=4", "card");

    // 6 × 4.00 and 2.5 × 0.85; 6 × 10.00, 2.5 × 1.50 and 100 × 0.50. Three too many were sold.
    let report = stock(&mut till, "");
    assert_eq!(
        values(
            &report,
            "products at_cost at_price uncosted below_zero below_zero_at_cost"
        ),
        "3|26.13|113.75|1|1|-6.00"
    );
    assert_eq!(rows(&report, "code"), ["M", "N", "G", "P"]);
    assert_eq!(
        exported(&mut till, "report=stock"),
        "product,code,quantity,unit,cost,price,at_cost,at_price\n\
         <b>Mug</b>,M,6,,4.00,10.00,24.00,60.00\n\
         Pears,P,2.5,kg,0.85,1.50,2.13,3.75\n\
         '=Nail,N,100,,,0.50,,50.00\n\
         Gone,G,-3,,2.00,9.00,,\n"
    );
    till.run("office:open", "name=stock_report");
    assert_shows(&mut till, json!({}), "Total $26.13 $113.75");
    assert!(!till.html().contains("<b>"));
}

#[test]
fn a_long_report_shows_what_is_worth_most_and_adds_up_all() {
    let mut till = Till::with(&[]);
    let products: String = (1..=900)
        .map(|n| format!("C{n},Item {n},1.00,,{n},\n"))
        .collect();
    till.import("products.csv", &format!("{HEADER}\n{products}"));

    // 1 + 2 + … + 900 is 900 × 901 / 2.
    let report = stock(&mut till, "limit=2");
    assert_eq!(rows(&report, "code"), ["C900", "C899"]);
    assert_eq!(values(&report, "row_count at_price"), "900|405450.00");
    assert!(rows(&stock(&mut till, "limit=0"), "code").is_empty());
    assert_eq!(exported(&mut till, "report=stock").lines().count(), 901);
    till.run("office:open", "name=stock_report");
    let text = shown(&mut till, json!({}));
    assert!(text.contains("400 of 900") && text.contains("C501") && !text.contains("C500"));
}

#[test]
fn another_locations_stock_is_left_out_and_nonsense_does_no_harm() {
    let mut till = Till::with(&["A,Lamp,900.00,,,2", "B,Bulb,900.00,,,2"]);
    let lamp = till.product("A").sc_id;
    let elsewhere = json!({
        "s_c__Product_Id__c": lamp, "s_c__Stock_Location_Id__c": "warehouse",
        "s_c__Count_On_Hand__c": 50,
    });
    till.put(object::STOCK_LEVEL, "elsewhere", elsewhere);
    assert_eq!(stock(&mut till, "")["at_price"], "3600.00");

    for level in till.records(object::STOCK_LEVEL) {
        let level = level.with("s_c__count_on_hand__c", rust_decimal::Decimal::MAX);
        till.terminal().store().write(|tx| tx.put(&level)).unwrap();
    }
    assert_eq!(stock(&mut till, "")["products"], 2);
    till.run("office:open", "name=stock_report");
    assert_shows(&mut till, json!({}), "Lamp");
}
