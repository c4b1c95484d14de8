//! What templates see of the till.

use serde_json::{Value, json};

use crate::till::Till;

/// Each line is `template ==> output`, rendered with `record`.
#[track_caller]
fn expect(till: &mut Till, record: &Value, table: &str) {
    for (liquid, output) in table
        .lines()
        .filter_map(|line| line.trim().split_once(" ==> "))
    {
        let reply = till.send(json!({"render": liquid, "record": record}));
        assert_eq!(reply["output"], output, "{liquid}: {}", reply["error"]);
    }
}

/// Tea at 4.00 and jam at 10.00, with 10% added, and Ada as the cart's customer.
fn shop() -> Till {
    let tax = json!({"tax": {"name": "Tax", "rate": "10", "inclusive": false}});
    let mut till = Till::of(
        tax,
        &[
            "TEA,Tea,4.00,4006381333931,,5",
            "JAM,Jam </script>,10.00,SHELF-1,,0",
        ],
    );
    till.put(
        "Account",
        "acme",
        json!({"Name": "Acme", "Tier__c": "Gold"}),
    );
    let ada =
        json!({"FirstName": "Ada", "LastName": "Byron", "MobilePhone": "555", "AccountId": "acme"});
    till.put("Contact", "ada", ada);
    till.run("cart:add_contact", "contact_sc_id=ada");
    till
}

#[test]
fn the_place_the_people_and_the_shift() {
    let mut till = shop();
    let outlet = till.records("s_c__outlet__c").remove(0).sc_id;
    till.put("s_c__Country__c", "us", json!({"Name": "United States"}));
    till.put("s_c__Outlet__c", &outlet, json!({"Id": "a0O000000000001AAA", "s_c__Country_Id__c": "us", "s_c__Zip_Code__c": "60601", "Region__c": "North"}));
    till.put("s_c__Store_Variable__c", "motto", json!({"s_c__Key__c": "motto", "s_c__Value__c": "Fresh", "s_c__Available_In_Liquid__c": true}));
    till.put("s_c__Store_Variable__c", "key", json!({"s_c__Key__c": "SC_HMAC_Secret", "s_c__Value__c": "hush", "s_c__Available_In_Liquid__c": true}));
    expect(
        &mut till,
        &json!("ada"),
        r#"
        {{ current_store.name }} {{ current_store.currency_code }} {{ current_store.currency_symbol }} {{ current_store.timezone }} ==> Harbour Stores USD $ America/Chicago
        {{ current_outlet.id }} {{ current_outlet.country }} {{ current_outlet.zip_code }} ==> a0O000000000001AAA United States 60601
        {{ current_outlet.data.Region__c }} {{ current_outlet.data.region }} {{ current_outlet.data | keys | join }} ==> North North region__c
        {{ current_register.connected? }} {{ current_register.outlet.store.name }} {{ current_outlet.registers.size }} ==> true Harbour Stores 1
        {{ current_user.name }} {{ current_user.manager? }} {{ current_shift.open? }} {{ current_shift.start_balance | money }} ==> Manager true true $100
        {{ record.id }} {{ record.name }} {{ record.mobile_phone }} {{ record.account.data.tier__c }} ==> ada Ada Byron 555 Gold
        {{ current_contact.firstname }} {{ current_account.name }} [{{ record.nothing }}{{ record.nothing? }}] ==> Ada Acme []
        {{ store_variables | json }} ==> {"motto":"Fresh"}
    "#,
    );
}

