//! A store's own views: their frames, their `action` tags, their faults, and style blocks.

use serde_json::json;

use crate::till::Till;
use crate::window::words;

const ADD_TEA: &str = "{% action 'cart:add_product', product_code: 'TEA' %}";

fn shop() -> Till {
    Till::with(&["TEA,Tea,4.00"])
}

fn total(till: &mut Till) -> String {
    till.render("{{ current_cart.total | money }}")
}

#[test]
fn scripts_handlers_and_style_sheets_get_a_frame_and_plain_markup_does_not() {
    let mut till = shop();
    till.view("own", "");
    till.run("nav:view", "view=own");
    for markup in [
        "<SCRIPT>go()</SCRIPT>",
        "<b\nonClick='go()'>x</b>",
        "<i title='>'onclick=go()>",
        "<style>b{}</style>",
    ] {
        till.view("own", markup);
        assert!(till.frame().ends_with(markup));
        assert!(!till.html().contains(markup));
    }
    let plain = "1 < 2 once <b title=\"a onclick=b\">on sale</b>";
    till.view("own", plain);
    assert!(till.html().contains(plain));
}

#[test]
fn a_frame_outlasts_its_own_scripts_actions_until_it_asks_to_be_drawn_again() {
    let mut till = shop();
    till.view(
        "own",
        "<script>show({{ current_cart.item_count }})</script>",
    );
    till.run("nav:view", "view=own");
    till.paint();
    let add = json!({"action": "cart:scan", "params": {"code": "TEA"}, "from_script": true});
    assert_eq!(till.respond(add)["paint"]["layers"][1]["html"], json!(null));
    let refresh = json!({"action": "view:refresh", "from_script": true});
    assert!(till.respond(refresh)["paint"]["layers"][1]["html"].is_string());
    assert!(till.frame().contains("show(1)"));
}

#[test]
fn the_action_tag_runs_once_each_time_that_its_view_opens() {
    let mut till = shop();
    till.view("own", ADD_TEA);
    assert_eq!(till.run("nav:view", "view=own")["cart"]["total"], "4.00");
    till.look(json!({"search": "x"}));
    till.run("modal:open:alert", "alert=Hello");
    till.run("close", "");
    till.run("view:refresh", "");
    assert_eq!(total(&mut till), "$4");
    till.run("modal:open:view", "view_identifier=own");
    assert_eq!(total(&mut till), "$8");
}

#[test]
fn the_action_tag_never_runs_from_a_row_a_render_or_a_view_that_fails() {
    let mut till = shop();
    till.view("own", ADD_TEA);
    till.view("broken", &format!("{ADD_TEA}{{{{ 1 | divided_by: 0 }}}}"));
    till.layout("list", json!({"Object_Name": "Product2"}), &[]);
    till.layout_field("list", "Name", json!({"Pos_View_Id": "view-own"}));
    till.layout(
        "grid",
        json!({"Type": "Grid", "Object_Name": "Product2", "Pos_View_Id": "view-own"}),
        &[],
    );
    for (action, params) in [
        ("nav:layout", "layout=list"),
        ("nav:layout", "layout=grid"),
        ("nav:view", "view=broken"),
    ] {
        till.run(action, params);
        till.paint();
    }
    till.render("{% render 'own' %}");
    assert_eq!(total(&mut till), "$0");
}

#[test]
fn the_action_tag_has_the_users_rights_and_no_approval_that_opened_its_view() {
    let mut till = shop();
    till.view("own", "{% action 'cart:void' %}");
    till.sign_in_cashier();
    till.add("TEA");
    let reply = till.run("nav:view", "view=own;approver=Manager;approver_pin=2468");
    assert_eq!(reply["cart"]["total"], "4.00");
    assert!(till.paint()["notice"].as_str().unwrap().contains("manager"));
    assert_eq!(
        till.tap("nav:view", "view=own")["modals"],
        json!(["approval"])
    );
    till.tap("session:approve", "approver=Manager;approver_pin=2468");
    assert_eq!(total(&mut till), "$0");
}

#[test]
fn a_stores_own_home_screen_still_takes_scans() {
    let mut till = shop();
    till.view("home", "<script>draw()</script>");
    assert!(till.html().contains(r#"data-scan="cart:scan""#));
}

#[test]
fn views_that_open_each_other_are_stopped() {
    let mut till = shop();
    till.view("own", "{% action 'nav:view', view: 'own' %}");
    till.run("nav:view", "view=own");
    assert!(
        till.paint()["notice"]
            .as_str()
            .unwrap()
            .contains("keep opening")
    );
    assert_eq!(till.run("nav:home", "")["screen"], "home");
}

#[test]
fn a_broken_or_runaway_screen_names_its_fault_and_the_sale_goes_on() {
    let mut till = shop();
    till.view("shell/cart", "<p>\n{% if %}");
    till.view("parts/keypad", "\n\n{{ 1 | divided_by: 0 }}");
    till.view(
        "sale_complete",
        "{% action 'lock' %}{% render 'sale_complete' %}",
    );
    till.add("TEA");
    assert!(words(&till.region("cart")).contains("Total $4.00"));
    assert!(till.region("faults").contains("shell/cart, line 2: "));
    till.run("checkout:start", "");
    assert!(till.html().contains("data-press"));
    assert!(
        till.region("faults")
            .contains("parts/keypad, line 3: divided_by: divided by zero")
    );
    assert_eq!(till.pay("cash;amount=5")["change"], "1.00");
    assert!(words(&till.html()).contains("Change $1.00"));
    assert!(
        till.region("faults")
            .contains("sale_complete, line 1: nested more than 64 deep")
    );
}

#[test]
fn a_broken_layout_falls_back_to_the_built_in_one_or_to_its_plain_fields() {
    let mut till = shop();
    till.view("broken", "{% endfor %}");
    till.layout("product_list", json!({"Pos_View_Id": "view-broken"}), &[]);
    till.layout(
        "shelf",
        json!({"Object_Name": "Product2", "Pos_View_Id": "view-broken"}),
        &["ProductCode"],
    );
    for (layout, shown) in [
        ("product_list", "Tea TEA $4.00"),
        ("shelf", "Product code TEA"),
    ] {
        till.run("nav:layout", &format!("layout={layout}"));
        assert!(words(&till.html()).contains(shown), "{}", till.html());
        assert!(till.region("faults").contains("broken, line 1: "));
    }
    till.run("nav:view", "view=broken");
    assert!(words(&till.html()).contains("This cannot be shown broken, line 1: "));
    till.run("close", "");
    assert_eq!(till.region("faults"), "");
}

#[test]
fn a_view_is_found_by_its_dash_case_identifier_with_one_warning() {
    let mut till = shop();
    till.view("modal-view", "Found");
    till.run("modal:open", "view_identifier=modal_view");
    let warning = "Using deprecated identifier 'modal-view'. Please use 'modal_view' instead.";
    assert_eq!(till.paint()["warnings"], json!([warning]));
    assert_eq!(till.paint()["warnings"], json!([]));
    till.assert_shows("Found");
}

#[test]
fn only_active_global_style_blocks_for_the_till_apply() {
    let mut till = shop();
    for (content, active, global, channels) in [
        ("a{}", true, true, "web;POS"),
        ("b{}", false, true, "pos"),
        ("i{}", true, false, "pos"),
        ("p{}", true, true, "web"),
    ] {
        let stems =
            json!({"Content": content, "Active": active, "Global": global, "Channels": channels});
        till.configure("Style_Block", &content[..1], stems);
    }
    assert_eq!(till.paint()["styles"], "a{}\n");
}
