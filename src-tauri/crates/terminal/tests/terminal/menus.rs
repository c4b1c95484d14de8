//! Action groups in their places, and the worked example.

use serde_json::{Value, json};

use crate::till::Till;
use crate::window::words;

fn item(till: &mut Till, group: &str, name: &str, mut stems: Value) {
    stems["Name"] = name.into();
    stems["Parent_Pos_Action_Group_Id"] = group.into();
    till.configure("Pos_Action_Item", &name.to_lowercase(), stems);
}

#[test]
fn the_built_in_sidebar_takes_a_stores_item_at_its_position() {
    let mut till = Till::demo();
    item(
        &mut till,
        "tw-main_menu",
        "Repairs",
        json!({"Action": "nav:home", "Position": 15}),
    );
    let expected =
        "Sell Repairs Orders Customers Products Pickups Parked Shift Office Settings Lock";
    assert_eq!(words(&till.region("sidebar")), expected);
}

#[test]
fn every_system_identifier_places_its_group() {
    for (identifier, place) in [
        ("home", "page"),
        ("main_menu", "sidebar"),
        ("sidebar_main_menu", "sidebar"),
        ("sidebar-main-menu", "sidebar"),
        ("sidebar_fixed_menu", "sidebar"),
        ("topbar_main_menu", "status"),
        ("cart_menu", "cart menu"),
        ("session_actions", "session"),
        ("session-start-actions", "sign-in"),
    ] {
        let mut till = Till::with(&[]);
        till.configure(
            "Pos_Action_Group",
            "ours",
            json!({"Identifier": identifier}),
        );
        item(
            &mut till,
            "ours",
            "Second",
            json!({"Action": "lock", "Position": 2}),
        );
        item(
            &mut till,
            "ours",
            "First",
            json!({"Action": "lock", "Position": 1}),
        );
        match place {
            "cart menu" => till.run("screen:open", "name=cart_menu"),
            "session" => till.run("modal:open:group", "group=session_actions"),
            "sign-in" => till.run("lock", ""),
            _ => Value::Null,
        };
        let shown = match place {
            "sidebar" | "status" => words(&till.region(place)),
            _ => till.text(),
        };
        assert!(shown.contains("First Second"), "{identifier}: {shown}");
    }
}

#[test]
fn a_tile_has_its_place_icon_and_a_colour_that_can_be_read() {
    let mut till = Till::with(&[]);
    till.configure(
        "Pos_Action_Group",
        "home",
        json!({"Identifier": "home", "Type": "Grid", "Columns": 4}),
    );
    item(
        &mut till,
        "home",
        "Pale",
        json!({"Action": "lock", "Row": 0, "Column": 2, "Icon": "plus_circle", "Color": "#fe9"}),
    );
    item(
        &mut till,
        "home",
        "Dark",
        json!({"Action": "lock", "Page": 2, "Icon": "cog", "Color": "#123456"}),
    );
    item(
        &mut till,
        "home",
        "Odd",
        json!({"Action": "lock", "Column": 9, "Color": "red; display: none"}),
    );
    let html = till.html();
    for expected in [
        r#"data-icon="circle-plus""#,
        "grid-area: 1 / 2; --item-color: #ffee99; --item-ink: #000000",
        "--item-color: #123456; --item-ink: #ffffff",
        r#"style="grid-area: auto / auto""#,
    ] {
        assert!(html.contains(expected), "{expected}: {html}");
    }
    assert_eq!(html.matches("--columns: 4").count(), 2);
}

#[test]
fn a_nested_group_opens_and_closes_once_one_of_its_items_has_run() {
    let mut till = Till::with(&["TEA,Tea,4.00"]);
    till.configure("Pos_Action_Group", "drinks", json!({"Name": "Drinks"}));
    item(
        &mut till,
        "tw-cart_menu",
        "More",
        json!({"Type": "group", "Child_Pos_Action_Group_Id": "drinks"}),
    );
    item(
        &mut till,
        "drinks",
        "Tea",
        json!({"Action": "cart:add_product", "Params": "product_code=TEA"}),
    );
    item(
        &mut till,
        "drinks",
        "Gin",
        json!({"Action": "cart:add_product", "Params": "product_code=GIN"}),
    );
    till.run("screen:open", "name=cart_menu");
    till.press("more", None);
    till.assert_shows("Drinks Tea Gin");
    assert_eq!(
        till.send(json!({"action_item": "gin"}))["modals"],
        json!(["cart_menu", "menu:drinks"])
    );
    let reply = till.press("tea", None);
    assert_eq!(
        (&reply["cart"]["total"], &reply["modals"]),
        (&json!("4.00"), &json!([]))
    );
}