#[test]
fn a_product_its_prices_and_its_pictures() {
    let mut till = shop();
    let tea = till.product("TEA").sc_id;
    let entry = till.records("pricebookentry").remove(0).sc_id;
    till.put("PricebookEntry", &entry, json!({"s_c__Sale_Price__c": 3.5, "s_c__Enable_Variable_Pricing__c": true, "s_c__Variable_Pricing_Options__c": "5; 7.50"}));
    till.put(
        "Product2",
        &tea,
        json!({"On_Sale__c": true, "s_c__Brand_Id__c": "acme"}),
    );
    for (name, position) in [("back", 2), ("front", 1)] {
        till.put(
            "s_c__Media__c",
            name,
            json!({"Name": name, "s_c__Url__c": format!("/{name}.png")}),
        );
        let link = json!({"s_c__Product_Id__c": tea, "s_c__Media_Id__c": name, "s_c__Position__c": position});
        till.put("s_c__Product_Media__c", &format!("tea-{name}"), link);
    }
    expect(
        &mut till,
        &json!(tea),
        r#"
        {{ record.pricing.price | money }}{% if record.data.on_sale %} Sale{% endif %} ==> $3.50 Sale
        {{ record.pricing.original_price | money }} {{ record.pricing.on_sale? }} {{ record.pricing.variable_pricing_amounts | join }} ==> $4 true 5 7.5
        {{ record.image.small_url }} {{ record.image.large_url }} {{ record.images | map: 'alt' | join }} ==> /front.png /front.png front back
        {{ record.product_code }} {{ record.barcode }} {{ record.brand.name }} {{ record.master? }} ==> TEA 4006381333931 Acme true
        {{ record.outlet_total_available_to_sell | number }} {{ record.out_of_stock? }} ==> 5 false
        {{ record | json | deserialize | try: 'brand' }} ==> acme
    "#,
    );
}

