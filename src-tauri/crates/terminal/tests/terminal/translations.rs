//! A till in another language, and a store's own locale files.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::paper::assert_lines;
use crate::till::{Till, seeded};
use crate::window::words;

fn till_in(locale: &str) -> Till {
    let tax = json!({"name": "IVA", "rate": "21", "inclusive": true});
    let store = json!({"locale": locale, "currency": "EUR", "tax": tax});
    Till::of(
        store,
        &[
            "TE,Té verde,4.50",
            "JAMON,Jamón,1210.00,,kg",
            "CASH,Cash,1.00",
        ],
    )
}

impl Till {
    fn put_locale(&mut self, name: &str, content: impl ToString) {
        let key = format!("locales/{name}.json");
        let fields = json!({"Key": key, "Content": content.to_string()});
        self.configure("Theme_Template", name, fields);
    }

    /// What the window is told in answer to an action.
    fn answer_to(&mut self, action: &str, params: &str) -> Value {
        self.respond(json!({"action": action, "params": params}))
    }

    fn refusal_shown(&mut self, action: &str, params: &str) -> Value {
        self.answer_to(action, params)["reply"]["error"]["message"].take()
    }
}

#[test]
fn screens_menus_and_layouts_are_in_spanish() {
    let mut till = till_in("es-ES");
    till.add("TE");
    assert!(words(&till.region("cart")).contains("Venta 1 artículo En espera"));
    till.add("TE");
    let cart = words(&till.region("cart"));
    assert!(
        cart.contains("2 artículos") && cart.contains("Total 9,00 € Cobrar"),
        "{cart}"
    );
    assert!(words(&till.region("sidebar")).starts_with("Vender "));
    assert_eq!(till.paint()["language"]["tag"], "es-ES");
    assert_eq!(till.paint()["language"]["texts"]["Cart"], "Carrito");
    till.run("checkout:start", "");
    till.assert_shows("Total a pagar 9,00 € Efectivo Tarjeta");
    till.pay("cash;amount=10,00");
    till.run("nav:orders", "");
    till.assert_shows("mar 10 mar 2026, 09:00 Cliente de paso");
}

#[test]
fn a_person_reads_spanish_and_a_program_english() {
    let mut till = till_in("es-ES");
    let request = json!({"action": "cart:add_product", "params": "product_code=Cash in"});
    let error = json!({"code": "not_found", "message": "No product has the code Cash in."});
    assert_eq!(till.send(request)["error"], error);
    // What someone typed stays as it is, though a locale file has those very words.
    let error = json!({"code": "not_found", "message": "Ningún producto tiene el código Cash in."});
    assert_eq!(
        till.answer_to("cart:add_product", "product_code=Cash in")["reply"]["error"],
        error
    );

    till.add("TE");
    for (params, shown) in [
        (
            "method=card;amount=5",
            "Solo el efectivo da cambio. Escribe 4,50 o menos.",
        ),
        ("method=cash;amount=mucho", "«mucho» no es un número."),
        (
            "method=cash;amount=4,505",
            "«4,505» tiene demasiados decimales: EUR tiene 2.",
        ),
    ] {
        assert_eq!(till.refusal_shown("payment:add", params), shown);
    }
    assert_eq!(
        till.answer_to("cart:park", "")["paint"]["notice"],
        "Venta en espera."
    );

    till.sign_in_cashier();
    till.answer_to("shift:cash_out", "amount=5;reason=pan");
    till.assert_shows("Retirar 5,00 € del cajón: un encargado tiene que autorizarlo.");
}

#[test]
fn a_value_that_reads_like_another_sentence_stays_a_value() {
    let mut till = till_in("es-ES");
    assert_eq!(
        till.refusal_shown("cart:add_product", "product_code=X. Choose another"),
        "Ningún producto tiene el código X. Choose another."
    );
}

#[test]
fn a_refusal_on_a_screen_is_translated_however_long_its_values() {
    let mut till = till_in("es-ES");
    let name = "Ruiz".repeat(300);
    till.run(
        "customer:save",
        &format!("lastname={name};add_to_cart=true"),
    );
    till.add("TE");
    till.run("checkout:start", "");
    till.look(json!({"method": "on_account"}));
    till.assert_shows(&format!("{name} no tiene habilitado el pago a crédito."));
}

