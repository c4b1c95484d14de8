//! A transfer may have moved in the org unknown to the till that takes it in, so the till reads
//! its lines before it sends the receipt, and its levels afterwards.

use std::collections::BTreeSet;

use tillwright_store::fields::StockTransferItem;
use tillwright_store::object;

use super::must_wait;
use crate::plan::{Entity, Plan};
use crate::pull::apply::apply;
use crate::rest::soql::{self, KEYS_PER_QUERY, Query};
use crate::round::Round;
use crate::{Error, Refusal, Result};

const LEVELS_KEY: &str = "sync:stock_to_read_again";

/// [`Error::Invalid`] says why the org would not give the lines.
pub(crate) fn before_receipt(
    round: &Round,
    lines: &Entity,
    transfer: String,
    levels: Vec<String>,
) -> Result<()> {
    round.store.write(|tx| {
        let mut noted: BTreeSet<String> = tx.meta(LEVELS_KEY)?.unwrap_or_default();
        noted.extend(levels);
        tx.set_meta(LEVELS_KEY, &noted)
    })?;
    let Some(link) = lines.column(StockTransferItem::STOCK_TRANSFER_ID) else {
        return Ok(());
    };
    fetch(round, lines, &link.field.name, &[transfer])?
        .map_err(|refusal| Error::Invalid(format!("{}: {refusal}", lines.label)))
}

pub(super) fn after_receipts(round: &Round, plan: &Plan) -> Result<()> {
    let noted: Option<Vec<String>> = round.store.read(|db| db.meta(LEVELS_KEY))?;
    let Some((ids, levels)) = noted.zip(plan.entity(object::STOCK_LEVEL)) else {
        return Ok(());
    };
    if round.store.read(|db| must_wait(db, levels))? {
        return Ok(());
    }
    if fetch(round, levels, "Id", &ids)?.is_err_and(|refusal| refusal.will_pass()) {
        return Ok(());
    }
    Ok(round.store.write(|tx| tx.remove_meta(LEVELS_KEY))?)
}

fn fetch(
    round: &Round,
    entity: &Entity,
    field: &str,
    ids: &[String],
) -> Result<Result<(), Refusal>> {
    let query = |ids| {
        Query::select(&entity.selection(), &entity.name)
            .and(soql::one_of(field, ids))
            .with_deleted(entity.has_bin)
    };
    let queries: Vec<_> = ids.chunks(KEYS_PER_QUERY).map(query).collect();
    for rows in round.api.query_each(&queries)? {
        match rows {
            Ok(rows) => apply(round, entity, rows, None)?,
            Err(refusal) => return Ok(Err(refusal)),
        };
    }
    Ok(Ok(()))
}
