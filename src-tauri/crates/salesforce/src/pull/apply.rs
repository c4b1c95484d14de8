//! Bringing the org's rows into the till without touching what it has yet to send.

use std::collections::BTreeMap;

use jiff::Timestamp;
use serde_json::Value;
use tillwright_store::fields::{Order, OrderItem, Outlet, StockLevel};
use tillwright_store::{Change, ChangeKind, Db, PinHash, Record, Tx, object};

use super::cursor::WHOLE_FROM;
use crate::lines::{BALANCE_PREFIX, Charged, RESERVED_KEY, Room, Written};
use crate::plan::{DELETED, Entity, PIN, STAMP};
use crate::rest::soql::{self, Row};
use crate::round::Round;
use crate::values::shown;
use crate::{Error, Options, Result};

const ADJUSTMENT: &str = OrderItem::ADJUSTMENT.name();

/// One row of the org's, in the till's terms.
struct Arrival {
    record: Record,
    is_deleted: bool,
    /// A user's PIN, where the org was asked for it.
    pin: Option<Option<PinHash>>,
}

/// Returns how many records changed. Rows that no cursor led to come with the time they were `found`.
pub(super) fn apply(
    round: &Round,
    entity: &Entity,
    rows: Vec<Row>,
    found: Option<Timestamp>,
) -> Result<usize> {
    if rows.is_empty() {
        return Ok(0);
    }
    let mut arrivals: Vec<_> = rows
        .into_iter()
        .filter_map(|row| Arrival::read(entity, row, found))
        .collect();
    match entity.local.as_str() {
        object::PRODUCT => set_reserved_apart(round, &mut arrivals)?,
        object::ORDER => round.store.read(|db| forget_walk_in(db, &mut arrivals))?,
        object::ORDER_ITEM => round
            .store
            .read(|db| restore_lines(db, entity, &mut arrivals))?,
        _ => {}
    }
    let mut changed = 0;
    round.in_slices(arrivals, |tx, arrival| {
        changed += usize::from(arrival.store(tx, entity, round.options)?);
        Ok(())
    })?;
    Ok(changed)
}

/// Removes the record with this Salesforce Id, unless the till must keep it.
pub(super) fn remove(tx: &Tx, object: &str, sfid: &str) -> Result<bool> {
    let Some(record) = tx.get(object, sfid)? else {
        return Ok(false);
    };
    let is_this_till = tx.identity()?.is_some_and(|own| {
        [own.store, own.outlet, own.register]
            .iter()
            .any(|id| record.has_id(id))
    });
    if record.is_sealed() || is_this_till || !tx.unsent_edits(object, &record.sc_id)?.is_empty() {
        return Ok(false);
    }
    if object == object::USER {
        tx.set_pin(&record.sc_id, None)?;
    }
    Ok(tx.delete(&record)?.is_some())
}

impl Arrival {
    fn read(entity: &Entity, mut row: Row, found: Option<Timestamp>) -> Option<Self> {
        let sfid = soql::id(&row)?.to_owned();
        // The Id is as stable a key as any for a record that has none.
        let key = entity
            .key
            .as_ref()
            .and_then(|key| soql::text(&row, &key.name));
        let mut record = Record::new(&entity.local, key.unwrap_or(&sfid));
        record.sfid = Some(sfid);
        let is_deleted = row.get(DELETED).is_some_and(|deleted| *deleted == true);
        if entity.local == object::ORDER {
            let stamp = soql::text(&row, STAMP).and_then(|stamp| stamp.parse().ok());
            record.set(WHOLE_FROM, found.or(stamp));
        }
        let mut pin = None;
        for column in &entity.columns {
            let value = row
                .get_mut(&column.field.name)
                .map(Value::take)
                .unwrap_or_default();
            if column.local == PIN && entity.local == object::USER {
                // A number field gives 1234.0.
                pin = Some(PinHash::new(shown(&value).trim_end_matches(".0")).ok());
            } else {
                record.set(&column.local, column.to_local(value));
            }
        }
        Some(Self {
            record,
            is_deleted,
            pin,
        })
    }

    fn store(self, tx: &Tx, entity: &Entity, options: &Options) -> Result<bool> {
        let Self {
            record: mut pulled,
            is_deleted,
            pin,
        } = self;
        let (object, sfid) = (&entity.local, pulled.sfid.clone().unwrap_or_default());
        if is_deleted {
            return remove(tx, object, &sfid);
        }
        let held = match tx.get(object, &sfid)? {
            None if pulled.sc_id != sfid => tx.get(object, &pulled.sc_id)?,
            held => held,
        };
        if let Some(held) = &held {
            pulled.sc_id.clone_from(&held.sc_id);
        }
        let edits = tx.unsent_edits(object, &pulled.sc_id)?;
        if edits.iter().any(|edit| edit.kind == ChangeKind::Delete) {
            return Ok(false);
        }
        if object == object::STOCK_LEVEL {
            add_unsent_stock(tx, &mut pulled)?;
        }
        if let Some(pin) = pin {
            tx.set_pin(&pulled.sc_id, pin.as_ref())?;
        }
        let record = match held {
            Some(held) => merge(held, pulled, entity, &edits),
            None => pulled,
        };
        let is_changed = tx.put(&record)?.is_some();
        if is_changed {
            (options.on_arrival)(tx, &record)?;
        }
        Ok(is_changed)
    }
}

