//! Receipt numbers: a random series for this till and a count within it, unique without asking
//! anyone.

use tillwright_refusal::Result;
use tillwright_store::{Db, Tx};

use crate::Clerk;
use crate::ids::random_code;

const SERIES: &str = "receipt_series";
const SERIES_LENGTH: usize = 6;

fn counter(series: &str) -> String {
    format!("receipts:{series}")
}

pub(crate) fn next_number(clerk: &Clerk) -> Result<String> {
    let series = match clerk.tx.meta::<String>(SERIES)? {
        Some(series) => series,
        None => random_code(clerk.ids, SERIES_LENGTH),
    };
    clerk.tx.set_meta(SERIES, &series)?;
    let count = clerk.tx.next_number(&counter(&series))?;
    Ok(format!("{series}-{count:06}"))
}

/// The series in use, and how far it has counted.
pub fn position(db: &Db) -> Result<Option<(String, u64)>> {
    let series = db.meta::<String>(SERIES)?;
    // It names a file, and a restored database can hold anything.
    let Some(series) = series.filter(|series| series.chars().all(char::is_alphanumeric)) else {
        return Ok(None);
    };
    let count = db.meta(&counter(&series))?.unwrap_or(0);
    Ok(Some((series, count)))
}

pub fn end_series(tx: &Tx) -> Result<()> {
    Ok(tx.remove_meta(SERIES)?)
}
