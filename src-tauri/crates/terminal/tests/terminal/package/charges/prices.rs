//! A price that the org leaves in doubt is refused, and trade goes on around it.

use serde_json::json;
use tillwright_standin::org::Config;
use tillwright_store::object;

use super::*;
use crate::org::set_variable;

const TEN_PERCENT: &str = "discount_amount=10;discount_type=percentage";

#[test]
fn whatever_decides_the_mugs_price_or_tax_must_be_readable() {
    for name in [
        "PricebookEntry.s_c__Sale_Price__c",
        "PricebookEntry.s_c__Tax_Method__c",
        "PricebookEntry.s_c__Exclude_From_Price_Reductions__c",
        "Pricebook2.s_c__Tax_Method__c",
        "Product2.s_c__Is_Voucher__c",
        "s_c__Outlet__c.s_c__Pricebook_Id__c",
        "s_c__Outlet__c.s_c__State__c",
        "s_c__Store__c.s_c__Currency__c",
        "s_c__Store__c.s_c__Tax_Provider_Id__c",
        "s_c__Tax__c.s_c__Rate_Percentage__c",
        "s_c__Tax__c.s_c__Zone_Id__c",
        "s_c__Tax__c.s_c__Effective_To__c",
        "s_c__Product_Tax__c",
        "s_c__Product_Tax_Group__c",
        "s_c__Zone_State__c",
        "s_c__State__c.s_c__Code__c",
    ] {
        let (_org, mut till) = joined(|org| hide(org, name));
        till.expect_no_mug(name.rsplit('.').next().unwrap());
    }
}

#[test]
fn what_an_admin_turns_off_is_no_gap() {
    let (_org, mut till) = joined(|org| hide(org, "s_c__Product_Tax_Group__c"));
    let mapping = "[objects.s_c__product_tax_group__c]\ndirection = \"off\"";
    std::fs::write(till.folder.path().join("till/mapping.toml"), mapping).unwrap();
    till.sync();
    assert_eq!(till.tax_on("SKU123"), "0.99");
}

#[test]
fn nonsense_in_a_price_or_the_store_is_refused() {
    let entry = ("PricebookEntry", "retail-sku123");
    let store = ("s_c__Store__c", "store");
    for ((object, key), fields, cause) in [
        (entry, json!({"_Sale_Price": -1}), "-1"),
        (entry, json!({"UnitPrice": -12}), "-12"),
        (entry, json!({"_Minimum_Sell_Price": -3}), "-3"),
        (entry, json!({"_Tax_Method": "reverse"}), "reverse"),
        (store, json!({"_Currency": "XXQ"}), "XXQ"),
        (store, json!({"_Currency": null}), "currency"),
    ] {
        let (_org, mut till) = joined(|org| update(org, object, key, fields));
        till.expect_no_mug(cause);
    }
    let (_org, mut till) = joined(|org| set_variable(org, "pos.settings.tax.round", "sale"));
    till.expect_no_mug("pos.settings.tax.round");
}

#[test]
fn a_book_that_is_named_but_not_held_is_not_passed_over() {
    let (_org, mut till) = joined(|_| {});
    till.lose(object::PRICE_BOOK, "book-trade");
    till.expect_doubt(true, "1 account");
    till.add("SKU123");
    till.expect_refusal(
        "cart:add_contact",
        "contact_sc_id=contact-rosa",
        "price book",
    );
    till.lose(object::ACCOUNT, "account-pecan-hollow-school");
    till.expect_refusal("cart:add_contact", "contact_sc_id=contact-sam", "account");
    till.expect_doubt(true, "1 customer");
    till.lose(object::PRICE_BOOK, "book-retail");
    till.expect_no_mug("price book");
}

#[test]
fn the_check_reads_customers_books_too() {
    let (_org, mut till) = joined(|org| {
        update(
            org,
            "PricebookEntry",
            "trade-sku123",
            json!({"_Sale_Price": -7}),
        );
    });
    assert_eq!(till.tax_on("SKU123"), "0.99");
    till.expect_doubt(true, "-7");
}