#[test]
fn a_stores_key_may_be_narrower_or_name_its_placeholders_otherwise() {
    let mut till = till_in("es-ES");
    let messages = json!({
        "No product has the code %{sku}.": "Sin %{sku}.",
        "No product has the code OLD-%{rest}.": "Retirado: %{rest}.",
        "No product has the code 0.": "Cero no.",
    });
    till.put_locale("es", json!({"messages": messages}));
    for (code, shown) in [
        ("A", "Sin A."),
        ("OLD-7", "Retirado: 7."),
        ("0", "Cero no."),
    ] {
        let params = format!("product_code={code}");
        assert_eq!(till.refusal_shown("cart:add_product", &params), shown);
    }
}

#[test]
fn the_narrowest_built_in_key_is_used() {
    let mut till = till_in("es-ES");
    assert_eq!(
        till.refusal_shown("record:delete", "object_name=Contact;record_sc_id=zz"),
        "Esta caja no tiene el registro «zz»."
    );
    assert_eq!(
        till.refusal_shown("cart:add_contact", "contact_sc_id=zz"),
        "No se encuentra en esta caja: cliente «zz»."
    );
}

#[test]
fn a_stored_reply_is_translated_from_its_english() {
    let mut till = till_in("es-ES");
    let request = json!({"id": "once", "action": "cart:add_product", "params": "product_code=A"});
    assert_eq!(
        till.send(request.clone())["error"]["message"],
        "No product has the code A."
    );
    assert_eq!(
        till.respond(request)["reply"]["error"]["message"],
        "Ningún producto tiene el código A."
    );
}

#[test]
fn a_typed_quantity_that_may_be_thousands_is_refused() {
    let mut till = till_in("es-ES");
    let refusal = till.refusal_shown("cart:add_product", "product_code=TE;quantity=2.000");
    assert!(
        refusal.as_str().unwrap().ends_with("Escribe 2000 o 2.00."),
        "{refusal}"
    );
    assert_eq!(till.add("TE;quantity=2.000")["total"], "9.00");
}

#[test]
fn a_sentence_within_a_sentence_is_translated_once() {
    let mut till = till_in("es");
    for (english, spanish) in [
        (
            "Check “amount”. EUR has 2 decimal places.",
            "Revisa «importe». EUR tiene 2 decimales.",
        ),
        (
            "Printing: Gift receipt K7M2QX-000041",
            "Imprimiendo: Ticket regalo K7M2QX-000041",
        ),
        (
            "Receipt A-1 to ana@example.com",
            "Ticket A-1 para ana@example.com",
        ),
        (
            "Only 1 of Cash can still be returned.",
            "Solo queda 1 de Cash por devolver.",
        ),
        (
            "Only 1.5 of Jamón can still be returned.",
            "Solo quedan 1,5 de Jamón por devolver.",
        ),
        ("Delivery went to plan 9", "Delivery went to plan 9"),
    ] {
        assert_eq!(
            till.render(&format!("{{{{ '{english}' | t_message }}}}")),
            spanish
        );
    }
}

#[test]
fn dates_and_numbers_follow_the_locale() {
    let mut till = till_in("en-US");
    let liquid = "{% assign at = '2026-08-05 15:04' %}{{ at | date: format: 'weekday_date_time' }}|\
        {{ at | date: format: 'date' }}|{{ 1234.5 | money }}|{{ '%{n}' | t: n: 2.5 }}|{{ current_store.language }}";
    for (locale, written) in [
        (
            "en-US",
            "Wed, Aug 5, 2026, 3:04 PM|August 5, 2026|€1,234.50|2.5|en-US",
        ),
        (
            "en-GB",
            "Wed 5 Aug 2026, 15:04|5 August 2026|€1,234.50|2.5|en-GB",
        ),
        (
            "es-ES",
            "mié 5 ago 2026, 15:04|5 de agosto de 2026|1.234,50 €|2,5|es-ES",
        ),
        (
            "es_MX",
            "mié 5 ago 2026, 3:04 pm|5 de agosto de 2026|€1,234.50|2.5|es-MX",
        ),
        (
            "de-DE",
            "Wed 05.08.2026, 15:04|05.08.2026|1.234,50 €|2,5|en",
        ),
    ] {
        till.run("store:save", &format!("locale={locale}"));
        assert_eq!(till.render(liquid), written);
    }
    till.run("store:save", "locale=es");
    let liquid = "{{ '2026-01-04' | date: '%A %^b %%b' }}, {{ '2026-03-10 08:00' | time_ago }}, {{ 120 | time_duration }}";
    assert_eq!(
        till.render(liquid),
        "domingo ENE %b, hace 1 hora, 2 minutos"
    );
}

