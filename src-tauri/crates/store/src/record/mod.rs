//! A record of any object, with accessors that forgive what an org or a hand-edited file may hold.

pub mod fields;

use jiff::Timestamp;
use rust_decimal::Decimal;
use serde_json::Value;

use self::fields::{Common, Order};

/// Field values by lower-case API name. An empty field is absent, never null.
pub type Fields = serde_json::Map<String, Value>;

/// The field name under which Salesforce and templates know [`Record::sc_id`].
pub const SC_ID_FIELD: &str = Common::SC_ID.name();

/// What may still change on a sealed record: how it is sent on, and what the org adds.
const OPEN_FIELDS: &[&str] = &[
    Common::LAST_MODIFIED_DATE.name(),
    Order::ORDER_NUMBER.name(),
    Order::CHECKOUT_EMAIL.name(),
    Order::PAYMENT_LINK.name(),
    Order::POS_ORDER_TYPE.name(),
    Order::SEND_POS_EMAIL.name(),
    Order::STATUS.name(),
    Common::SYSTEM_MODSTAMP.name(),
];

const MAX_NAME_LENGTH: usize = 120;

/// Whether `name` can name an object or field. Only such names are ever written into SQL.
pub fn is_api_name(name: &str) -> bool {
    (1..=MAX_NAME_LENGTH).contains(&name.len())
        && name
            .bytes()
            .all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'))
}

#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub object: String,
    pub sc_id: String,
    /// The Salesforce Id, once the org has the record.
    pub sfid: Option<String>,
    pub fields: Fields,
    pub(crate) sealed: bool,
}

impl Record {
    pub fn new(object: &str, sc_id: impl Into<String>) -> Self {
        let object = object.to_ascii_lowercase();
        Self {
            object,
            sc_id: sc_id.into(),
            sfid: None,
            fields: Fields::new(),
            sealed: false,
        }
    }

    /// Whether the journal vouches for this record, so that only its open fields may change.
    pub fn is_sealed(&self) -> bool {
        self.sealed
    }

    pub fn is_open_field(field: &str) -> bool {
        OPEN_FIELDS.contains(&field)
    }

    /// Every id by which another record may refer to this one.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        std::iter::once(self.sc_id.as_str()).chain(self.sfid.as_deref())
    }

    pub fn has_id(&self, id: &str) -> bool {
        self.ids().any(|own| own == id)
    }

    /// Whether the reference in `field` points at `target`.
    pub fn refers_to(&self, field: &str, target: &Record) -> bool {
        self.text(field).is_some_and(|id| target.has_id(id))
    }

    pub fn set(&mut self, field: &str, value: impl FieldValue) {
        match value.into_json() {
            Value::Null => self.fields.remove(field),
            Value::String(text) if text.is_empty() => self.fields.remove(field),
            value => self.fields.insert(field.into(), value),
        };
    }

    #[must_use]
    pub fn with(mut self, field: &str, value: impl FieldValue) -> Self {
        self.set(field, value);
        self
    }

    pub fn text(&self, field: &str) -> Option<&str> {
        self.fields
            .get(field)?
            .as_str()
            .filter(|text| !text.is_empty())
    }

    pub fn name(&self) -> &str {
        self.value(Common::NAME)
    }

    /// The name to show people: the display name where there is one.
    pub fn display_name(&self) -> &str {
        self.get(Common::DISPLAY_NAME)
            .unwrap_or_else(|| self.name())
    }

    pub fn decimal(&self, field: &str) -> Option<Decimal> {
        read_decimal(self.fields.get(field)?)
    }

    /// A number, or zero where there is none.
    pub fn amount(&self, field: &str) -> Decimal {
        self.decimal(field).unwrap_or_default()
    }

    /// A checkbox; `None` where the field is absent.
    pub fn checkbox(&self, field: &str) -> Option<bool> {
        match self.fields.get(field)? {
            Value::Bool(ticked) => Some(*ticked),
            Value::String(text) => Some(text.eq_ignore_ascii_case("true")),
            _ => None,
        }
    }

    pub fn flag(&self, field: &str) -> bool {
        self.checkbox(field).unwrap_or(false)
    }

    /// True unless its Active box, Salesforce's or StoreConnect's, is there and unticked.
    pub fn is_active(&self) -> bool {
        ([Common::IS_ACTIVE.name(), Common::ACTIVE.name()].iter())
            .all(|field| self.checkbox(field) != Some(false))
    }

    pub fn timestamp(&self, field: &str) -> Option<Timestamp> {
        self.text(field)?.parse().ok()
    }
}

/// A JSON number, or text that holds one.
pub fn read_decimal(value: &Value) -> Option<Decimal> {
    let digits = match value {
        Value::Number(number) => number.as_str(),
        Value::String(text) => text.trim(),
        _ => return None,
    };
    digits
        .parse()
        .or_else(|_| Decimal::from_scientific(digits))
        .ok()
}

/// A value as a record stores it.
pub trait FieldValue {
    fn into_json(self) -> Value;
}

macro_rules! stored_as_is {
    ($($kind:ty),*) => {$(
        impl FieldValue for $kind {
            fn into_json(self) -> Value {
                self.into()
            }
        }
    )*};
}
stored_as_is!(Value, &str, String, bool, i64, u64, usize);

impl FieldValue for &String {
    fn into_json(self) -> Value {
        self.as_str().into()
    }
}

impl FieldValue for Decimal {
    fn into_json(self) -> Value {
        self.to_string().parse().map_or(Value::Null, Value::Number)
    }
}

/// Whole seconds in UTC, so that times sort and compare as text.
impl FieldValue for Timestamp {
    fn into_json(self) -> Value {
        format!("{self:.0}").into()
    }
}

impl FieldValue for jiff::civil::Date {
    fn into_json(self) -> Value {
        self.to_string().into()
    }
}

/// A reference to the record.
impl FieldValue for &Record {
    fn into_json(self) -> Value {
        self.sc_id.as_str().into()
    }
}

impl<T: FieldValue> FieldValue for Option<T> {
    fn into_json(self) -> Value {
        self.map_or(Value::Null, T::into_json)
    }
}
