//! A delivery's address as it is typed, and the rates that go there.

use tillwright_refusal::Result;
use tillwright_store::fields::{Common, ShippingRate};
use tillwright_template::{Data, Variables};
use tillwright_trading::fulfillments::{self, Parcel};
use tillwright_trading::{Address, Fulfillment, Role};

use super::drops_of;
use crate::{Page, Scene};

pub(super) fn offer(
    scene: &Scene,
    page: &Page,
    plan: Option<&Fulfillment>,
    known: Option<Address>,
    parcel: &Parcel,
    variables: &mut Variables,
) -> Result<()> {
    let mut address = known.clone().unwrap_or_default();
    for (name, part) in [
        ("city", &mut address.city),
        ("state", &mut address.state),
        ("postal_code", &mut address.postal_code),
        ("country", &mut address.country),
    ] {
        if page.view.contains_key(name) {
            *part = Some(page.viewing(name).trim().to_owned()).filter(|it| !it.is_empty());
        }
    }
    variables.insert("address", Data::from(serde_json::to_value(known)?));

    let offers = fulfillments::offers(scene.db, scene.shop, &address, parcel)?;
    let rate = plan.and_then(|plan| plan.rate.as_deref());
    let is_offered = (offers.rates.iter()).any(|(offered, _)| Some(&*offered.sc_id) == rate);
    let plan_id = plan.map(|plan| &plan.sc_id);
    let own = (scene.cart()?.cart.lines.iter())
        .find(|line| line.role == Role::Shipping && line.fulfillment.as_ref() == plan_id)
        .filter(|line| rate.is_none() || line.unit_price != line.quote.price);
    variables.insert("rate_id", rate.filter(|_| is_offered));
    variables.insert("own_price", own.map(|line| line.unit_price));

    let rates = offers.rates.into_iter().map(|(rate, charge)| {
        let name = rate.display_name().to_owned();
        (rate.having(Common::NAME, name)).having(ShippingRate::AMOUNT, charge)
    });
    variables.insert("rates", drops_of(scene, rates)?);
    let doubts = offers.doubts.into_iter();
    let doubts = doubts.map(|cause| scene.language().say(cause));
    variables.insert("rate_doubts", doubts.collect::<Vec<_>>());
    Ok(())
}
