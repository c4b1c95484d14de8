//! The org is sent only the difference between what really moved and what its package will move.

mod transfers;

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use tillwright_store::fields::{
    OrderItem, Product, StockAdjustment, StockAdjustmentItem, StockLevel, StockMovement,
};
use tillwright_store::{Change, Db, OutboxItem, Record, Tx, object};
use tillwright_trading::orders;

use super::nodes::is_movement;
use crate::Result;
use crate::lines::derived_key;
use crate::plan::Plan;
use crate::pull::stock::{level_at, own_locations, remainder, set_remainder};
use crate::round::Round;

/// How far each level has yet to move, by its sc_id.
#[derive(Default)]
struct Moves(BTreeMap<String, Decimal>);

impl Moves {
    /// Takes the movements out of `changes`. A level that the org has removed has no count to move.
    fn take(db: &Db, changes: &mut Vec<Change>) -> Result<Self> {
        let mut moves = Self::default();
        for movement in changes.extract_if(.., |change| is_movement(change)) {
            let movement = movement.to_record();
            if let Some(level) = db.follow(&movement, StockMovement::STOCK_LEVEL_ID)? {
                moves.add(&level, movement.value(StockMovement::QUANTITY));
            }
        }
        Ok(moves)
    }

    fn of(&self, level: &Record) -> Decimal {
        self.0.get(&level.sc_id).copied().unwrap_or_default()
    }

    fn add(&mut self, level: &Record, quantity: Decimal) {
        let sum = self.of(level).saturating_add(quantity);
        self.0.insert(level.sc_id.clone(), sum);
    }

    /// Named after `cause`, so that they are the same at every try.
    fn into_changes(self, cause: &str) -> impl Iterator<Item = Change> {
        let moving = self.0.into_iter().filter(|(_, sum)| !sum.is_zero());
        moving.map(move |(level, sum)| {
            let key = derived_key("twm-", &format!("{cause} {level}"));
            let movement = Record::new(object::STOCK_MOVEMENT, key)
                .having(StockMovement::STOCK_LEVEL_ID, &level)
                .having(StockMovement::QUANTITY, sum);
            Change::creating(&movement)
        })
    }
}

fn sends_stock(plan: &Plan) -> bool {
    (plan.entity(object::STOCK_LEVEL)).is_some_and(|levels| levels.mapped.direction.pushes())
}

/// As much of `quantity` as one of the org's fields can hold.
fn held_by(plan: &Plan, object: &str, field: &str, quantity: Decimal) -> Decimal {
    let column = plan.entity(object).and_then(|entity| entity.column(field));
    let scale = column.map_or(0, |column| column.field.scale);
    quantity.trunc_with_scale(scale.min(quantity.scale()))
}

/// What a row needs done before it is packed. [`crate::Error::Invalid`] says why it cannot be sent.
pub(super) fn prepare(round: &Round, plan: &Plan, item: &mut OutboxItem) -> Result<()> {
    let has_fraction = |change: &Change| {
        let quantity = change.to_record().value(StockMovement::QUANTITY);
        as_delta(plan, quantity) != quantity
    };
    if sends_stock(plan)
        && item
            .changes
            .iter()
            .filter(|it| is_movement(it))
            .any(has_fraction)
    {
        round.store.write(|tx| carry_fractions(tx, plan, item))?;
    }
    transfers::prepare(round, plan, &item.changes)
}

fn as_delta(plan: &Plan, quantity: Decimal) -> Decimal {
    held_by(
        plan,
        object::STOCK_LEVEL,
        StockLevel::CHANGE_QUANTITY.name(),
        quantity,
    )
}

/// Trades each movement's fraction with its level's remainder. The row is rewritten in the same
/// transaction, so that every try sends the same and no fraction counts twice.
fn carry_fractions(tx: &Tx, plan: &Plan, item: &mut OutboxItem) -> Result<()> {
    for change in item.changes.iter_mut().filter(|change| is_movement(change)) {
        let movement = change.to_record();
        let mut due = movement.value(StockMovement::QUANTITY);
        if let Some(level) = tx.follow(&movement, StockMovement::STOCK_LEVEL_ID)? {
            due = due.saturating_add(remainder(tx, &level)?);
            set_remainder(tx, &level, due.saturating_sub(as_delta(plan, due)))?;
        }
        change.fields = (movement.having(StockMovement::QUANTITY, as_delta(plan, due))).fields;
    }
    Ok(tx.rewrite_outbox(item.id, &item.changes)?)
}

