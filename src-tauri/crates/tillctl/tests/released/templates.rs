//! What a store's template can name: tags, filters, variables and the attributes of drops.

use std::collections::BTreeSet;
use std::fs;
use std::time::Duration;

use serde_json::json;
use tillwright_template::{Data, Engine, Entity, Host, Mode, NoHost, Query, Variables};

use crate::offer::Offer;
use crate::shop::Shop;

/// Drops that the globals do not always lead to, and their objects.
const QUERIED: [(&str, &str); 4] = [
    ("Order", "order"),
    ("Product", "product2"),
    ("Shift", "s_c__register_shift__c"),
    ("Voucher", "s_c__voucher__c"),
];
/// A store chooses the keys of these.
const OPEN_ENDED: [&str; 4] = ["custom_data", "data", "denominations", "store_variables"];

fn render(source: &str) -> String {
    let rendered = Engine::new().render("", source, &Variables::new(), &NoHost, Mode::Text);
    rendered.map(|done| done.output).unwrap_or_default()
}

#[test]
fn the_language_stays() {
    let mut offer = Offer::against("liquid.txt");
    let engine = Engine::new();
    // A known tag may still want arguments, but is not refused as a made-up one is.
    let fault = |name: &str| engine.check("", &format!("{{% {name} %}}")).err();
    let unknown = fault("made_up").unwrap().cause;
    offer.add_those("tags", |name| {
        !name.ends_with('?')
            && fault(name).is_none_or(|error| {
                error.cause != unknown.replace("made_up", name)
                    && !error.cause.contains("storefront")
                    && !error.cause.contains("does not belong")
            })
    });
    for count in 0..=4 {
        let arguments = [": 1", ", 1", ", 1", ", 1"][..count].concat();
        offer.add_those(&format!("filters with {count} arguments"), |name| {
            let outline = engine.check("", &format!("{{{{ 1 | {name}{arguments} }}}}"));
            outline.is_ok_and(|outline| outline.unknown_filters.is_empty())
        });
    }
    for (variable, tag, arguments) in [
        ("forloop", "for", "item in (1..2)"),
        ("tablerowloop", "tablerow", "item in (1..2)"),
        ("paginate", "paginate", "list by 1"),
        ("paginate.parts[0]", "paginate", "list by 1"),
    ] {
        offer.add_those(&format!("{variable} has"), |name| {
            let page = r#"{% new Map params = '{"page": 2}' %}{% new List list = '[1, 2, 3]' %}"#;
            let body = format!("{{% if {variable}['{name}'] != nil %}}found{{% endif %}}");
            let block = format!("{{% {tag} {arguments} %}}{body}{{% end{tag} %}}");
            let nested = format!("{page}{{% for outer in (1..1) %}}{block}{{% endfor %}}");
            render(&nested).contains("found")
        });
    }
    offer.assert_nothing_went();
}

#[test]
fn globals_and_drops_stay() {
    let mut offer = Offer::against("drops.txt");
    Shop::open().trade(|terminal| {
        let walk = |host: &dyn Host| {
            let (offer, seen) = (&mut offer, BTreeSet::new());
            Walk { host, offer, seen }.everything();
        };
        terminal.as_host(walk).unwrap();
    });
    offer.assert_nothing_went();
}

/// Follows every attribute. An unknown one is nil, so only a value shows that one is there.
struct Walk<'a> {
    host: &'a dyn Host,
    offer: &'a mut Offer,
    seen: BTreeSet<(&'static str, String)>,
}

