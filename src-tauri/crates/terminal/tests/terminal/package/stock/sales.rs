//! Sales and returns.

use tillwright_standin::org::{Fault, Permission};

use super::*;

#[test]
fn a_sale_takes_from_its_own_outlet_once() {
    let org = barn_first();
    let mut till = Till::joined(&org, 1);
    // As an admin wrote it before lines had a level.
    map(&till, "[objects.orderitem]\noptional = ['product2id']");
    sell(&mut till, "SKU123;quantity=3");
    drain(&mut till);
    assert_eq!(
        [counts(&org, MUGS), counts(&org, BARN_MUGS)],
        [[40., 37.], [48., 48.]]
    );
    assert_eq!(shown(&mut till, MUGS), "37");
    ship_all(&org);
    drain(&mut till);
    assert_eq!(
        [counts(&org, MUGS), counts(&org, BARN_MUGS)],
        [[37., 37.], [48., 48.]]
    );
    assert_eq!(shown(&mut till, MUGS), "37");
}

#[test]
fn returns_come_back_only_if_restocked_however_the_org_takes_them() {
    for case in 0..8 {
        let [sales, returns, negatives] = [1, 2, 4].map(|bit| case & bit == 0);
        let org = barn_first();
        org.configure(|settings| {
            settings.stock.pos_orders_move_stock = sales;
            settings.stock.negative_lines_restock = returns;
            settings.negative_quantities = negatives;
        });
        let mut till = Till::joined(&org, 1);
        let (send_sales, send_returns) = (!sales, !returns);
        map(
            &till,
            &format!(
                "[settings]\nsend_sale_stock = {send_sales}\nsend_return_stock = {send_returns}"
            ),
        );
        for (quantity, restock) in [(2, true), (3, false)] {
            sell(&mut till, &format!("SKU123;quantity={quantity}"));
            till.run(
                "order:return",
                &format!("order_sc_id=<order_sc_id>;restock={restock}"),
            );
            till.pay("card");
        }
        drain(&mut till);
        assert_eq!(
            (counts(&org, MUGS)[1], shown(&mut till, MUGS)),
            (37., "37".into()),
            "{case}"
        );
        ship_all(&org);
        assert_eq!(
            [counts(&org, MUGS), counts(&org, BARN_MUGS)],
            [[37., 37.], [48., 48.]],
            "{case}"
        );
    }
}

#[test]
fn five_sales_of_two_fifths_take_two_through_lost_replies_and_restarts() {
    for package_moves in [true, false] {
        let org = org();
        org.configure(|settings| settings.stock.pos_orders_move_stock = package_moves);
        let mut till = Till::joined(&org, 1);
        map(
            &till,
            &format!("[settings]\nsend_sale_stock = {}", !package_moves),
        );
        for (fault, left, whole) in [
            (Fault::LostReply, "41.6", 42.),
            (Fault::DroppedRequest, "41.2", 42.),
            (Fault::Straggler, "40.8", 41.),
            (Fault::GatewayTimeout, "40.4", 41.),
            (Fault::LostReply, "40", 40.),
        ] {
            sell(&mut till, "FRM400;quantity=0.4");
            org.inject_at("/composite/graph", fault);
            till.sync();
            assert_eq!(shown(&mut till, PEACHES), left);
            till.restart();
            till.sign_in_manager();
            drain(&mut till);
            assert_eq!(
                (counts(&org, PEACHES)[1], shown(&mut till, PEACHES)),
                (whole, left.into())
            );
        }
        ship_all(&org);
        assert_eq!(counts(&org, PEACHES), [40., 40.]);
    }
}

#[test]
fn weights_whose_price_is_exact_and_packs_take_what_they_weigh() {
    let org = org();
    (org.update("PricebookEntry", "retail-frm400", json!({"UnitPrice": 4}))).unwrap();
    let mut till = Till::joined(&org, 1);
    for _ in 0..5 {
        sell(&mut till, "FRM400;quantity=0.5");
    }
    // Two labels of 2.750 lb.
    for _ in 0..2 {
        till.run("cart:scan", "code=2100001027506");
    }
    till.pay("card");
    drain(&mut till);
    assert_eq!(
        (counts(&org, PEACHES)[1], shown(&mut till, PEACHES)),
        (34., "34".into())
    );
    ship_all(&org);
    assert_eq!(counts(&org, PEACHES), [34., 34.]);
    let lines = Till::joined(&org, 2).records(object::ORDER_ITEM);
    let is_half = |line: &&tillwright_store::Record| line.amount("quantity").to_string() == "0.5";
    assert_eq!(lines.iter().filter(is_half).count(), 5);
}

#[test]
fn what_the_outlet_keeps_no_count_of_moves_nowhere() {
    let org = barn_first();
    org.delete(LEVEL, MUGS).unwrap();
    let untracked = json!({"s_c__Track_Inventory__c": false});
    org.update("Product2", "product-frm400", untracked).unwrap();
    let mut till = Till::joined(&org, 1);
    till.add("FRM400;quantity=2");
    sell(&mut till, "SKU123;quantity=3");
    drain(&mut till);
    ship_all(&org);
    assert_eq!(
        [counts(&org, PEACHES), counts(&org, BARN_MUGS)],
        [[42., 42.], [48., 48.]]
    );
}

#[test]
fn a_sale_arrives_though_its_level_is_gone() {
    let org = org();
    let mut till = Till::joined(&org, 1);
    sell(&mut till, "SKU123;quantity=3");
    org.delete(LEVEL, MUGS).unwrap();
    drain(&mut till);
    ship_all(&org);
    assert_eq!(org.records("Order").unwrap().len(), 1);
    assert_eq!(counts(&org, BARN_MUGS), [48., 48.]);
}

#[test]
fn a_sale_arrives_though_its_difference_is_refused() {
    let org = org();
    let field = "s_c__Stock_Level__c.s_c__Change_Quantity__c";
    org.permit(field, Permission::Hidden).unwrap();
    let mut till = Till::joined(&org, 1);
    let findings = format!("{:?}", till.terminal().salesforce().check().unwrap());
    assert!(findings.contains("stock will be parked"), "{findings}");
    sell(&mut till, "FRM400;quantity=3.4");
    till.sync();
    assert_eq!(org.records("Order").unwrap().len(), 1);
    assert_eq!(
        (counts(&org, PEACHES)[1], shown(&mut till, PEACHES)),
        (41., "38.6".into())
    );
    org.permit(field, Permission::Edit).unwrap();
    till.finish("sync:full", "");
    drain(&mut till);
    assert_eq!(
        (counts(&org, PEACHES)[1], shown(&mut till, PEACHES)),
        (39., "38.6".into())
    );
}

#[test]
fn a_sale_arrives_though_the_level_that_the_till_made_for_it_is_refused() {
    let org = org();
    org.delete(LEVEL, PEACHES).unwrap();
    let mut till = Till::joined(&org, 1);
    org.add_rule(LEVEL, "No new levels", |_| true).unwrap();
    till.run("stock:enter", "sheet=adjustment;code=FRM400;quantity=9");
    till.run("stock:adjust", "reason=received");
    sell(&mut till, "FRM400;quantity=2");
    till.sync();
    assert_eq!(org.records("Order").unwrap().len(), 1);
    org.clear_rules();
    drain(&mut till);
    ship_all(&org);
    let level = org.records(LEVEL).unwrap().pop().unwrap();
    assert_eq!(counts(&org, level["Id"].as_str().unwrap()), [7., 7.]);
}
