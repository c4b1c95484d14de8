//! Putting a product in the cart, or saying what it still needs.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use tillwright_pricing::Deposit;
use tillwright_refusal::{Result, refuse};
use tillwright_store::Record;
use tillwright_store::fields::Product;

use super::{Cart, Line};
use crate::{Clerk, PriceList, Quote, catalogue};

/// What was asked for a line. A prompt keeps it, so that the answer only adds to it.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Addition {
    pub quantity: Option<Decimal>,
    pub unit_price: Option<Decimal>,
    /// The whole price on a scale's label.
    pub label_price: Option<Decimal>,
    pub unit_discount: Option<Decimal>,
    pub name: Option<String>,
    pub serial_numbers: Option<Vec<String>>,
    pub pending: Option<bool>,
    pub deposit: Option<Deposit>,
    pub days: Option<Decimal>,
}

pub enum Added {
    /// The id of the line that now holds the goods.
    Line(String),
    /// Nothing was added.
    Needs(Need),
}

/// What must be asked before a product can go in the cart.
pub enum Need {
    Variant(Vec<Record>),
    RentalDays,
    Price,
    SerialNumber,
    Weight,
}

impl Addition {
    /// What is asked now, and for the rest what was asked before.
    pub fn or(self, earlier: Self) -> Self {
        Self {
            quantity: self.quantity.or(earlier.quantity),
            unit_price: self.unit_price.or(earlier.unit_price),
            label_price: self.label_price.or(earlier.label_price),
            unit_discount: self.unit_discount.or(earlier.unit_discount),
            name: self.name.or(earlier.name),
            serial_numbers: self.serial_numbers.or(earlier.serial_numbers),
            pending: self.pending.or(earlier.pending),
            deposit: self.deposit.or(earlier.deposit),
            days: self.days.or(earlier.days),
        }
    }

    /// Sets on `line` what was asked for, and leaves the rest.
    pub fn apply(self, line: &mut Line) -> Result<()> {
        line.set_quantity(self.quantity.unwrap_or(line.quantity))?;
        if let Some(price) = self.unit_price {
            line.lock_price(price);
        }
        line.unit_discount = self.unit_discount.unwrap_or(line.unit_discount);
        line.pending = self.pending.unwrap_or(line.pending);
        line.deposit = self.deposit.unwrap_or(line.deposit);
        if let Some(name) = self.name {
            line.name = name;
        }
        if let Some(serial_numbers) = self.serial_numbers {
            line.serial_numbers = serial_numbers;
        }
        Ok(())
    }

    /// Unless someone `can_be_asked`, a weight is one unit and serial numbers come later.
    pub fn add(&self, clerk: &mut Clerk, product: &Record, can_be_asked: bool) -> Result<Added> {
        let variants = catalogue::variants(clerk.tx, product)?;
        if !variants.is_empty() {
            let variants = variants.into_iter().map(|(_, variant)| variant);
            return Ok(Added::Needs(Need::Variant(variants.collect())));
        }
        let mut cart = Cart::current(clerk.tx)?;
        let quote = PriceList::new(clerk, cart.contact.as_deref())?.require(product)?;
        if let Some(need) = self.still_needed(product, &quote, can_be_asked) {
            return Ok(Added::Needs(need));
        }
        let line = self.clone().into_line(clerk, product, quote)?;
        // A program is told at checkout, since its next action may take the same unit back.
        if can_be_asked {
            cart.refuse_units_that_are_out(clerk, &line, product)?;
        }
        let added = put_in(&mut cart, line)?;
        cart.check_and_save(clerk)?;
        Ok(Added::Line(added))
    }

    fn still_needed(&self, product: &Record, quote: &Quote, can_be_asked: bool) -> Option<Need> {
        let unweighed = catalogue::weight_unit(product).is_some()
            && self.quantity.or(self.label_price).is_none();
        let unnumbered = self.serial_numbers.is_none();
        if catalogue::is_rental(product) {
            self.days.is_none().then_some(Need::RentalDays)
        } else if quote.variable && self.unit_price.is_none() {
            Some(Need::Price)
        } else if catalogue::is_voucher_card(product) && unnumbered {
            Some(Need::SerialNumber)
        } else if !can_be_asked {
            None
        } else if unweighed {
            Some(Need::Weight)
        } else {
            (product.value(Product::HAS_SERIAL_NUMBER) && unnumbered).then_some(Need::SerialNumber)
        }
    }

    fn into_line(mut self, clerk: &Clerk, product: &Record, quote: Quote) -> Result<Line> {
        let units = self
            .serial_numbers
            .as_ref()
            .map_or(1, |serials| serials.len().max(1));
        let mut line = Line {
            sc_id: clerk.new_id(),
            quantity: units.into(),
            label_price: self.label_price,
            ..Line::default()
        };
        if let Some(days) = self.days {
            if !catalogue::is_rental(product) {
                refuse!(
                    InvalidParam,
                    "%{name} is not for rent, so it takes no days.",
                    name = product.display_name()
                );
            }
            line.rent(clerk, product, days, self.serial_numbers.take())?;
        }
        line.set_product(product, quote);
        if line.pack_weight.is_some_and(|weight| weight.is_zero()) {
            refuse!(
                InvalidParam,
                "That label is for no weight of %{name}. Weigh it again.",
                name = line.name
            );
        }
        self.apply(&mut line)?;
        Ok(line)
    }
}

/// Returns the id of the line that now holds the goods.
fn put_in(cart: &mut Cart, line: Line) -> Result<String> {
    if let Some(same) = cart.lines.iter_mut().find(|same| same.absorbs(&line)) {
        same.set_quantity(same.quantity + line.quantity)?;
        return Ok(same.sc_id.clone());
    }
    let sc_id = line.sc_id.clone();
    cart.lines.push(line);
    Ok(sc_id)
}
