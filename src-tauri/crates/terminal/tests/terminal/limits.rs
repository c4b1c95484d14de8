//! Limits that take a large cart to reach. Those of files and requests are tried through `tillctl`.

use rusqlite::Connection;
use tillwright_store::DATABASE_FILE;

use crate::till::Till;

#[test]
fn a_full_cart_refuses_another_line_and_can_still_be_paid() {
    let mut till = Till::with(&["TEA,Tea,4.00", "JAM,Jam,3.00"]);
    till.add("TEA");
    // A thousand scans would take most of a minute in a debug build.
    let more_lines = "WITH RECURSIVE copies (n) AS (SELECT 2 UNION SELECT n + 1 FROM copies WHERE n < 1000)
        INSERT INTO records (object, sc_id, fields)
        SELECT object, n, replace(fields, sc_id, n) FROM records, copies WHERE object = 's_c__cart_item__c'";
    let file = till.terminal().store().folder().join(DATABASE_FILE);
    Connection::open(file)
        .unwrap()
        .execute_batch(more_lines)
        .unwrap();

    assert_eq!(
        till.refusal("cart:add_product", "product_code=JAM"),
        "limit_reached"
    );
    assert_eq!(till.pay("cash")["total"], "4000.00");
}