impl Walk<'_> {
    fn everything(&mut self) {
        for name in self.offer.candidates("globals") {
            self.found("globals", "", &name, self.host.global(&name));
        }
        for (drop, object) in QUERIED {
            let query = Query {
                object: object.into(),
                conditions: Vec::new(),
                order_by: Vec::new(),
            };
            for row in self.host.fetch(&query, 0, 1000).unwrap() {
                if let Data::Entity(row) = row {
                    self.value(drop, &self.host.cast(&row, drop).unwrap());
                }
            }
        }
    }

    fn found(&mut self, heading: &str, prefix: &str, name: &str, value: Result<Data, String>) {
        let value = value.unwrap_or_default();
        if value != Data::Nil {
            self.offer.add(heading, [name]);
        }
        if !OPEN_ENDED.contains(&name) {
            self.value(&format!("{prefix}{name}"), &value);
        }
    }

    fn value(&mut self, path: &str, value: &Data) {
        match value {
            Data::List(items) => items.iter().for_each(|item| self.value(path, item)),
            Data::Map(map) => {
                for (key, value) in map.iter() {
                    self.offer.add(&format!("{path} has"), [key]);
                    self.value(&format!("{path}.{key}"), value);
                }
            }
            Data::Entity(entity) => self.entity(entity),
            _ => {}
        }
    }

    fn entity(&mut self, entity: &Entity) {
        // A record with no drop of its own has only its fields.
        let is_drop = self.host.cast(entity, entity.kind).is_ok();
        if !is_drop || !self.seen.insert((entity.kind, entity.id.clone())) {
            return;
        }
        let drop = entity.kind;
        let listed = self.host.attribute_names(entity).unwrap();
        self.offer.add(&format!("{drop} lists"), &listed);
        let (heading, prefix) = (format!("{drop} gives"), format!("{drop}."));
        let mut names = self.offer.candidates(&heading);
        names.extend(listed);
        for name in names {
            self.found(&heading, &prefix, &name, self.host.attribute(entity, &name));
        }
    }
}

#[test]
fn the_variables_of_printouts_and_views_stay() {
    let mut offer = Offer::against("variables.txt");
    let forms = [
        ("print:receipt", "order_sc_id"),
        ("print:cart", ""),
        ("print:shift_report", ""),
        ("print:labels", "product_sfids"),
        ("print:template", "order_id"),
    ];
    let headings = forms.iter().map(|(action, _)| *action).chain(["nav:view"]);
    let names: BTreeSet<_> = headings.flat_map(|one| offer.candidates(one)).collect();
    // Literals such as `true` are no variables.
    let probe = |name| format!("{{% if {name} != nil %}}@{name}@\n{{% endif %}}");
    let probes = names.iter().map(probe);
    let source: String = probes
        .filter(|probe| render(&format!("{probe}.")) == ".")
        .collect();
    let mut add = |action: &str, output: &str| {
        let is_there = |name: &&String| output.contains(&format!("@{name}@"));
        offer.add(action, names.iter().filter(is_there));
    };

    let mut shop = Shop::with(&json!([
        {"attributes": {"type": "s_c__Pos_Print_Template__c"}, "s_c__sC_Id__c": "paper",
         "Name": "Paper", "s_c__Printer_Type__c": "receipt", "s_c__Content__c": source},
        {"attributes": {"type": "s_c__Pos_View__c"}, "s_c__sC_Id__c": "page",
         "Name": "Page", "s_c__Identifier__c": "page", "s_c__Html_Template__c": source},
    ]));
    let coffee = json!({"product_code": "COF101"});
    shop.act("shift:open", json!({"amount": 100}));
    shop.act("cart:add_product", coffee.clone());
    let order = shop.act("payment:add", json!({"method": "cash"}))["order_sc_id"].take();
    shop.act("cart:add_product", coffee);
    let paper = shop.tillctl.path("paper");
    let address = format!("file:{}", paper.display());
    shop.act("printer:add", json!({"address": address}));

    for (action, subject) in forms {
        let mut params = json!({"print_template_sfid": "paper"});
        match subject {
            "" => {}
            "product_sfids" => params[subject] = json!("product-cof101"),
            _ => params[subject] = order.clone(),
        }
        fs::write(&paper, "").unwrap();
        shop.act(action, params);
        shop.terminal.printers().settle(Duration::from_secs(60));
        add(action, &String::from_utf8_lossy(&fs::read(&paper).unwrap()));
    }
    let view = json!({"view": "page", "record_id": "product-cof101"});
    shop.act("nav:view", view);
    let painted = json!(shop.terminal.paint(true).unwrap());
    add("nav:view", &painted.to_string());
    offer.assert_nothing_went();
}