/// Takes a sale's lines as they will be written.
pub(super) fn recast(db: &Db, plan: &Plan, changes: &mut Vec<Change>) -> Result<()> {
    transfers::recast_request(db, changes)?;
    let cause = (changes.iter())
        .find(|change| change.creates(object::ORDER) || change.creates(object::STOCK_ADJUSTMENT));
    if let Some(cause) = cause.map(|cause| cause.sc_id.clone()) {
        let mut moves = Moves::take(db, changes)?;
        name_levels(db, plan, changes, &mut moves)?;
        transfers::recast_receipt(db, plan, changes, &mut moves)?;
        if !plan.mapping.settings.send_adjustment_stock {
            leave_to_adjustment(db, plan, changes, &mut moves)?;
        }
        changes.extend(moves.into_changes(&cause));
    }
    // Left over from a sale that an earlier release sent ahead of its stock.
    let is_taken = |movement: &Change| {
        !plan.mapping.settings.send_sale_stock
            && movement.fields.contains_key(StockMovement::ORDER_ID.name())
    };
    changes.retain(|change| !is_movement(change) || (sends_stock(plan) && !is_taken(change)));
    Ok(())
}

/// The levels in the org of a line's product, if the package counts it.
fn levels_of(db: &Db, line: &Record) -> Result<Vec<Record>> {
    let product = db.follow(line, OrderItem::PRODUCT_ID)?;
    let Some(product) = product.filter(|it| it.get(Product::TRACK_INVENTORY) != Some(false)) else {
        return Ok(Vec::new());
    };
    let mut levels = db.referring(&product, StockLevel::PRODUCT_ID)?;
    levels.retain(|level| level.sfid.is_some());
    Ok(levels)
}

/// Whether the package moves stock by this line's quantity. It logs whole units, and what it
/// makes of a fraction is not known.
pub(super) fn needs_whole_quantity(db: &Db, plan: &Plan, line: &Record) -> Result<bool> {
    Ok(!plan.mapping.settings.send_sale_stock && !levels_of(db, line)?.is_empty())
}

/// Tells the package which level each line is from. Even a line that moved nothing names one, so
/// that the till knows where to undo what the package does.
fn name_levels(db: &Db, plan: &Plan, changes: &mut [Change], moves: &mut Moves) -> Result<()> {
    let (settings, here) = (&plan.mapping.settings, own_locations(db)?);
    for change in (changes.iter_mut()).filter(|change| change.creates(object::ORDER_ITEM)) {
        let line = change.to_record();
        let rank = |level: &Record| {
            let is_here = |here| level.refers_to(StockLevel::STOCK_LOCATION_ID, here);
            (
                !moves.0.contains_key(&level.sc_id),
                !here.iter().any(is_here),
            )
        };
        let Some(level) = levels_of(db, &line)?.into_iter().min_by_key(rank) else {
            continue;
        };
        let quantity = line.value(OrderItem::QUANTITY);
        let is_ignored = quantity < Decimal::ZERO && settings.send_return_stock;
        if !settings.send_sale_stock && !is_ignored {
            moves.add(&level, quantity);
        }
        if !settings.send_sale_stock && refunds_cancelled_order(db, &line)? {
            moves.add(&level, -quantity.abs());
        }
        change.fields = line.having(OrderItem::STOCK_LEVEL_ID, &level).fields;
    }
    Ok(())
}

/// The package gave that order's goods back when it was cancelled.
fn refunds_cancelled_order(db: &Db, line: &Record) -> Result<bool> {
    let sold = db.follow(line, OrderItem::LINKED_ORDER_ITEM_ID)?;
    let order = sold.map_or(Ok(None), |sold| db.follow(&sold, OrderItem::ORDER_ID))?;
    Ok(order.as_ref().is_some_and(orders::is_cancelled))
}

/// For a package that applies an adjustment's lines: each becomes the change that is still due.
fn leave_to_adjustment(
    db: &Db,
    plan: &Plan,
    changes: &mut [Change],
    moves: &mut Moves,
) -> Result<()> {
    let (item, quantity) = (object::STOCK_ADJUSTMENT_ITEM, StockAdjustmentItem::QUANTITY);
    for change in changes.iter_mut().filter(|change| change.creates(item)) {
        let line = change.to_record();
        let adjustment = db.follow(&line, StockAdjustmentItem::MANUAL_STOCK_ADJUSTMENT_ID)?;
        let product = db.follow(&line, StockAdjustmentItem::PRODUCT_ID)?;
        let mut due = Decimal::ZERO;
        if let Some((adjustment, product)) = adjustment.zip(product) {
            let location = db.follow(&adjustment, StockAdjustment::STOCK_LOCATION_ID)?;
            if let Some(level) = level_at(db, &product, location.as_ref())? {
                due = held_by(plan, item, quantity.name(), moves.of(&level));
                moves.add(&level, -due);
            }
        }
        let line = line.having(quantity, due);
        change.fields = line.having(StockAdjustmentItem::UNIT_VARIANCE, due).fields;
    }
    Ok(())
}
