//! A rate applies where it is attached and its zone holds the outlet.

use serde_json::json;
use tillwright_standin::org::Org;
use tillwright_store::object;

use super::*;
use crate::org::set_variable;

fn tax_in_three_states(org: &Org) {
    for (name, code, percent) in [("California", "CA", "7.25"), ("New York", "NY", "4")] {
        let zone = zone_of(org, "State", code, json!({"Name": name, "_Code": code}));
        add_rate(org, &format!("tax-{code}"), percent, &zone);
        attach(org, &format!("tax-{code}"), MUG);
    }
    update(org, "s_c__Store__c", "store", json!({"_Zone_Id": null}));
}

fn move_outlet(org: &Org, till: &mut Till, address: Value) {
    update(org, "s_c__Outlet__c", OUTLET, address);
    till.sync();
}

#[test]
fn the_demo_org_leaves_no_doubt() {
    let (_org, mut till) = joined(|_| {});
    assert_eq!(till.tax_on("SKU123"), "0.99");
    assert_eq!(till.doubts(), []);
}

#[test]
fn only_the_outlets_state_is_charged_however_it_is_written() {
    let (org, mut till) = joined(tax_in_three_states);
    for (state, tax) in [
        ("TX", "0.99"),
        ("texas", "0.99"),
        ("ca", "0.87"),
        ("NEW  YORK", "0.48"),
        ("N.Y.", "0.48"),
        ("OR", "0.00"),
    ] {
        move_outlet(&org, &mut till, json!({"_State": state}));
        assert_eq!(till.tax_on("SKU123"), tax, "{state}");
    }
    till.expect_doubt(false, "No product gets any tax");
    till.expect_doubt(false, "does not hold this outlet");

    move_outlet(&org, &mut till, json!({"_State": "Texass"}));
    till.expect_no_mug("Texass");
    move_outlet(&org, &mut till, json!({"_State": null}));
    till.expect_no_mug("has no state");
    assert_eq!(till.tax_on("BAK200"), "0.00", "exempt bread still sells");
}

#[test]
fn a_state_code_that_two_countries_share_needs_the_outlets_country() {
    let (org, mut till) = joined(|org| {
        let zone = zone_of(org, "State", "Washington", json!({"_Code": "WA"}));
        add_rate(org, "tax-wa", "6.5", &zone);
        attach(org, "tax-wa", MUG);
        insert(org, "Country", "Australia", json!({"_Code": "AUS"}));
        let state = json!({"_Code": "WA", "_Country_Id": "Australia"});
        insert(org, "State", "Western Australia", state);
    });
    move_outlet(&org, &mut till, json!({"_State": "WA"}));
    assert_eq!(till.tax_on("SKU123"), "0.78");
    move_outlet(&org, &mut till, json!({"_Country_Id": "Australia"}));
    assert_eq!(till.tax_on("SKU123"), "0.00");
    move_outlet(&org, &mut till, json!({"_Country_Id": null}));
    till.expect_no_mug("has no country");
    move_outlet(&org, &mut till, json!({"_State": "TX"}));
    assert_eq!(till.tax_on("SKU123"), "0.99");
}

#[test]
fn city_postcode_and_country_zones_overlap_with_the_states() {
    let (org, mut till) = joined(|org| {
        let in_texas = json!({"_State_Id": "state-texas"});
        let city = zone_of(org, "City", "Pecan Hollow", in_texas);
        let postcode = zone_of(org, "Postcode", "zip", json!({"_Code": "78676"}));
        insert(org, "Zone", "nation", json!({}));
        enclose(org, "nation", "Country", "country-usa");
        for (key, percent, zone) in [
            ("a", "1", &*city),
            ("b", "2", &postcode),
            ("c", "4", "nation"),
        ] {
            add_rate(org, key, percent, zone);
            attach(org, key, MUG);
        }
    });
    // 0.99, 0.12, 0.24 and 0.48.
    for (address, tax) in [
        (
            json!({"_City": "PECAN HOLLOW", "_Zip_Code": "78676-1234"}),
            "1.83",
        ),
        (json!({"_Zip_Code": "78677"}), "1.59"),
        (json!({"_State": "TN"}), "0.48"),
        (json!({"_City": null}), "0.48"),
    ] {
        move_outlet(&org, &mut till, address);
        assert_eq!(till.tax_on("SKU123"), tax);
    }
    move_outlet(&org, &mut till, json!({"_State": "TX"}));
    till.expect_no_mug("has no city");
    move_outlet(&org, &mut till, json!({"_City": "Waco", "_Zip_Code": null}));
    till.expect_no_mug("has no postal code");
}

#[test]
fn a_strict_zone_needs_each_kind_of_place_that_it_lists() {
    let (org, mut till) = joined(|org| {
        zone_of(org, "Postcode", "zip", json!({"_Code": "75001"}));
        enclose(org, "zone-texas", "Postcode", "zip");
    });
    assert_eq!(till.tax_on("SKU123"), "0.99");
    update(
        &org,
        "s_c__Zone__c",
        "zone-texas",
        json!({"_Match": "strict"}),
    );
    till.sync();
    assert_eq!(till.tax_on("SKU123"), "0.00");
    move_outlet(&org, &mut till, json!({"_Zip_Code": "75001"}));
    assert_eq!(till.tax_on("SKU123"), "0.99");
}

