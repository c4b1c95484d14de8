//! List, Record, Form and Grid layouts.

use serde_json::{Value, json};

use crate::till::Till;
use crate::window::words;

/// Four repair jobs, and a list of them by name. Chicago's 2 March ends at 06:00 UTC on the 3rd.
fn workshop(layout: Value) -> Till {
    let mut till = Till::with(&["TEA,Tea,4.00"]);
    for (name, status, kind, hours, created) in [
        ("Brakes", "Active", "standard", 2, "2026-03-01T15:00:00Z"),
        ("Chain", "active", "express", 10, "2026-03-03T05:59:00Z"),
        ("Axle", "Paused", "standard", 5, "2026-03-03T06:00:00Z"),
        ("Dynamo", "Done", "standard", 1, "2026-02-01T15:00:00Z"),
    ] {
        let fields = json!({"Name": name, "Status__c": status, "Type__c": kind, "Hours__c": hours, "CreatedDate": created, "Note__c": format!("about {hours} hours")});
        till.put("Job__c", &name.to_lowercase(), fields);
    }
    till.layout(
        "jobs",
        json!({"Type": "List", "Object_Name": "Job__c", "Sort": "name:asc"}),
        &["Name"],
    );
    till.layout("jobs", layout, &[]);
    till.run("nav:layout", "layout=jobs");
    till
}

fn filter(till: &mut Till, field: &str, mut stems: Value) {
    stems["Pos_Layout_Id"] = "layout-jobs".into();
    stems["Field_Name"] = field.into();
    till.configure("Pos_Layout_Filter", &format!("by-{field}"), stems);
}

#[test]
fn fields_come_by_position_under_their_labels() {
    let mut till = workshop(json!({"Display_Name": "Jobs at {{ current_store.name }}"}));
    till.layout_field("jobs", "data.Hours__c", json!({"Position": 7}));
    till.layout_field("jobs", "CreatedDate", json!({"Position": 3}));
    till.layout_field(
        "jobs",
        "Note__c",
        json!({"Position": 5, "Type": "Hidden:Searchable"}),
    );
    till.layout_field(
        "jobs",
        "Status__c",
        json!({"Position": 9, "Display_Name": "{{ record.name }} is"}),
    );
    till.assert_shows("Jobs at Harbour Stores Name Created date Hours Status");
    assert_eq!(
        till.rows()[0],
        "Axle Mar 3, 2026, 12:00 AM 5 Axle is Paused"
    );
    till.look(json!({"search": "out 10"}));
    assert_eq!(
        till.rows(),
        ["Chain Mar 2, 2026, 11:59 PM 10 Chain is active"]
    );
}

#[test]
fn the_fixed_filter_and_sort_hold_whatever_staff_choose() {
    let mut till = workshop(json!({"Filter": "status=active;type=standard"}));
    assert_eq!(till.rows(), ["Brakes"]);
    let stems = json!({"Filter": "data.status=active,paused", "Sort": "type:desc;created_date:desc|name:asc"});
    till.layout("jobs", stems, &[]);
    assert_eq!(till.rows(), ["Axle", "Brakes", "Chain"]);
    filter(&mut till, "Status__c", json!({"Type": "select"}));
    till.look(json!({"filter0": "Done"}));
    till.assert_shows("Nothing matches");
    till.look(json!({"filter0": "", "search": "a"}));
    assert_eq!(till.rows(), ["Axle", "Brakes", "Chain"]);
}

#[test]
fn a_select_offers_the_values_that_there_are_and_ignores_case() {
    let mut till = workshop(json!({}));
    filter(
        &mut till,
        "Status__c",
        json!({"Type": "select", "Initial_Values": "ACTIVE"}),
    );
    till.assert_shows("Status All Active Done Paused Name");
    assert_eq!(till.rows(), ["Brakes", "Chain"]);
    till.look(json!({"filter0": ""}));
    assert_eq!(till.rows().len(), 4);
}

#[test]
fn a_multiselect_matches_any_ticked_value() {
    let mut till = workshop(json!({}));
    let stems = json!({"Type": "multiselect", "Label": "Stage", "Options": "done:Finished;paused:On hold", "Initial_Values": "done;paused"});
    filter(&mut till, "Status__c", stems);
    till.assert_shows("Stage Finished On hold");
    assert_eq!(till.rows(), ["Axle", "Dynamo"]);
    till.look(json!({"filter0": "done"}));
    assert_eq!(till.rows(), ["Dynamo"]);
}

