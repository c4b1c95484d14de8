mod balances;
mod exceptions;
mod older;
mod sales;
mod stock;

use jiff::SignedDuration;
use serde_json::{Value, json};
use tillwright_store::{Comparison, Select, object};
use tillwright_terminal::SalesQuery;

use super::{assert_shows, sell};
use crate::till::Till;

/// The report's rows, as `label=total`.
#[track_caller]
fn totals(till: &mut Till, by: &str, period: &str) -> Vec<String> {
    let reply = till.run("report:sales", &format!("by={by};{period}"));
    let row = |row: &Value| {
        format!(
            "{}={}",
            row[by].as_str().unwrap(),
            row["total"].as_str().unwrap()
        )
    };
    reply["context"]["rows"]
        .as_array()
        .unwrap()
        .iter()
        .map(row)
        .collect()
}

/// The values under `keys`, as `a|b`. One that is not known is `?`.
#[track_caller]
fn values(of: &Value, keys: &str) -> String {
    let text = |key| match of.get(key) {
        Some(Value::String(text)) => text.clone(),
        Some(Value::Null) => "?".into(),
        Some(other) => other.to_string(),
        None => panic!("{key} is not in {of}"),
    };
    keys.split(' ').map(text).collect::<Vec<_>>().join("|")
}

#[track_caller]
fn rows(report: &Value, keys: &str) -> Vec<String> {
    let rows = report["rows"].as_array().unwrap().iter();
    rows.map(|row| values(row, keys)).collect()
}

#[track_caller]
fn sales(till: &mut Till, params: &str) -> Value {
    till.run("report:sales", params)["context"].take()
}

#[track_caller]
fn exported(till: &mut Till, params: &str) -> String {
    let path = till.run("report:export", params)["context"]["path"].take();
    std::fs::read_to_string(path.as_str().unwrap()).unwrap()
}

#[test]
fn no_report_is_shown_without_a_manager() {
    let mut till = Till::with(&[]);
    for report in ["sales", "stock", "balances", "exceptions"] {
        let screen = format!("name={report}_report");
        till.run("office:open", &screen);
        till.sign_in_cashier();
        assert!(!till.html().contains("report:export"));
        for (action, params) in [
            (&*format!("report:{report}"), ""),
            ("report:export", &*format!("report={report}")),
            ("office:open", &screen),
        ] {
            assert_eq!(till.refusal(action, params), "approval_needed");
        }
        assert_eq!(till.refusal("screen:open", &screen), "not_found");
        till.sign_in_manager();
    }
    assert_eq!(till.refusal("report:export", "report=x"), "invalid_param");
}