#[test]
fn a_spanish_receipt_fits_every_paper() {
    for columns in [32, 42, 48] {
        let mut till = till_in("es-ES");
        let printer = till.pair(&format!("columns={columns}"));
        till.add("TE;quantity=2");
        till.add("JAMON;quantity=1,25");
        // 2 × 4.50 + 1.25 × 1210 = 1521.50, of which 21/121 is 264.06.
        till.pay("cash;amount=1.600");
        till.run("shift:close", "counted_cash=1.620,50");
        till.run("print:shift_report", "shift_sc_id=<shift_sc_id>");
        let printed = till.printed(&printer);
        let expected = [
            "Fecha 10 mar 2026, 09:00",
            "Le atendió Manager",
            "Té verde 9,00 €",
            "2 x 4,50 €",
            "1,25 kg x 1.210,00 €",
            "TOTAL 1.521,50 €",
            "Incluye IVA 21% 264,06 €",
            "Efectivo 1.600,00 €",
            "Cambio 78,50 €",
            "¡Gracias por su compra!",
            "INFORME Z 1",
            "Caja Caja 1",
            "Apertura 10 mar 2026, 09:00",
            "Ventas netas 1.521,50 €",
            "Fondo de caja 100,00 €",
            "Esperado 1.621,50 €",
            "Falta 1,00 €",
            "Impreso: 10 mar 2026, 09:00",
        ];
        assert_lines(&printed, &expected);
        // The last line is in small type, which has more columns.
        let text = printed.text().replace("Impreso: ", "");
        assert!(
            text.lines().all(|line| line.chars().count() <= columns),
            "{text}"
        );
    }
}

