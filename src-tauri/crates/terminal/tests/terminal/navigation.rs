//! Every way to move between screens, and the rules of the page stack.

use serde_json::json;

use crate::till::Till;

/// The demo store with a sale made, a cart parked, and a layout and a view of its own.
fn busy() -> Till {
    let mut till = Till::demo();
    till.add("SKU123");
    till.pay("cash");
    till.add("BAK204");
    till.run("cart:park", "");
    till.view("hello", "Hello {{ record.name }}{{ who }}");
    till.layout(
        "card",
        json!({"Type": "Record", "Object_Name": "Contact"}),
        &["Email"],
    );
    till.layout(
        "people",
        json!({"Type": "List", "Object_Name": "Contact"}),
        &["Name"],
    );
    till.run("nav:home", "");
    till
}

#[test]
fn each_action_shows_its_page_in_its_layer() {
    let mut till = busy();
    let ada = "customer_id=contact-ada";
    for (action, params, page, layer, text) in [
        ("nav:customers", "", "customers", "base", "Ada Whitlock"),
        ("nav:contacts", "", "customers", "base", "Ada Whitlock"),
        ("nav:products", "", "products", "base", "Barrel Pickle"),
        ("nav:orders", "", "orders", "base", "Walk-in Paid"),
        ("nav:carts", "", "carts", "base", "Cinnamon Roll"),
        ("nav:settings", "", "settings", "base", "Settings"),
        ("nav:session_end", "", "end_shift", "base", "shift"),
        (
            "nav:customers:record",
            ada,
            "customer",
            "base",
            "No purchases yet",
        ),
        (
            "nav:customers:create",
            "",
            "customer_form",
            "base",
            "New customer",
        ),
        (
            "nav:customers:update",
            ada,
            "customer_form",
            "base",
            "Ada Whitlock",
        ),
        (
            "nav:orders:record",
            "order_id=<order_sc_id>",
            "order",
            "base",
            "Enamel Camp Mug",
        ),
        (
            "nav:carts:record",
            "cart_id=<cart_sc_id>",
            "cart",
            "base",
            "Resume",
        ),
        (
            "nav:products:record",
            "product_id=product-cof100",
            "product",
            "base",
            "Medium COF102",
        ),
        (
            "nav:scanned",
            "code=SKU123",
            "product",
            "base",
            "Enamel Camp Mug",
        ),
        (
            "nav:layout",
            "layout=people",
            "layout:people",
            "base",
            "Linh Tran",
        ),
        ("nav:layout", "layout=order_list", "orders", "base", "Paid"),
        (
            "nav:layout",
            "layout_sc_id=layout-card;record_id=contact-ada",
            "layout:layout-card",
            "base",
            "Email ada",
        ),
        ("nav:view", "view=hello", "view:hello", "base", "Hello"),
        (
            "nav:view",
            "view_sc_id=view-hello;record_id=contact-ada;object_name=Contact",
            "view:hello",
            "base",
            "Hello Ada",
        ),
        (
            "open:customers:create",
            "",
            "customer_form",
            "standalone",
            "New customer",
        ),
        (
            "open:customers:record",
            ada,
            "customer",
            "standalone",
            "Ada Whitlock",
        ),
        (
            "open:customers:update",
            ada,
            "customer_form",
            "standalone",
            "Ada Whitlock",
        ),
        (
            "open:layout",
            "layout=card;record_id=contact-ada",
            "layout:card",
            "standalone",
            "Email ada",
        ),
        (
            "open:view",
            "view=hello;record_id=contact-ada",
            "view:hello",
            "standalone",
            "Hello Ada",
        ),
        (
            "modal:open",
            "view_identifier=hello",
            "view:hello",
            "modal",
            "Hello",
        ),
        (
            "modal:open:view",
            "view_identifier=hello;who=Sam",
            "view:hello",
            "modal",
            "Hello Sam",
        ),
        (
            "modal:open:layout",
            "layout_identifier=people",
            "layout:people",
            "modal",
            "Linh Tran",
        ),
        (
            "modal:open:alert",
            "alert=Mind the step",
            "alert",
            "modal",
            "Mind the step",
        ),
        (
            "modal:open:alert",
            "alert=hello",
            "view:hello",
            "modal",
            "Hello",
        ),
        (
            "modal:open:group",
            "group=session_actions",
            "menu:session_actions",
            "modal",
            "Switch user",
        ),
        (
            "modal:open:url",
            "url=https://help.example/a?b=1&c=2",
            "web_page",
            "modal",
            "help.example",
        ),
    ] {
        till.run(action, params);
        assert_eq!(till.stack(), ["home", page], "{action}");
        assert_eq!(till.layer(), layer, "{action}");
        assert_eq!(till.region("sidebar").is_empty(), layer == "standalone");
        till.assert_shows(text);
        till.run("close", "");
        assert_eq!(till.stack(), ["home"], "{action}");
    }
}