#[test]
fn a_cart_and_the_order_that_it_becomes() {
    let mut till = shop();
    till.add("TEA;quantity=2");
    till.add("JAM;unit_discount=1");
    // 8.00 + 10.00 - 1.00 = 17.00, and 1.70 in tax.
    expect(&mut till, &Value::Null, "
        {{ current_cart.sub_total | money }} {{ current_cart.total_discount | money }} {{ current_cart.total | money }} ==> $18 $1 $18.70
        {{ cart.item_count | number }} {{ cart.items | map: 'product' | map: 'product_code' | join }} ==> 3 TEA JAM
        {{ cart.account.name }} {{ cart.created_at }} {{ cart.taxes.first.amount | money }} ==> Acme 2026-03-10T14:00:00Z $1.70
        {% if cart.in_use_by_register == current_register %}here{% endif %} ==> here
        {{ cart.items.last | recordize | cast: 'CartItem' | try: 'total_payable' | money }} ==> $9.90
    ");
    let order = till.pay("cash;amount=20")["order_sc_id"].take();
    expect(&mut till, &order, "
        {{ record.total | money }} {{ record.total_tax | money }} {{ record.total_payable | money }} ==> $18.70 $1.70 $0
        {{ record.contact.name }} {{ record.assisted_by_name }} {{ record.contact.orders.size }} ==> Ada Byron Manager 1
        {% assign tea = record.items.first %}{{ tea.unit_price_incl_tax | money }} {{ tea.deposit_payment_mode }} {{ tea.pricing.on_sale? }} ==> $4.40 all false
        {% assign p = record.payments.first %}{{ p.description }} {{ p.amount_tendered | money }} {{ p.change_given | money }} ==> Cash $20 $1.30
        {{ record.register_shift.user.name }} {{ record.payments.first.order.item_count | number }} ==> Manager 3
    ");
}

#[test]
fn a_records_values_reach_an_action_through_its_parameters() {
    let mut till = shop();
    let tea = till.product("TEA").sc_id;
    till.put(
        "Product2",
        &tea,
        json!({"s_c__Quantity__c": 3, "s_c__Price__c": 3.25}),
    );
    let mut press = |action: &str, params: &str, record: &Value| {
        let reply = till.send(json!({"action": action, "params": params, "record": record}));
        assert_eq!(reply["ok"], true, "{}", reply["error"]);
        reply["cart"]["items"][0].clone()
    };
    let lines = "product_id={{ record.id }}\nquantity={{ record.s_c__Quantity__c }}\nunit_price={{ record.s_c__Price__c }}";
    let item = press("cart:add_product", lines, &json!(tea));
    assert_eq!(item["total"], "9.75");
    let swap = "cart_item_sc_id={{ record.id }};product_id={% query 'Product2' as p, productcode: 'jam' %}{{ p.first.sfid }}";
    assert_eq!(
        press("cart:item:update", swap, &item["sc_id"])["product_code"],
        "JAM"
    );

    let order = till.pay("cash")["order_sc_id"].take();
    let button =
        "<button onclick=\"scAction('print:receipt', { order_sc_id: '{{ record.id }}' })\">";
    let reply = till.send(json!({"render": button, "as": "html", "record": order}));
    let shown = reply["output"]
        .as_str()
        .unwrap()
        .replace("\\u002D", "-")
        .replace("\\u002d", "-");
    assert_eq!(
        shown,
        button.replace("{{ record.id }}", order.as_str().unwrap())
    );
}

fn structured(till: &mut Till, record: &str) -> Value {
    let outputs = ["text", "html"].map(|markup| {
        let liquid = "<script type=\"application/ld+json\">{{ record | structured_data }}</script>";
        let reply = till.send(json!({"render": liquid, "as": markup, "record": record}));
        let output = reply["output"]
            .as_str()
            .unwrap_or_else(|| panic!("{reply}"));
        assert_eq!(output.matches('<').count(), 2, "{output}");
        serde_json::from_str::<Value>(output.split(['<', '>']).nth(2).unwrap()).unwrap()
    });
    assert_eq!(outputs[0], outputs[1]);
    outputs[0].clone()
}

#[test]
fn structured_data_describes_a_product_a_group_and_an_order() {
    let mut till = shop();
    let (tea, jam) = (till.product("TEA").sc_id, till.product("JAM").sc_id);
    let product = structured(&mut till, &tea);
    assert_eq!(
        product,
        json!({
            "@context": "https://schema.org", "@type": "Product", "name": "Tea", "sku": "TEA", "gtin": "4006381333931",
            "offers": {
                "@type": "Offer", "priceCurrency": "USD", "price": "4.00",
                "availability": "https://schema.org/InStock", "itemCondition": "https://schema.org/NewCondition",
            },
        })
    );

    till.add("TEA;quantity=2");
    till.add("JAM");
    let id = till.pay("cash")["order_sc_id"].take();
    let order = structured(&mut till, id.as_str().unwrap());
    assert_eq!(
        [&order["@type"], &order["price"], &order["customer"]["name"]],
        ["Order", "19.80", "Ada Byron"]
    );
    assert_eq!(order["orderStatus"], "https://schema.org/OrderDelivered");
    assert_eq!(order["acceptedOffer"][0]["price"], "4.40");
    assert_eq!(
        order["acceptedOffer"][1]["itemOffered"]["name"],
        "Jam </script>"
    );

    till.put(
        "Product2",
        "hamper",
        json!({"Name": "Hamper", "ProductCode": "HAM"}),
    );
    for (variant, size) in [(&tea, "S"), (&jam, "L")] {
        till.put(
            "Product2",
            variant,
            json!({"Size__c": size, "Colour__c": "Red"}),
        );
        let link =
            json!({"s_c__Master_Product_Id__c": "hamper", "s_c__Variant_Product_Id__c": variant});
        till.put("s_c__Product_Variant__c", size, link);
    }
    let group = structured(&mut till, "hamper");
    assert_eq!(
        [&group["@type"], &group["productGroupID"]],
        ["ProductGroup", "HAM"]
    );
    assert_eq!(group["variesBy"], json!(["https://schema.org/size"]));
    let large = &group["hasVariant"][1];
    assert_eq!([&large["size"], &large["color"]], ["L", "Red"]);
    assert_eq!(
        large["offers"]["availability"],
        "https://schema.org/OutOfStock"
    );
    assert!(large.get("gtin").is_none());

    let reply = till.send(json!({"render": "{{ current_store | structured_data }}"}));
    assert_eq!(reply["error"]["code"], "template");
}