#[test]
fn each_screens_button_exports_what_it_shows() {
    let mut till = Till::with(&[]);
    let attribute = regex::Regex::new(r#"data-param-(\w+)="([^"]*)""#).unwrap();
    for (report, view, file) in [
        (
            "sales",
            json!({"by": "tax"}),
            "sales-by-tax-2026-03-04-to-2026-03-10.csv",
        ),
        ("stock", json!({}), "stock-value-2026-03-10.csv"),
        (
            "balances",
            json!({"kind": "laybys"}),
            "laybys-2026-03-10.csv",
        ),
        (
            "exceptions",
            json!({"from": "2026-03-09"}),
            "exceptions-2026-03-09-to-2026-03-10.csv",
        ),
    ] {
        till.run("office:open", &format!("name={report}_report"));
        till.look(view);
        let html = till.html();
        let button = html
            .split('<')
            .find(|tag| tag.contains("report:export"))
            .unwrap();
        let params = attribute.captures_iter(button);
        let params: Value = params
            .map(|hit| (hit[1].to_owned(), hit[2].to_owned()))
            .collect();
        let reply = till.send(json!({"action": "report:export", "params": params}));
        let path = reply["context"]["path"].as_str().unwrap_or_default();
        assert!(path.ends_with(file), "{reply}");
    }
}

/// Moves the clock from where a till starts, 09:00 on 10 March, to `time`, and opens a shift there.
fn till_at(time: &str, products: &[&str]) -> Till {
    let mut till = Till::with(products);
    till.run("shift:close", "counted_cash=100");
    let [start, time] =
        ["2026-03-10T14:00:00Z", time].map(|time| time.parse::<jiff::Timestamp>().unwrap());
    till.wait(time.duration_since(start));
    till.run("shift:open", "amount=100");
    till
}

#[test]
fn an_evening_sale_stays_in_the_stores_own_day() {
    let mut till = Till::of(json!({"timezone": "America/Regina"}), &["A,Lamp,25.00"]);
    // 19:30 at UTC-6 is 01:30 UTC on the 11th.
    till.wait(SignedDuration::from_mins(11 * 60 + 30));
    sell(&mut till, "A", "cash");
    assert_eq!(totals(&mut till, "day", ""), ["2026-03-10=25.00"]);
    assert_eq!(totals(&mut till, "hour", ""), ["19:00=25.00"]);
    assert_eq!(totals(&mut till, "tender", "to=2026-03-10"), ["Cash=25.00"]);
    assert!(totals(&mut till, "tender", "to=2026-03-11").is_empty());
}

#[test]
fn a_shift_over_midnight_is_one_z_report_and_each_sale_keeps_its_time() {
    let mut till = till_at(
        "2026-12-31T10:11:00-06:00",
        &["A,Bike,300.00", "B,Helmet,120.00"],
    );
    sell(&mut till, "A", "cash");
    till.wait(SignedDuration::from_mins(16 * 60 + 4));
    sell(&mut till, "B", "card");
    assert_eq!(
        till.run("shift:close", "counted_cash=400")["context"]["sales_total"],
        "420.00"
    );
    till.wait(SignedDuration::from_hours(24));

    assert_eq!(
        till.records(object::SHIFT)[1].text("tw_business_day"),
        Some("2026-12-31")
    );
    assert_eq!(
        totals(&mut till, "day", "from=2026-12-31"),
        ["2026-12-31=300.00", "2027-01-01=120.00"]
    );
    assert_eq!(
        totals(&mut till, "day", "from=2026-12-31;business_days=true"),
        ["2026-12-31=420.00"]
    );
    assert_eq!(
        totals(&mut till, "hour", "to=2026-12-31;business_days=true"),
        ["02:00=120.00", "10:00=300.00"]
    );
}

#[test]
fn a_shift_over_a_clock_change_stays_one_shift() {
    let mut till = till_at("2026-11-01T01:30:00-05:00", &["A,Tea,4.00"]);
    // 01:30 comes twice; and then someone sets the computer back to the day before.
    for hours in [1, -5, 6] {
        sell(&mut till, "A", "cash");
        till.wait(SignedDuration::from_hours(hours));
    }
    assert_eq!(
        till.run("shift:close", "counted_cash=112")["context"]["sales_count"],
        3
    );
    assert_eq!(totals(&mut till, "hour", ""), ["01:00=8.00"]);
    assert_eq!(
        totals(&mut till, "day", "business_days=true"),
        ["2026-11-01=12.00"]
    );
}

#[test]
fn every_grouping_adds_closed_shifts_to_the_open_one() {
    let store = json!({"tax": {"rate": "10"}, "cash_rounding": {"unit": "0.05"}});
    let mut till = Till::of(store, &["A,Bun,1.03", "B,Lamp,20.00"]);
    // 2.06 + 0.21 is 2.27, paid as 2.25.
    sell(&mut till, "A;quantity=2", "cash");
    sell(&mut till, "B;quantity=3", "card");
    till.run("shift:close", "counted_cash=102.25");
    till.run("shift:open", "amount=0");
    till.run("order:return", "order_sc_id=<order_sc_id>;quantities=1");
    till.pay("card");
    till.sign_in_cashier();
    sell(&mut till, "B", "cash");
    till.sign_in_manager();

    assert_eq!(totals(&mut till, "day", ""), ["2026-03-10=68.27"]);
    assert_eq!(totals(&mut till, "product", ""), ["Lamp=66.00", "Bun=2.27"]);
    assert_eq!(
        totals(&mut till, "staff", ""),
        ["Manager=46.27", "Cashier=22.00"]
    );
    assert_eq!(
        totals(&mut till, "tender", ""),
        ["Card=44.00", "Cash=24.25"]
    );
    let whole = till.run("report:sales", "")["context"].take();
    assert_eq!(
        (&whole["sales_count"], &whole["tax"]),
        (&json!(4), &json!("6.21"))
    );

    till.run("office:open", "name=sales_report");
    assert_shows(
        &mut till,
        json!({}),
        "Tue, Mar 10, 2026 4 5 $0.00 $6.21 $68.27",
    );
    assert_shows(&mut till, json!({"by": "product"}), "Lamp: $66.00");
    assert_shows(
        &mut till,
        json!({"by": "day", "from": "0001-01-01"}),
        "Mar 2026: $68.27",
    );
    assert_shows(
        &mut till,
        json!({"to": "9999-12-31"}),
        "Total $0.00 $6.21 $68.27",
    );
    assert_shows(
        &mut till,
        json!({"from": "2026-03-11", "to": ""}),
        "The period ends before it starts.",
    );
    for wrong in [
        "by=week",
        "from=10/03/2026",
        "from=2026-03-11;to=2026-03-10",
    ] {
        assert_eq!(till.refusal("report:sales", wrong), "invalid_param");
    }
}

#[test]
fn an_export_holds_no_formula_and_replaces_no_file() {
    let mut till = Till::with(&[]);
    let product = json!({"name": "=SUM(A1:A9), \"x\"", "code": "@A", "price": "5.00"});
    till.send(json!({"action": "product:save", "params": product}));
    sell(&mut till, "@A", "cash");
    till.wait(SignedDuration::from_hours(24));
    till.run("order:return", "order_sc_id=<order_sc_id>");
    till.pay("cash");

    let expected = "product,code,sales,quantity,discount,tax,total,net,cost,margin,uncosted\n\"'=SUM(A1:A9), \"\"x\"\"\",'@A,1,-1,0.00,0.00,-5.00,-5.00,,,-5.00\n";
    let paths = [(); 2].map(|()| till.run("report:export", "by=product")["context"]["path"].take());
    assert_ne!(paths[0], paths[1]);
    for path in paths {
        assert_eq!(
            std::fs::read_to_string(path.as_str().unwrap()).unwrap(),
            expected
        );
    }
    let (mut csv, by) = (Vec::new(), Some("product"));
    till.terminal()
        .export_sales(
            SalesQuery {
                by,
                ..SalesQuery::default()
            },
            &mut csv,
        )
        .unwrap();
    assert_eq!(String::from_utf8(csv).unwrap(), expected);
}

#[test]
fn a_period_is_found_by_an_index() {
    let mut till = Till::with(&[]);
    let objects = [object::SALES_TALLY, object::RESTATED_TALLY];
    for (object, day) in objects
        .iter()
        .flat_map(|&it| [(it, "day"), (it, "business_day")])
    {
        let period = Select::from(object)
            .compare(day, Comparison::AtLeast, "2026-03-01")
            .compare(day, Comparison::AtMost, "2026-03-31");
        let plan = till
            .terminal()
            .store()
            .read(|db| db.explain(&period))
            .unwrap();
        assert!(plan.contains(&format!("{object}.{day}")), "{plan}");
    }
}
