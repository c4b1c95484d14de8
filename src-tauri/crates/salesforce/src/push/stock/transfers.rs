//! A transfer's line takes the origin's stock when it is made, and gives the destination its
//! Quantity Received. So a request makes no lines, and a receipt fills them or makes them.

use rust_decimal::Decimal;
use tillwright_refusal::message;
use tillwright_store::fields::{StockLevel, StockMovement, StockTransfer, StockTransferItem};
use tillwright_store::{Change, ChangeKind, Db, Record, object};

use super::{Moves, held_by, is_movement};
use crate::lines::derived_key;
use crate::mapping::Direction;
use crate::plan::{Entity, Plan};
use crate::pull::stock::{before_receipt, level_at, refused, request_line};
use crate::rest::soql::{self, Query};
use crate::round::Round;
use crate::{Error, Result};

const LINE: &str = object::STOCK_TRANSFER_ITEM;
const SENT: &str = StockTransferItem::QUANTITY.name();
const RECEIVED: &str = StockTransferItem::QUANTITY_RECEIVED.name();

pub(super) fn recast_request(db: &Db, changes: &mut Vec<Change>) -> Result<()> {
    // The org never had a line that was only asked for.
    changes.retain(|it| !(it.object == LINE && it.kind == ChangeKind::Delete && it.sfid.is_none()));
    let Some(place) = (changes.iter()).position(|change| change.creates(object::STOCK_TRANSFER))
    else {
        return Ok(());
    };
    let request = changes[place].to_record();
    let mut words = Vec::from_iter(request.get(StockTransfer::DESCRIPTION).map(str::to_owned));
    for line in changes.iter().filter(|change| change.creates(LINE)) {
        words.extend(request_line(db, &line.to_record())?);
    }
    changes[place].fields = (request.having(StockTransfer::DESCRIPTION, words.join("\n"))).fields;
    changes.retain(|change| !change.creates(LINE));
    Ok(())
}

/// The transfer that a row takes in, with the object of its lines unless the mapping turns that off.
fn receipt<'p>(
    db: &Db,
    plan: &'p Plan,
    changes: &[Change],
) -> Result<Option<(Record, &'p Entity)>> {
    let is_booked = (changes.iter()).any(|change| change.creates(object::STOCK_ADJUSTMENT));
    let transfer = (changes.iter()).find(|change| {
        change.object == object::STOCK_TRANSFER && change.kind == ChangeKind::Update
    });
    let lines = (plan.entity(LINE)).filter(|lines| lines.mapped.direction != Direction::Off);
    let Some((transfer, lines)) = transfer.zip(lines).filter(|_| is_booked) else {
        return Ok(None);
    };
    // Without its lines there is no telling what has moved already.
    if let Some(trouble) = &lines.trouble {
        return Err(Error::Invalid(trouble.clone()));
    }
    Ok(db.get(&transfer.object, &transfer.sc_id)?.zip(Some(lines)))
}

pub(super) fn prepare(round: &Round, plan: &Plan, changes: &[Change]) -> Result<()> {
    let is_withdrawal =
        |it: &&Change| it.object == object::STOCK_TRANSFER && it.kind == ChangeKind::Delete;
    for id in (changes.iter().filter(is_withdrawal)).filter_map(|it| it.sfid.as_deref()) {
        refuse_if_received(round, plan, id)?;
    }
    let receipt = round.store.read(|db| receipt(db, plan, changes))?;
    let Some((transfer, _)) = receipt.filter(|(transfer, _)| transfer.sfid.is_some()) else {
        return Ok(());
    };
    let mut levels = Vec::new();
    for movement in changes.iter().filter(|change| is_movement(change)) {
        let level = |db: &Db| db.follow(&movement.to_record(), StockMovement::STOCK_LEVEL_ID);
        levels.extend(round.store.read(level)?);
    }
    before_receipt(round, plan, &transfer, &levels)
}