#[test]
fn either_bound_of_a_range_may_be_blank_and_the_end_day_counts() {
    let mut till = workshop(json!({}));
    filter(
        &mut till,
        "Hours__c",
        json!({"Type": "number_range", "Position": 1, "Initial_Values": "2;"}),
    );
    filter(
        &mut till,
        "CreatedDate",
        json!({"Type": "date_range", "Position": 2}),
    );
    assert_eq!(till.rows(), ["Axle", "Brakes", "Chain"]);
    till.look(json!({"filter0_from": "", "filter0_to": "5"}));
    assert_eq!(till.rows(), ["Axle", "Brakes", "Dynamo"]);
    till.look(json!({"filter0_to": "x", "filter1_from": "2026-03-01", "filter1_to": "2026-03-02"}));
    assert_eq!(till.rows(), ["Brakes", "Chain"]);
}

#[test]
fn a_hidden_filter_applies_unseen_and_cannot_be_changed() {
    let mut till = workshop(json!({}));
    filter(
        &mut till,
        "Status__c",
        json!({"Type": "hidden", "Initial_Values": "active;done"}),
    );
    filter(
        &mut till,
        "Type__c",
        json!({"Type": "select", "Hidden": true, "Initial_Values": "standard"}),
    );
    till.look(json!({"filter0": "", "filter1": ""}));
    assert!(!till.html().contains("filter0"));
    assert_eq!(till.rows(), ["Brakes", "Dynamo"]);
}

#[test]
fn a_layout_cannot_show_or_filter_by_a_secret() {
    let mut till = Till::with(&[]);
    till.configure(
        "Outlet",
        "other",
        json!({"Name": "Other", "Register_Code": "a-secret-of-twenty-letters"}),
    );
    till.layout(
        "jobs",
        json!({"Object_Name": "s_c__Outlet__c"}),
        &["s_c__Register_Code__c"],
    );
    till.run("nav:layout", "layout=jobs");
    assert!(!till.html().contains("a-secret"));
    filter(
        &mut till,
        "s_c__Register_Code__c",
        json!({"Type": "select"}),
    );
    assert!(words(&till.html()).contains("cannot filter or sort by"));
}

#[test]
fn a_long_list_comes_a_page_at_a_time() {
    let products: Vec<_> = (100..220).map(|n| format!("P{n},Peg {n},1.00")).collect();
    let mut till = Till::with(&products.iter().map(String::as_str).collect::<Vec<_>>());
    till.run("nav:products", "");
    assert_eq!(till.rows().len(), 48);
    till.look(json!({"pages": "2"}));
    assert!(till.rows()[95].starts_with("Peg 195"));
    till.look(json!({"search": "peg"}));
    assert_eq!(till.rows().len(), 48);
    till.look(json!({"pages": "3"}));
    assert_eq!(till.rows().len(), 120);
    assert!(!till.html().contains("data-more"));
}

