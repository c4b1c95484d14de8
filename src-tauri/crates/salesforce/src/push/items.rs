//! The package's records of which lines a fulfillment carries, and which a payment paid for.

use rust_decimal::Decimal;
use tillwright_store::fields::{Common, FulfillmentItem, OrderItem, Payment, PaymentItem};
use tillwright_store::{Change, Db, Record, object};
use tillwright_trading::orders;

use super::nodes::Node;
use crate::Result;
use crate::lines::derived_key;
use crate::plan::Plan;

/// With its items, a larger sale would no longer fit one graph.
const MOST_LINES: usize = 100;
const SET_APART: &str = Payment::ITEMS_APART.name();

pub(super) fn is_item(change: &Change) -> bool {
    [object::FULFILLMENT_ITEM, object::PAYMENT_ITEM].contains(&change.object.as_str())
}

/// Returns the items among `nodes`, and sees to it that `changes` gets none again.
pub(super) fn set_apart(changes: &mut [Change], nodes: &[Node]) -> Vec<Change> {
    for change in changes {
        change.fields.insert(SET_APART.into(), true.into());
    }
    let changes = nodes.iter().map(|node| &node.change);
    changes.filter(|change| is_item(change)).cloned().collect()
}

pub(super) fn add(db: &Db, plan: &Plan, changes: &mut Vec<Change>) -> Result<()> {
    let created = |object| {
        let new = changes.iter().filter(|change| change.creates(object));
        let new = new.filter(|change| !change.fields.contains_key(SET_APART));
        new.map(Change::to_record).collect::<Vec<_>>()
    };
    let (lines, mut payments) = (created(object::ORDER_ITEM), created(object::PAYMENT));
    payments.retain(|payment| !orders::received(payment).is_zero());
    let mut items: Vec<_> = lines.iter().filter_map(carried).collect();
    for own in
        payments.chunk_by(|one, other| one.get(Payment::ORDER_ID) == other.get(Payment::ORDER_ID))
    {
        let id = own
            .first()
            .and_then(|payment| payment.get(Payment::ORDER_ID));
        let order = db.get_optional(object::ORDER, id)?;
        let mut due: Vec<_> = lines
            .iter()
            .filter(|line| line.get(OrderItem::ORDER_ID) == id)
            .cloned()
            .collect();
        let mut paid_before = Decimal::ZERO;
        if let Some(order) = order.filter(|order| order.sfid.is_some()) {
            let mut earlier = db.referring(&order, OrderItem::ORDER_ID)?;
            earlier.retain(|line| {
                line.sfid.is_some() && !due.iter().any(|new| new.sc_id == line.sc_id)
            });
            due.splice(..0, earlier);
            // This till's later payments may be in the org already, or its earlier ones not yet.
            let mut is_earlier = true;
            for payment in db.referring(&order, Payment::ORDER_ID)? {
                is_earlier &= !own.iter().any(|it| it.sc_id == payment.sc_id);
                if is_earlier || !payment.is_sealed() {
                    paid_before = paid_before.saturating_add(orders::received(&payment));
                }
            }
        }
        if due.len() <= MOST_LINES {
            items.extend(paid_for(&due, paid_before, own));
        }
    }
    items.retain(|item| lines.len() <= MOST_LINES && can_send(plan, &item.object));
    changes.extend(items.iter().map(Change::creating));
    Ok(())
}

/// Their names are unconfirmed, so a sale goes without them wherever they are in doubt.
fn can_send(plan: &Plan, object: &str) -> bool {
    plan.entity(object).is_some_and(|entity| {
        let mut required = entity.columns.iter().filter(|column| column.required);
        entity.mapped.direction.pushes()
            && entity.trouble.is_none()
            && entity.unique_key().is_some()
            && required.all(|it| it.field.createable && !entity.unreadable.contains_key(&it.local))
    })
}

fn carried(line: &Record) -> Option<Record> {
    let shipment = line.get(OrderItem::SHIPMENT_ID)?;
    let item = Record::new(object::FULFILLMENT_ITEM, derived_key("twf-", &line.sc_id))
        .having(FulfillmentItem::SHIPMENT_ID, shipment)
        .having(FulfillmentItem::ORDER_ITEM_ID, line)
        .having(FulfillmentItem::QUANTITY, line.get(OrderItem::QUANTITY));
    line.get(OrderItem::ADJUSTMENT).is_none().then_some(item)
}

/// What a sale's lines ask for, in the order that it is paid: what is due at once, then the rest.
fn dues(lines: &[Record]) -> Vec<(usize, Decimal)> {
    let parts = lines.iter().map(|line| {
        let total = line.value(OrderItem::TOTAL_PRICE);
        let now = line.get(Common::DEPOSIT_AMOUNT).unwrap_or(total);
        (now, total.saturating_sub(now))
    });
    let (now, later): (Vec<_>, Vec<_>) = parts.unzip();
    let dues = now
        .into_iter()
        .enumerate()
        .chain(later.into_iter().enumerate());
    dues.filter(|(_, due)| !due.is_zero()).collect()
}

/// Each payment's items add up to it, and those of a line that is paid for add up to the line.
fn paid_for(lines: &[Record], paid_before: Decimal, payments: &[Record]) -> Vec<Record> {
    let (mut dues, mut items) = (dues(lines), Vec::new());
    if !paid_before.is_zero() {
        share(&mut dues, paid_before, lines.len());
    }
    for payment in payments {
        let shares = share(&mut dues, payment.value(Payment::AMOUNT), lines.len());
        for (line, amount) in lines
            .iter()
            .zip(shares)
            .filter(|(_, amount)| !amount.is_zero())
        {
            let key = derived_key("twi-", &format!("{} {}", payment.sc_id, line.sc_id));
            let item = Record::new(object::PAYMENT_ITEM, key)
                .having(PaymentItem::PAYMENT_ID, payment)
                .having(PaymentItem::ORDER_ITEM_ID, line)
                .having(PaymentItem::AMOUNT, amount);
            items.push(item);
        }
    }
    items
}

/// Takes `amount` off `dues`, and returns each line's share of it. Dues of the other sign, such as
/// the goods that an exchange takes back, go first and whole.
fn share(dues: &mut [(usize, Decimal)], amount: Decimal, lines: usize) -> Vec<Decimal> {
    let (mut shares, mut left) = (vec![Decimal::ZERO; lines], amount);
    for is_against in [true, false] {
        let is_turn =
            |due: &Decimal| (due.is_sign_negative() != amount.is_sign_negative()) == is_against;
        for (line, due) in dues.iter_mut().filter(|(_, due)| is_turn(due)) {
            let taken = if is_against || due.abs() <= left.abs() {
                *due
            } else {
                left
            };
            shares[*line] = shares[*line].saturating_add(taken);
            (*due, left) = (due.saturating_sub(taken), left.saturating_sub(taken));
        }
    }
    if let Some(last) = shares.last_mut() {
        *last = last.saturating_add(left);
    }
    shares
}
