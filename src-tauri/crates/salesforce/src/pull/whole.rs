//! Fetching orders whole, by Id: with their parts, their refunds, and the records that they name.

use std::collections::{BTreeSet, HashSet};

use tillwright_store::fields::{Contact, Order, OrderItem, PriceEntry};
use tillwright_store::{Comparison, Db, Direction, Record, Select, object};

use super::apply::{apply_marked, remove, remove_whole};
use super::held::{self, PARTS, is_followed};
use crate::plan::{COMPLETED, Entity, Plan};
use crate::rest::soql::{self, KEYS_PER_QUERY, Query, Row};
use crate::round::Round;
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cause {
    /// Someone or something here wants the order, so it stays a while.
    Wanted,
    /// The order counts as just fetched, and stays no longer for it.
    Renewing,
    /// Only its records are brought up to date.
    Watching,
}

pub(super) fn usable<'p>(plan: &'p Plan, local: &str) -> Result<&'p Entity> {
    match plan.entity(local).filter(|it| it.mapped.direction.pulls()) {
        Some(Entity {
            trouble: Some(trouble),
            ..
        }) => Err(Error::Invalid(trouble.clone())),
        Some(entity) => Ok(entity),
        None => Err(Error::Invalid(format!(
            "The mapping file does not let this till fetch {local}."
        ))),
    }
}

pub(super) fn among(entity: &Entity, field: &str, values: &[impl AsRef<str>]) -> Option<String> {
    Some(soql::one_of(&entity.column(field)?.field.name, values))
}

pub(super) fn completed(order: &Entity) -> Option<String> {
    let step = order.column(Order::CHECKOUT_STEP)?;
    Some(format!("{} IN {COMPLETED}", step.field.name))
}

fn select(entity: &Entity, condition: impl Into<Option<String>>) -> Query {
    Query::select(&entity.selection(), &entity.name).and(condition)
}

fn values(entity: &Entity, rows: &[Row], field: &str) -> Vec<String> {
    let column = entity.column(field);
    let value = |row| column?.read(row).as_str().map(str::to_owned);
    rows.iter().filter_map(value).collect()
}

/// The orders that a poll must keep up to date, or that a sync by hand fetches again.
pub(super) fn lately_wanted(db: &Db, cause: Cause, now: jiff::Timestamp) -> Result<Vec<String>> {
    let (field, span) = match cause {
        Cause::Watching => (Order::FETCHED_AT, held::WATCHED_FOR),
        _ => (Order::WANTED_AT, held::KEPT_FOR),
    };
    let since = now.saturating_sub(span).unwrap_or(now);
    let latest = Select::from(object::ORDER)
        .compare(field, Comparison::AtLeast, since)
        .order_by(field, Direction::Descending);
    let orders = db.page(&latest, 0, KEYS_PER_QUERY)?.into_iter();
    let fetched = orders.filter(|order| order.get(Order::FETCHED_AT).is_some());
    Ok(fetched.filter_map(|order| order.sfid).collect())
}

/// Returns how many records changed. An order that the org no longer has leaves the till.
pub(super) fn fetch(round: &Round, plan: &Plan, ids: Vec<String>, cause: Cause) -> Result<usize> {
    let batches = ids.chunks(KEYS_PER_QUERY);
    (batches.map(|ids| Family::read(round, plan, ids)?.store(round, plan, cause))).sum()
}

/// Some orders and all that have refunded them, as the org has them.
struct Family<'p> {
    asked: BTreeSet<String>,
    /// Orders first.
    rows: Vec<(&'p Entity, Vec<Row>)>,
}

impl<'p> Family<'p> {
    fn read(round: &Round, plan: &'p Plan, ids: &[String]) -> Result<Self> {
        let (order, line) = (
            usable(plan, object::ORDER)?,
            usable(plan, object::ORDER_ITEM)?,
        );
        let mut parts = Vec::new();
        for (local, field) in PARTS {
            match usable(plan, local) {
                Err(_) if local == object::SHIPMENT => {}
                part => parts.push((part?, field)),
            }
        }
        let entities = [order].into_iter().chain(parts.iter().map(|part| part.0));
        let mut family = Self {
            asked: ids.iter().cloned().collect(),
            rows: entities.map(|entity| (entity, Vec::new())).collect(),
        };
        let mut unread = ids.to_vec();
        while !unread.is_empty() {
            let ids: Vec<_> = unread.drain(..unread.len().min(KEYS_PER_QUERY)).collect();
            let mut queries = vec![select(order, soql::one_of("Id", &ids)).and(completed(order))];
            for (part, field) in &parts {
                let unlinked =
                    || Error::Invalid(format!("{} do not name their order.", part.label));
                queries.push(select(part, among(part, field, &ids).ok_or_else(unlinked)?));
            }
            queries.extend(refunds_of(line, &ids));
            let mut answers = round.api.query_each(&queries)?.into_iter();
            for ((_, rows), answer) in family.rows.iter_mut().zip(&mut answers) {
                rows.extend(answer?);
            }
            let refunds = answers.next().transpose()?.unwrap_or_default();
            let orders = values(line, &refunds, OrderItem::ORDER_ID).into_iter();
            unread.extend(orders.filter(|id| family.asked.insert(id.clone())));
        }
        Ok(family)
    }

