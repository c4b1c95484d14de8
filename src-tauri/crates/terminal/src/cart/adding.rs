//! Putting a product in the cart, after asking for whatever it still needs.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tillwright_pricing::Deposit;
use tillwright_store::Record;

use super::{Cart, Line, parse_deposit};
use crate::Result;
use crate::catalogue::{self, PriceList, Quote};
use crate::dispatch::{Args, Ctx};
use crate::error::refuse;
use crate::sale::rentals;
use crate::session::Page;

/// `product_choice` offers several products; `product_options` asks for one thing about one.
pub(crate) const PROMPTS: &[&str] = &["product_choice", "product_options"];

/// What was asked for a line. A prompt keeps it, so that the answer only adds to it.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Addition {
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

impl Addition {
    pub fn read(ctx: &Ctx, args: &Args) -> Result<Self> {
        let serials = args
            .list("serial_numbers")
            .iter()
            .filter(|serial| !serial.is_empty());
        Ok(Self {
            quantity: args.get("quantity"),
            unit_price: args.get("unit_price"),
            label_price: None,
            unit_discount: args.get("unit_discount"),
            name: args.text("name").map(str::to_owned),
            serial_numbers: args
                .has("serial_numbers")
                .then(|| serials.cloned().collect()),
            pending: args.get("pending"),
            deposit: args
                .text("pay_now")
                .map(|text| parse_deposit(text, ctx.shop))
                .transpose()?,
            days: args.get("days"),
        })
    }

    fn or(self, earlier: Self) -> Self {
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

    /// Adds the product, or offers a choice where `products` are several.
    pub fn add(mut self, ctx: &mut Ctx, products: &[Record]) -> Result<()> {
        let [product] = products else {
            ctx.session.dismiss(PROMPTS);
            return self.ask(ctx, Page::modal("product_choice"), products);
        };
        self = self.or(take_earlier(ctx, product)?);
        let options = |ask| {
            Page::modal("product_options")
                .with("product_id", &*product.sc_id)
                .with("ask", ask)
        };

        let variants = catalogue::variants(ctx.tx, product)?;
        if !variants.is_empty() {
            let variants: Vec<_> = variants.into_iter().map(|(_, variant)| variant).collect();
            return self.ask(ctx, options("variant"), &variants);
        }
        let mut cart = Cart::current(ctx.tx)?;
        let quote = PriceList::new(&ctx.scene(), cart.contact.as_deref())?.require(product)?;
        if let Some(ask) = self.still_needed(ctx, product, &quote) {
            return self.ask(ctx, options(ask), products);
        }
        let added = put_in(&mut cart, self.into_line(ctx, product, quote)?)?;
        cart.check_and_save(ctx)?;
        ctx.pass(
            "product_id",
            product.sfid.as_deref().unwrap_or(&product.sc_id),
        );
        ctx.pass("cart_item_sc_id", added);
        if ctx.session.top().name == "sale_complete" {
            ctx.session.go_home();
        }
        Ok(())
    }

    fn still_needed(&self, ctx: &Ctx, product: &Record, quote: &Quote) -> Option<&'static str> {
        let unweighed = catalogue::weight_unit(product).is_some()
            && self.quantity.or(self.label_price).is_none();
        let unnumbered = self.serial_numbers.is_none();
        if catalogue::is_rental(product) {
            self.days.is_none().then_some("rental")
        } else if quote.variable && self.unit_price.is_none() {
            Some("price")
        } else if catalogue::is_voucher_card(product) && unnumbered {
            Some("serial")
        } else if !ctx.interactive {
            // A program gets the documented default: one unit, numbered later.
            None
        } else if unweighed {
            Some("weight")
        } else {
            (product.flag("s_c__has_serial_number__c") && unnumbered).then_some("serial")
        }
    }

    fn ask(&self, ctx: &mut Ctx, page: Page, products: &[Record]) -> Result<()> {
        let ids: Vec<_> = products
            .iter()
            .map(|product| product.sc_id.as_str())
            .collect();
        ctx.prompt(
            page.with("product_ids", ids)
                .with("asked", serde_json::to_value(self)?),
        );
        Ok(())
    }

    fn into_line(mut self, ctx: &Ctx, product: &Record, quote: Quote) -> Result<Line> {
        let units = self
            .serial_numbers
            .as_ref()
            .map_or(1, |serials| serials.len().max(1));
        let mut line = Line {
            sc_id: ctx.new_id(),
            quantity: units.into(),
            label_price: self.label_price,
            ..Line::default()
        };
        if let Some(days) = self.days {
            if !catalogue::is_rental(product) {
                refuse!(
                    InvalidParam,
                    "{} is not for rent, so it takes no days.",
                    product.display_name()
                );
            }
            let serial = self
                .serial_numbers
                .take()
                .and_then(|serials| serials.into_iter().next());
            rentals::hold(ctx, &mut line, product, days, serial.as_deref())?;
        }
        line.set_product(product, quote);
        self.apply(&mut line)?;
        Ok(line)
    }
}

/// What was asked before the prompt that `product` answers. Any other product prompt is given up.
fn take_earlier(ctx: &mut Ctx, product: &Record) -> Result<Addition> {
    let offered = ctx
        .session
        .top()
        .params
        .get("product_ids")
        .and_then(Value::as_array);
    if !offered.is_some_and(|ids| ids.iter().any(|id| *id == *product.sc_id)) {
        ctx.session.dismiss(PROMPTS);
    }
    let asked = ctx
        .answer_prompt(PROMPTS)
        .and_then(|mut params| params.remove("asked"));
    Ok(asked
        .map(serde_json::from_value)
        .transpose()?
        .unwrap_or_default())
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
