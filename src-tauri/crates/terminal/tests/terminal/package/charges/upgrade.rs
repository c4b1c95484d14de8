//! A till that last synced under release 6a3b1cc holds no zones' places, and knows of no gaps.

use serde_json::json;
use tillwright_store::fields::{CartRecord, ShippingRate, StoreRecord};
use tillwright_store::{Select, object};

use super::delivery::GROUND;
use super::*;

fn forget_what_is_new(till: &mut Till) {
    let forget = |tx: &tillwright_store::Tx| {
        for object in [object::ZONE, object::ZONE_STATE, object::PRODUCT_TAX] {
            for record in tx.all(&Select::from(object))? {
                tx.delete(&record)?;
            }
        }
        let rate = tx.get(object::SHIPPING_RATE, "shipping-ground")?.unwrap();
        tx.put(&rate.with(ShippingRate::AMOUNT, None::<bool>))?;
        tx.remove_meta("sync:gaps")
    };
    till.terminal().store().write(forget).unwrap();
}

#[test]
fn it_sells_as_it_did_but_delivers_nothing_for_free() {
    let (_org, mut till) = joined(|_| {});
    forget_what_is_new(&mut till);
    assert_eq!(till.add("SKU123")["total"], "12.99");
    till.expect_refusal("cart:fulfillment:set", GROUND, "Ground shipping");
    let local = GROUND.replace("ground", "local");
    assert_eq!(
        till.run("cart:fulfillment:set", &local)["cart"]["total"],
        "17.99"
    );
}

#[test]
fn it_does_not_add_up_the_rates_of_several_zones() {
    let (_org, mut till) = joined(|org| {
        let zone = zone_of(org, "State", "NY", json!({"_Code": "NY"}));
        add_rate(org, "tax-ny", "4", &zone);
    });
    forget_what_is_new(&mut till);
    assert_eq!(till.tax_on("SKU123"), "0.99", "the store names its zone");
    let unzone = |tx: &tillwright_store::Tx| {
        let store = tx.get(object::STORE, "store")?.unwrap();
        tx.put(&store.with(StoreRecord::ZONE_ID, None::<bool>))
    };
    till.terminal().store().write(unzone).unwrap();
    till.expect_refusal("cart:add_product", "product_code=SKU123", "several zones");
}

#[test]
fn a_cart_that_it_left_with_a_free_delivery_must_choose_again() {
    let (_org, mut till) = joined(|_| {});
    till.add("SKU123");
    till.run(
        "cart:fulfillment:set",
        &format!("{GROUND};shipping_price=0"),
    );
    let mut cart = till.records(object::CART).remove(0);
    let plan = &mut cart.fields.get_mut(CartRecord::CART.name()).unwrap()["fulfillments"][0];
    (plan["tariff"], plan["usual_charge"]) = Default::default();
    till.terminal().store().write(|tx| tx.put(&cart)).unwrap();
    till.expect_refusal("payment:add", "method=card", "Change the delivery");
    till.run("cart:fulfillment:set", GROUND);
    assert_eq!(till.pay("card")["total"], "22.49");
}
