//! What queries need beyond SQLite's own functions. No index uses these, so other tools can still
//! read the file.

use rusqlite::Connection;
use rusqlite::functions::FunctionFlags;
use rusqlite::types::ValueRef;
use rust_decimal::prelude::ToPrimitive;
use unicode_normalization::UnicodeNormalization;

use crate::{Record, Result};

/// How far a record's position is from a point, along a sphere. Angles are in degrees.
#[derive(Clone, Debug)]
pub struct Distance {
    pub latitude_field: String,
    pub longitude_field: String,
    pub latitude: f64,
    pub longitude: f64,
    /// In the unit that the distance is wanted in.
    pub earth_radius: f64,
}

impl Distance {
    /// `None` for a record without a position.
    pub fn to(&self, record: &Record) -> Option<f64> {
        let degrees = |field| record.decimal(field)?.to_f64();
        let position = [
            degrees(&self.latitude_field)?,
            degrees(&self.longitude_field)?,
        ];
        Some(arc(position, [self.latitude, self.longitude]) * self.earth_radius)
    }
}

/// The angle between two positions, in radians, by the haversine formula.
fn arc(from: [f64; 2], to: [f64; 2]) -> f64 {
    let (from, to) = (from.map(f64::to_radians), to.map(f64::to_radians));
    let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
    let sum = haversine(to[0] - from[0]) + from[0].cos() * to[0].cos() * haversine(to[1] - from[1]);
    2.0 * sum.clamp(0.0, 1.0).sqrt().asin()
}

/// SQLite's `lower()` stops at ASCII. A final sigma folds too, or a prefix would not match its word.
pub(crate) fn fold_case(text: &str) -> String {
    let lower = text.nfc().flat_map(char::to_lowercase);
    lower
        .map(|letter| if letter == 'ς' { 'σ' } else { letter })
        .collect()
}

fn number(value: ValueRef) -> Option<f64> {
    match value {
        ValueRef::Integer(whole) => whole.to_f64(),
        ValueRef::Real(real) => Some(real),
        other => other.as_str().ok()?.trim().parse().ok(),
    }
}

pub(crate) fn register(connection: &Connection) -> Result<()> {
    let flags = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DETERMINISTIC;
    connection.create_scalar_function("fold_case", 1, flags, |call| {
        Ok(call.get_raw(0).as_str().ok().map(fold_case))
    })?;
    connection.create_scalar_function("arc", 4, flags, |call| {
        let position = |at| Some([number(call.get_raw(at))?, number(call.get_raw(at + 1))?]);
        Ok(position(0).zip(position(2)).map(|(from, to)| arc(from, to)))
    })?;
    Ok(())
}
