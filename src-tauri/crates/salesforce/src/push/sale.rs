//! Recasts a sale into one that the org accepts and totals to the same cent.

use rust_decimal::Decimal;
use serde_json::Value;
use tillwright_store::fields::{Common, Contact, Order, OrderItem, Payment, PriceEntry};
use tillwright_store::{Change, Db, Record, Select, Test, object};
use tillwright_trading::orders::CASH_ROUNDING;

use crate::lines::{BALANCE_PREFIX, Charged, Room, Written, derived_key};
use crate::plan::Plan;
use crate::pull::{reserved_products, walk_in};
use crate::{Error, Result};

const UNLISTED: &str = "unlisted";

/// A product with the price entries that the org has for it, in every book.
struct Priced {
    product: String,
    entries: Vec<Record>,
}

impl Priced {
    fn load(db: &Db, product: &str) -> Result<Self> {
        let ids = match db.get(object::PRODUCT, product)? {
            Some(record) => record.ids().map(Value::from).collect(),
            None => vec![product.into()],
        };
        let entries =
            Select::from(object::PRICE_ENTRY).filter(PriceEntry::PRODUCT_ID, Test::OneOf(ids));
        let mut entries = db.all(&entries)?;
        entries.retain(|entry| entry.sfid.is_some());
        Ok(Self {
            product: product.into(),
            entries,
        })
    }

    fn of_line(db: &Db, plan: &Plan, line: &Record) -> Result<Self> {
        let kind = match line.get(OrderItem::PRODUCT_ID) {
            Some(id)
                if db
                    .get(object::PRODUCT, id)?
                    .is_some_and(|held| held.sfid.is_some()) =>
            {
                return Self::load(db, id);
            }
            // Deleted from the org, or made while the till was disconnected.
            Some(_) => UNLISTED,
            None => line.value(OrderItem::ADJUSTMENT),
        };
        let reserved = reserved_products(db)?;
        Self::load(
            db,
            reserved
                .get(kind)
                .ok_or_else(|| lacks_reserved(plan, kind, line))?,
        )
    }

    fn entry(&self, book: &Record, active_only: bool) -> Option<&Record> {
        let mut entries = self
            .entries
            .iter()
            .filter(|entry| entry.refers_to(PriceEntry::PRICE_BOOK_ID, book));
        entries.find(|entry| !active_only || entry.is_active())
    }
}

pub(super) fn has_refund_line(changes: &[Change]) -> bool {
    let mut lines = changes
        .iter()
        .filter(|change| change.creates(object::ORDER_ITEM));
    lines.any(|line| line.to_record().value(OrderItem::QUANTITY) < Decimal::ZERO)
}

pub(super) fn recast(
    db: &Db,
    plan: &Plan,
    changes: &mut Vec<Change>,
    negative_quantities: bool,
) -> Result<()> {
    for change in changes
        .iter_mut()
        .filter(|change| change.creates(object::SHIFT_TOTAL))
    {
        // The org's picklist has five tenders; for any other, the name says which it was.
        let method = change.fields.get(Payment::METHOD.name()).cloned();
        change
            .fields
            .entry(Common::NAME.name())
            .or_insert(method.unwrap_or_default());
    }
    for change in changes
        .iter_mut()
        .filter(|change| change.creates(object::ORDER_ITEM))
    {
        place_added_line(db, plan, change)?;
    }
    for place in 0..changes.len() {
        if changes[place].creates(object::ORDER) {
            let mut order = changes[place].to_record();
            book_to_customer(db, &mut order)?;
            recast_lines(db, plan, &mut order, changes, negative_quantities)?;
            changes[place].fields = order.fields;
        }
    }
    Ok(())
}

/// Paying a balance in cash can add a rounding line to an order that the org has already.
fn place_added_line(db: &Db, plan: &Plan, change: &mut Change) -> Result<()> {
    let line = change.to_record();
    if line.get(OrderItem::PRICE_BOOK_ENTRY_ID).is_some() {
        return Ok(());
    }
    let order = db.follow(&line, OrderItem::ORDER_ID)?;
    let Some(order) = order.filter(|order| order.sfid.is_some()) else {
        return Ok(());
    };
    // The order's other lines say which book it went under.
    let held = db.referring(&order, OrderItem::ORDER_ID)?;
    let priced = held
        .iter()
        .map(|line| Priced::of_line(db, plan, line))
        .collect::<Result<Vec<_>>>()?;
    let book = choose_book(db, &order, &held.iter().zip(&priced).collect::<Vec<_>>())?;
    let written = Written {
        quantity: line.value(OrderItem::QUANTITY),
        unit_price: line.value(OrderItem::UNIT_PRICE),
    };
    let own = Priced::of_line(db, plan, &line)?;
    change.fields = placed(line, written, &own, &book).fields;
    Ok(())
}

/// An order needs an account: the customer's, or else that of the outlet's walk-in contact.
fn book_to_customer(db: &Db, order: &mut Record) -> Result<()> {
    if order.get(Order::ACCOUNT_ID).is_some() {
        return Ok(());
    }
    let customer = db.follow(order, Order::CONTACT_ID)?;
    let walk_in = walk_in(db)?;
    let account = customer
        .iter()
        .chain(&walk_in)
        .find_map(|contact| contact.get(Contact::ACCOUNT_ID));
    let account = account.ok_or_else(|| {
        Error::Invalid(
            "A sale without a customer is booked to the outlet's anonymous checkout contact, \
             and the outlet has none with an account. Set one in Salesforce."
                .into(),
        )
    })?;
    order.assign(Order::ACCOUNT_ID, account);
    if order.get(Order::CONTACT_ID).is_none() {
        order.assign(Order::CONTACT_ID, walk_in.as_ref());
    }
    Ok(())
}

