//! A delivery's charge: worked out from its rate, and kept in step with its goods.

use rust_decimal::Decimal;
use tillwright_refusal::{Code, Message, Refusal, Result, refusal, refuse};
use tillwright_store::fields::Common;
use tillwright_store::{Db, Record, object};

use super::Wish;
use crate::cart::{Cart, Line, Role};
use crate::catalogue::certainty::told;
use crate::fulfillments::{self, Packed, Parcel, Tariff};
use crate::{Clerk, Fulfillment, PriceList, Shop};

impl Cart {
    /// The goods among the lines that `is_chosen` picks.
    pub fn parcel(
        &self,
        db: &Db,
        shop: &Shop,
        is_chosen: impl Fn(&Line) -> bool,
    ) -> Result<Parcel> {
        let (totals, mut parcel) = (self.totals(shop)?, Parcel::default());
        for (line, priced) in self.lines.iter().zip(&totals.lines) {
            if line.role != Role::Sale || !is_chosen(line) {
                continue;
            }
            let (charged, gone) = (&priced.charged, || Record::new(object::PRODUCT, ""));
            parcel.0.push(Packed {
                product: (line.product_record(db)?)
                    .unwrap_or_else(|| gone().having(Common::NAME, &line.name)),
                quantity: line.stock_quantity(),
                items: line.unit.as_ref().map_or(line.quantity, |_| Decimal::ONE),
                value: match line.quote.tax_inclusive {
                    true => charged.total,
                    false => charged.total - charged.tax,
                },
            });
        }
        Ok(parcel)
    }

    /// Adds the charge for `plan`, to which its goods already point.
    pub(super) fn charge_for(
        &mut self,
        clerk: &Clerk,
        plan: &mut Fulfillment,
        wish: &Wish,
    ) -> Result<()> {
        let (db, shop) = (clerk.tx, clerk.shop);
        let parcel = self.parcel(db, shop, |line| goes_by(line, plan))?;
        let mut chosen = None;
        if let Some(rate) =
            clerk.find_optional(object::SHIPPING_RATE, wish.rate, "shipping rate")?
        {
            let tariff = settled(Tariff::for_address(db, shop, &rate, Some(&plan.address)));
            match tariff.and_then(|tariff| Ok((settled(tariff.charge(shop, &parcel))?, tariff))) {
                Ok((charge, tariff)) => {
                    (plan.rate, plan.tariff) = (Some(rate.sc_id.clone()), Some(tariff));
                    chosen = Some((rate.display_name().to_owned(), charge));
                }
                // A price that was typed needs no rate, and a form always sends one.
                Err(unfit)
                    if unfit.code == Code::NotAvailable
                        && wish.price.is_some()
                        && rate.is_active() => {}
                Err(refusal) => return Err(refusal),
            }
        }
        let (name, usual) = match (chosen, wish.price) {
            (Some(chosen), _) => chosen,
            (None, Some(price)) => {
                let least = fulfillments::least_charge(db, shop, &plan.address, &parcel)?;
                (wish.charge_name.into(), least.unwrap_or(price))
            }
            (None, None) => refuse!(InvalidParam, "Choose a delivery rate, or enter a price."),
        };
        let quote = PriceList::new(clerk, self.contact.as_deref())?.delivery(usual);
        let quote = settled(quote.map(Ok))?;
        let charge = Line::charge(
            clerk.new_id(),
            Role::Shipping,
            name,
            wish.price.unwrap_or(quote.price),
        );
        plan.usual_charge = Some(usual);
        self.lines.push(Line {
            fulfillment: Some(plan.sc_id.clone()),
            quote,
            ..charge
        });
        Ok(())
    }

    /// Brings each charge up to date with its goods and customer. Until a payment is taken, one that
    /// cannot be stays, so that the goods can still be changed, and [`Self::check_deliveries`] refuses it.
    pub(crate) fn recharge_deliveries(&mut self, clerk: &Clerk) -> Result<()> {
        for place in 0..self.fulfillments.len() {
            match self.recharge(clerk, place) {
                Err(unfit)
                    if unfit.code == Code::FulfillmentNeedsAttention
                        && self.payments.is_empty() => {}
                outcome => outcome?,
            }
        }
        Ok(())
    }

