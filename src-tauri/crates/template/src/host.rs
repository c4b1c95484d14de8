//! Everything that a template can learn about the world outside it.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use rust_decimal::Decimal;

use crate::number::{self, Separators, Zeros};
use crate::{Data, Entity, Query};

/// An `Err` stops the render, and is shown with the template's name and line.
pub trait Host {
    /// A name that no variable holds, or `Nil`. Asked once in a render.
    fn global(&self, _name: &str) -> Result<Data, String> {
        Ok(Data::Nil)
    }

    /// `Nil` for an unknown attribute. The name is as written, with any closing `?`.
    fn attribute(&self, _entity: &Entity, _name: &str) -> Result<Data, String> {
        Ok(Data::Nil)
    }

    /// The attributes that `json`, `keys` and `record_fields` list.
    fn attribute_names(&self, _entity: &Entity) -> Result<Vec<String>, String> {
        Ok(Vec::new())
    }

    /// The source that `render` names. Asked once in a render.
    fn partial(&self, _name: &str) -> Result<Option<String>, String> {
        Ok(None)
    }

    /// The resource that `require` or `asset_url` names.
    fn asset(&self, name: &str) -> Result<Asset, String> {
        Err(format!("there is no resource named '{name}'"))
    }

    fn section(&self, name: &str) -> Result<Section, String> {
        Err(format!("there is no section named '{name}'"))
    }

    /// Where the output's reader can load this picture from, if it can.
    fn image_url(&self, address: &str) -> Option<String> {
        Some(address.into())
    }

    /// Refuses a field that a controller may not update.
    fn check_update(&self, _entity: &Entity, _field: &str) -> Result<(), String> {
        Err("there are no records to update here".to_owned())
    }

    /// Refuses unknown objects and fields when the tag runs, before any record is read.
    fn check_query(&self, _query: &Query) -> Result<(), String> {
        Err("there are no records to query here".to_owned())
    }

    fn count(&self, _query: &Query) -> Result<usize, String> {
        Ok(0)
    }

    /// At most `limit` records from `offset` on, in an order that is the same at every call.
    fn fetch(&self, _query: &Query, _offset: usize, _limit: usize) -> Result<Vec<Data>, String> {
        Ok(Vec::new())
    }

    /// A record as the named drop.
    fn cast(&self, _entity: &Entity, drop_name: &str) -> Result<Data, String> {
        Err(format!("there is no drop named '{drop_name}'"))
    }

    /// A drop as a plain record.
    fn recordize(&self, entity: &Entity) -> Result<Data, String> {
        Ok(entity.clone().into())
    }

    /// A drop in the terms of schema.org, for `structured_data` to write as JSON.
    fn structured_data(&self, entity: &Entity) -> Result<Data, String> {
        Err(format!("a {} has no structured data", entity.kind))
    }

    fn format_money(&self, amount: Decimal, options: MoneyOptions) -> String {
        let zeros = match options.compact {
            None => Zeros::DropIfWhole,
            Some(true) => Zeros::Drop,
            Some(false) => Zeros::Keep,
        };
        let (sign, digits) = number::format(amount, 2, zeros, &self.separators());
        [sign, options.unit.as_deref().unwrap_or("$"), &digits].concat()
    }

    fn separators(&self) -> Separators {
        Separators::default()
    }

    /// The text for a key of the `t` filter, in the plural form for `count`, or `None` to show the key.
    fn translate(&self, _key: &str, _count: Option<Decimal>) -> Option<&str> {
        None
    }

    /// A finished English sentence of the host's own, for `t_message`.
    fn translate_message(&self, _english: &str) -> Option<String> {
        None
    }

    fn time_zone(&self) -> TimeZone {
        TimeZone::UTC
    }

    fn now(&self) -> Timestamp {
        Timestamp::now()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Asset {
    pub url: String,
    /// `None` for a picture, a font or the like.
    pub text: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    pub source: String,
    /// What the source sees as `section`.
    pub drop: Data,
    /// The element that it is wrapped in, and that element's classes.
    pub tag: &'static str,
    pub class: String,
}

/// No globals, partials or records; dollars and UTC.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoHost;

impl Host for NoHost {}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MoneyOptions {
    /// `None` drops the cents of a whole amount, `true` all trailing zeros, `false` none.
    pub compact: Option<bool>,
    /// Replaces the currency's symbol.
    pub unit: Option<String>,
}
