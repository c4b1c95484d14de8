//! A bare HTTP client, and the requests that many tests make.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::ops::Deref;

use serde_json::{Value, json};
use tillwright_standin::org::{Config, Org};

pub const KEY: &str = "s_c__sC_Id__c";
pub const API: &str = "/services/data/v66.0";

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub head: String,
    /// A string if it was not JSON.
    pub body: Value,
}

impl Reply {
    pub fn header(&self, name: &str) -> &str {
        self.head
            .lines()
            .find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
            .unwrap()
    }

    pub fn error(&self) -> (u16, &str) {
        (
            self.status,
            self.body[0]["errorCode"].as_str().unwrap_or_default(),
        )
    }
}

/// None if the org hung up.
pub fn http(url: &str, method: &str, target: &str, headers: &str, body: &str) -> Option<Reply> {
    let mut stream = TcpStream::connect(url.trim_start_matches("http://")).unwrap();
    let length = body.len();
    let request = format!(
        "{method} {target} HTTP/1.1\r\nConnection: close\r\nContent-Length: {length}\r\n{headers}\r\n{body}"
    );
    stream.write_all(request.as_bytes()).unwrap();
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    let (head, body) = text.split_once("\r\n\r\n")?;
    let body = serde_json::from_str(body).unwrap_or_else(|_| body.into());
    Some(Reply {
        status: head[9..12].parse().unwrap(),
        head: head.into(),
        body,
    })
}

pub fn encode(pairs: &[(&str, &str)]) -> String {
    form_urlencoded::Serializer::new(String::new())
        .extend_pairs(pairs)
        .finish()
}

/// The demo org at 2026-03-01 09:30 UTC, signed in.
pub struct Session {
    org: Org,
    pub token: String,
}

impl Deref for Session {
    type Target = Org;

    fn deref(&self) -> &Org {
        &self.org
    }
}

impl Session {
    pub fn new() -> Self {
        Self::with_products(0)
    }

    pub fn with_products(generated_products: usize) -> Self {
        let clock = Some("2026-03-01T09:30:00Z".parse().unwrap());
        let org = Org::start(Config {
            clock,
            generated_products,
            ..Config::demo()
        })
        .unwrap();
        Self {
            token: org.access_token(),
            org,
        }
    }

    pub fn try_send(&self, method: &str, path: &str, headers: &str, body: &Value) -> Option<Reply> {
        let token = &self.token;
        let headers =
            format!("Authorization: Bearer {token}\r\nContent-Type: application/json\r\n{headers}");
        let target = if path.starts_with("/services") {
            path.into()
        } else {
            format!("{API}{path}")
        };
        let body = if body.is_null() {
            String::new()
        } else {
            body.to_string()
        };
        http(self.url(), method, &target, &headers, &body)
    }

    pub fn send(&self, method: &str, path: &str, body: Value) -> Reply {
        self.try_send(method, path, "", &body).unwrap()
    }

    pub fn fetch(&self, path: &str) -> Reply {
        self.send("GET", path, Value::Null)
    }

    pub fn soql(&self, query: &str) -> Reply {
        self.fetch(&format!("/query?{}", encode(&[("q", query)])))
    }

    pub fn upsert(&self, object: &str, key: &str, body: Value) -> Reply {
        self.send("PATCH", &format!("/sobjects/{object}/{KEY}/{key}"), body)
    }

    pub fn id(&self, object: &str, key: &str) -> String {
        self.get(object, key).unwrap()["Id"]
            .as_str()
            .unwrap()
            .into()
    }

    /// A field as the JSON writes it.
    pub fn field(&self, object: &str, key: &str, field: &str) -> String {
        self.get(object, key).unwrap()[field]
            .to_string()
            .trim_matches('"')
            .into()
    }

    pub fn count(&self, object: &str) -> usize {
        self.records(object).unwrap().len()
    }
}

pub fn order() -> Value {
    json!({
        "Account": {KEY: "account-walk-in"}, "Pricebook2": {KEY: "book-retail"},
        "EffectiveDate": "2026-03-01", "Status": "Draft",
    })
}

pub fn line(order: &str, quantity: &str, price: &str) -> Value {
    json!({
        "Order": {KEY: order}, "PricebookEntry": {KEY: "retail-sku123"},
        "Quantity": quantity, "UnitPrice": price,
    })
}

/// An upsert by key as a subrequest.
pub fn node(object: &str, key: &str, body: Value) -> Value {
    let url = format!("{API}/sobjects/{object}/{KEY}/{key}");
    json!({"method": "PATCH", "url": url, "referenceId": key.replace('-', "_"), "body": body})
}

/// A graph of an order with lines at 12.99 each.
pub fn sale(key: &str, lines: usize) -> Value {
    let lines =
        (0..lines).map(|n| node("OrderItem", &format!("{key}-{n}"), line(key, "1", "12.99")));
    let nodes: Vec<_> = [node("Order", key, order())]
        .into_iter()
        .chain(lines)
        .collect();
    json!({"graphId": key, "compositeRequest": nodes})
}

/// One field of each record in a query's reply.
pub fn column(reply: &Reply, field: &str) -> Vec<String> {
    let records = reply.body["records"]
        .as_array()
        .unwrap_or_else(|| panic!("{reply:?}"));
    records
        .iter()
        .map(|record| record[field].as_str().unwrap_or("null").into())
        .collect()
}
