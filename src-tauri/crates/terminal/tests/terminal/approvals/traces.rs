use super::{LINE, ORDER, plain_shop};
use crate::till::Till;

/// What one action adds to the journal, as `kind total`.
#[track_caller]
fn journalled(till: &mut Till, action: &str, params: &str) -> Vec<String> {
    let journal = |till: &mut Till| {
        till.terminal()
            .store()
            .read(|db| db.journal(1_000))
            .unwrap()
    };
    let before = journal(till).len();
    till.run(action, params);
    let entries = journal(till);
    let new = entries[..entries.len() - before].iter();
    new.map(|entry| {
        format!(
            "{} {}",
            entry.kind,
            entry.details["total"].as_str().unwrap()
        )
    })
    .collect()
}

#[test]
fn whatever_makes_a_cart_cheaper_is_in_the_journal() {
    let mut till = plain_shop();
    let line = |change: &str| format!("{LINE};{change}");
    let steps: [(&str, String, &[&str]); 12] = [
        (
            "cart:add_product",
            "product_code=COAT;unit_price=190".into(),
            &["price_lowered 10.00"],
        ),
        ("cart:item:remove", LINE.into(), &["cart_emptied 190.00"]),
        ("cart:add_product", "product_code=TV".into(), &[]),
        (
            "cart:add_product",
            "product_code=LAMP;quantity=3".into(),
            &[],
        ),
        (
            "cart:item:update",
            line("quantity=2"),
            &["line_removed 40.00"],
        ),
        (
            "cart:item:update",
            line("unit_discount=1"),
            &["price_lowered 2.00"],
        ),
        (
            "cart:item:update",
            line("unit_price=39"),
            &["price_lowered 2.00"],
        ),
        ("cart:item:update", line("name=Desk lamp"), &[]),
        (
            "cart:item:update",
            line("product_code=COAT"),
            &["line_removed 76.00"],
        ),
        (
            "cart:discount",
            "discount_amount=14;discount_type=amount".into(),
            &["price_lowered 14.00"],
        ),
        ("checkout:start", String::new(), &[]),
        ("cart:item:remove", LINE.into(), &["line_removed 400.00"]),
    ];
    for (action, params, entries) in steps {
        assert_eq!(
            journalled(&mut till, action, &params),
            entries,
            "{action} {params}"
        );
    }
}

#[test]
fn a_return_that_is_dropped_is_in_the_journal_too() {
    let mut till = plain_shop();
    till.add("LAMP");
    till.pay("cash");
    let line = till.approve("order:return", ORDER)["context"]["cart_item_sc_ids"][0].take();
    assert!(journalled(&mut till, "cart:add_product", "product_code=BAG").is_empty());
    let remove = format!("cart_item_sc_id={}", line.as_str().unwrap());
    till.run("cart:item:remove", LINE);
    assert_eq!(
        journalled(&mut till, "cart:item:remove", &remove),
        ["cart_emptied 40.00"]
    );
}

#[test]
fn a_removed_line_has_its_products_name_and_a_dropped_delivery_counts() {
    let mut till = plain_shop();
    till.add("TV;name=Bag");
    let delivery = |price| {
        format!("type=delivery;recipient=Sam;street=1 High St;city=Leeds;shipping_price={price}")
    };
    till.run("cart:fulfillment:set", &delivery(40));
    assert!(journalled(&mut till, "cart:fulfillment:set", &delivery(50)).is_empty());
    assert_eq!(
        journalled(&mut till, "cart:fulfillment:set", &delivery(20)),
        ["price_lowered 30.00"]
    );
    assert_eq!(
        journalled(&mut till, "cart:fulfillment:set", "type=takeaway"),
        ["line_removed 20.00"]
    );
    till.run("cart:item:remove", LINE);
    let journal = till.terminal().store().read(|db| db.journal(1)).unwrap();
    assert_eq!(journal[0].details["items"][0][2], "Television");
}
