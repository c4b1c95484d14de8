//! The stand-in itself, which the other tests rely on.

use super::*;

#[test]
fn an_order_claims_stock_until_it_is_shipped_or_cancelled() {
    let org = barn_first();
    order_mugs(&org, "named", "complete", 3, Some(MUGS));
    order_mugs(&org, "unnamed", "pos-complete", 2, None);
    order_mugs(&org, "abandoned", "payment", 9, Some(MUGS));
    let both = || [counts(&org, MUGS), counts(&org, BARN_MUGS)];
    assert_eq!(both(), [[40., 37.], [48., 46.]]);
    set_status(&org, "named", "Activated");
    assert_eq!(both(), [[40., 37.], [48., 46.]]);
    set_status(&org, "named", "Shipped");
    org.delete("Order", "unnamed").unwrap();
    assert_eq!(both(), [[37., 37.], [48., 48.]]);
    set_status(&org, "named", "Cancelled");
    assert_eq!(both(), [[40., 40.], [48., 48.]]);
}

#[test]
fn a_transfers_line_moves_each_end_once_and_deleting_it_moves_them_back() {
    let org = org();
    start_transfer(&org, "t");
    for refused in [49, 0] {
        org.insert(LINE, mugs_sent("t", refused)).unwrap_err();
    }
    let line = org.insert(LINE, mugs_sent("t", 6)).unwrap();
    let both = || [counts(&org, MUGS), counts(&org, BARN_MUGS)];
    assert_eq!(both(), [[40., 40.], [42., 42.]]);
    let receive = |count: i32| org.update(LINE, &line, json!({"s_c__Quantity_Received__c": count}));
    assert_eq!(
        [7, 4, 5].map(|count| receive(count).is_ok()),
        [false, true, false]
    );
    assert_eq!(both(), [[44., 44.], [42., 42.]]);
    org.delete("s_c__Stock_Transfer__c", "t").unwrap();
    assert_eq!(both(), [[40., 40.], [48., 48.]]);
}
