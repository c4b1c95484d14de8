//! What a field of each kind is read as, and what it can be given.

use jiff::{Timestamp, civil};
use rust_decimal::Decimal;
use serde_json::Value;

use super::{Field, FieldType, time_of_day};
use crate::{FieldValue, Record};

pub trait Kind {
    const TYPE: FieldType;
    type Value<'a>;

    fn read<'a>(record: &'a Record, field: &str) -> Option<Self::Value<'a>>;
}

/// A value that a field of kind `K` can hold. `None` and empty text clear it.
pub trait Fits<K>: FieldValue {}

impl<K, T: Fits<K>> Fits<K> for Option<T> {}

macro_rules! kinds {
    ($($kind:ident as $type:ident: $value:ty = $read:expr, from $($given:ty),*;)*) => {$(
        pub enum $kind {}

        impl Kind for $kind {
            const TYPE: FieldType = FieldType::$type;
            type Value<'a> = $value;

            fn read<'a>(record: &'a Record, field: &str) -> Option<$value> {
                let read: fn(&'a Record, &str) -> Option<$value> = $read;
                read(record, field)
            }
        }

        $(impl Fits<$kind> for $given {})*
    )*};
}

kinds! {
    Text as Text: &'a str = Record::text, from &str, String, &String;
    Reference as Reference: &'a str = Record::text, from &str, String, &String, &Record;
    Number as Number: Decimal = Record::decimal, from Decimal, i64, u64, usize;
    Checkbox as Boolean: bool = Record::checkbox, from bool;
    Date as Date: civil::Date = |record, field| record.text(field)?.parse().ok(), from civil::Date;
    Time as Time: civil::Time = |record, field| time_of_day(record.text(field)?), from;
    DateTime as DateTime: Timestamp = Record::timestamp, from Timestamp;
    Json as Unknown: &'a Value = |record, field| record.fields.get(field), from Value;
}

impl Record {
    /// `None` where the field is empty, or holds something of another kind.
    pub fn get<K: Kind>(&self, field: &Field<K>) -> Option<K::Value<'_>> {
        K::read(self, field)
    }

    /// As [`Self::get`], but zero, false or empty text where there is nothing.
    pub fn value<'a, K: Kind<Value<'a>: Default>>(&'a self, field: &Field<K>) -> K::Value<'a> {
        self.get(field).unwrap_or_default()
    }

    pub fn assign<K>(&mut self, field: &Field<K>, value: impl Fits<K>) {
        self.set(field, value);
    }

    #[must_use]
    pub fn having<K>(mut self, field: &Field<K>, value: impl Fits<K>) -> Self {
        self.assign(field, value);
        self
    }
}