/// Deleting a transfer undoes what its lines moved, though the goods are on the shelf.
fn refuse_if_received(round: &Round, plan: &Plan, transfer: &str) -> Result<()> {
    let Some(lines) = plan.entity(LINE).filter(|lines| lines.trouble.is_none()) else {
        return Ok(());
    };
    let link = lines.column(StockTransferItem::STOCK_TRANSFER_ID);
    let Some((link, received)) = link.zip(lines.column(RECEIVED)) else {
        return Ok(());
    };
    let query = Query::select("Id", &lines.name)
        .and(soql::one_of(&link.field.name, &[transfer]))
        .and(format!("{} > 0", received.field.name));
    match round.api.query_each(&[query.first()])?.pop() {
        Some(Err(refusal)) => Err(refused(lines, refusal)),
        Some(Ok(rows)) if !rows.is_empty() => {
            let reason =
                message!("This request has been received, so it stands. Discard this change.");
            Err(Error::Invalid(reason.to_string()))
        }
        _ => Ok(()),
    }
}

pub(super) fn recast_receipt(
    db: &Db,
    plan: &Plan,
    changes: &mut Vec<Change>,
    moves: &mut Moves,
) -> Result<()> {
    let Some((transfer, entity)) = receipt(db, plan, changes)? else {
        return Ok(());
    };
    let earlier = transfer.value(StockTransfer::LINES_RECEIVED_EARLIER);
    let mut lines = db.children(&transfer, LINE, StockTransferItem::STOCK_TRANSFER_ID)?;
    lines.retain(|line| line.sfid.as_ref().is_some_and(|id| !earlier.contains(id)));
    // Those that the org has filled come first.
    lines.sort_by_key(|line| (line.decimal(RECEIVED).is_none(), line.sfid.clone()));
    let writable =
        |field| (entity.column(field)).filter(|it| it.writable && entity.mapped.direction.pushes());
    let can_fill = writable(RECEIVED).is_some_and(|column| column.field.updateable);
    let can_send = can_fill && writable(SENT).is_some_and(|column| column.field.createable);
    let origin = db.parent(&transfer, StockTransfer::ORIGIN_ID, object::STOCK_LOCATION)?;

    let came = moves.0.iter().filter(|(_, came)| **came > Decimal::ZERO);
    for (level, came) in came
        .map(|(id, came)| (id.clone(), *came))
        .collect::<Vec<_>>()
    {
        let Some(level) = db.get(object::STOCK_LEVEL, &level)? else {
            continue;
        };
        let Some(product) = db.follow(&level, StockLevel::PRODUCT_ID)? else {
            continue;
        };
        let mut unsent = came;
        for line in
            (lines.iter()).filter(|it| it.refers_to(StockTransferItem::PRODUCT_ID, &product))
        {
            let (sent, due) = (line.amount(SENT), moves.of(&level));
            unsent = unsent.saturating_sub(sent).max(Decimal::ZERO);
            let filled = held_by(plan, LINE, RECEIVED, due.min(sent));
            if let Some(received) = line.decimal(RECEIVED) {
                moves.add(&level, -received.min(due));
            } else if can_fill && filled > Decimal::ZERO {
                changes.push(filling(line, filled));
                moves.add(&level, -filled);
            }
        }
        let Some(source) = level_at(db, &product, origin.as_ref())? else {
            continue;
        };
        // The till did not hold that level when it took the goods in.
        moves.0.entry(source.sc_id.clone()).or_insert(-unsent);
        if unsent < came {
            // The lines have taken their part, which the till may not have known.
            moves
                .0
                .insert(source.sc_id.clone(), moves.of(&source).max(-unsent));
        }
        // The package refuses to send more than the origin counts. The rest goes as deltas.
        let counted =
            (source.value(StockLevel::COUNT_ON_HAND)).saturating_sub(db.unsent_stock(&source)?);
        let sent = held_by(plan, LINE, SENT, unsent.min(counted));
        if can_send && sent > Decimal::ZERO {
            let key = derived_key("twt-", &format!("{} {}", transfer.sc_id, product.sc_id));
            let line = Record::new(LINE, key)
                .having(StockTransferItem::STOCK_TRANSFER_ID, &transfer)
                .having(StockTransferItem::PRODUCT_ID, &product)
                .having(StockTransferItem::QUANTITY, sent);
            changes.extend([Change::creating(&line), filling(&line, sent)]);
            moves.add(&source, sent);
            moves.add(&level, -sent);
        }
    }
    Ok(())
}

/// Always an edit, even of a new line, as that is the documented way to receive.
fn filling(line: &Record, received: Decimal) -> Change {
    let filled = Record::new(LINE, &line.sc_id).with(RECEIVED, received);
    Change {
        kind: ChangeKind::Update,
        ..Change::creating(&filled)
    }
}
