//! One line of a cart.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use tillwright_pricing as pricing;
use tillwright_pricing::{Charged, Deposit, MAX_QUANTITY, Portion, SaleLine};
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::Product;
use tillwright_store::{Db, Record, object};

use crate::rentals::{self, Rental};
use crate::{Clerk, Quote, Shop, catalogue};

const WEIGHT_PLACES: u32 = 3;
const MAX_VOUCHERS: Decimal = Decimal::ONE_HUNDRED;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Line {
    pub sc_id: String,
    pub role: Role,
    pub product: Option<String>,
    pub code: String,
    pub name: String,
    /// Positive, on a refund too.
    pub quantity: Decimal,
    /// `kg` or `lb` for goods by weight.
    pub unit: Option<String>,
    pub quote: Quote,
    pub unit_price: Decimal,
    /// Set by hand, so that a change of customer leaves it.
    pub price_locked: bool,
    /// The price of the whole pack, where a scale's label gave it. It stands for the book's.
    pub label_price: Option<Decimal>,
    /// What such a pack weighs at the book's price, for the stock count.
    pub pack_weight: Option<Decimal>,
    pub unit_discount: Decimal,
    /// The share off its worth, from 0 to 1, that a cashier has given within their own limit.
    pub allowed_share: Decimal,
    pub deposit: Deposit,
    pub serial_numbers: Vec<String>,
    pub pending: bool,
    pub is_voucher: bool,
    pub rental: Option<Rental>,
    pub fulfillment: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    #[default]
    Sale,
    Refund(Refund),
    /// The charge for the line's fulfillment.
    Shipping,
    /// What is still owed on an earlier order.
    Balance {
        order: String,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refund {
    pub order: String,
    pub order_item: String,
    pub portion: Portion,
    pub charged: Charged,
    pub restock: bool,
    /// Whether it refunds a delivery's charge rather than goods.
    pub of_charge: bool,
}

impl Line {
    /// One of something that is not goods, untaxed and beyond the reach of discounts.
    pub fn charge(sc_id: String, role: Role, name: String, amount: Decimal) -> Self {
        Self {
            sc_id,
            role,
            name,
            quantity: Decimal::ONE,
            unit_price: amount,
            ..Self::default()
        }
    }

    pub(crate) fn set_product(&mut self, product: &Record, quote: Quote) {
        self.product = Some(product.sc_id.clone());
        self.code = product.value(Product::PRODUCT_CODE).into();
        self.name = product.display_name().into();
        self.is_voucher = product.value(Product::IS_VOUCHER);
        let unit = catalogue::weight_unit(product);
        self.unit = unit
            .filter(|_| self.label_price.is_none())
            .map(str::to_owned);
        let weight = unit
            .and(self.label_price)
            .and_then(|price| price.checked_div(quote.price));
        self.pack_weight = weight.map(|weight| weight.round_dp(WEIGHT_PLACES).min(MAX_QUANTITY));
        self.set_quote(quote);
    }

    pub(crate) fn set_quote(&mut self, quote: Quote) {
        self.quote = quote;
        if !self.price_locked {
            self.unit_price = self.quoted_price();
        }
    }

    /// The price of one unit before anyone changed it; a rental's rate is by the day.
    pub(crate) fn quoted_price(&self) -> Decimal {
        let rent = self.rental.as_ref().map(|_| self.quote.price * self.days());
        self.label_price.or(rent).unwrap_or(self.quote.price)
    }

    /// What one unit should sell for. Anyone can type a label, so it lowers a price only by
    /// standing for less weight.
    pub(crate) fn list_price(&self) -> Decimal {
        match self.pack_weight {
            Some(_) => self.quoted_price(),
            None => self.quoted_price().max(self.quote.price * self.days()),
        }
    }

    /// What a discount comes off: the list price, or the sum that a customer has named.
    pub(crate) fn worth(&self) -> Decimal {
        match self.quote.variable || self.is_voucher {
            true => self.unit_price.max(self.list_price()),
            false => self.list_price(),
        }
    }

    /// Of one unit, after the line's own discount.
    pub(crate) fn net_price(&self) -> Decimal {
        self.unit_price - self.unit_discount
    }

    /// How much less the line's price is than its list price, if it is.
    pub(crate) fn price_cut(&self, shop: &Shop) -> Option<Decimal> {
        let cut = shop
            .currency
            .round((self.list_price() - self.unit_price) * self.quantity);
        (cut > Decimal::ZERO && self.refund().is_none() && !self.is_voucher).then_some(cut)
    }

    /// Its product's id, or its name where it has none.
    pub(crate) fn goods(&self) -> &str {
        self.product.as_ref().unwrap_or(&self.name)
    }

    pub fn days(&self) -> Decimal {
        self.rental
            .as_ref()
            .map_or(Decimal::ONE, |rental| rental.days.into())
    }

    pub(crate) fn lock_price(&mut self, price: Decimal) {
        (self.unit_price, self.price_locked) = (price, true);
    }

    pub(crate) fn set_quantity(&mut self, quantity: Decimal) -> Result<()> {
        let name = &self.name;
        if quantity <= Decimal::ZERO || quantity > MAX_QUANTITY {
            refuse!(
                InvalidParam,
                "The quantity must be more than zero, and at most %{most}.",
                most = MAX_QUANTITY
            );
        }
        if self.unit.is_none() && !quantity.is_integer() {
            refuse!(
                InvalidParam,
                "%{name} is sold whole, so the quantity cannot be %{count}.",
                count = quantity
            );
        }
        if quantity.normalize().scale() > WEIGHT_PLACES {
            refuse!(
                InvalidParam,
                "A weight has at most %{most} decimal places.",
                most = WEIGHT_PLACES
            );
        }
        if self.is_voucher && quantity > MAX_VOUCHERS {
            refuse!(
                LimitReached,
                "A line holds at most %{most} vouchers.",
                most = MAX_VOUCHERS
            );
        }
        if self.rental.is_some() && quantity != Decimal::ONE {
            refuse!(
                InvalidParam,
                "Each rental is a line of its own. Add %{name} again for another."
            );
        }
        self.quantity = quantity.normalize();
        Ok(())
    }

    pub fn signed_quantity(&self) -> Decimal {
        if self.refund().is_some() {
            -self.quantity
        } else {
            self.quantity
        }
    }

    /// The quantity in the product's own unit: for packs with a price label, their weight.
    pub(crate) fn stock_quantity(&self) -> Decimal {
        self.quantity * self.pack_weight.unwrap_or(Decimal::ONE)
    }

    pub fn refund(&self) -> Option<&Refund> {
        if let Role::Refund(refund) = &self.role {
            Some(refund)
        } else {
            None
        }
    }

    /// Goods that would otherwise leave now. A voucher is paid for in full, so it always does.
    pub fn can_be_held(&self) -> bool {
        self.role == Role::Sale && self.fulfillment.is_none() && !self.is_voucher
    }

    /// Holds a rental's unit for these days, under the first of `serials` if there is one.
    pub(super) fn rent(
        &mut self,
        clerk: &Clerk,
        product: &Record,
        days: Decimal,
        serials: Option<Vec<String>>,
    ) -> Result<()> {
        let serial = serials.and_then(|serials| serials.into_iter().next());
        let line = (&*self.sc_id, self.rental.as_ref());
        let (rental, serial) = rentals::hold(clerk, line, product, days, serial.as_deref())?;
        (self.rental, self.serial_numbers) = (Some(rental), Vec::from_iter(serial));
        Ok(())
    }

    pub fn product_record(&self, db: &Db) -> Result<Option<Record>> {
        Ok(db.get_optional(object::PRODUCT, self.product.as_deref())?)
    }

    /// Whether `other` is simply more of the same, and may join this line.
    pub(crate) fn absorbs(&self, other: &Self) -> bool {
        let counted =
            self.unit.is_none() && self.rental.is_none() && self.serial_numbers.is_empty();
        counted && self.product == other.product && {
            let (sc_id, quantity) = (self.sc_id.clone(), self.quantity);
            *self
                == Self {
                    sc_id,
                    quantity,
                    allowed_share: self.allowed_share,
                    ..other.clone()
                }
        }
    }

    pub(super) fn for_pricing(&self) -> pricing::Line {
        if let Some(refund) = self.refund() {
            return pricing::Line::Fixed(refund.charged.clone());
        }
        pricing::Line::Sale(SaleLine {
            quantity: self.quantity,
            unit_price: self.unit_price,
            unit_discount: self.unit_discount,
            rates: self.quote.rates.clone(),
            tax_inclusive: self.quote.tax_inclusive,
            discountable: self.quote.reducible,
            // A voucher is spent like money, so it is paid for in full.
            deposit: if self.is_voucher {
                Deposit::All
            } else {
                self.deposit
            },
            minimum_deposit: self.quote.minimum_deposit,
        })
    }
}

/// Reads `all`, `none`, `25%`, or an amount for each unit.
pub fn parse_deposit(text: &str, shop: &Shop) -> Result<Deposit> {
    Ok(match text.to_lowercase().as_str() {
        "all" => Deposit::All,
        "none" => Deposit::None,
        _ => match text.strip_suffix('%') {
            Some(percent) => Deposit::Percent(shop.read_number(percent.trim())?),
            None => Deposit::PerUnit(shop.read_amount(text)?),
        },
    })
}
