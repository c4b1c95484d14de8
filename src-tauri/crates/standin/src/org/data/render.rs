//! Writes records as the API does.

use rust_decimal::Decimal;
use serde_json::{Map, Value as Json, json};

use super::db::Row;
use super::id::Id;
use super::schema::{Field, ID, Kind, Object};
use super::txn::Txn;
use super::value::Value;
use crate::org::clock;
use crate::org::error::Result;

/// The API version in the URLs that an admin sees.
pub const ADMIN_VERSION: u32 = 66;

/// The fields to write for a record, and for the parents it points at.
pub struct Shape {
    object: usize,
    fields: Vec<usize>,
    parents: Vec<(usize, Shape)>,
}

impl Shape {
    pub fn new(object: &Object) -> Self {
        Self {
            object: object.place,
            fields: Vec::new(),
            parents: Vec::new(),
        }
    }

    pub fn object(&self) -> usize {
        self.object
    }

    /// Returns false if the field is there already.
    pub fn add(&mut self, field: &Field) -> bool {
        let new = !self.fields.contains(&field.place);
        self.fields.extend(new.then_some(field.place));
        new
    }

    pub fn parent(&mut self, field: usize, target: &Object) -> &mut Shape {
        let at = self
            .parents
            .iter()
            .position(|(place, _)| *place == field)
            .unwrap_or_else(|| {
                self.parents.push((field, Shape::new(target)));
                self.parents.len() - 1
            });
        &mut self.parents[at].1
    }
}

impl<'a> Txn<'a> {
    /// The named fields, or every one that the caller may see.
    pub fn shape(&self, object: &'a Object, names: Option<Vec<&str>>) -> Result<Shape> {
        let mut shape = Shape::new(object);
        match names {
            Some(names) => {
                for name in names.into_iter().chain(["Id"]) {
                    shape.add(self.field(object, name.trim())?);
                }
            }
            None => {
                let seen = object
                    .fields
                    .iter()
                    .filter(|field| self.sees(field.permission));
                shape.fields.extend(seen.map(|field| field.place));
            }
        }
        Ok(shape)
    }

    /// Every field, whoever asks.
    pub fn render_whole(&self, object: &Object, row: &Row) -> Json {
        let shape = Shape {
            fields: (0..row.len()).collect(),
            ..Shape::new(object)
        };
        self.render(&shape, row, ADMIN_VERSION)
    }

    pub fn render(&self, shape: &Shape, row: &Row, version: u32) -> Json {
        let object = &self.schema.objects[shape.object];
        let url = row[ID].id().map(|id| record_url(version, object, id));
        let mut record = Map::new();
        record.insert(
            "attributes".into(),
            json!({"type": object.name, "url": url}),
        );
        for field in shape.fields.iter().map(|&place| &object.fields[place]) {
            record.insert(field.name.clone(), self.render_field(object, field, row));
        }
        for (place, shape) in &shape.parents {
            let target = &self.schema.objects[shape.object];
            let parent = row[*place].id().and_then(|id| self.db.row(target, id));
            let parent = parent.map_or(Json::Null, |parent| self.render(shape, parent, version));
            record.insert(
                object.fields[*place].relationship().unwrap_or_default(),
                parent,
            );
        }
        Json::Object(record)
    }

    fn render_field(&self, object: &Object, field: &Field, row: &Row) -> Json {
        match &row[field.place] {
            Value::Null if field.kind == Kind::Address => address(object, field, row),
            Value::Null => Json::Null,
            Value::Bool(flag) => Json::Bool(*flag),
            Value::Number(number) => double(*number, self.settings.exponent_numbers && !self.admin),
            Value::Time(time) if field.kind == Kind::Date => clock::format_date(*time).into(),
            Value::Time(time) => clock::format(*time).into(),
            Value::Id(id) => id.to_string().into(),
            Value::Text(text) => Json::from(&**text),
        }
    }
}

pub fn record_url(version: u32, object: &Object, id: Id) -> String {
    format!("/services/data/v{version}.0/sobjects/{}/{id}", object.name)
}

/// As Java prints a double: `12.0`, `12.5`, and from ten million up `1.25E7`.
fn double(number: Decimal, exponents: bool) -> Json {
    let mut digits = number.normalize();
    let mut exponent = 0;
    if exponents && digits.abs() >= Decimal::from(10_000_000) {
        while digits.abs() >= Decimal::TEN {
            digits = (digits / Decimal::TEN).normalize();
            exponent += 1;
        }
    }
    let point = if digits.scale() == 0 { ".0" } else { "" };
    let text = match exponent {
        0 => format!("{digits}{point}"),
        _ => format!("{digits}{point}E{exponent}"),
    };
    text.parse().map_or(Json::Null, Json::Number)
}

fn address(object: &Object, field: &Field, row: &Row) -> Json {
    let prefix = field.name.trim_end_matches("Address");
    let mut address = Map::new();
    for part in ["street", "city", "state", "postalCode", "country"] {
        let value = object
            .field(&format!("{prefix}{part}"))
            .map(|field| &row[field.place]);
        let text = value.filter(|value| !value.is_null()).map(Value::text);
        address.insert(part.into(), text.into());
    }
    if address.values().all(Json::is_null) {
        return Json::Null;
    }
    address.extend(["latitude", "longitude", "geocodeAccuracy"].map(|n| (n.into(), Json::Null)));
    Json::Object(address)
}