#[test]
fn a_rate_applies_once_through_a_group_and_not_at_all_unattached() {
    let (org, mut till) = joined(|org| {
        add_rate(org, "Liquor", "14", "zone-texas");
        (org.delete("s_c__Product_Tax__c", "tax-product-sku123")).unwrap();
    });
    assert_eq!(till.tax_on("SKU123"), "0.00");
    till.expect_doubt(false, "Liquor is attached to no product");

    insert(&org, "Tax_Group", "goods", json!({}));
    let member = json!({"_Tax_Group_Id": "goods", "_Tax_Id": "tax-sales"});
    insert(&org, "Tax_Tax_Group", "member", member);
    let link = json!({"_Tax_Group_Id": "goods", "_Product_Id": MUG});
    insert(&org, "Product_Tax_Group", "link", link);
    till.sync();
    assert_eq!(till.tax_on("SKU123"), "0.99");
    attach(&org, "tax-sales", MUG);
    till.sync();
    assert_eq!(till.tax_on("SKU123"), "0.99");
    till.lose(object::TAX_GROUP, "goods");
    till.expect_no_mug("does not hold");
}

#[test]
fn a_variant_whose_master_alone_is_taxed_waits_for_the_store_to_say() {
    for (choice, tax) in [("master", "0.29"), ("own", "0.00")] {
        let (org, mut till) = joined(|org| {
            (org.delete("s_c__Product_Tax__c", "tax-product-cof103")).unwrap();
        });
        till.expect_refusal("cart:add_product", "product_code=COF103", "master");
        till.expect_doubt(true, "1 product");
        set_variable(&org, "pos.settings.tax.variants", choice);
        till.sync();
        // 3.50 at 8.25 %.
        assert_eq!(till.tax_on("COF103"), tax);
    }
}

#[test]
fn a_blank_or_absurd_rate_refuses_only_where_it_would_apply() {
    let (org, mut till) = joined(tax_in_three_states);
    update(
        &org,
        "s_c__Tax__c",
        "tax-CA",
        json!({"_Rate_Percentage": null}),
    );
    till.sync();
    assert_eq!(till.tax_on("SKU123"), "0.99");
    for percent in [json!(null), json!(-1), json!(1001)] {
        update(
            &org,
            "s_c__Tax__c",
            "tax-sales",
            json!({"_Rate_Percentage": percent}),
        );
        till.sync();
        till.expect_no_mug("Sales tax");
    }
}

#[test]
fn a_link_to_what_the_till_does_not_hold_is_refused() {
    for (object, key) in [
        (object::TAX, "tax-sales"),
        (object::ZONE, "zone-texas"),
        (object::STATE, "state-texas"),
    ] {
        let (_org, mut till) = joined(|_| {});
        till.lose(object, key);
        till.expect_no_mug("does not hold");
    }
}

#[test]
fn an_outside_provider_is_refused_while_it_serves_the_till() {
    let (org, mut till) = joined(|org| {
        let provider = json!({"_Active": true, "_Channels": "web;pos"});
        insert(org, "Tax_Provider", "Avalara", provider);
        update(
            org,
            "s_c__Store__c",
            "store",
            json!({"_Tax_Provider_Id": "Avalara"}),
        );
    });
    till.expect_no_mug("Avalara");
    for change in [
        json!({"_Channels": "web"}),
        json!({"_Channels": "pos", "_Active": false}),
    ] {
        update(&org, "s_c__Tax_Provider__c", "Avalara", change);
        till.sync();
        assert_eq!(till.tax_on("SKU123"), "0.99");
    }
}

#[test]
fn a_price_that_includes_another_zones_tax_is_refused() {
    let (org, mut till) = joined(|org| {
        tax_in_three_states(org);
        let book = json!({"_Tax_Method": "inclusive", "_Tax_Zone_Id": "zone-texas"});
        update(org, "Pricebook2", "book-retail", book);
    });
    // 12.00 × 8.25 / 108.25.
    assert_eq!(till.tax_on("SKU123"), "0.91");
    move_outlet(&org, &mut till, json!({"_State": "NY"}));
    till.expect_no_mug("includes the tax of Texas");
}

#[test]
fn a_rate_that_starts_today_needs_the_stores_time_zone() {
    let (org, mut till) = joined(|org| {
        update(
            org,
            "s_c__Store__c",
            "store",
            json!({"_Default_Timezone": "Mars"}),
        );
    });
    assert_eq!(till.tax_on("SKU123"), "0.99");
    update(
        &org,
        "s_c__Tax__c",
        "tax-sales",
        json!({"_Effective_From": "2026-03-10"}),
    );
    till.sync();
    till.expect_no_mug("time zone");
}

#[test]
fn a_variant_is_not_untaxed_because_the_till_lacks_its_master() {
    let (_org, mut till) = joined(|org| {
        (org.delete("s_c__Product_Tax__c", "tax-product-cof103")).unwrap();
        set_variable(org, "pos.settings.tax.variants", "master");
    });
    let variant = till.product("COF103");
    let master = |db: &tillwright_store::Db| tillwright_trading::catalogue::master_of(db, &variant);
    let master = till.terminal().store().read(master).unwrap().unwrap();
    till.lose("product2", &master.sc_id);
    assert_eq!(till.tax_on("COF103"), "0.29");
}

#[test]
fn a_rounding_rule_whose_value_is_hidden_is_not_taken_for_the_default() {
    let (_org, mut till) = joined(|org| {
        set_variable(org, "pos.settings.tax.round", "order");
        hide(org, "s_c__Store_Variable__c.s_c__Value__c");
    });
    till.expect_no_mug("s_c__value__c");
}

#[test]
fn a_disconnected_till_cannot_make_an_orgs_rate_the_default() {
    let (_org, mut till) = joined(|_| {});
    till.finish("org:disconnect", "");
    let params = "tax_id=tax-sales;name=Sales;rate=8.25;default=true";
    till.expect_refusal("tax:save", params, "attached");
}
