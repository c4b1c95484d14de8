//! Finding one order in the org by what its receipt says.

use tillwright_store::fields::Order;
use tillwright_store::{Db, Record, object};

use super::whole::{Cause, among, completed, fetch, usable};
use crate::Result;
use crate::plan::Entity;
use crate::rest::soql::{self, Query};
use crate::round::Round;

/// More orders than this under one number are nobody's receipt.
const MOST_MATCHES: usize = 5;
/// In characters.
pub const LONGEST_ORDER_NUMBER: usize = 80;

/// Fetches the store's order with this receipt or order number, or the held one with this id.
pub(crate) fn fetch_order(round: &mut Round, number: &str) -> Result<Option<Record>> {
    let (plan, store, number) = (round.plan()?, round.store, number.trim());
    let order = usable(&plan, object::ORDER)?;
    let held = store.read(|db| db.get(object::ORDER, number))?;
    let ids = match held.and_then(|held| held.sfid) {
        Some(id) => vec![id],
        None if number.is_empty() || number.chars().count() > LONGEST_ORDER_NUMBER => {
            return Ok(None);
        }
        None => numbered(round, order, number)?,
    };
    fetch(round, &plan, ids.clone(), Cause::Wanted)?;
    let found = |db: &Db| ids.iter().map(|id| db.get(object::ORDER, id)).collect();
    let found: tillwright_store::Result<Vec<_>> = store.read(found);
    Ok(found?.into_iter().flatten().next())
}

fn numbered(round: &Round, order: &Entity, number: &str) -> Result<Vec<String>> {
    // People leave the noughts off an order number.
    let is_count = number.bytes().all(|byte| byte.is_ascii_digit());
    let padded = if is_count {
        format!("{number:0>8}")
    } else {
        number.into()
    };
    let named = [
        (Order::ORDER_REFERENCE_NUMBER, number),
        (Order::ORDER_NUMBER, &padded),
    ];
    let own = round.store.read(|db| {
        let store = db.identity()?.map(|own| own.store);
        db.get_optional(object::STORE, store.as_deref())
    })?;
    let store = own.and_then(|store| store.sfid).unwrap_or_default();
    let query = |(field, number): (&_, &str)| {
        let query = Query::select("Id", &order.name).and(among(order, field, &[number])?);
        Some(
            query
                .and(among(order, Order::STORE_ID, &[&store]))
                .and(completed(order)),
        )
    };
    let queries: Vec<_> = (named.into_iter())
        .filter_map(|(field, number)| query((field.name(), number)))
        .collect();
    let mut ids = Vec::new();
    for rows in round.api.query_each(&queries)? {
        ids.extend(rows?.iter().filter_map(soql::id).map(str::to_owned));
    }
    ids.truncate(MOST_MATCHES);
    Ok(ids)
}