    fn store(mut self, round: &Round, plan: &Plan, cause: Cause) -> Result<usize> {
        let orders = self.rows.iter().take(1).flat_map(|(_, rows)| rows);
        let orders: HashSet<_> = orders.filter_map(soql::id).map(str::to_owned).collect();
        let mut listed = HashSet::new();
        for (entity, rows) in &mut self.rows {
            if let Some(column) = held::order_field(&entity.local).and_then(|it| entity.column(it))
            {
                rows.retain(|row| {
                    column
                        .read(row)
                        .as_str()
                        .is_some_and(|id| orders.contains(id))
                });
            }
            listed.extend(rows.iter().filter_map(soql::id).map(str::to_owned));
        }
        let mut changed = self.fetch_named(round, plan)?;
        let read: Vec<_> = self.rows.iter().map(|(it, _)| it.local.as_str()).collect();
        let (now, by_outlet) = (round.now(), held::is_by_outlet(plan));
        let outlet = round.store.read(held::own_outlet)?;
        let mark = |order: &mut Record, was_held: bool| {
            if order.object != object::ORDER {
                return;
            }
            let was_fetched = order.get(Order::FETCHED_AT).is_some();
            let is_kept_current = match by_outlet {
                true => is_followed(order, outlet.as_ref()),
                false => was_held && !was_fetched,
            };
            order.fields.remove(Order::WHOLE_FROM.name());
            if !is_kept_current && (cause != Cause::Watching || !was_fetched) {
                order.assign(Order::FETCHED_AT, now);
            }
            if cause == Cause::Wanted || !was_held {
                order.assign(Order::WANTED_AT, now);
            }
        };
        round.in_slices(&self.asked, |tx, id| {
            if !orders.contains(id) {
                changed += usize::from(remove_whole(tx, id)?);
                return Ok(());
            }
            let mut gone = held::parts(tx, id)?;
            for refund in held::refunds(tx, &gone)? {
                gone.extend(
                    tx.follow(&refund, OrderItem::ORDER_ID)?
                        .is_none()
                        .then_some(refund),
                );
            }
            gone.retain(|part| read.contains(&part.object.as_str()));
            for part in gone {
                if let Some(id) = part.sfid.filter(|id| !listed.contains(id)) {
                    changed += usize::from(remove(tx, &part.object, &id)?);
                }
            }
            Ok(())
        })?;
        // Orders last, and of those the refunds first, so that none is seen without the rest.
        for (entity, mut rows) in self.rows.into_iter().rev() {
            if entity.local == object::ORDER {
                rows.reverse();
            }
            changed += apply_marked(round, entity, rows, None, &mark)?;
        }
        Ok(changed)
    }

    /// Customers and products may be out of scope, and a refund is booked to both.
    fn fetch_named(&self, round: &Round, plan: &Plan) -> Result<usize> {
        let named = |local: &str, field: &str| {
            let of = self.rows.iter().filter(|(entity, _)| entity.local == local);
            Vec::from_iter(of.flat_map(|(entity, rows)| values(entity, rows, field)))
        };
        let reserved = round.store.read(super::reserved_products)?;
        let mut products = named(object::ORDER_ITEM, OrderItem::PRODUCT_ID);
        products.retain(|id| !reserved.values().any(|reserved| reserved == id));
        let contacts = named(object::ORDER, Order::CONTACT_ID);
        let accounts = named(object::ORDER, Order::ACCOUNT_ID);
        fetch_missing(round, plan, [contacts, accounts, products])
    }
}

/// The lines that take back any line of these orders.
fn refunds_of(line: &Entity, orders: &[String]) -> Option<Query> {
    let link = line.column(OrderItem::LINKED_ORDER_ITEM_ID)?;
    let order = &line.column(OrderItem::ORDER_ID)?.field.name;
    let sold_on = format!("{}.{order}", link.field.relationship.as_ref()?);
    Some(Query::select(&format!("Id,{order}"), &line.name).and(soql::one_of(&sold_on, orders)))
}

/// Fetches those of these contacts, accounts and products that the till lacks, whatever their scope.
pub(super) fn fetch_missing(
    round: &Round,
    plan: &Plan,
    mut ids: [Vec<String>; 3],
) -> Result<usize> {
    let locals = [object::CONTACT, object::ACCOUNT, object::PRODUCT];
    let lacking = |local: &str, ids: Vec<String>| {
        round.store.read(|db| {
            let mut lacking = Vec::new();
            for id in BTreeSet::from_iter(ids) {
                lacking.extend(db.get(local, &id)?.is_none().then_some(id));
            }
            Ok::<_, Error>(lacking)
        })
    };
    let read = |local: &str, field: Option<&str>, ids: &[String]| {
        let Ok(entity) = usable(plan, local) else {
            return Ok(None);
        };
        let field = field
            .and_then(|it| entity.column(it))
            .map_or("Id", |it| &it.field.name);
        let query = |ids| select(entity, soql::one_of(field, ids));
        let queries: Vec<_> = ids.chunks(KEYS_PER_QUERY).map(query).collect();
        let rows = round.api.query_each(&queries)?.into_iter();
        Ok::<_, Error>(Some((
            entity,
            rows.collect::<Result<Vec<_>, _>>()?.concat(),
        )))
    };
    let mut found = Vec::new();
    for (place, local) in locals.into_iter().enumerate() {
        let lacking = lacking(local, std::mem::take(&mut ids[place]))?;
        found.extend(read(local, None, &lacking)?);
        match (local, found.last()) {
            (object::CONTACT, Some((entity, rows))) => {
                ids[1].extend(values(entity, rows, Contact::ACCOUNT_ID))
            }
            (object::PRODUCT, _) => found.extend(read(
                object::PRICE_ENTRY,
                Some(PriceEntry::PRODUCT_ID),
                &lacking,
            )?),
            _ => {}
        }
    }
    // A price before its product, and an account before its contact.
    let found = found.into_iter().rev();
    found
        .map(|(entity, rows)| apply_marked(round, entity, rows, None, &|_, _| {}))
        .sum()
}
