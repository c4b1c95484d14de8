//! Objects and their fields.

use super::id::{Id, Prefix};
use super::value::Value;
use crate::org::clock::Seconds;

/// StoreConnect's external id.
pub const KEY: &str = "s_c__sC_Id__c";

// Every object starts with the system fields, at these places.
pub const ID: usize = 0;
pub const IS_DELETED: usize = 1;
pub const CREATED: usize = 2;
pub const MODIFIED: usize = 3;
pub const STAMP: usize = 4;

/// Objects and fields are only ever added or hidden, so their places are stable.
#[derive(Clone, Default)]
pub struct Schema {
    pub objects: Vec<Object>,
    pub changed_at: Seconds,
}

#[derive(Clone)]
pub struct Object {
    pub place: usize,
    pub name: String,
    pub prefix: Prefix,
    pub fields: Vec<Field>,
    pub deletable: bool,
    pub permission: Permission,
    /// The record type that the API's user gets without asking for one.
    pub default_record_type: Option<Id>,
}

#[derive(Clone)]
pub struct Field {
    pub place: usize,
    pub name: String,
    pub kind: Kind,
    pub flags: Vec<Flag>,
    pub permission: Permission,
}

/// What the signed-in user may do with an object or a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Permission {
    Edit,
    ReadOnly,
    Hidden,
}

#[derive(Clone, PartialEq)]
pub enum Kind {
    Id,
    Checkbox,
    Text(usize),
    LongText(usize),
    Email,
    /// With no values listed, it takes any.
    Picklist(Vec<String>),
    /// Any of the values, joined by `;`.
    MultiPicklist(Vec<String>),
    Number {
        name: &'static str,
        precision: u32,
        scale: u32,
    },
    Date,
    DateTime,
    /// A compound of the fields that share its prefix.
    Address,
    /// The place of the object it points at.
    Reference(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Flag {
    Required,
    CreateOnly,
    ReadOnly,
    Calculated,
    Unique,
    External,
    Indexed,
    /// The record is deleted with its parent.
    Cascade,
    /// The parent cannot be deleted while the record points at it.
    Restrict,
    /// A checkbox that a new record has ticked.
    Ticked,
}

impl Schema {
    pub fn object(&self, name: &str) -> Option<&Object> {
        self.objects
            .iter()
            .find(|object| object.name.eq_ignore_ascii_case(name))
    }

    pub fn target(&self, field: &Field) -> Option<&Object> {
        if let Kind::Reference(place) = field.kind {
            self.objects.get(place)
        } else {
            None
        }
    }
}

impl Object {
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields
            .iter()
            .find(|field| field.name.eq_ignore_ascii_case(name))
    }

    pub fn is_custom(&self) -> bool {
        self.name.ends_with("__c")
    }

    pub fn blank_row(&self) -> Vec<Value> {
        let first = |field: &Field| match field.is(Flag::Ticked) {
            true => Value::Bool(true),
            false => field.blank(),
        };
        self.fields.iter().map(first).collect()
    }
}

impl Field {
    pub fn is(&self, flag: Flag) -> bool {
        self.flags.contains(&flag)
    }

    pub fn blank(&self) -> Value {
        if self.kind == Kind::Checkbox {
            Value::Bool(false)
        } else {
            Value::Null
        }
    }

    /// `Account` for `AccountId`, `Foo__r` for `Foo__c`.
    pub fn relationship(&self) -> Option<String> {
        if !matches!(self.kind, Kind::Reference(_)) {
            return None;
        }
        match self.name.strip_suffix("__c") {
            Some(stem) => Some(format!("{stem}__r")),
            None => self.name.strip_suffix("Id").map(str::to_owned),
        }
    }

    pub fn is_createable(&self) -> bool {
        self.permission == Permission::Edit
            && !self.is(Flag::ReadOnly)
            && !self.is(Flag::Calculated)
    }

    pub fn is_updateable(&self) -> bool {
        self.is_createable() && !self.is(Flag::CreateOnly)
    }

    pub fn is_filterable(&self) -> bool {
        !matches!(self.kind, Kind::LongText(_) | Kind::Address)
    }

    pub fn is_indexed(&self) -> bool {
        matches!(self.kind, Kind::Reference(_))
            || self
                .flags
                .iter()
                .any(|f| matches!(f, Flag::Indexed | Flag::Unique | Flag::External))
    }

    /// Whether an upsert or a nested parent may name a record by this field.
    pub fn identifies(&self) -> bool {
        self.place == ID || self.is(Flag::External)
    }

    /// The most characters it holds; 0 when it is not text.
    pub fn length(&self) -> usize {
        match self.kind {
            Kind::Text(length) | Kind::LongText(length) => length,
            Kind::Email => 80,
            Kind::Picklist(_) => 255,
            Kind::MultiPicklist(_) => 4099,
            Kind::Id | Kind::Reference(_) => 18,
            _ => 0,
        }
    }

    /// The type that `describe` gives.
    pub fn type_name(&self) -> &'static str {
        match self.kind {
            Kind::Id => "id",
            Kind::Checkbox => "boolean",
            Kind::Text(_) => "string",
            Kind::LongText(_) => "textarea",
            Kind::Email => "email",
            Kind::Picklist(_) => "picklist",
            Kind::MultiPicklist(_) => "multipicklist",
            Kind::Number { name, .. } => name,
            Kind::Date => "date",
            Kind::DateTime => "datetime",
            Kind::Address => "address",
            Kind::Reference(_) => "reference",
        }
    }
}
