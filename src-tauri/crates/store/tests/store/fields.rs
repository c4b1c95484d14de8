//! Declared fields: their types, and what they leave on disk.

use std::collections::BTreeSet;

use jiff::civil::date;
use rust_decimal::dec;
use serde_json::json;
use tillwright_store::fields::{self, Common, EVERY_OBJECT, Order, OrderItem};
use tillwright_store::{Record, is_api_name, object};

use crate::{ids, in_new_till};

#[test]
fn each_field_is_declared_once() {
    let mut seen = BTreeSet::new();
    for field in fields::all() {
        assert!(is_api_name(field.name), "{field:?}");
        for object in field.objects {
            assert!(seen.insert((*object, field.name)), "{field:?}");
        }
    }
    for (object, name) in seen.iter().filter(|(object, _)| *object != EVERY_OBJECT) {
        assert!(!seen.contains(&(EVERY_OBJECT, *name)), "{object}.{name}");
    }
}

#[test]
fn typed_values_are_stored_as_plain_json_beside_custom_fields() {
    let order = Record::new(object::ORDER, "o")
        .having(Order::TOTAL_AMOUNT, dec!(12.50))
        .having(Order::EFFECTIVE_DATE, date(2026, 3, 9))
        .having(Order::SEND_POS_EMAIL, true)
        .having(Order::STATUS, None::<&str>)
        .with("colour__c", "red");
    assert_eq!(
        json!(order.fields).to_string(),
        r#"{"colour__c":"red","effectivedate":"2026-03-09","s_c__send_pos_email__c":true,"totalamount":12.50}"#
    );
    assert_eq!(order.get(Order::TOTAL_AMOUNT), Some(dec!(12.50)));
    assert_eq!(order.get(Order::EFFECTIVE_DATE), Some(date(2026, 3, 9)));
}

#[test]
fn a_value_of_another_kind_reads_as_nothing() {
    let order = (Record::new(object::ORDER, "o").with("totalamount", "lots"))
        .with("effectivedate", 20_260_309_i64)
        .with("status", true);
    assert_eq!(order.get(Order::TOTAL_AMOUNT), None);
    assert_eq!(order.get(Order::EFFECTIVE_DATE), None);
    assert_eq!(order.value(Order::STATUS), "");
}

#[test]
fn a_reference_is_followed_only_to_its_own_object() {
    in_new_till(|tx| {
        let (order, shift) = (
            Record::new(object::ORDER, "o"),
            Record::new(object::SHIFT, "s"),
        );
        let line = |id, order: &Record| {
            Record::new(object::ORDER_ITEM, id).having(OrderItem::ORDER_ID, order)
        };
        let (own, stray) = (
            line("own", &order),
            line("stray", &shift).having(Common::SHIFT_ID, &shift),
        );
        let payment = Record::new(object::PAYMENT, "p").having(Common::SHIFT_ID, &shift);
        for record in [&order, &shift, &own, &stray, &payment] {
            tx.put(record).unwrap();
        }
        assert_eq!(
            tx.follow(&own, OrderItem::ORDER_ID).unwrap().unwrap().sc_id,
            "o"
        );
        assert_eq!(tx.follow(&stray, OrderItem::ORDER_ID).unwrap(), None);
        assert_eq!(
            ids(tx.referring(&order, OrderItem::ORDER_ID).unwrap()),
            ["own"]
        );
        assert_eq!(
            ids(tx.referring(&shift, Common::SHIFT_ID).unwrap()),
            ["stray", "p"]
        );
    });
}
