use serde_json::{Value, json};

use crate::till::Till;

fn map(till: &mut Till, object: &str, field: &str, access: &str) {
    let stems = json!({"Object_API_Name": object, "Field_API_Name": field, "Access_Level": access});
    till.configure("Custom_Data_Mapping", &format!("{object}.{field}"), stems);
}

/// A till whose sale is Ada's, and whose controllers may write her `Log__c`.
fn shop() -> Till {
    let mut till = Till::with(&["TEA,Tea,4.00"]);
    map(&mut till, "Contact", "Log__c", "read_write");
    till.run("customer:save", "lastname=Ada;add_to_cart=true");
    till
}

fn logging(word: &str) -> String {
    format!(
        "assign log = current_customer.data.log__c | append: '{word} '\n\
         update current_customer, field: 'Log__c', value: log"
    )
}

fn control(till: &mut Till, name: &str, before: &str) {
    let (first, last) = (logging(&format!("{name}<")), logging(&format!(">{name}")));
    let source =
        format!("{{% liquid\nbefore\n{first}\n{before}\nendbefore\nafter\n{last}\nendafter %}}");
    till.resource(&format!("controllers/{name}.liquid"), &source);
}

fn log(till: &mut Till) -> String {
    till.render("{{ current_customer.data.log__c | squish | remove: ' ' }}")
}

fn notice(till: &mut Till) -> Value {
    till.paint()["notice"].take()
}

#[test]
fn the_theme_runs_around_the_pages_own_and_updates_once_for_each_opening() {
    let mut till = shop();
    control(
        &mut till,
        "theme",
        "params a: 1\nparams b: 2\nvariables x: 'theme'",
    );
    control(
        &mut till,
        "own",
        "params c: current_request.params.a\nvariables y: x, z: current_request.params.c",
    );
    till.view(
        "own",
        "{{ x }} {{ y }} {{ z }} {{ params.b }} {{ current_request.params.given }} {{ log }}.",
    );
    till.run("modal:open:view", "view_identifier=own;given=g");
    till.assert_shows("theme theme 1 2 g .");
    till.run("view:refresh", "");
    till.paint();
    assert_eq!(log(&mut till), "theme<own<>own>theme");
    till.run("close", "");
    till.run("nav:checkout", "");
    assert_eq!(log(&mut till), "theme<own<>own>theme");
}

#[test]
fn an_updated_value_can_be_used_on_the_next_line() {
    let mut till = shop();
    control(
        &mut till,
        "own",
        "if current_customer.data.log__c contains 'own<'\nredirect to: '/orders'\nendif",
    );
    till.open("");
    assert_eq!(till.stack(), ["home", "orders"]);
}

#[test]
fn a_response_stands_in_for_the_view_and_the_next_controller() {
    let mut till = shop();
    control(
        &mut till,
        "theme",
        "respond body: '<b>Closed', notice: 'Sorry'\nparams never: 1",
    );
    control(&mut till, "own", "");
    till.open("View{% action 'cart:add_product', product_code: 'TEA' %}");
    assert_eq!(notice(&mut till), "Sorry");
    assert!(till.html().contains("&lt;b&gt;Closed") && till.html().contains("page-header"));
    assert_eq!(log(&mut till), "theme<>theme");
    assert_eq!(till.render("{{ current_cart.item_count }}"), "0");

    control(
        &mut till,
        "theme",
        "respond body: 'Bare', layout: false, alert: 'Look'",
    );
    till.run("nav:products", "");
    assert_eq!(till.stack(), ["home", "products", "alert"]);
    till.run("close", "");
    assert_eq!(till.text(), "Bare Close");
}

#[test]
fn a_redirect_replaces_the_page_with_a_view_a_layout_or_a_screen() {
    let mut till = shop();
    till.view("other", "{{ given }}");
    till.view("own", "");
    for (to, stack) in [
        ("view:other", &["home", "view:other"][..]),
        ("layout:order_list", &["home", "orders"]),
        ("/products", &["home", "products"]),
        ("parked_carts", &["home", "parked_carts"]),
        ("/", &["home"]),
    ] {
        control(
            &mut till,
            "own",
            &format!("redirect to: '{to}', notice: 'Moved'"),
        );
        till.run("nav:view", "view=own");
        assert_eq!(notice(&mut till), "Moved");
        assert_eq!(till.stack(), stack);
        till.run("close", "");
    }
    assert_eq!(log(&mut till), "own<>own".repeat(5));

    control(&mut till, "own", "redirect to: 'view:other'");
    till.run("modal:open:view", "view_identifier=own;given=Kept");
    assert_eq!(till.stack(), ["home", "view:other"]);
    assert_eq!((till.layer(), till.text()), (json!("modal"), "Kept".into()));
}