    /// Gives each charge today's tax.
    pub(in crate::cart) fn retax_deliveries(&mut self, prices: &PriceList) -> Result<()> {
        let charges = self.lines.iter_mut().filter(|it| it.role == Role::Shipping);
        for line in charges {
            if let Ok(today) = told(prices.delivery(line.quote.price))?
                && today.is_exempt == line.quote.is_exempt
            {
                (line.quote.rates, line.quote.tax_inclusive) = (today.rates, today.tax_inclusive);
            }
        }
        Ok(())
    }

    /// Refuses the first payment towards a delivery whose rate no longer fits its goods.
    pub(crate) fn check_deliveries(&self, clerk: &Clerk) -> Result<()> {
        let mut places = (0..self.fulfillments.len()).filter(|_| self.payments.is_empty());
        places.try_for_each(|place| self.clone().recharge(clerk, place))
    }

    fn recharge(&mut self, clerk: &Clerk, place: usize) -> Result<()> {
        let Some(plan) = self.fulfillments.get(place).cloned() else {
            return Ok(());
        };
        let attend = |cause: Refusal| match cause.code {
            Code::NotAvailable => {
                refusal!(FulfillmentNeedsAttention, "%{cause} Change the delivery.")
            }
            _ => cause,
        };
        let Some(before) = plan.usual_charge else {
            return self.refuse_if_never_charged(clerk, &plan).map_err(attend);
        };
        let (db, shop) = (clerk.tx, clerk.shop);
        let parcel = self.parcel(db, shop, |line| goes_by(line, &plan))?;
        let usual = match &plan.tariff {
            Some(tariff) => settled(tariff.charge(shop, &parcel)).map_err(attend)?,
            None => fulfillments::least_charge(db, shop, &plan.address, &parcel)?.unwrap_or(before),
        };
        let prices = PriceList::new(clerk, self.contact.as_deref())?;
        let mut lines = self.lines.iter_mut();
        if let Some(line) = lines.find(|line| line.role == Role::Shipping && goes_by(line, &plan))
            && (Some(usual), prices.is_exempt()) != (plan.usual_charge, line.quote.is_exempt)
        {
            let quote = settled(prices.delivery(usual).map(Ok)).map_err(attend)?;
            // A price that was typed stays.
            if plan.tariff.is_some() && line.unit_price == line.quote.price {
                line.unit_price = quote.price;
            }
            line.quote = quote;
            self.fulfillments[place].usual_charge = Some(usual);
        }
        Ok(())
    }

    /// Release 6a3b1cc read an org's rates as free.
    fn refuse_if_never_charged(&self, clerk: &Clerk, plan: &Fulfillment) -> Result<()> {
        let rate = (clerk.tx).get_optional(object::SHIPPING_RATE, plan.rate.as_deref())?;
        let is_charged =
            |it: &Line| it.role == Role::Shipping && goes_by(it, plan) && !it.unit_price.is_zero();
        if let Some(rate) = rate.filter(|rate| rate.sfid.is_some())
            && self.payments.is_empty()
            && !self.lines.iter().any(is_charged)
        {
            refuse!(
                NotAvailable,
                "The rate %{name} has no cost.",
                name = rate.display_name()
            );
        }
        Ok(())
    }
}

fn goes_by(line: &Line, plan: &Fulfillment) -> bool {
    line.fulfillment.as_ref() == Some(&plan.sc_id)
}

/// A doubt, or a reason why a rate does not apply, as a refusal.
fn settled<T>(outcome: Result<Result<T, Message>>) -> Result<T> {
    match told(outcome)? {
        Ok(fitting) => fitting.map_err(|unfit| Code::NotAvailable.refusal(unfit)),
        Err(cause) => refuse!(NotAvailable, "The delivery cannot be charged. %{cause}"),
    }
}
