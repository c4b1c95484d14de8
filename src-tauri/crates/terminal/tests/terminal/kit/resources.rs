//! `require`, `asset_url`, sections and snippets.

use serde_json::json;

use crate::till::Till;

const MANIFEST: &str = "resources/dist/manifest.json";

fn script(till: &mut Till) -> String {
    let html = till.render("{% require 'scripts/a.js' %}");
    String::from_utf8(till.served_from(&html, "/resources/").unwrap().1).unwrap()
}

#[test]
fn a_resource_is_required_once_unless_multiple_is_asked_for() {
    let mut till = Till::with(&[]);
    till.resource("resources/dist/files/a.svg", "<svg/>");
    till.resource("snippets/inner.liquid", "{% require 'files/a.svg' %}");
    let twice = "1{% render 'inner' %}2{% require 'files/a.svg' %}3{% require 'files/a.svg', multiple: true %}";
    assert_eq!(till.render(twice), "1<svg/>23<svg/>");
}

#[test]
fn cards_that_share_a_frame_share_their_script() {
    let mut till = Till::with(&["TEA,Tea,4.00", "JAM,Jam,5.00"]);
    till.resource("resources/dist/scripts/a.js", "");
    till.view(
        "card",
        "{% require 'scripts/a.js' %}<b>{{ record.name }}</b>",
    );
    till.layout(
        "grid",
        json!({"Type": "Grid", "Object_Name": "Product2", "Pos_View_Id": "card"}),
        &[],
    );
    till.run("nav:layout", "layout=grid");
    let frame = till.frame();
    assert_eq!(
        (frame.matches("<b>").count(), frame.matches("a.js").count()),
        (2, 1)
    );
}