#[test]
fn field_views_show_an_image_a_price_and_a_related_record() {
    let mut till = Till::demo();
    till.put("Product2", "product-sku123", json!({"On_Sale__c": true}));
    till.view("image", r#"{% if record.image %}<img src="{{ record.image.small_url }}" alt="{{ record.name }}" />{% endif %}"#);
    till.view("price", r#"{{ record.pricing.price | money }}{% if record.data.on_sale %}<span class="badge">Sale</span>{% endif %}"#);
    till.layout(
        "shelf",
        json!({"Type": "Grid", "Object_Name": "Product2", "Filter": "productcode=SKU123"}),
        &[],
    );
    till.layout_field("shelf", "Name", json!({"Pos_View_Id": "view-image"}));
    till.layout_field("shelf", "Id", json!({"Pos_View_Id": "view-price"}));
    till.configure(
        "Media",
        "mug",
        json!({"Url": "https://pictures.example/mug.png", "File_Type": "image"}),
    );
    till.configure(
        "Product_Media",
        "mug-link",
        json!({"Product_Id": "product-sku123", "Media_Id": "mug"}),
    );
    till.run("nav:layout", "layout=shelf");
    let price = till.add("SKU123")["items"][0]["unit_price"].take();
    till.assert_shows(&format!(
        "${} Sale",
        price.as_str().unwrap().trim_end_matches(".00")
    ));
    assert!(till.html().contains(r#"alt="Enamel Camp Mug""#));

    till.put(
        "Account",
        "club",
        json!({"Name": "Club", "Tier__c": "Gold"}),
    );
    till.put("Contact", "contact-ada", json!({"AccountId": "club"}));
    till.layout(
        "contact_record",
        json!({}),
        &["account.data.tier__c", "AccountId"],
    );
    till.run("nav:customers:record", "customer_id=contact-ada");
    till.assert_shows("Tier Gold Account id Club");
}

#[test]
fn a_card_opens_its_record_and_the_grid_stays_as_it_was() {
    let mut till = workshop(json!({"Type": "Grid", "Record_Pos_Action_Item_Id": "open"}));
    let stems = json!({"Action": "open:layout", "Params": "layout=my_record_layout;record_id={{ record.id }}"});
    till.configure("Pos_Action_Item", "open", stems);
    till.layout(
        "my_record_layout",
        json!({"Type": "Record", "Object_Name": "Job__c"}),
        &["Note__c"],
    );
    till.look(json!({"search": "chain"}));
    assert!(
        till.html()
            .contains(r#"data-action-item="open" data-record="chain""#)
    );
    till.press("open", Some("chain"));
    till.assert_shows("Note about 10 hours");
    till.run("close", "");
    assert_eq!(till.html().matches("record-card").count(), 1);
}

#[test]
fn a_layouts_view_draws_each_card_of_a_grid_and_the_whole_of_a_list() {
    let mut till = workshop(json!({"Type": "Grid"}));
    till.view(
        "own",
        "[{{ record.name }}{{ records | map: 'name' | join: '+' }}]",
    );
    till.layout("jobs", json!({"Pos_View_Id": "view-own"}), &[]);
    till.assert_shows("[Axle] [Brakes] [Chain] [Dynamo]");
    till.layout("jobs", json!({"Type": "List"}), &[]);
    till.assert_shows("[Axle+Brakes+Chain+Dynamo]");
}

#[test]
fn a_view_on_a_built_in_layout_keeps_its_search_filters_and_buttons() {
    let mut till = Till::demo();
    till.view(
        "names",
        "{% for one in records %}({{ one.name }}){% endfor %}",
    );
    till.layout("customer_list", json!({"Pos_View_Id": "view-names"}), &[]);
    till.run("nav:customers", "");
    till.look(json!({"search": "ada"}));
    till.assert_shows("Customers (Ada Whitlock) New customer");
}

#[test]
fn every_system_identifier_places_its_layout_in_snake_case_or_with_a_warning() {
    for (identifier, action, params) in [
        ("contact_list", "nav:customers", ""),
        ("customer_list", "nav:customers", ""),
        (
            "contact_record",
            "nav:customers:record",
            "customer_id=contact-ada",
        ),
        (
            "customer_record",
            "nav:customers:record",
            "customer_id=contact-ada",
        ),
        ("customer_form", "nav:customers:create", ""),
        ("cart_contact_list", "screen:open", "name=cart_customers"),
        (
            "cart_contact_record",
            "open:layout",
            "layout=cart_contact_record;record_id=contact-ada",
        ),
        ("cart_list", "nav:carts", ""),
        ("cart_record", "nav:carts:record", "cart_id=<cart_sc_id>"),
        ("order_list", "nav:orders", ""),
        (
            "order_record",
            "nav:orders:record",
            "order_id=<order_sc_id>",
        ),
        ("product_list", "nav:products", ""),
        (
            "product_record",
            "nav:products:record",
            "product_id=product-sku123",
        ),
        ("end_shift_form", "nav:session_end", ""),
        ("delivery_address", "screen:open", "name=cart_fulfillment"),
        ("delivery_rates", "screen:open", "name=cart_fulfillment"),
    ] {
        let mut till = Till::demo();
        till.add("SKU123");
        till.pay("cash");
        till.add("SKU123");
        till.run("cart:park", "");
        till.add("SKU123");
        till.view("ours", "Our own screen");
        let old = identifier.replace('_', "-");
        let mut stems = json!({"Pos_View_Id": "view-ours"});
        if identifier.ends_with("form") || identifier.starts_with("delivery") {
            // These add to a screen, so there is no built-in layout to take an object from.
            let is_form = identifier.ends_with("form");
            stems["Type"] = if is_form { "Form" } else { "Record" }.into();
            stems["Object_Name"] = if is_form { "Contact" } else { "Cart" }.into();
        }
        till.layout(&old, stems, &[]);
        till.run(action, params);
        let warning =
            format!("Using deprecated identifier '{old}'. Please use '{identifier}' instead.");
        assert_eq!(till.paint()["warnings"], json!([warning]));
        till.look(json!({"type": "delivery"}));
        till.assert_shows("Our own screen");

        till.configure(
            "Pos_Layout",
            &format!("layout-{old}"),
            json!({"Identifier": identifier}),
        );
        till.assert_shows("Our own screen");
    }
}

#[test]
fn the_three_action_items_are_buttons_and_rows() {
    let slots = json!({"Primary_Pos_Action_Item_Id": "first", "Secondary_Pos_Action_Item_Id": "second", "Record_Pos_Action_Item_Id": "add"});
    let mut till = workshop(slots);
    till.configure(
        "Pos_Action_Item",
        "first",
        json!({"Display_Name": "{{ 2 | plus: 2 }} open", "Action": "nav:home"}),
    );
    till.configure(
        "Pos_Action_Item",
        "second",
        json!({"Name": "Help", "Action": "nav:home"}),
    );
    let params = "product_id={{ record.id }}\nquantity={{ record.s_c__Quantity__c }}\nunit_price={{ record.s_c__Price__c }}";
    till.configure(
        "Pos_Action_Item",
        "add",
        json!({"Action": "cart:add_product", "Params": params}),
    );
    till.assert_shows("Help Jobs Name Open Axle Brakes Chain Dynamo 4 open");

    let tea = till.product("TEA").sc_id;
    till.put(
        "Product2",
        &tea,
        json!({"s_c__Quantity__c": 3, "s_c__Price__c": 2.5}),
    );
    assert_eq!(till.press("add", Some(&tea))["cart"]["total"], "7.50");
}

#[test]
fn a_form_saves_its_record_through_its_primary_item() {
    let mut till = workshop(json!({}));
    till.layout(
        "job",
        json!({"Type": "Form", "Object_Name": "Job__c", "Primary_Pos_Action_Item_Id": "save"}),
        &["Name", "Hours__c"],
    );
    till.configure(
        "Pos_Action_Item",
        "save",
        json!({"Name": "Keep", "Action": "record:save"}),
    );
    till.run("open:layout", "layout=job;record_id=axle");
    let html = till.html();
    assert!(
        html.contains(r#"name="hours__c""#) && html.contains(r#"value="5""#),
        "{html}"
    );
    let params = json!({"object_name": "job__c", "s_c__sc_id__c": "axle", "name": "Rear axle"});
    till.send(json!({"action_item": "save", "record": "axle", "params": params}));
    till.run("close", "");
    assert_eq!(till.rows(), ["Brakes", "Chain", "Dynamo", "Rear axle"]);
}

#[test]
fn the_customer_form_takes_the_fields_that_its_layout_adds_and_no_others() {
    let mut till = Till::with(&[]);
    assert_eq!(
        till.refusal("customer:save", "lastname=Vance;shoe_size__c=9"),
        "invalid_param"
    );
    let stems = json!({"Object_API_Name": "Contact", "Field_API_Name": "Shoe_Size__c", "Access_Level": "read_write", "Data_Type": "double"});
    till.configure("Custom_Data_Mapping", "size", stems);
    till.layout(
        "customer_form",
        json!({"Type": "Form", "Object_Name": "Contact"}),
        &["Email", "data.shoe_size__c"],
    );
    till.run("nav:customers:create", "");
    till.assert_shows("Email Phone Shoe size Save customer");
    assert_eq!(
        till.refusal("customer:save", "lastname=Vance;shoe_size__c=big"),
        "invalid_param"
    );
    till.run("customer:save", "lastname=Vance;shoe_size__c=9.5");
    let saved = till.records("contact").pop().unwrap();
    assert_eq!(saved.fields["shoe_size__c"].to_string(), "9.5");
}

#[test]
fn the_end_of_shift_form_takes_its_layouts_fields_but_never_the_shifts_own() {
    let mut till = Till::with(&[]);
    let fields = ["Weather__c", "s_c__Start_Balance__c"];
    till.layout(
        "end_shift_form",
        json!({"Type": "Form", "Object_Name": "Shift"}),
        &fields,
    );
    till.run("nav:session_end", "");
    till.assert_shows("Weather Close shift");
    assert_eq!(
        till.refusal("shift:close", "counted_cash=90;s_c__start_balance__c=90"),
        "invalid_param"
    );
    till.run("shift:close", "counted_cash=100;weather__c=Rain");
    assert_eq!(
        till.records("s_c__register_shift__c")[0].text("weather__c"),
        Some("Rain")
    );
}

#[test]
fn an_order_shows_its_lines_payments_and_balance() {
    let mut till = Till::with(&["TEA,Tea,4.00"]);
    till.run("customer:save", "lastname=Vance;add_to_cart=true");
    till.add("TEA;quantity=5;pay_now=25%");
    till.pay("cash");
    till.run("nav:orders", "");
    assert!(till.rows()[0].ends_with("Vance Owes $15.00 $20.00"));
    till.run("nav:orders:record", "order_id=<order_sc_id>");
    till.assert_shows(
        "5 × Tea TEA $20.00 Subtotal $20.00 Total $20.00 Cash Mar 10 $5.00 Balance $15.00",
    );
    till.assert_shows("Print receipt Email receipt Return Pay by link Pay balance");
    till.run("nav:customers:record", "customer_id=<contact_sc_id>");
    till.assert_shows("Orders 1 Spent $20.00 Owing $15.00");
}