#[test]
fn tiles_returns_and_parked_carts_outlast_a_doubt() {
    let (org, mut till) = joined(|_| {});
    till.sell_a_mug();
    let order = till.context["order_sc_id"].as_str().unwrap().to_owned();
    till.add("SKU123");
    let parked = till.run("cart:park", "")["context"]["cart_sc_id"].take();
    update(
        &org,
        "s_c__Tax__c",
        "tax-sales",
        json!({"_Rate_Percentage": null}),
    );
    till.sync();

    let tile = "{% query 'Product2' as found, productcode: 'SKU123' %}\
        {% assign mug = found.first | cast: 'Product' %}{{ mug.name }}:{{ mug.pricing.price }}";
    assert_eq!(till.render(tile), "Enamel Camp Mug:");
    let cart = &till.run("order:return", &format!("order_sc_id={order}"))["cart"];
    assert_eq!(cart["total"], "-12.99");
    till.pay("cash");

    till.run(
        "cart:resume",
        &format!("cart_sc_id={}", parked.as_str().unwrap()),
    );
    till.expect_refusal("payment:add", "method=cash", "Sales tax");
}

#[test]
fn an_unknown_rounding_rule_refuses_cash_alone() {
    let store = json!({"_Cash_Rounding_Unit": "0.05", "_Cash_Rounding_Rule": "bankers"});
    let (org, mut till) = joined(|org| update(org, "s_c__Store__c", "store", store));
    till.add("SKU123");
    till.expect_refusal("payment:add", "method=cash", "bankers");
    till.expect_doubt(true, "bankers");
    assert!(till.pay("card")["order_sc_id"].is_string());

    update(
        &org,
        "s_c__Store__c",
        "store",
        json!({"_Cash_Rounding_Rule": null}),
    );
    till.sync();
    till.expect_doubt(false, "no rule");
}

#[test]
fn an_entrys_exclusions_stand_in_place_of_its_products() {
    let (org, mut till) = joined(|_| {});
    // Less 10 %, the mug is 10.80 and 0.89.
    for (product, entry, total) in [
        ("Discounts", "", "12.99"),
        ("Promotions;Manual", "", "12.99"),
        ("Promotions", "", "11.69"),
        ("Discounts;Manual", "Promotions", "11.69"),
        ("", "Manual", "12.99"),
    ] {
        let excluding = |list| json!({"_Exclude_From_Price_Reductions": list});
        update(&org, "Product2", MUG, excluding(product));
        update(&org, "PricebookEntry", "retail-sku123", excluding(entry));
        till.sync();
        till.add("SKU123");
        till.send(json!({"action": "cart:discount", "params": TEN_PERCENT}));
        let cart = &till.run("checkout:start", "")["cart"];
        assert_eq!(cart["total"], total, "{product} {entry}");
        till.run("cart:void", "");
    }
}

#[test]
fn a_voucher_is_never_reduced() {
    let unflagged = json!({"_Exclude_From_Price_Reductions": null});
    let (_org, mut till) = joined(|org| update(org, "Product2", "product-gift", unflagged));
    till.add("GIFT;unit_price=50");
    till.add("SKU123");
    assert_eq!(
        till.run("cart:discount", TEN_PERCENT)["cart"]["total"],
        "61.69"
    );
}

#[test]
fn a_product_that_is_kept_from_the_till_is_not_sold() {
    let (org, mut till) = joined(|org| {
        update(org, "Product2", MUG, json!({"_Excluded_Channels": "Web"}));
        update(
            org,
            "Product2",
            "product-cof100",
            json!({"_Excluded_Channels": "POS"}),
        );
    });
    assert_eq!(till.tax_on("SKU123"), "0.99");
    till.expect_refusal("cart:add_product", "product_code=COF103", "not on sale");
    update(
        &org,
        "Product2",
        MUG,
        json!({"_Excluded_Channels": "Web;POS"}),
    );
    till.sync();
    till.expect_refusal("cart:add_product", "product_code=SKU123", "not on sale");
    assert_eq!(till.doubts(), []);
}

#[test]
fn the_check_counts_products_and_names_only_so_many_causes() {
    let org = Org::start(Config {
        generated_products: 300,
        ..Config::demo()
    });
    let org = org.unwrap();
    for n in 1..=40 {
        let entry = format!("generated-retail-{n}");
        update(&org, "PricebookEntry", &entry, json!({"_Sale_Price": -n}));
    }
    let mut till = Till::joined(&org, 1);
    // 4.00 at 8.25 %.
    assert_eq!(till.tax_on("GEN000300"), "0.33");
    assert_eq!(till.doubts().len(), 21);
    till.expect_doubt(true, "20 products are in doubt: there are further causes");
}
