//! Saying how the goods in a cart are to reach the customer.

mod charging;

use rust_decimal::Decimal;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::Record;

use super::{Cart, Role};
use crate::{Address, Clerk, Fulfillment, customers, fulfillments};

/// A pickup, delivery or hold as it was asked for. What is left out is the customer's own.
#[derive(Default)]
pub struct Wish<'a> {
    pub kind: &'a str,
    pub recipient: Option<&'a str>,
    pub notes: Option<&'a str>,
    pub address: Address,
    /// A delivery's shipping rate, and a price in place of that rate's.
    pub rate: Option<&'a str>,
    pub price: Option<Decimal>,
    /// What a delivery's charge is called where it has no rate.
    pub charge_name: &'a str,
}

impl Cart {
    /// Plans for these lines, or with none for all goods. Returns the plan's id; a takeaway has none.
    pub fn fulfil(
        &mut self,
        clerk: &Clerk,
        chosen: &[&str],
        wish: &Wish,
    ) -> Result<Option<String>> {
        for id in chosen {
            self.line_mut(id)?;
        }
        let plan = match wish.kind {
            fulfillments::TAKEAWAY => require_offered(clerk, wish.kind).map(|()| None)?,
            _ => Some(plan(clerk, self, wish)?),
        };
        let id = plan.as_ref().map(|plan| plan.sc_id.clone());
        for line in &mut self.lines {
            if line.role == Role::Sale && (chosen.is_empty() || chosen.contains(&&*line.sc_id)) {
                line.fulfillment.clone_from(&id);
            }
        }
        if let Some(mut plan) = plan {
            if plan.kind == fulfillments::DELIVERY {
                self.charge_for(clerk, &mut plan, wish)?;
            }
            self.fulfillments.push(plan);
        }
        Ok(id)
    }

    /// Keeps back the goods that would otherwise leave now, if there are any: a lay-by.
    pub fn hold(&mut self, clerk: &Clerk, recipient: Option<&str>) -> Result<Option<String>> {
        let held = self.lines.iter().filter(|line| line.can_be_held());
        let held: Vec<_> = held.map(|line| line.sc_id.clone()).collect();
        if held.is_empty() {
            return Ok(None);
        }
        let wish = Wish {
            kind: fulfillments::HOLD,
            recipient,
            ..Wish::default()
        };
        self.fulfil(
            clerk,
            &Vec::from_iter(held.iter().map(String::as_str)),
            &wish,
        )
    }
}

/// Drops fulfillments that no goods point to any more, with their charges.
pub(super) fn tidy(cart: &mut Cart) {
    let Cart {
        lines,
        fulfillments,
        ..
    } = cart;
    fulfillments.retain(|plan| {
        lines
            .iter()
            .any(|line| line.role == Role::Sale && line.fulfillment.as_ref() == Some(&plan.sc_id))
    });
    lines.retain(|line| {
        line.role != Role::Shipping
            || fulfillments
                .iter()
                .any(|plan| line.fulfillment.as_ref() == Some(&plan.sc_id))
    });
}

fn require_offered(clerk: &Clerk, kind: &str) -> Result<()> {
    if !fulfillments::is_offered(clerk.shop, kind) {
        refuse!(
            InvalidParam,
            "This store does not offer “%{name}”.",
            name = excerpt(kind)
        );
    }
    Ok(())
}

fn plan(clerk: &Clerk, cart: &Cart, wish: &Wish) -> Result<Fulfillment> {
    let kind = wish.kind;
    require_offered(clerk, kind)?;
    let contact = customers::contact(clerk.tx, cart.contact.as_deref())?;

    let Some(recipient) = wish
        .recipient
        .map(str::to_owned)
        .or(contact.as_ref().map(customers::full_name))
    else {
        refuse!(
            CustomerRequired,
            "Add a customer to the sale, or say who the goods are for."
        );
    };
    let mut plan = Fulfillment {
        sc_id: clerk.new_id(),
        kind: kind.into(),
        recipient: Some(recipient),
        notes: wish.notes.map(str::to_owned),
        ..Fulfillment::default()
    };
    if plan.kind == fulfillments::DELIVERY {
        plan.address = address(wish.address.clone(), contact.as_ref())?;
    }
    Ok(plan)
}

fn address(given: Address, contact: Option<&Record>) -> Result<Address> {
    let usual = contact.filter(|_| given.street.is_none());
    let usual = usual.map(Address::of_contact).unwrap_or_default();
    let address = Address {
        street: given.street.or(usual.street),
        city: given.city.or(usual.city),
        state: given.state.or(usual.state),
        postal_code: given.postal_code.or(usual.postal_code),
        country: given.country.or(usual.country),
    };
    if address.street.is_none() || address.city.is_none() {
        refuse!(InvalidParam, "A delivery needs a street and a city.");
    }
    Ok(address)
}