/// The org's value wins for each synced field, unless it is sealed or has an edit on its way.
fn merge(mut held: Record, mut pulled: Record, entity: &Entity, edits: &[Change]) -> Record {
    let synced = entity.columns.iter().map(|column| column.local.as_str());
    let derived = (entity.local == object::ORDER_ITEM).then_some(ADJUSTMENT);
    for field in synced.chain(derived) {
        let is_sealed = held.is_sealed() && !Record::is_open_field(field);
        if !is_sealed && !edits.iter().any(|edit| edit.fields.contains_key(field)) {
            held.set(field, pulled.fields.remove(field));
        }
    }
    held.sfid = pulled.sfid;
    held
}

fn add_unsent_stock(db: &Db, level: &mut Record) -> Result<()> {
    let unsent = db.unsent_stock(level)?;
    if !unsent.is_zero() {
        for count in [
            StockLevel::COUNT_ON_HAND.name(),
            StockLevel::AVAILABLE_TO_SELL.name(),
        ] {
            level.set(count, level.amount(count).saturating_add(unsent));
        }
    }
    Ok(())
}

/// Reserved products are not for sale, so only their Ids are kept.
fn set_reserved_apart(round: &Round, arrivals: &mut Vec<Arrival>) -> Result<()> {
    let kind_of = |product: &Record| {
        let mut kinds = round.mapping.reserved.iter();
        kinds
            .find(|(_, name)| name.eq_ignore_ascii_case(product.name()))
            .map(|(kind, _)| kind)
    };
    for arrival in arrivals.extract_if(.., |arrival| kind_of(&arrival.record).is_some()) {
        let (kind, id) = (kind_of(&arrival.record), arrival.record.sfid);
        if let (Some(kind), Some(id), false) = (kind, id, arrival.is_deleted) {
            round.store.write(|tx| {
                let mut reserved = reserved_products(tx)?;
                reserved.insert(kind.clone(), id);
                Ok::<_, Error>(tx.set_meta(RESERVED_KEY, &reserved)?)
            })?;
        }
    }
    Ok(())
}

pub(crate) fn reserved_products(db: &Db) -> Result<BTreeMap<String, String>> {
    Ok(db.meta(RESERVED_KEY)?.unwrap_or_default())
}

/// The contact that the outlet's anonymous sales are booked to.
pub(crate) fn walk_in(db: &Db) -> Result<Option<Record>> {
    let Some(own) = db.identity()? else {
        return Ok(None);
    };
    let Some(outlet) = db.get(object::OUTLET, &own.outlet)? else {
        return Ok(None);
    };
    Ok(db.parent(
        &outlet,
        Outlet::ANONYMOUS_CHECKOUT_CONTACT_ID,
        object::CONTACT,
    )?)
}

/// Another till's anonymous sale is anonymous here too.
fn forget_walk_in(db: &Db, orders: &mut [Arrival]) -> Result<()> {
    let Some(walk_in) = walk_in(db)? else {
        return Ok(());
    };
    for Arrival { record: order, .. } in orders {
        if order.refers_to(Order::CONTACT_ID, &walk_in) {
            order.fields.remove(Order::CONTACT_ID.name());
            order.fields.remove(Order::ACCOUNT_ID.name());
        }
    }
    Ok(())
}

/// Gives each line back as it was charged.
fn restore_lines(db: &Db, entity: &Entity, lines: &mut Vec<Arrival>) -> Result<()> {
    lines.retain(|line| !line.record.sc_id.starts_with(BALANCE_PREFIX));
    let (reserved, room) = (reserved_products(db)?, Room::of(entity));
    for Arrival { record: line, .. } in lines {
        let found = Written {
            quantity: line.value(OrderItem::QUANTITY),
            unit_price: line.value(OrderItem::UNIT_PRICE),
        };
        let description = line.value(OrderItem::DESCRIPTION).to_owned();
        if let Some((name, charged)) = Charged::read(&description, found, room) {
            line.assign(OrderItem::DESCRIPTION, name);
            line.assign(OrderItem::QUANTITY, charged.quantity);
            line.assign(OrderItem::UNIT_PRICE, charged.unit_price(room.price_scale));
            line.assign(OrderItem::TOTAL_PRICE, charged.total);
        }
        if let Some((kind, _)) = reserved
            .iter()
            .find(|(_, id)| line.get(OrderItem::PRODUCT_ID) == Some(id))
        {
            line.set(ADJUSTMENT, kind);
            line.fields.remove(OrderItem::PRODUCT_ID.name());
            line.fields.remove(OrderItem::PRICE_BOOK_ENTRY_ID.name());
        }
    }
    Ok(())
}
