//! Order lines as they were charged, and the reserved products that carry some of them.

use std::collections::BTreeMap;

use tillwright_store::fields::OrderItem;
use tillwright_store::{Db, Record};
use tillwright_trading::catalogue::RESERVED_KEY;

use super::apply::Arrival;
use crate::lines::{BALANCE_PREFIX, Charged, Room, Written};
use crate::plan::Entity;
use crate::round::Round;
use crate::voucher_lines::unmarked;
use crate::{Error, Result};

/// The fields of a line that are worked out on its arrival.
pub(super) const DERIVED: [&str; 2] = [OrderItem::ADJUSTMENT.name(), OrderItem::IS_VOUCHER.name()];

/// Reserved products are not for sale, so only their Ids are kept.
pub(super) fn set_reserved_apart(round: &Round, arrivals: &mut Vec<Arrival>) -> Result<()> {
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

/// Gives each line back as it was charged.
pub(super) fn restore_lines(db: &Db, entity: &Entity, lines: &mut Vec<Arrival>) -> Result<()> {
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
            line.fields.remove(OrderItem::PRICE_BOOK_ENTRY_ID.name());
            let description = line.value(OrderItem::DESCRIPTION).to_owned();
            if let Some((name, product)) = unmarked(&description) {
                line.assign(OrderItem::DESCRIPTION, name);
                line.assign(OrderItem::PRODUCT_ID, product);
                line.assign(OrderItem::IS_VOUCHER, true);
            } else {
                line.assign(OrderItem::ADJUSTMENT, kind);
                line.fields.remove(OrderItem::PRODUCT_ID.name());
            }
        }
    }
    Ok(())
}