#[test]
fn the_language_is_chosen_before_there_is_a_store() {
    let mut till = Till::empty();
    till.assert_shows("Welcome");
    till.look(json!({"locale": "es-MX", "step": "own"}));
    till.assert_shows("Configura tu tienda");
    assert!(till.html().contains(r#"value="es-MX" selected"#));
    assert_eq!(
        till.refusal("setup:demo", "locale=klingon"),
        "invalid_param"
    );
    till.run("setup:demo", "locale=es-MX");
    till.assert_shows("Elige tu nombre");
}

#[test]
fn a_stores_file_overrides_keys_from_the_next_render() {
    let mut till = till_in("es-MX");
    let liquid = "{{ 'Pay' | t }}|{{ 'Mobile' | t }}|{{ 'Cash' | t }}|{{ 'a.b' | t }}|{{ 'a.c' | t }}|{{ 'rental.take_back' | t }}";
    assert_eq!(
        till.render(liquid),
        "Cobrar|Celular|Efectivo|a.b|a.c|Recibir"
    );
    till.put_locale(
        "en.default",
        json!({"Cash": "Readies", "a": {"b": "B", "c": "C"}}),
    );
    till.put_locale("es", json!({"Pay": "Pagar", "a": {"b": "Be"}}));
    till.put_locale("fr", json!({"a": {"c": "Cé"}}));
    assert_eq!(till.render(liquid), "Pagar|Celular|Efectivo|Be|C|Recibir");
    till.put_locale(
        "es_MX",
        json!({"es-MX": {"Pay": "Cóbrale", "messages": {"Sale parked.": "Ahorita."}}}),
    );
    till.put_locale("es", json!({"a": {"b": "Be larga"}}));
    assert_eq!(
        till.render(liquid),
        "Cóbrale|Celular|Efectivo|Be larga|C|Recibir"
    );
    till.add("TE");
    assert_eq!(
        till.answer_to("cart:park", "")["paint"]["notice"],
        "Ahorita."
    );
    till.run("store:save", "locale=fr-FR");
    assert_eq!(till.render(liquid), "Pay|Mobile|Readies|B|Cé|Take back");
    assert_eq!(till.paint()["language"]["tag"], "fr-FR");
}

#[test]
fn a_shopify_file_works_as_it_is() {
    let mut till = till_in("pl-PL");
    let file = r#"/*
      * This file is generated.
      */ {"cart": {
        "hello": "Cześć, {{ name }} & %{name}!",
        "link_html": "<a href=\"{{ url }}\">{{name}}</a>",
        "items": {"zero": "pusto", "one": "{{ count }} rzecz", "few": "{{ count }} rzeczy!", "many": "{{ count }} rzeczy", "other": "trochę"}},
      "date_formats": {"month_day_year": "%B %d, %Y", "loop": "%{loop}"},
      "date": {"month_names": [null, "stycznia", "lutego"]}}"#;
    till.put_locale("pl", file);
    let counts = "{% for n in [0, 1, 2, 5, 22, 1.5, '1\u{a0}000'] %}{{ 'cart.items' | t: count: n }};{% endfor %}";
    assert_eq!(
        till.render(counts),
        "pusto;1 rzecz;2 rzeczy!;5 rzeczy;22 rzeczy!;trochę;1\u{a0}000 rzeczy;"
    );
    assert_eq!(
        till.render("{{ '2026-02-03' | date: format: 'month_day_year' }}"),
        "lutego 03, 2026"
    );
    for (name, cause) in [
        ("loop", "is made of itself"),
        ("nope", "no date format named 'nope'"),
    ] {
        let reply =
            till.send(json!({"render": format!("{{{{ 'now' | date: format: '{name}' }}}}")}));
        assert!(
            reply["error"]["message"].as_str().unwrap().contains(cause),
            "{reply}"
        );
    }

    let mut html =
        |liquid: &str| till.send(json!({"render": liquid, "as": "html"}))["output"].take();
    assert_eq!(
        html("{{ 'cart.hello' | t: name: '<b>' }}"),
        "Cześć, &lt;b&gt; &amp; &lt;b&gt;!"
    );
    assert_eq!(
        html("{{ 'cart.link_html' | t: name: '<b>', url: 'javascript:x' }}"),
        r#"<a href="about:invalid">&lt;b&gt;</a>"#
    );
    assert_eq!(html("{{ '<b>_html' | t }}"), "&lt;b&gt;_html");
}

#[test]
fn each_language_has_its_own_plurals() {
    let mut till = till_in("en");
    let forms = json!({"n": {"one": "1", "two": "2", "few": "f", "many": "m", "other": "o"}});
    let liquid =
        "{% for n in [0, 1, 1.5, 2, 5, 12, 21, 23, 101, -1] %}{{ 'n' | t: count: n }}{% endfor %}";
    for (locale, chosen) in [
        ("es", "o1ooooooo1"),
        ("fr", "111oooooo1"),
        ("pt-PT", "o1ooooooo1"),
        ("ja", "oooooooooo"),
        ("ru", "m1ofmm1f11"),
        ("pl", "m1ofmmmfm1"),
        ("cs", "o1mfooooo1"),
        ("hr", "o1ofoo1f11"),
        ("lt", "o1mffo1f11"),
        ("ro", "f1ffffoof1"),
        ("ar", "o1o2fmmmo1"),
    ] {
        till.put_locale(locale, &forms);
        till.run("store:save", &format!("locale={locale}"));
        assert_eq!(till.render(liquid), chosen, "{locale}");
    }
}

#[test]
fn a_broken_file_is_named_and_the_till_keeps_its_words() {
    let mut till = till_in("es-ES");
    till.put_locale(
        "es",
        "/* one\ntwo */{\n\"Pay\": \"Pagar\"\n\"Cash\": \"Plata\"}",
    );
    till.put_locale(
        "es-ES",
        json!({"n": {"one": "uno"}, "Pay %{amount}": "Pagar %{importe}"}),
    );
    till.put_locale("spanish", "{}");
    till.put_locale("es.schema", "not for the till");
    assert_eq!(till.render("{{ 'Pay' | t }}"), "Cobrar");
    let findings = till.terminal().check(&[]).unwrap();
    let mut findings: Vec<_> = findings.iter().map(ToString::to_string).collect();
    findings.sort();
    assert_eq!(
        findings,
        [
            "error: locale file locales/es-ES.json: “Pay %{amount}” has no placeholder “importe”.",
            "error: locale file locales/es.json, line 4: It is not a JSON object, so none of it is used: expected `,` or `}` at line 4 column 1.",
            "warning: locale file locales/es-ES.json: “n” has no “other” form.",
            "warning: locale file locales/spanish.json: Name it after a locale, as in locales/es.json or locales/es-MX.json.",
        ]
    );
}

#[test]
fn no_file_or_message_stops_a_render() {
    let till = std::cell::RefCell::new(till_in("es"));
    let text = || "(%\\{|\\{\\{|\\}|count|what|cause|[é .1-]|/\\*|\\*/){0,12}";
    proptest!(seeded(48), |(key in text(), translation in text(), message in text())| {
        let mut till = till.borrow_mut();
        till.put_locale("es", json!({"k": {"one": translation, "other": key}, "messages": {&key: translation}}));
        let (message, key) = (message.replace('}', ""), key.replace('}', "1"));
        let liquid = format!("{{{{ 'k' | t: count: '{message}' }}}}{{{{ '{key}' | t_message }}}}|{{{{ 'Pay' | t }}}}");
        prop_assert!(till.render(&liquid).ends_with("|Cobrar"));
    });
}