fn recast_lines(
    db: &Db,
    plan: &Plan,
    order: &mut Record,
    changes: &mut Vec<Change>,
    negative_quantities: bool,
) -> Result<()> {
    let Some(entity) = plan.entity(object::ORDER_ITEM) else {
        return Ok(());
    };
    let reserved = reserved_products(db)?;
    let mut lines = Vec::new();
    for change in changes
        .iter_mut()
        .filter(|change| change.creates(object::ORDER_ITEM))
    {
        let line = change.to_record();
        if line.refers_to(OrderItem::ORDER_ID, order) {
            let priced = Priced::of_line(db, plan, &line)?;
            lines.push((change, line, priced));
        }
    }
    let book = choose_book(
        db,
        order,
        &lines
            .iter()
            .map(|(_, line, priced)| (line, priced))
            .collect::<Vec<_>>(),
    )?;
    order.assign(Order::PRICE_BOOK_ID, &book);

    let rounding = reserved
        .get(CASH_ROUNDING)
        .map(|product| Priced::load(db, product))
        .transpose()?;
    let rounding = rounding.filter(|priced| priced.entry(&book, true).is_some());
    let room = Room {
        negative_quantities,
        balance_line: rounding.is_some(),
        ..Room::of(entity)
    };
    let length = entity
        .column(OrderItem::DESCRIPTION)
        .map_or(255, |column| column.field.length);
    let mut odd_cents = Decimal::ZERO;
    for (change, mut line, priced) in lines {
        let quantity = line.get(OrderItem::QUANTITY).unwrap_or(Decimal::ONE);
        let total = line.get(OrderItem::TOTAL_PRICE);
        let total =
            total.unwrap_or_else(|| quantity.saturating_mul(line.value(OrderItem::UNIT_PRICE)));
        let charged = Charged { quantity, total };
        let is_whole = super::stock::needs_whole_quantity(db, plan, &line)?;
        let written = charged.written(if is_whole { room.whole() } else { room });
        odd_cents = odd_cents.saturating_add(total.saturating_sub(written.total()));
        let name = line.value(OrderItem::DESCRIPTION);
        line.assign(
            OrderItem::DESCRIPTION,
            charged.describe(name, written, length),
        );
        change.fields = placed(line, written, &priced, &book).fields;
    }
    if let Some(priced) = rounding.filter(|_| !odd_cents.is_zero()) {
        let line = Record::new(
            object::ORDER_ITEM,
            derived_key(BALANCE_PREFIX, &order.sc_id),
        )
        .having(OrderItem::ORDER_ID, &*order)
        .having(OrderItem::DESCRIPTION, "Rounding of unit prices");
        let written = Written {
            quantity: Decimal::ONE,
            unit_price: odd_cents,
        };
        changes.push(Change::creating(&placed(line, written, &priced, &book)));
    }
    Ok(())
}

fn placed(line: Record, written: Written, priced: &Priced, book: &Record) -> Record {
    line.having(OrderItem::QUANTITY, written.quantity)
        .having(OrderItem::UNIT_PRICE, written.unit_price)
        .having(OrderItem::PRODUCT_ID, &priced.product)
        .having(
            OrderItem::PRICE_BOOK_ENTRY_ID,
            priced.entry(book, true).or(priced.entry(book, false)),
        )
}

/// Every line must be on an entry of the order's book, though the till may have priced some from
/// another. The prices charged stand whichever book the order goes under.
fn choose_book(db: &Db, order: &Record, lines: &[(&Record, &Priced)]) -> Result<Record> {
    let own = db.follow(order, Order::PRICE_BOOK_ID)?;
    let unpriced = |book: &Record, active_only| {
        lines
            .iter()
            .find(|(_, priced)| priced.entry(book, active_only).is_none())
    };
    if let Some(book) = own.as_ref().filter(|book| unpriced(book, true).is_none()) {
        return Ok(book.clone());
    }
    let mut others = db.all(&Select::from(object::PRICE_BOOK))?;
    others.retain(Record::is_active);
    let books = || own.iter().chain(&others);
    let covering = |active_only| books().find(|book| unpriced(book, active_only).is_none());
    covering(true).or_else(|| covering(false)).cloned().ok_or_else(|| {
        let lacking = books().find_map(|book| Some((book, unpriced(book, false)?.0)));
        Error::Invalid(match lacking {
            Some((book, line)) => format!(
                "“{}” has no entry in the price book “{}”, and no other book has every item. Add one in Salesforce.",
                line.get(OrderItem::DESCRIPTION).unwrap_or("An item"),
                book.name()
            ),
            None => "The till has no price book from Salesforce yet.".into(),
        })
    })
}

fn lacks_reserved(plan: &Plan, kind: &str, line: &Record) -> Error {
    Error::Invalid(match plan.mapping.reserved.get(kind) {
        Some(name) if kind == UNLISTED => format!(
            "The org does not have “{}”. Add a product called “{name}”, with a price, to carry such lines.",
            line.get(OrderItem::DESCRIPTION).unwrap_or("an item")
        ),
        Some(name) => format!("The org has no product called “{name}”, which this sale needs."),
        None => "A line of this sale has no product.".into(),
    })
}
