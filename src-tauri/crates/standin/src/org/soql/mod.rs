//! SOQL: from text to the rows it selects.

mod bind;
mod lex;
mod like;
mod parse;
mod scan;

use crate::org::data::id::Id;
use crate::org::data::render::Shape;
use crate::org::data::schema::ID;
use crate::org::data::txn::Txn;
use crate::org::error::{OrgError, Result};

pub struct Selection {
    /// None for `COUNT()`.
    pub shape: Option<Shape>,
    pub ids: Vec<Id>,
}

pub fn run(txn: &Txn, text: &str, with_bin: bool) -> Result<Selection> {
    let query = parse::query(text)?;
    let binder = bind::Binder::new(txn, &query)?;
    let shape = binder.shape(&query)?;
    let rows = scan::rows(txn, &binder.plan(&query, with_bin)?);
    let ids = rows.iter().filter_map(|row| row[ID].id()).collect();
    Ok(Selection { shape, ids })
}

fn malformed(message: impl Into<String>) -> OrgError {
    OrgError::new("MALFORMED_QUERY", message)
}
