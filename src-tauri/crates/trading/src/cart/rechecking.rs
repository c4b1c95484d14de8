//! A cart that has waited: its goods must still be on sale, and its tax is that of today.

use rust_decimal::Decimal;
use tillwright_refusal::{Code, Message, Result, message, refuse};

use super::{Cart, Line, Role};
use crate::{Clerk, PriceList};

/// What a cashier must be told about a cart that was taken up again.
#[derive(Default)]
pub struct Recheck {
    /// The total before, where today's tax has changed it.
    pub previous_total: Option<Decimal>,
    pub notices: Vec<Message>,
}

impl Cart {
    /// Takes today's tax, and looks for goods that can no longer be sold. Prices stay as quoted.
    pub(super) fn recheck(mut self, clerk: &Clerk) -> Result<Recheck> {
        let totals = self.retax(clerk)?;
        self.save(clerk)?;
        let withdrawn = self.first_withdrawn(clerk)?;
        let changed = totals.map(|[before, after]| retaxed(clerk, before, after));
        Ok(Recheck {
            previous_total: totals.map(|[before, _]| before),
            notices: withdrawn.into_iter().chain(changed).collect(),
        })
    }

    /// Checks the cart on the counter again if it has been there since an earlier day.
    pub fn recheck_current(clerk: &Clerk) -> Result<Recheck> {
        let cart = Self::current(clerk.tx)?;
        match !cart.lines.is_empty() && cart.is_from_another_day(clerk) {
            true => cart.recheck(clerk),
            false => Ok(Recheck::default()),
        }
    }

    /// Refuses the first payment towards goods that are withdrawn, or a total that is out of date.
    pub(crate) fn refuse_if_stale(&mut self, clerk: &Clerk) -> Result<()> {
        if self.is_from_another_day(clerk)
            && let Some([before, after]) = self.retax(clerk)?
        {
            let label = retaxed(clerk, before, after);
            refuse!(NotAvailable, "%{label} Start the checkout again.");
        }
        if self.payments.is_empty()
            && let Some(cause) = self.first_withdrawn(clerk)?
        {
            return Err(Code::NotAvailable.refusal(cause));
        }
        Ok(())
    }

    /// Once money has been taken the sale is under way, and midnight must not strand it.
    fn is_from_another_day(&self, clerk: &Clerk) -> bool {
        self.payments.is_empty() && !self.is_taxed_today(clerk)
    }

    pub(super) fn is_taxed_today(&self, clerk: &Clerk) -> bool {
        self.taxed_on == Some(clerk.shop.date_of(clerk.now))
    }

    fn first_withdrawn(&self, clerk: &Clerk) -> Result<Option<Message>> {
        for line in self.lines.iter().filter(|line| line.role == Role::Sale) {
            // A sync may be halfway through its price books, so a new cart loses only what is archived.
            let is_in_doubt = self.has_waited
                || line
                    .product_record(clerk.tx)?
                    .is_some_and(|product| !product.is_active());
            match is_in_doubt.then(|| self.is_on_sale(clerk, line)) {
                None | Some(Ok(true)) => {}
                Some(Ok(false)) => return Ok(Some(withdrawn(line))),
                Some(Err(doubt)) if doubt.code == Code::NotAvailable => {
                    return Ok(Some(doubt.message));
                }
                Some(Err(failure)) => return Err(failure),
            }
        }
        Ok(None)
    }

    fn is_on_sale(&self, clerk: &Clerk, line: &Line) -> Result<bool> {
        let prices = PriceList::new(clerk, self.contact.as_deref())?;
        Ok(prices.quote_again(line.product.as_deref())?.is_some())
    }

    /// Returns the totals before and after, if they differ.
    fn retax(&mut self, clerk: &Clerk) -> Result<Option<[Decimal; 2]>> {
        let before = self.totals(clerk.shop)?.total;
        let prices = PriceList::new(clerk, self.contact.as_deref())?;
        for line in self.lines.iter_mut().filter(|line| line.role == Role::Sale) {
            let product = line.product_record(clerk.tx)?;
            match product.map_or(Ok(None), |product| prices.quote(&product))? {
                // An exempt customer's price has its tax taken out, so the two change together.
                Some(today) if today.is_exempt != line.quote.is_exempt => line.set_quote(today),
                Some(today) => line.quote.rates = today.rates,
                None => {}
            }
        }
        self.retax_deliveries(&prices)?;
        (self.taxed_on, self.has_waited) = (Some(clerk.shop.date_of(clerk.now)), true);
        let after = self.totals(clerk.shop)?.total;
        Ok((after != before).then_some([before, after]))
    }
}

pub(super) fn withdrawn(line: &Line) -> Message {
    message!(
        "%{name} is no longer on sale. Remove it from the cart.",
        name = line.name
    )
}

fn retaxed(clerk: &Clerk, before: Decimal, after: Decimal) -> Message {
    let [before, after] = [before, after].map(|total| clerk.shop.money(total));
    message!("The tax has changed, so the total is %{after} and no longer %{before}.")
}
