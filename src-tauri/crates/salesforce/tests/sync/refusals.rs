//! Sales that the org refuses, and mending them.

use rust_decimal::dec;
use tillwright_salesforce::Parked;
use tillwright_standin::org::Permission;
use tillwright_store::{Record, object};

use crate::till::*;

const UNLISTED: &str = "Tillwright Unlisted Item";

#[test]
fn a_refused_customer_holds_back_only_its_own_sale_until_it_is_mended() {
    let org = org();
    let till = Till::synced(&org);
    org.add_rule("Contact", "Give a city", |contact| {
        contact["MailingCity"].is_null()
    })
    .unwrap();
    till.add_customer("ann", "Ann");
    till.sell_to("s1", Some("ann"), beans(dec!(5.00)));
    till.sell("s2", beans(dec!(7.50)));
    till.sell("s3", beans(dec!(9.25)));
    till.sync();
    assert_eq!(total(&org, "Order", "TotalAmount"), dec!(16.75));
    assert_eq!(
        till.reasons(),
        ["Customers: Give a city (FIELD_CUSTOM_VALIDATION_EXCEPTION)"]
    );
    // The org has two of the three movements, and the till keeps the third on top.
    assert_eq!(
        (till.status().unsent, beans_in(&org), till.beans()),
        (2, dec!(22), dec!(21))
    );

    let mut parked = till.first_parked();
    till.write(|tx| {
        let city = parked
            .mendable(tx)?
            .into_iter()
            .find(|target| target.field == "mailingcity")
            .unwrap();
        parked.mend(tx, &city, "Austin")?;
        parked.retry(tx)
    });
    till.drain();
    assert_eq!(
        (count(&org, "Order"), total(&org, "Order", "TotalAmount")),
        (3, dec!(21.75))
    );
    assert_eq!(
        org.get("Order", "s1").unwrap()["s_c__Contact_Id__c"],
        org.get("Contact", "ann").unwrap()["Id"]
    );
}

#[test]
fn a_sale_to_a_deleted_customer_can_be_mended_but_not_discarded() {
    let org = org();
    let till = Till::synced(&org);
    till.add_customer("ann", "Ann");
    till.drain();
    org.delete("Contact", "ann").unwrap();
    till.sell_to("s1", Some("ann"), beans(dec!(5.00)));
    till.sync();
    assert!(
        till.store
            .write(|tx| till.first_parked().discard(tx))
            .is_err()
    );

    let mut parked = till.first_parked();
    till.write(|tx| {
        let [customer] = &parked.mendable(tx)?[..] else {
            panic!("only the customer can be mended")
        };
        parked.mend(tx, customer, "")?;
        parked.retry(tx)
    });
    till.drain();
    assert_eq!(order_total(&org, "s1"), dec!(5));
    assert_eq!(till.read(|db| Ok(db.verify()?)).problems, [""; 0]);
}

#[test]
fn stock_that_cannot_move_does_not_hold_up_its_sale() {
    let org = org();
    let till = Till::synced(&org);
    org.permit(
        "s_c__Stock_Level__c.s_c__Change_Quantity__c",
        Permission::ReadOnly,
    )
    .unwrap();
    org.configure(|settings| settings.stock.pos_orders_move_stock = false);
    till.map("[settings]\nsend_sale_stock = true");
    till.sell("s1", beans(dec!(5.00)));
    till.sync();
    let status = till.status();
    assert_eq!(
        (order_total(&org, "s1"), status.unsent_sales, status.parked),
        (dec!(5), 0, 1)
    );

    org.permit(
        "s_c__Stock_Level__c.s_c__Change_Quantity__c",
        Permission::Edit,
    )
    .unwrap();
    till.write(Parked::retry_all);
    till.drain();
    assert_eq!(beans_in(&org), dec!(23));
}

#[test]
fn a_sale_waits_rather_than_arrive_without_a_field_that_it_needs() {
    for field in [
        "s_c__Payment__c.s_c__Amount__c",
        "Order.s_c__Checkout_Step__c",
    ] {
        let org = org();
        org.permit(field, Permission::ReadOnly).unwrap();
        let till = Till::synced(&org);
        till.sell("s1", beans(dec!(5.00)));
        till.sync();
        assert_eq!(
            till.reasons(),
            [format!("This user may not write {field}.")]
        );
        assert_eq!(count(&org, "Order"), 0);

        org.permit(field, Permission::Edit).unwrap();
        till.drain();
        assert_eq!(total(&org, "s_c__Payment__c", "s_c__Amount__c"), dec!(5));
    }
}

#[test]
fn a_product_that_the_org_lacks_goes_on_the_unlisted_one() {
    let org = org();
    add_product(&org, "doomed", "book-retail");
    let till = Till::synced(&org);
    let own = Record::new(object::PRODUCT, "own").with("name", "Own");
    till.write(|tx| Ok(tx.put(&own)?));
    till.sell("s1", vec![line("doomed", dec!(2), dec!(7.00))]);
    till.sell("s2", vec![line("own", dec!(1), dec!(1.25))]);
    org.delete("Product2", "doomed").unwrap();
    till.sync();
    let reasons = till.reasons();
    assert_eq!(reasons.len(), 2);
    assert!(
        reasons.iter().all(|reason| reason.contains(UNLISTED)),
        "{reasons:?}"
    );

    add_product(&org, UNLISTED, "book-retail");
    till.drain();
    assert_eq!(total(&org, "Order", "TotalAmount"), dec!(8.25));
    assert_eq!(
        org.get("OrderItem", "s1-0").unwrap()["Description"],
        "doomed"
    );
    assert_eq!(till.read(|db| Ok(db.verify()?)).problems, [""; 0]);
}