#[test]
fn a_redirect_loop_or_a_missing_target_leaves_the_till_at_home_with_the_cause() {
    let mut till = shop();
    till.view("other", "");
    control(&mut till, "own", "redirect to: 'view:other'");
    control(&mut till, "other", "redirect to: 'view:own'");
    till.open("");
    let cause =
        "These redirects have no end, so they were stopped: view:own → view:other → view:own.";
    assert_eq!(notice(&mut till), cause);
    assert_eq!(till.stack(), ["home"]);

    control(&mut till, "own", "redirect to: 'view:gone'");
    till.open("");
    assert_eq!(notice(&mut till), "This till has no view “gone”.");
    let findings = till.terminal().check(&[]).unwrap();
    assert_eq!(
        findings[0].message,
        "There is no “view:gone” to redirect to."
    );
}

#[test]
fn update_takes_only_mapped_writable_custom_fields() {
    let mut till = shop();
    map(&mut till, "Contact", "Tier__c", "read");
    map(&mut till, "Contact", "LastName", "read_write");
    for field in ["tier__c", "unmapped__c", "lastname"] {
        control(
            &mut till,
            "own",
            &format!("update current_customer, field: '{field}', value: 'x'"),
        );
        till.open("");
        let cause = format!(
            "controllers/own.liquid, line 5: update: '{field}' is not a custom field of contact with a read_write mapping"
        );
        assert_eq!(notice(&mut till), cause);
    }
    assert_eq!(
        till.render("{{ current_customer.name }}{{ current_customer.data.log__c }}"),
        "Ada"
    );
}

#[test]
fn update_has_the_rights_of_whoever_is_signed_in() {
    let mut till = shop();
    map(&mut till, "Product2", "Note__c", "read_write");
    map(&mut till, "s_c__Register_Shift__c", "Note__c", "read_write");
    till.view("own", "");
    let open = format!("view=own;record_id={}", till.product("TEA").sc_id);
    till.sign_in_cashier();
    control(
        &mut till,
        "own",
        "update record, field: 'note__c', value: 'Seen'",
    );
    till.tap("nav:view", &open);
    assert_eq!(till.stack(), ["home", "view:own", "approval"]);
    assert_eq!(till.product("TEA").text("note__c"), None);
    till.tap("session:approve", "approver=Manager;approver_pin=2468");
    assert_eq!(till.product("TEA").text("note__c"), Some("Seen"));
    assert_eq!(log(&mut till), "own<>own");

    till.sign_in_manager();
    control(
        &mut till,
        "own",
        "update current_shift, field: 'note__c', value: 'Seen'",
    );
    till.open("");
    assert_eq!(
        notice(&mut till),
        "Shifts cannot be saved or deleted directly."
    );
}

#[test]
fn a_broken_theme_controller_leaves_the_built_in_screens_working() {
    let mut till = shop();
    till.resource(
        "controllers/theme.liquid",
        "{% before %}{{ 1 | divided_by: 0 }}{% endbefore %}",
    );
    till.run("nav:products", "");
    assert!(till.html().contains("Tea"));
    assert!(
        till.region("faults")
            .contains("controllers/theme.liquid, line 1")
    );
    till.add("TEA");
    assert_eq!(till.pay("cash")["total"], "4.00");
}

#[test]
fn a_controllers_tags_are_refused_out_of_place() {
    let mut till = shop();
    for (source, cause) in [
        (
            "{% params a: 1 %}",
            "'params' belongs in a controller's 'before' block",
        ),
        (
            "{% after %}{% redirect to: '/' %}{% endafter %}",
            "'redirect' belongs in a controller's 'before' block",
        ),
        (
            "{% update a, field: 'b', value: 1 %}",
            "'update' belongs in a controller's 'before' or 'after' block",
        ),
        (
            "{% before %}{% respond notice: 'a' %}{% endbefore %}",
            "'respond' needs 'body'",
        ),
        (
            "{% before %}{% redirect to: '/', code: 1 %}{% endbefore %}",
            "'redirect' has no option 'code'",
        ),
        (
            "{% before %}{% after %}",
            "'before' and 'after' cannot hold each other",
        ),
        (
            "{% before %}{% endbefore %}",
            "'before' and 'after' belong in a controller",
        ),
    ] {
        let error = till.render_error(source);
        assert!(error.ends_with(cause), "{source}: {error}");
    }
}