#[test]
fn a_chain_hands_the_new_cart_item_to_a_modal_and_its_buttons() {
    let mut till = Till::with(&["TEA,Tea,4.00"]);
    item(
        &mut till,
        "tw-cart_menu",
        "Add",
        json!({"Action": "cart:add_product", "Params": "product_code=TEA", "Next_Pos_Action_Item_Id": "show"}),
    );
    item(
        &mut till,
        "tw-cart_menu",
        "Show",
        json!({"Action": "modal:open", "Params": "view_identifier=line;line={{ cart_item_sc_id }}"}),
    );
    item(
        &mut till,
        "tw-cart_menu",
        "Double",
        json!({"Action": "cart:item:update", "Params": "cart_item_sc_id={{ line }};quantity=2"}),
    );
    till.view("line", "{% if line == cart_item_sc_id and line == current_cart.items.first.id %}The new line{% endif %}");
    till.press("add", None);
    till.assert_shows("The new line");
    assert_eq!(till.press("double", None)["cart"]["total"], "8.00");

    till.layout(
        "line",
        json!({"Type": "Record", "Object_Name": "s_c__Cart_Item__c"}),
        &["Name", "Quantity"],
    );
    till.configure(
        "Pos_Action_Item",
        "show",
        json!({"Action": "modal:open:layout", "Params": "layout_identifier=line"}),
    );
    till.press("add", None);
    till.assert_shows("Name Tea Quantity 3");
}

#[test]
fn every_built_in_item_names_an_action_that_there_is() {
    let ui = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../ui");
    let folders =
        ["layouts", "menus"].map(|folder| std::fs::read_dir(format!("{ui}/{folder}")).unwrap());
    let mut named = Vec::new();
    for file in folders.into_iter().flatten() {
        let records: Vec<Value> =
            serde_json::from_slice(&std::fs::read(file.unwrap().path()).unwrap()).unwrap();
        named.extend(
            records
                .iter()
                .filter_map(|record| record["s_c__Action__c"].as_str().map(str::to_owned)),
        );
    }
    assert!(named.len() > 30);
    named.retain(|name| tillwright_terminal::actions().all(|action| action.name != name));
    assert_eq!(named, [""; 0]);
}

#[test]
fn the_worked_example_sells() {
    let mut till = Till::demo();
    let report = till.import(
        "example.json",
        include_str!("../../../../../examples/cafe-counter.json"),
    );
    assert!(report.rejected.is_empty(), "{report:?}");
    till.assert_shows("Coffee Breakfast deal Bakery Deli counter Cold drinks");
    till.look(json!({"menu": "/cafe-bakery-group"}));
    till.assert_shows("Country Sourdough");

    till.press("cafe-breakfast", None);
    till.press("cafe-deli", None);
    till.assert_shows("Deli counter Barrel Pickle $");
    let cart = till.press("cafe-deli-add", Some("product-del304"))["cart"].take();
    let names: Vec<_> = cart["items"]
        .as_array()
        .unwrap()
        .iter()
        .map(|item| &item["name"])
        .collect();
    assert_eq!(
        names,
        [
            "Drip Coffee, Medium",
            "Cinnamon Roll, warmed",
            "Barrel Pickle"
        ]
    );

    till.press("cafe-drinks", None);
    let drinks = till.frame();
    assert!(
        drinks.contains("Root Beer") && !drinks.contains("Drip Coffee"),
        "{drinks}"
    );
    assert!(till.paint()["styles"].as_str().unwrap().contains("#6f4e37"));
}
