//! A host with numbered products, which notes what it is asked, and the checks that use it.

use std::cell::RefCell;
use std::sync::Arc;

use jiff::Timestamp;
use jiff::tz::{TimeZone, offset};
use tillwright_template::{Data, Engine, Entity, Error, Host, Mode, Query, Rendered, Variables};

const GLOBALS: &str = r#"{
    "current_store": {"name": "Corner Shop", "sfid": "a0S1", "currency_code": "AUD"},
    "current_account": {"sfid": "001A"},
    "cart": {
        "shipping_address": {"latitude": -33.87, "longitude": 151.21},
        "items": [{"product": {"sfid": "01tA"}}, {"product": {"sfid": "01tB"}}]
    },
    "lines": [
        {"name": "Tea", "price": 4.10, "aisle": "b", "taxed?": true},
        {"name": "bread", "price": 3.20, "aisle": "a", "taxed?": false},
        {"name": "Jam", "price": 0.70, "aisle": "b"}
    ],
    "pair": {"z": 1, "a": 2},
    "tag": "<b>Salt & Pepper</b>",
    "quote": "O'Neil \"Jo\"",
    "link": " JavaScript:go()"
}"#;

#[derive(Default)]
pub struct Shop {
    pub products: usize,
    pub queries: RefCell<Vec<Query>>,
    pub fetches: RefCell<Vec<(usize, usize)>>,
    pub counts: RefCell<usize>,
}

fn entity(kind: &'static str, id: &str) -> Data {
    Entity {
        kind,
        object: "product2".to_owned(),
        id: id.to_owned(),
        payload: Arc::new(()),
    }
    .into()
}

impl Shop {
    pub fn with_products(products: usize) -> Self {
        Self {
            products,
            ..Self::default()
        }
    }

    pub fn render(&self, source: &str, mode: Mode) -> Result<Rendered, Error> {
        let variables = Variables::from_iter([("icon", Data::Markup("<i></i>".to_owned()))]);
        Engine::new().render("view", source, &variables, self, mode)
    }
}

impl Host for Shop {
    fn global(&self, name: &str) -> Result<Data, String> {
        let Data::Map(globals) = Data::from_json(GLOBALS)? else {
            unreachable!()
        };
        Ok(globals.get(name).cloned().into())
    }

    fn attribute(&self, record: &Entity, name: &str) -> Result<Data, String> {
        Ok(match (record.kind, name) {
            (_, "name") => format!("P{}", record.id).into(),
            (_, "twin") => record.clone().into(),
            (_, "broken") => return Err("the database is busy".to_owned()),
            ("record", "distance_km") => Data::from_json("1.26")?,
            ("record", "custom_data") => Data::map([("color__c", "blue".into())]),
            ("product", "images") => Data::from_json(r#"[{"url": "/p.png"}]"#)?,
            _ => Data::Nil,
        })
    }

    fn attribute_names(&self, _: &Entity) -> Result<Vec<String>, String> {
        Ok(vec!["name".to_owned(), "twin".to_owned()])
    }

    fn partial(&self, name: &str) -> Result<Option<String>, String> {
        let source = match name {
            "item" => "[{{ item }}{{ forloop.index }}{{ secret }}]{% assign leaked = 1 %}",
            "store" => "{% default greeting: 'Hi' %}{{ greeting }} {{ current_store.name }}",
            "faulty" => "fine\n{{ 1 | modulo: 0 }}",
            "unparsed" => "\n\n{% if %}",
            "itself" => {
                "{% for i in (1..1) %}{% if i %}{% render 'itself' %}{% endif %}{% endfor %}"
            }
            "value" => "{{ value }}",
            _ => return Ok(None),
        };
        Ok(Some(source.to_owned()))
    }

    fn check_query(&self, query: &Query) -> Result<(), String> {
        self.queries.borrow_mut().push(query.clone());
        match query
            .conditions
            .iter()
            .find(|condition| condition.field == "colour")
        {
            Some(condition) => Err(format!("Invalid liquid query field: {}", condition.field)),
            None => Ok(()),
        }
    }

    fn count(&self, _: &Query) -> Result<usize, String> {
        *self.counts.borrow_mut() += 1;
        Ok(self.products)
    }

    fn fetch(&self, _: &Query, offset: usize, limit: usize) -> Result<Vec<Data>, String> {
        self.fetches.borrow_mut().push((offset, limit));
        Ok((offset..self.products)
            .take(limit)
            .map(|index| entity("record", &index.to_string()))
            .collect())
    }

    fn cast(&self, record: &Entity, _: &str) -> Result<Data, String> {
        Ok(entity("product", &record.id))
    }

    fn recordize(&self, drop: &Entity) -> Result<Data, String> {
        Ok(entity("record", &drop.id))
    }

    fn translate(&self, key: &str, _: Option<rust_decimal::Decimal>) -> Option<&str> {
        (key == "Pay %{amount}").then_some("Pagar %{amount}")
    }

    fn time_zone(&self) -> TimeZone {
        TimeZone::fixed(offset(10))
    }

    /// 2026-03-01T20:00:00Z, which is the next morning in the shop.
    fn now(&self) -> Timestamp {
        Timestamp::constant(1_772_395_200, 0)
    }
}

pub fn outcome(source: &str, mode: Mode) -> Result<String, String> {
    let rendered = Shop::with_products(3).render(source, mode);
    rendered
        .map(|rendered| rendered.output)
        .map_err(|error| error.to_string())
}

/// Checks a table whose lines are `template ==> output`, and reports every line that fails.
#[track_caller]
pub fn check(mode: Mode, table: &str) {
    check_rows(mode, table, |outcome, expected| {
        outcome.as_deref() == Ok(expected)
    });
}

/// The same for lines of `template ==> part of the error`.
#[track_caller]
pub fn check_errors(table: &str) {
    check_rows(Mode::Text, table, |outcome, part| {
        outcome.as_ref().is_err_and(|error| error.contains(part))
    });
}

#[track_caller]
fn check_rows(mode: Mode, table: &str, holds: fn(&Result<String, String>, &str) -> bool) {
    let mut failures = Vec::new();
    for row in table.lines().map(str::trim).filter(|row| !row.is_empty()) {
        let row = row.replace('⏎', "\n");
        let (source, expected) = row.split_once(" ==>").expect("a row has an arrow");
        let outcome = outcome(source, mode);
        if !holds(&outcome, expected.strip_prefix(' ').unwrap_or(expected)) {
            failures.push(format!("{row}\n    gave {outcome:?}"));
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}
