//! Bringing the org's rows into the till without touching what it has yet to send.

use jiff::Timestamp;
use tillwright_store::fields::{Order, Outlet, Scoping};
use tillwright_store::{Change, ChangeKind, Db, PinHash, Record, Select, Tx, object};

use super::cursor::WHOLE_FROM;
use super::held;
use super::lines::{DERIVED, restore_lines, set_reserved_apart};
use super::stock::{add_unsent_stock, leave_out_sold, note_stir, restore_requests};
use super::vouchers::recognise_own;
use crate::plan::{DELETED, Entity, PIN, STAMP};
use crate::rest::soql::{self, Row};
use crate::round::Round;
use crate::values::shown;
use crate::{Options, Result};

/// One row of the org's, in the till's terms.
pub(super) struct Arrival {
    pub record: Record,
    pub is_deleted: bool,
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
    let in_scope = |record: &mut Record, _| match record.object.as_str() {
        object::ORDER => drop(record.fields.remove(Order::FETCHED_AT.name())),
        object::SHIPMENT if !entity.recent.is_empty() => record.assign(Scoping::IS_HERE, true),
        _ => {}
    };
    apply_marked(round, entity, rows, found, &in_scope)
}

/// Changes a record that is about to be stored, and is told whether the till held it before.
type Mark<'a> = &'a dyn Fn(&mut Record, bool);

/// As [`apply`], for rows that may be out of scope.
pub(super) fn apply_marked(
    round: &Round,
    entity: &Entity,
    rows: Vec<Row>,
    found: Option<Timestamp>,
    mark: Mark,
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
        object::SHIPMENT => note_stir(round)?,
        object::STOCK_LEVEL => leave_out_sold(round, &mut arrivals)?,
        object::STOCK_TRANSFER => restore_requests(round, &mut arrivals)?,
        object::VOUCHER => round.store.read(|db| recognise_own(db, &mut arrivals))?,
        _ => {}
    }
    let mut changed = 0;
    round.in_slices(arrivals, |tx, arrival| {
        changed += usize::from(arrival.store(tx, entity, round.options, mark)?);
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
    let edits = tx.unsent_edits(object, &record.sc_id)?;
    let is_edited = edits.iter().any(|edit| edit.kind != ChangeKind::Delete);
    if record.is_sealed() || is_this_till || is_edited {
        return Ok(false);
    }
    if object == object::USER {
        tx.set_pin(&record.sc_id, None)?;
    }
    Ok(tx.delete(&record)?.is_some())
}

/// Removes an order with all its parts. An order that the till must keep keeps them too.
pub(super) fn remove_whole(tx: &Tx, sfid: &str) -> Result<bool> {
    let (parts, is_held) = (
        held::parts(tx, sfid)?,
        tx.get(object::ORDER, sfid)?.is_some(),
    );
    if is_held && !remove(tx, object::ORDER, sfid)? {
        return Ok(false);
    }
    for part in parts {
        if let Some(id) = &part.sfid {
            remove(tx, &part.object, id)?;
        }
    }
    Ok(is_held)
}

/// Removes a record that the org has deleted. Deleting an order leaves no mark on its payments.
pub(super) fn remove_deleted(tx: &Tx, object: &str, sfid: &str) -> Result<bool> {
    match object {
        object::ORDER => remove_whole(tx, sfid),
        _ => remove(tx, object, sfid),
    }
}

impl Arrival {
    fn read(entity: &Entity, row: Row, found: Option<Timestamp>) -> Option<Self> {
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
            let value = column.read(&row);
            if column.local == PIN && entity.local == object::USER {
                // A number field gives 1234.0.
                pin = Some(PinHash::new(shown(&value).trim_end_matches(".0")).ok());
            } else {
                record.set(&column.local, value);
            }
        }
        Some(Self {
            record,
            is_deleted,
            pin,
        })
    }

    fn store(self, tx: &Tx, entity: &Entity, options: &Options, mark: Mark) -> Result<bool> {
        let Self {
            record: mut pulled,
            is_deleted,
            pin,
        } = self;
        let (object, sfid) = (&entity.local, pulled.sfid.clone().unwrap_or_default());
        if is_deleted {
            return remove_deleted(tx, object, &sfid);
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
        // A PIN that was enrolled here gives way only to one from the org.
        if let Some(pin) = pin
            && (pin.is_some() || !tx.has_own_pin(&pulled.sc_id)?)
        {
            tx.set_pin(&pulled.sc_id, pin.as_ref())?;
        }
        let was_held = held.is_some();
        let is_newly_named = held.as_ref().is_some_and(|held| held.sfid.is_none());
        let mut record = match held {
            Some(held) => merge(held, pulled, entity, &edits),
            None => pulled,
        };
        if !record.is_sealed() {
            mark(&mut record, was_held);
        }
        let is_changed = tx.put(&record)?.is_some();
        if is_changed || is_newly_named {
            (options.on_arrival)(tx, &record)?;
        }
        Ok(is_changed)
    }
}

/// The org's value wins for each synced field, unless it is sealed or has an edit on its way.
fn merge(mut held: Record, mut pulled: Record, entity: &Entity, edits: &[Change]) -> Record {
    let synced = entity.columns.iter().map(|column| column.local.as_str());
    let derived = DERIVED
        .into_iter()
        .filter(|_| entity.local == object::ORDER_ITEM);
    for field in synced.chain(derived) {
        let is_sealed = held.is_sealed() && !Record::is_open_field(field);
        if !is_sealed && !edits.iter().any(|edit| edit.fields.contains_key(field)) {
            held.set(field, pulled.fields.remove(field));
        }
    }
    held.sfid = pulled.sfid;
    held
}

/// The contact that the outlet's anonymous sales are booked to.
pub(crate) fn walk_in(db: &Db) -> Result<Option<Record>> {
    let Some(outlet) = held::own_outlet(db)? else {
        return Ok(None);
    };
    Ok(db.parent(
        &outlet,
        Outlet::ANONYMOUS_CHECKOUT_CONTACT_ID,
        object::CONTACT,
    )?)
}

/// Another till's anonymous sale is anonymous here too, whichever outlet made it.
fn forget_walk_in(db: &Db, orders: &mut [Arrival]) -> Result<()> {
    let outlets = db.all(&Select::from(object::OUTLET))?;
    let walk_ins: Vec<_> = (outlets.iter())
        .filter_map(|outlet| outlet.get(Outlet::ANONYMOUS_CHECKOUT_CONTACT_ID))
        .collect();
    for Arrival { record: order, .. } in orders {
        if (order.get(Order::CONTACT_ID)).is_some_and(|id| walk_ins.contains(&id)) {
            order.fields.remove(Order::CONTACT_ID.name());
            order.fields.remove(Order::ACCOUNT_ID.name());
        }
    }
    Ok(())
}
