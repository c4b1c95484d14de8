//! Tallies as records.
//!
//! An older tally, which names no shift, counts vouchers as sales and lacks tax rates. It is sealed
//! and so stays, but is never read: its shift is summed again from its orders.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use jiff::civil::Date;
use serde_json::json;
use tillwright_refusal::Result;
use tillwright_store::fields::{self, Field, SalesTally, Shift};
use tillwright_store::{Comparison, Db, Record, Select, Test, object};

use super::{By, Row, Rows, summing};
use crate::{Clerk, Shop, shift};

const ARE_RESTATED: &str = "tallies_restated";

/// The shift's tallies as they stand, unsaved.
pub(crate) fn of_shift(db: &Db, shop: &Shop, shift: &Record) -> Result<Vec<Record>> {
    let record = |((day, by), rows): ((Date, By), Rows)| {
        let id = format!("{}:{day}:{}", shift.sc_id, by.name());
        Ok(Record::new(object::SALES_TALLY, id)
            .having(SalesTally::SHIFT_ID, shift)
            .having(SalesTally::DAY, day)
            .having(SalesTally::BUSINESS_DAY, shift.get(Shift::BUSINESS_DAY))
            .having(SalesTally::GROUPED_BY, by.name())
            .having(SalesTally::ROWS, serde_json::to_string(&rows)?))
    };
    summing::sums(db, shop, shift)?
        .into_iter()
        .map(record)
        .collect()
}

/// From its id, which an older tally has too.
fn shift_of(tally: &Record) -> String {
    tally
        .sc_id
        .rsplitn(3, ':')
        .last()
        .unwrap_or_default()
        .into()
}

/// Stores and seals new tallies for the shifts that have older ones. Only the first call has work.
pub fn restate_older(clerk: &Clerk) -> Result<()> {
    if clerk.tx.meta::<bool>(ARE_RESTATED)?.is_some() {
        return Ok(());
    }
    let mut shifts = BTreeSet::new();
    let older = Select::from(object::SALES_TALLY).filter(SalesTally::SHIFT_ID, Test::Blank);
    clerk.tx.for_each(&older, |tally| -> Result<()> {
        shifts.insert(shift_of(&tally));
        Ok(())
    })?;
    let mut restated = Vec::new();
    for id in &shifts {
        if let Some(shift) = clerk.tx.get(object::SHIFT, id)? {
            restated.extend(of_shift(clerk.tx, clerk.shop, &shift)?);
        }
    }
    for tally in &mut restated {
        tally.object = object::RESTATED_TALLY.into();
        clerk.tx.put(tally)?;
    }
    if !restated.is_empty() {
        clerk.journal(
            "tallies_restated",
            json!({"shifts": shifts.len()}),
            &restated,
        )?;
    }
    Ok(clerk.tx.set_meta(ARE_RESTATED, &true)?)
}

/// Visits each row of these groupings, of closed shifts and the open one, whose `day_field` is
/// within `days`. It passes the day, the grouping and the row's key.
pub(crate) fn for_each(
    db: &Db,
    shop: &Shop,
    (day_field, days): (&Field<fields::Date>, RangeInclusive<Date>),
    groupings: &[By],
    mut visit: impl FnMut(&str, By, String, Row),
) -> Result<()> {
    let days = days.start().to_string()..=days.end().to_string();
    let mut read = |tally: Record| -> Result<()> {
        let day = tally.text(day_field).unwrap_or_default().to_owned();
        let by = By::named(tally.value(SalesTally::GROUPED_BY))?;
        if days.contains(&day) && groupings.contains(&by) {
            let rows: Rows = serde_json::from_str(tally.get(SalesTally::ROWS).unwrap_or("{}"))?;
            (rows.into_iter()).for_each(|(key, row)| visit(&day, by, key, row));
        }
        Ok(())
    };

    let (mut tallied, mut older) = (BTreeSet::new(), BTreeSet::new());
    for object in [object::RESTATED_TALLY, object::SALES_TALLY] {
        let names = groupings.iter().map(|by| by.name().into());
        let stored = Select::from(object)
            .compare(day_field, Comparison::AtLeast, days.start())
            .compare(day_field, Comparison::AtMost, days.end())
            .filter(SalesTally::GROUPED_BY, Test::OneOf(names.collect()));
        db.for_each(&stored, |tally| {
            if tally.get(SalesTally::SHIFT_ID).is_none() {
                older.insert(shift_of(&tally));
                return Ok(());
            }
            tallied.insert(shift_of(&tally));
            read(tally)
        })?;
    }
    let open = shift::current(db)?.map(|open| open.sc_id);
    for id in older.difference(&tallied).chain(&open) {
        if let Some(shift) = db.get(object::SHIFT, id)? {
            (of_shift(db, shop, &shift)?.into_iter()).try_for_each(&mut read)?;
        }
    }
    Ok(())
}