#[test]
fn the_manifest_names_the_current_version_and_a_broken_one_is_passed_over() {
    let mut till = Till::with(&[]);
    till.resource("resources/dist/scripts/a.js", "plain()");
    till.resource("resources/dist/scripts/a.X1.js", "fingerprinted()");
    let before = till.render("{{ 'scripts/a.js' | asset_url }}");
    assert_eq!(script(&mut till), "plain()");
    till.resource(MANIFEST, r#"{"dist/scripts/a.js": "dist/scripts/a.X1.js"}"#);
    assert_eq!(script(&mut till), "fingerprinted()");
    assert_ne!(till.render("{{ 'scripts/a.js' | asset_url }}"), before);
    till.resource(MANIFEST, "{");
    assert_eq!(script(&mut till), "plain()");
    let findings = till.terminal().check(&[]).unwrap();
    assert!(
        findings[0]
            .to_string()
            .starts_with("error: resource resources/dist/manifest.json: It cannot be read")
    );
}

#[test]
fn a_stores_resource_replaces_a_built_in_one() {
    let mut till = Till::with(&[]);
    let logo = |till: &mut Till| {
        let sidebar = till.region("sidebar");
        till.served_from(&sidebar, "/resources/").unwrap()
    };
    assert!(logo(&mut till).1.starts_with(b"<svg xmlns"));
    till.resource("resources/dist/files/logo.svg", "<svg id='ours'/>");
    assert_eq!(
        logo(&mut till),
        ("image/svg+xml", b"<svg id='ours'/>".to_vec())
    );
}

#[test]
fn only_what_is_in_dist_is_served_and_bytes_come_back_as_they_were() {
    let mut till = Till::with(&[]);
    till.resource("resources/dist/files/café #1.png", "AP8Q");
    till.resource("controllers/theme.liquid", "");
    let url = till.render("{{ 'files/café #1.png' | asset_url }}");
    assert_eq!(
        till.served_from(&url, "/resources/"),
        Some(("image/png", vec![0, 255, 16]))
    );
    for path in [
        "/resources/../../controllers/theme.liquid",
        "/pictures/../till.db",
        "/resources/",
    ] {
        assert_eq!(till.terminal().served(path), None, "{path}");
    }
    assert!(
        till.render_error("{% require 'files/café #1.png' %}")
            .ends_with("is not text; use asset_url")
    );
    assert!(
        till.render_error("{% require 'a.js' %}")
            .ends_with("there is no resource named 'a.js'")
    );
}

const OFFERS: &str = r#"{{ section.id }}|{{ section.settings.title }}|{{ section.settings.size }}|{{ section.settings.on }}|{{ outer }}|
{%- for block in section.blocks %}{{ block.id }}={{ block.settings.product.name }}:{{ block.settings.note }};{% endfor -%}
{% schema %}{"tag": "aside", "class": "wide", "max_blocks": 2,
  "settings": [{"type": "header"}, {"type": "text", "id": "title", "default": "Offers"},
    {"type": "number", "id": "size", "default": 1.5}, {"type": "checkbox", "id": "on"}],
  "blocks": [{"type": "offer", "settings": [{"type": "product", "id": "product"}, {"type": "text", "id": "note", "default": "New"}]}],
  "default": {"blocks": [{"type": "offer", "settings": {"product": "TEA"}}]}}{% endschema %}"#;

fn store_values(till: &mut Till, values: serde_json::Value) {
    let data = json!({"current": {"sections": {"offers": values}}});
    till.resource(
        "config/settings_data.json",
        &format!("/* Generated */\n{data}"),
    );
}

#[test]
fn a_section_sees_its_schemas_defaults_under_the_stored_values() {
    let mut till = Till::with(&["TEA,Tea,4.00", "JAM,Jam,5.00"]);
    till.resource("sections/offers.liquid", OFFERS);
    let source = "{% assign outer = 1 %}{% section 'offers' %}";
    assert_eq!(
        till.render(source),
        r#"<aside id="section-offers" class="section wide">offers|Offers|1.5|false||1=Tea:New;</aside>"#
    );
    store_values(
        &mut till,
        json!({
            "settings": {"title": "Today", "size": 2.25, "on": true},
            "blocks": {
                "a": {"type": "offer", "settings": {"product": "GONE"}},
                "b": {"type": "offer", "settings": {"product": "JAM", "note": 2.5}},
                "c": {"type": "offer", "disabled": true},
            },
            "block_order": ["c", "b", "a"],
        }),
    );
    assert!(
        till.render(source)
            .contains(">offers|Today|2.25|true||b=Jam:2.5;a=:New;<")
    );
}

#[test]
fn stored_values_that_the_schema_does_not_allow_are_named() {
    let mut till = Till::with(&[]);
    till.resource("sections/offers.liquid", OFFERS);
    let offer = json!({"type": "offer"});
    for (values, cause) in [
        (
            json!({"settings": {"titel": "x"}}),
            "the schema has no setting 'titel'",
        ),
        (
            json!({"blocks": [{"type": "slide"}]}),
            "the schema has no block of type 'slide'",
        ),
        (
            json!({"blocks": [offer, offer, offer]}),
            "the section takes at most 2 blocks",
        ),
        (
            json!({"blocks": {}, "block_order": ["x"]}),
            "'block_order' names no block with 'x'",
        ),
    ] {
        store_values(&mut till, values);
        assert_eq!(
            till.render_error("{% section 'offers' %}"),
            format!("render, line 1: {cause}")
        );
    }
    till.resource("sections/again.liquid", "{% section 'again' %}");
    assert!(
        till.render_error("{% section 'again' %}")
            .ends_with("nested more than 64 deep")
    );
}

#[test]
fn style_sheets_and_scripts_go_in_once_and_only_style_holds_liquid() {
    let mut till = Till::with(&[]);
    let parts = "{% stylesheet %}b{{ x }}{% endstylesheet %}{% javascript %}go('</script>'){% endjavascript %}\
                 {% style %}b{color:{{ color }}}{% endstyle %}";
    till.resource("snippets/parts.liquid", parts);
    till.open("{% render 'parts', color: '#fff' %}{% render 'parts', color: 'red;}' %}");
    let expected = r#"<style>b{{ x }}</style><script type="module">go('<\/script>')</script><style>b{color:#fff}</style><style>b{color:red\3b \7d }</style>"#;
    assert!(till.frame().ends_with(expected), "{}", till.frame());
    let twice = "{% stylesheet %}{% endstylesheet %}".repeat(2);
    assert!(
        till.render_error(&twice)
            .ends_with("a template has only one 'stylesheet'")
    );
    assert!(
        till.render_error("{% schema %}[]{% endschema %}")
            .ends_with("expected a JSON object")
    );
}

#[test]
fn an_action_tag_in_a_snippet_runs() {
    let mut till = Till::with(&["TEA,Tea,4.00"]);
    till.resource(
        "snippets/add.liquid",
        "{% action 'cart:add_product', product_code: 'TEA' %}",
    );
    till.open("{% render 'add' %}");
    assert_eq!(till.render("{{ current_cart.total | money }}"), "$4");
}
