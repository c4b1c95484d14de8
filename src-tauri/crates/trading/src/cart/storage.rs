//! Carts as records. They stay on this register and never go to the outbox.
//!
//! The till reads back only its own `tw_` field; the others are there for layouts and queries.

use serde::Deserialize;
use serde_json::json;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{CartItem, CartRecord, Common, Order};
use tillwright_store::{Db, Record, Select, object};

use super::{Cart, Line, Recheck};
use crate::{Clerk, customers, orders};

pub(crate) const PARKED: &str = "parked";
const OPEN: &str = "open";

impl Cart {
    /// The cart on the counter, which may be empty.
    pub fn current(db: &Db) -> Result<Self> {
        let open = db.first(&Select::from(object::CART).equal(CartRecord::STATE, OPEN))?;
        open.map_or_else(|| Ok(Self::default()), |record| Self::load(db, &record))
    }

    pub fn load(db: &Db, record: &Record) -> Result<Self> {
        let mut cart = match record.get(CartRecord::CART) {
            Some(stored) => Self::deserialize(stored)?,
            None => Self::default(),
        };
        for item in db.referring(record, CartItem::CART_ID)? {
            cart.lines.extend(
                item.get(CartItem::LINE)
                    .map(Line::deserialize)
                    .transpose()?,
            );
        }
        cart.sc_id = Some(record.sc_id.clone());
        cart.stored_lines.clone_from(&cart.lines);
        cart.stored_discount = cart.discount;
        Ok(cart)
    }

    pub(crate) fn save(&mut self, clerk: &Clerk) -> Result<()> {
        let record = self.record(clerk)?.having(CartRecord::STATE, OPEN);
        clerk.tx.put(&record)?;
        // Lines keep their order, so one pass pairs each with its stored self.
        let mut lines = self.lines.iter().peekable();
        for stored in &self.stored_lines {
            match lines.next_if(|line| line.sc_id == stored.sc_id) {
                Some(line) if line == stored => None,
                Some(line) => clerk.tx.put(&item_record(&record, line)?)?,
                None => clerk
                    .tx
                    .delete(&Record::new(object::CART_ITEM, &stored.sc_id))?,
            };
        }
        for line in lines {
            clerk.tx.put(&item_record(&record, line)?)?;
        }
        self.sc_id = Some(record.sc_id);
        self.stored_lines.clone_from(&self.lines);
        self.stored_discount = self.discount;
        Ok(())
    }

    fn record(&self, clerk: &Clerk) -> Result<Record> {
        let stored = clerk.tx.get_optional(object::CART, self.sc_id.as_deref())?;
        Ok(stored
            .unwrap_or_else(|| clerk.new_record(object::CART))
            .having(CartRecord::CONTACT_ID, self.contact.as_ref())
            .having(CartRecord::ASSISTED_BY_USER_ID, clerk.user_id.as_ref())
            .having(CartRecord::CART, serde_json::to_value(self)?))
    }

    /// Sets the cart aside under `name`, or under its customer's, and returns its id.
    pub fn park(self, clerk: &Clerk, name: Option<&str>) -> Result<String> {
        self.refuse_if_part_paid("parking it")?;
        let customer = customers::contact(clerk.tx, self.contact.as_deref())?;
        let customer = customer.as_ref().map(customers::full_name);
        let first_item = self.lines.first().map(|line| line.name.as_str());
        let record = (self.record(clerk)?.having(CartRecord::STATE, PARKED))
            .having(Common::NAME, name.or(customer.as_deref()).or(first_item))
            .having(CartRecord::PARKED_AT, clerk.now)
            .having(CartRecord::TOTAL, self.totals(clerk.shop)?.total);
        clerk.tx.put(&record)?;
        Ok(record.sc_id)
    }

    /// Clears the counter: parks what is on it, or drops a cart that holds nothing.
    pub fn set_current_aside(clerk: &Clerk) -> Result<()> {
        let current = Self::current(clerk.tx)?;
        if current.lines.is_empty() {
            current.discard(clerk)
        } else {
            current.park(clerk, None).map(drop)
        }
    }

    /// Puts a parked cart on the counter, and checks it again.
    pub fn resume(clerk: &Clerk, id: &str) -> Result<Recheck> {
        let sold = Select::from(object::ORDER).equal(Order::CART_REFERENCE, id);
        if clerk.tx.get(object::CART, id)?.is_none()
            && let Some(order) = clerk.tx.first(&sold)?
        {
            let number = orders::receipt_number(&order);
            refuse!(
                NotAvailable,
                "That cart became sale %{receipt}, so it cannot be resumed.",
                receipt = number
            );
        }
        let record = clerk.find(object::CART, id, "parked cart")?;
        if record.get(CartRecord::STATE) == Some(OPEN) {
            return Self::recheck_current(clerk);
        }
        Self::set_current_aside(clerk)?;
        Self::load(clerk.tx, &record)?.recheck(clerk)
    }

    /// Drops a sale that is not yet paid, and says so in the journal.
    pub fn void(self, clerk: &Clerk) -> Result<()> {
        self.refuse_if_part_paid("voiding it")?;
        let item = |line: &Line| json!([line.code, line.signed_quantity(), line.name]);
        let items: Vec<_> = self.lines.iter().map(item).collect();
        let details = json!({"total": self.totals(clerk.shop)?.total, "items": items});
        clerk.journal("void", details, &[])?;
        self.discard(clerk)
    }

    pub fn discard(&self, clerk: &Clerk) -> Result<()> {
        for line in &self.stored_lines {
            clerk
                .tx
                .delete(&Record::new(object::CART_ITEM, &line.sc_id))?;
        }
        if let Some(sc_id) = &self.sc_id {
            clerk.tx.delete(&Record::new(object::CART, sc_id))?;
        }
        Ok(())
    }
}

fn item_record(cart: &Record, line: &Line) -> Result<Record> {
    let rental = line.rental.as_ref();
    Ok(Record::new(object::CART_ITEM, &line.sc_id)
        .having(Common::NAME, &line.name)
        .having(CartItem::CART_ID, cart)
        .having(CartItem::PRODUCT_ID, line.product.as_ref())
        .having(CartItem::QUANTITY, line.signed_quantity())
        .having(CartItem::LIST_PRICE, line.quote.original_price)
        .having(CartItem::UNIT_PRICE, line.unit_price)
        .having(CartItem::UNIT_DISCOUNT, line.unit_discount)
        .having(CartItem::OVERRIDE_PRICE, line.price_locked)
        .having(Common::ASSET_ID, rental.map(|rental| &rental.asset))
        .having(CartItem::HELD_UNTIL, rental.map(|rental| rental.held_until))
        .having(CartItem::LINE, serde_json::to_value(line)?))
}
