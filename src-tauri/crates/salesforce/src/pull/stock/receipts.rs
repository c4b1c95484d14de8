//! A transfer may have moved in the org unknown to the till that takes it in, so the till reads
//! its lines before it sends the receipt, and its levels afterwards.

use std::collections::BTreeSet;

use tillwright_store::fields::{StockLevel, StockTransfer, StockTransferItem};
use tillwright_store::{Db, Record, Tx, object};

use super::{level_at, must_wait};
use crate::plan::{Entity, Plan};
use crate::pull::apply::apply;
use crate::rest::soql::{self, KEYS_PER_QUERY, Query};
use crate::round::Round;
use crate::{Error, Refusal, Result};

const LEVELS_KEY: &str = "sync:stock_to_read_again";

/// Has the next pull fetch these, whatever their stamps.
pub(crate) fn read_again(tx: &Tx, levels: &[Record]) -> Result<()> {
    let mut noted: BTreeSet<String> = tx.meta(LEVELS_KEY)?.unwrap_or_default();
    noted.extend(levels.iter().filter_map(|level| level.sfid.clone()));
    Ok(tx.set_meta(LEVELS_KEY, &noted)?)
}

/// `levels` are those that the receipt moves here. [`Error::Invalid`] says why the org would not answer.
pub(crate) fn before_receipt(
    round: &Round,
    plan: &Plan,
    transfer: &Record,
    levels: &[Record],
) -> Result<()> {
    round.store.write(|tx| read_again(tx, levels))?;
    let column = |object, field| {
        let entity = plan.entity(object)?;
        Some((entity, &entity.column(field)?.field.name))
    };
    let link = StockTransferItem::STOCK_TRANSFER_ID.name();
    if let Some((lines, link)) = column(object::STOCK_TRANSFER_ITEM, link) {
        let ids = Vec::from_iter(transfer.sfid.clone());
        fetch(round, lines, (link, &ids), None)?.map_err(|it| refused(lines, it))?;
    }
    if let Some((entity, product)) = column(object::STOCK_LEVEL, StockLevel::PRODUCT_ID.name())
        && let Some((_, location)) =
            column(object::STOCK_LEVEL, StockLevel::STOCK_LOCATION_ID.name())
        && let Some((origin, ids)) = round
            .store
            .read(|db| to_read_at_origin(db, entity, transfer, levels))?
    {
        let there = format!("{location} = {}", soql::quote(&origin));
        fetch(round, entity, (product, &ids), Some(there))?.map_err(|it| refused(entity, it))?;
    }
    Ok(())
}

/// The Ids of the origin, and of the products to read there: its levels may be out of the polls' scope.
fn to_read_at_origin(
    db: &Db,
    entity: &Entity,
    transfer: &Record,
    levels: &[Record],
) -> Result<Option<(String, Vec<String>)>> {
    let Some(origin) = db.parent(transfer, StockTransfer::ORIGIN_ID, object::STOCK_LOCATION)?
    else {
        return Ok(None);
    };
    let (mut ids, is_in_doubt) = (Vec::new(), must_wait(db, entity)?);
    for level in levels {
        if let Some(product) = db.follow(level, StockLevel::PRODUCT_ID)?
            && (!is_in_doubt || level_at(db, &product, Some(&origin))?.is_none())
        {
            ids.extend(product.sfid);
        }
    }
    Ok(origin.sfid.zip(Some(ids)))
}

pub(crate) fn refused(entity: &Entity, refusal: Refusal) -> Error {
    match refusal.will_pass() {
        true => refusal.into(),
        false => Error::Invalid(format!("{}: {refusal}", entity.label)),
    }
}

pub(super) fn after_receipts(round: &Round, plan: &Plan) -> Result<()> {
    let noted: Option<Vec<String>> = round.store.read(|db| db.meta(LEVELS_KEY))?;
    let Some((ids, levels)) = noted.zip(plan.entity(object::STOCK_LEVEL)) else {
        return Ok(());
    };
    if round.store.read(|db| must_wait(db, levels))? {
        return Ok(());
    }
    if fetch(round, levels, ("Id", &ids), None)?.is_err_and(|refusal| refusal.will_pass()) {
        return Ok(());
    }
    Ok(round.store.write(|tx| tx.remove_meta(LEVELS_KEY))?)
}

fn fetch(
    round: &Round,
    entity: &Entity,
    (field, ids): (&str, &[String]),
    condition: Option<String>,
) -> Result<Result<(), Refusal>> {
    let query = |ids| {
        Query::select(&entity.selection(), &entity.name)
            .and(soql::one_of(field, ids))
            .and(condition.clone())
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
