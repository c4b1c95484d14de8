//! `format_3.db` is the backup of a till of format 3, with 20% of tax in its prices. In one shift,
//! closed on 19 December 2026, it made these sales by card:
//!
//! 1. two of Whisky at 48.00, and a voucher of 50.00
//! 2. one of Whisky, renamed "Birthday present"
//! 3. a label of 3.00 for Pears at 1.50 a kilo
//! 4. a label of 6.00 for Pears
//! 5. the return of that label

use jiff::SignedDuration;
use tillwright_store::{DATABASE_FILE, object};
use tillwright_terminal::SalesQuery;

use super::{rows, sales, sell, values};
use crate::till::Till;

const DAY: &str = "2026-12-19";

fn upgraded_till() -> Till {
    let mut till = Till::empty();
    till.wait(SignedDuration::from_hours(24 * 290));
    let folder = till.folder.path().join("till");
    till.restart_with(|_| {
        std::fs::remove_dir_all(&folder).unwrap();
        std::fs::create_dir(&folder).unwrap();
        std::fs::write(
            folder.join(DATABASE_FILE),
            include_bytes!("../../../fixtures/format_3.db"),
        )
        .unwrap();
    });
    till.sign_in_manager();
    till
}

fn by_product(till: &mut Till) -> String {
    let (mut csv, to, by) = (Vec::new(), Some(DAY), Some("product"));
    let query = SalesQuery {
        to,
        by,
        ..SalesQuery::default()
    };
    till.terminal().export_sales(query, &mut csv).unwrap();
    String::from_utf8(csv).unwrap()
}

#[test]
fn an_older_shift_reads_the_same_before_and_after_it_is_restated() {
    let mut till = upgraded_till();
    let sealed = till.records(object::SALES_TALLY);
    let expected = "product,code,sales,quantity,discount,tax,total,net,cost,margin,uncosted\n\
                    Whisky,W,2,3,0.00,24.00,144.00,120.00,,,120.00\n\
                    Pears,P,3,2,0.00,0.50,3.00,2.50,,,2.50\n";
    assert_eq!(by_product(&mut till), expected);
    assert!(till.records(object::RESTATED_TALLY).is_empty());

    till.run("office:open", "name=sales_report");
    let restated = till.records(object::RESTATED_TALLY);
    assert!(!restated.is_empty() && restated.iter().all(|tally| tally.is_sealed()));
    assert_eq!(by_product(&mut till), expected);
    assert_eq!(till.records(object::SALES_TALLY), sealed);
    let verified = till.terminal().store().read(|db| db.verify()).unwrap();
    assert_eq!(verified.problems, [""; 0]);
}

#[test]
fn a_restated_shift_is_read_without_its_sales() {
    let mut till = upgraded_till();
    sales(&mut till, "");
    let file = till.terminal().store().folder().join(DATABASE_FILE);
    let database = rusqlite::Connection::open(file).unwrap();
    let removed = database.execute("DELETE FROM records WHERE object = 'order'", []);
    assert_eq!(removed, Ok(5));
    let report = sales(&mut till, &format!("to={DAY}"));
    assert_eq!(report["sales_total"], "147.00");
}

#[test]
fn older_and_newer_shifts_add_up_in_every_grouping() {
    let mut till = upgraded_till();
    till.run("shift:open", "amount=0");
    sell(&mut till, "W", "card");
    till.run("shift:close", "counted_cash=0");

    let mut by = |by| sales(&mut till, &format!("from={DAY};by={by}"));
    // Only the new bottle has a cost, of 30.00, though the product had one all along.
    assert_eq!(
        values(
            &by("day"),
            "sales_count sales_total vouchers_sold cost margin uncosted"
        ),
        "6|195.00|50.00|30.00|10.00|122.50"
    );
    assert_eq!(rows(&by("tax"), "rate net tax"), ["VAT|162.50|32.50"]);
    assert_eq!(
        rows(&by("category"), "category total"),
        ["Drinks|192.00", "Fruit|3.00"]
    );
    assert_eq!(rows(&by("tender"), "tender total"), ["Card|245.00"]);
    let exceptions = till.run("report:exceptions", &format!("from={DAY}"))["context"].take();
    assert_eq!(
        rows(&exceptions, "staff refunds refunds_total"),
        ["Manager|1|6.00"]
    );
}