#[test]
fn what_does_not_exist_is_refused_and_nothing_moves() {
    let mut till = busy();
    for (action, params, code) in [
        (
            "nav:customers:record",
            "customer_id=product-sku123",
            "not_found",
        ),
        ("nav:customers:update", "", "invalid_param"),
        ("nav:orders:record", "order_id=none", "not_found"),
        ("nav:scanned", "code=none", "not_found"),
        ("nav:layout", "", "invalid_param"),
        ("nav:layout", "layout=none", "not_found"),
        (
            "open:layout",
            "layout=card;record_id=product-sku123",
            "not_found",
        ),
        (
            "open:view",
            "view=hello;record_id=contact-ada;object_name=Order",
            "not_found",
        ),
        ("nav:view", "view=approval", "not_found"),
        ("modal:open:group", "group=none", "not_found"),
        ("modal:open:url", "url=javascript:alert(1)", "invalid_param"),
        ("modal:open:url", "url=data:text/html,hi", "invalid_param"),
        ("modal:open:url", "url=file:///notes.txt", "invalid_param"),
        ("modal:open:url", "url=tauri://localhost/", "invalid_param"),
        (
            "modal:open:url",
            "url=http://tauri.localhost/",
            "invalid_param",
        ),
    ] {
        assert_eq!(till.refusal(action, params), code, "{action} {params}");
        assert_eq!(till.stack(), ["home"]);
    }
}

#[test]
fn a_list_replaces_the_stack_and_a_record_opens_over_its_list() {
    let mut till = busy();
    till.run("nav:products", "");
    till.run("nav:customers", "");
    till.look(json!({"search": "linh"}));
    till.run("nav:customers:record", "customer_id=contact-linh");
    till.run("nav:customers:record", "customer_id=contact-linh");
    assert_eq!(till.stack(), ["home", "customers", "customer"]);
    till.run("close", "");
    assert_eq!(till.rows().len(), 1);
}

#[test]
fn a_modal_holds_up_navigation_but_a_menu_gives_way() {
    let mut till = busy();
    till.run("modal:open:view", "view_identifier=hello");
    till.run("nav:orders", "");
    till.run("nav:customers:record", "customer_id=contact-ada");
    assert_eq!(till.stack(), ["home", "view:hello"]);
    till.run("modal:close", "");
    till.run("screen:open", "name=cart_menu");
    till.run("nav:orders", "");
    assert_eq!(till.stack(), ["home", "orders"]);
}

#[test]
fn close_takes_the_modal_behind_a_page_and_modal_close_only_the_topmost_modal() {
    let mut till = busy();
    till.run("nav:orders", "");
    till.run("modal:close", "");
    till.run("modal:open:alert", "alert=One");
    till.run("modal:open:view", "view_identifier=hello");
    till.run("modal:close", "");
    assert_eq!(till.stack(), ["home", "orders", "alert"]);
    till.run("open:customers:record", "customer_id=contact-ada");
    till.run("close", "");
    assert_eq!(till.stack(), ["home", "orders"]);
    till.run("close", "");
    till.run("close", "");
    assert_eq!(till.stack(), ["home"]);
}

#[test]
fn lock_closes_everything_and_nothing_opens_until_someone_signs_in() {
    let mut till = busy();
    till.run("open:view", "view=hello");
    till.run("modal:open:alert", "alert=One");
    till.run("lock", "");
    till.run("close", "");
    assert_eq!(till.stack(), ["sign_in"]);
    for (action, params) in [
        ("nav:orders", ""),
        ("open:view", "view=hello"),
        ("modal:open:group", "group=cart_menu"),
    ] {
        assert_eq!(till.refusal(action, params), "not_signed_in");
    }
}

#[test]
fn only_the_form_that_nav_opens_gives_the_sale_its_new_customer() {
    let mut till = busy();
    till.run("open:customers:create", "");
    assert!(!till.html().contains("add_to_cart"));
    till.run("close", "");
    till.run("screen:open", "name=cart_customers");
    till.run("nav:customers:create", "");
    assert!(till.html().contains("add_to_cart"));
    let reply = till.run("customer:save", "lastname=Vance;add_to_cart=true");
    assert_eq!(
        reply["cart"]["contact_sc_id"],
        reply["context"]["contact_sc_id"]
    );
    assert_eq!(till.stack(), ["home"]);
}

#[test]
fn scanning_a_receipt_among_the_orders_shows_its_order() {
    let mut till = busy();
    let receipt = till.records("order")[0]
        .text("orderreferencenumber")
        .unwrap()
        .to_owned();
    till.run("nav:orders", "");
    till.run("nav:scanned", "code=SKU123");
    till.run("nav:scanned", &format!("code={receipt}"));
    assert_eq!(till.stack(), ["home", "orders", "order"]);
    till.assert_shows(&format!("Receipt {receipt}"));
}

#[test]
fn the_cart_panel_toggles_at_home_and_opens_from_anywhere_else() {
    let mut till = Till::with(&["TEA,Tea,4.00"]);
    till.add("TEA");
    let is_open = |till: &mut Till| till.region("cart").contains("Tea");
    till.run("cart:toggle", "");
    assert!(!is_open(&mut till));
    till.run("cart:toggle", "");
    assert!(is_open(&mut till));

    till.run("nav:checkout", "");
    till.assert_shows("Amount due $4.00");
    assert_eq!(till.run("cart:toggle", "")["screen"], "home");
    assert!(is_open(&mut till));
}

#[test]
fn a_cart_that_became_an_order_is_not_resumed_and_an_alert_says_why() {
    let mut till = busy();
    till.run("cart:resume", "cart_sc_id=<cart_sc_id>");
    till.pay("cash");
    let reply = till.tap("cart:resume", "cart_sc_id=<cart_sc_id>");
    assert_eq!(reply["modals"], json!(["alert"]));
    till.assert_shows("cannot be resumed");
}
