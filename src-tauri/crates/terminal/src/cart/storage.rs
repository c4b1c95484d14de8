//! Carts as records. They stay on this register and never go to the outbox.
//!
//! The till reads back only its own `tw_` field; the others are there for layouts and queries.

use serde::Deserialize;
use tillwright_store::{Db, Record, Select, object};

use super::{Cart, Line};
use crate::dispatch::Ctx;
use crate::error::refuse;
use crate::sale::rentals;
use crate::{Result, customers};

pub(crate) const STATE_FIELD: &str = "tw_state";
pub(crate) const PARKED: &str = "parked";
const OPEN: &str = "open";

impl Cart {
    /// The cart on the counter, which may be empty.
    pub fn current(db: &Db) -> Result<Self> {
        let open = db.first(&Select::from(object::CART).equal(STATE_FIELD, OPEN))?;
        open.map_or_else(|| Ok(Self::default()), |record| Self::load(db, &record))
    }

    pub fn load(db: &Db, record: &Record) -> Result<Self> {
        let mut cart = match record.fields.get("tw_cart") {
            Some(stored) => Self::deserialize(stored)?,
            None => Self::default(),
        };
        for item in db.children(record, object::CART_ITEM, "s_c__cart_id__c")? {
            cart.lines.extend(
                item.fields
                    .get("tw_line")
                    .map(Line::deserialize)
                    .transpose()?,
            );
        }
        cart.sc_id = Some(record.sc_id.clone());
        cart.stored_lines.clone_from(&cart.lines);
        Ok(cart)
    }

    pub fn save(&mut self, ctx: &Ctx) -> Result<()> {
        let record = self.record(ctx)?.with(STATE_FIELD, OPEN);
        ctx.tx.put(&record)?;
        // Lines keep their order, so one pass pairs each with its stored self.
        let mut lines = self.lines.iter().peekable();
        for stored in &self.stored_lines {
            match lines.next_if(|line| line.sc_id == stored.sc_id) {
                Some(line) if line == stored => None,
                Some(line) => ctx.tx.put(&item_record(&record, line)?)?,
                None => ctx
                    .tx
                    .delete(&Record::new(object::CART_ITEM, &stored.sc_id))?,
            };
        }
        for line in lines {
            ctx.tx.put(&item_record(&record, line)?)?;
        }
        self.sc_id = Some(record.sc_id);
        self.stored_lines.clone_from(&self.lines);
        Ok(())
    }

    fn record(&self, ctx: &Ctx) -> Result<Record> {
        let stored = ctx.tx.get_optional(object::CART, self.sc_id.as_deref())?;
        Ok(stored
            .unwrap_or_else(|| ctx.new_record(object::CART))
            .with("s_c__contact_id__c", self.contact.as_ref())
            .with("s_c__assisted_by_user_id__c", ctx.session.user.as_ref())
            .with("tw_cart", serde_json::to_value(self)?))
    }

    /// Sets the cart aside under `name`, or under its customer's, and returns its id.
    pub fn park(self, ctx: &Ctx, name: Option<&str>) -> Result<String> {
        self.refuse_if_part_paid("parking it")?;
        let customer = customers::contact(ctx.tx, self.contact.as_deref())?;
        let customer = customer.as_ref().map(customers::full_name);
        let first_item = self.lines.first().map(|line| line.name.as_str());
        let record = (self.record(ctx)?.with(STATE_FIELD, PARKED))
            .with("name", name.or(customer.as_deref()).or(first_item))
            .with("tw_parked_at", ctx.now)
            .with("tw_total", self.totals(ctx.shop)?.total);
        ctx.tx.put(&record)?;
        Ok(record.sc_id)
    }

    /// Clears the counter: parks what is on it, or drops a cart that holds nothing.
    pub fn set_current_aside(ctx: &Ctx) -> Result<()> {
        let current = Self::current(ctx.tx)?;
        if current.lines.is_empty() {
            current.discard(ctx)
        } else {
            current.park(ctx, None).map(drop)
        }
    }

    pub fn resume(ctx: &Ctx, id: &str) -> Result<()> {
        let sold = Select::from(object::ORDER).equal("s_c__cart_reference__c", id);
        if ctx.tx.get(object::CART, id)?.is_none()
            && let Some(order) = ctx.tx.first(&sold)?
        {
            let number = crate::sale::receipt_number(&order);
            refuse!(
                NotAvailable,
                "That cart became sale {number}, so it cannot be resumed."
            );
        }
        let record = ctx.find(object::CART, id, "parked cart")?;
        if record.text(STATE_FIELD) != Some(OPEN) {
            Self::set_current_aside(ctx)?;
            ctx.tx.put(&record.with(STATE_FIELD, OPEN))?;
        }
        Ok(())
    }

    pub fn discard(self, ctx: &Ctx) -> Result<()> {
        for line in &self.stored_lines {
            ctx.tx
                .delete(&Record::new(object::CART_ITEM, &line.sc_id))?;
        }
        if let Some(sc_id) = self.sc_id {
            ctx.tx.delete(&Record::new(object::CART, sc_id))?;
        }
        Ok(())
    }
}

fn item_record(cart: &Record, line: &Line) -> Result<Record> {
    let rental = line.rental.as_ref();
    Ok(Record::new(object::CART_ITEM, &line.sc_id)
        .with("name", &line.name)
        .with("s_c__cart_id__c", cart)
        .with("s_c__product_id__c", line.product.as_ref())
        .with("s_c__quantity__c", line.signed_quantity())
        .with("s_c__list_price__c", line.quote.original_price)
        .with("s_c__unit_price__c", line.unit_price)
        .with("s_c__unit_discount__c", line.unit_discount)
        .with("s_c__override_price__c", line.price_locked)
        .with(
            rentals::HELD_ASSET_FIELD,
            rental.map(|rental| &rental.asset),
        )
        .with(
            rentals::HELD_UNTIL_FIELD,
            rental.map(|rental| rental.held_until),
        )
        .with("tw_line", serde_json::to_value(line)?))
}
