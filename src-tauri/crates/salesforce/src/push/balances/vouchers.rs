//! Sends a till's vouchers so that the package issues none beside them, and their codes stand.

use tillwright_store::fields::{Order, OrderItem, PriceEntry, Product, Voucher};
use tillwright_store::{Change, ChangeKind, Db, Record, Select, Test, object};
use tillwright_trading::vouchers::{self, CANCELLED, PENDING};

use crate::plan::{Column, Plan};
use crate::pull::{reserved_products, walk_in};
use crate::voucher_lines::marked;
use crate::{Error, Result};

/// The reserved products that may carry a voucher's line, best first. Every org has the last two.
const CARRIERS: [&str; 4] = ["voucher", "unlisted", "promotion", "cash_rounding"];

pub(super) fn recast(
    db: &Db,
    plan: &Plan,
    order: Option<&Record>,
    changes: &mut Vec<Change>,
) -> Result<()> {
    let status = (plan.entity(object::VOUCHER)).and_then(|entity| entity.column(Voucher::STATUS));
    let mut follow_ups = Vec::new();
    for change in changes.iter_mut() {
        if let Some(order) = order.filter(|_| change.creates(object::ORDER_ITEM)) {
            carry(db, order, change)?;
        } else if let Some(order) = order.filter(|_| change.creates(object::VOUCHER)) {
            follow_ups.push(issue(db, order, change)?);
        }
        if change.object == object::VOUCHER {
            say_status(db, status, change)?;
        }
    }
    changes.extend(follow_ups);
    Ok(())
}

/// Moves a voucher's line to a product that is no voucher, if the order's book has one.
fn carry(db: &Db, order: &Record, change: &mut Change) -> Result<()> {
    let mut line = change.to_record();
    let product = db.follow(&line, OrderItem::PRODUCT_ID)?;
    let is_voucher = line.value(OrderItem::IS_VOUCHER)
        || product
            .as_ref()
            .is_some_and(|it| it.value(Product::IS_VOUCHER));
    if is_voucher && let Some((kind, _)) = carrier(db, order)? {
        let sold = product.and_then(|product| product.sfid);
        let description = marked(line.value(OrderItem::DESCRIPTION), sold.as_deref());
        line.assign(OrderItem::DESCRIPTION, description);
        line.assign(OrderItem::ADJUSTMENT, kind);
        line.fields.remove(OrderItem::PRODUCT_ID.name());
        change.fields = line.fields;
    }
    Ok(())
}

/// Its kind and its Id.
fn carrier(db: &Db, order: &Record) -> Result<Option<(&'static str, String)>> {
    let (mut reserved, book) = (
        reserved_products(db)?,
        db.follow(order, Order::PRICE_BOOK_ID)?,
    );
    for kind in CARRIERS {
        if let Some((id, book)) = reserved.remove(kind).zip(book.as_ref()) {
            let entries = Select::from(object::PRICE_ENTRY).equal(PriceEntry::PRODUCT_ID, &id);
            let is_in_book =
                |it: &Record| it.is_active() && it.refers_to(PriceEntry::PRICE_BOOK_ID, book);
            if db.all(&entries)?.iter().any(is_in_book) {
                return Ok(Some((kind, id)));
            }
        }
    }
    Ok(None)
}

/// The package may give a new voucher its own code, and email that. So it is made out to the walk-in
/// contact, and the edit that is returned gives it its code and its customer.
fn issue(db: &Db, order: &Record, change: &mut Change) -> Result<Change> {
    let mut voucher = change.to_record();
    let (walk_in, customer) = (walk_in(db)?, order.get(Order::CONTACT_ID));
    let first_recipient = walk_in.as_ref().map(|it| &*it.sc_id).or(customer);
    voucher.assign(Voucher::RECIPIENT_ID, first_recipient);
    voucher.assign(Voucher::PRODUCT_ID, product_of(db, order, &voucher)?);
    let is_unpaid = vouchers::awaits_payment(db, &voucher);
    if is_unpaid.map_err(|refusal| Error::Invalid(refusal.message.to_string()))? {
        voucher.assign(Voucher::STATUS, PENDING);
        voucher.fields.remove(Voucher::ACTIVATED_AT.name());
    }
    let edit = Record::new(object::VOUCHER, &voucher.sc_id)
        .having(Voucher::CODE, voucher.get(Voucher::CODE))
        .having(Voucher::RECIPIENT_ID, customer);
    change.fields = voucher.fields;
    Ok(Change {
        kind: ChangeKind::Update,
        ..Change::creating(&edit)
    })
}

/// A refund's voucher has no product, and the package may demand one.
fn product_of(db: &Db, order: &Record, voucher: &Record) -> Result<Option<String>> {
    if let Some(id) = (db.follow(voucher, Voucher::PRODUCT_ID)?).and_then(|own| own.sfid) {
        return Ok(Some(id));
    }
    let any = Select::from(object::PRODUCT).filter(Product::IS_VOUCHER, Test::ticked());
    match db.all(&any)?.into_iter().find_map(|product| product.sfid) {
        Some(id) => Ok(Some(id)),
        None => Ok(carrier(db, order)?.map(|(_, id)| id)),
    }
}

/// Puts the status in the org's own word. Where it has none for cancelled, the voucher expires.
fn say_status(db: &Db, column: Option<&Column>, change: &mut Change) -> Result<()> {
    let mut voucher = change.to_record();
    let Some(status) = voucher.get(Voucher::STATUS).map(str::to_owned) else {
        return Ok(());
    };
    let word = column.and_then(|column| word_for(column, &status));
    if word.is_none() && status == CANCELLED {
        let held = db.get(object::VOUCHER, &voucher.sc_id)?;
        let began = held.and_then(|held| held.get(Voucher::ACTIVATED_AT));
        voucher.assign(Voucher::EXPIRES_AT, began.unwrap_or_default());
    }
    change.fields = voucher.having(Voucher::STATUS, word).fields;
    Ok(())
}

fn word_for(column: &Column, status: &str) -> Option<String> {
    let field = &column.field;
    if column.values.contains_key(status) || field.choices.is_empty() {
        return Some(status.into());
    }
    let means = |text: &String| vouchers::status_meant(text) == status;
    let alike = || (field.choices.iter()).find(|it| means(&it.value) || means(&it.label));
    Some(field.choice(status).or_else(alike)?.value.clone())
}
