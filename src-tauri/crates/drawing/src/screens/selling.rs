//! Dialogs that change the sale, and show what a change would come to as it is typed.

use rust_decimal::prelude::ToPrimitive;
use tillwright_pricing::Discount;
use tillwright_refusal::Result;
use tillwright_store::{Record, Select, object};
use tillwright_template::{Data, Variables};
use tillwright_trading::{Address, Cart, Line, catalogue, customers, fulfillments, rentals};

use super::{drops_of, pickers};
use crate::canvas::paged;
use crate::{Page, Scene, drops};

/// The cart as `change` would leave it, or as it is while what is typed makes no sense yet.
fn preview(scene: &Scene, change: impl FnOnce(&mut Cart) -> Result<()>) -> Result<Data> {
    let current = scene.cart()?;
    let mut cart = current.cart.clone();
    let changed = change(&mut cart).and_then(|()| cart.priced(scene.shop));
    Ok(drops::of_cart(
        changed.map_or_else(|_| current.clone(), Into::into),
    ))
}

pub(super) fn discount(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let kind = match (page.viewing("type"), scene.cart()?.cart.discount) {
        ("amount", _) | ("", Some(Discount::Amount(_))) => "amount",
        _ => "percentage",
    };
    let typed = page.viewing("amount").trim();
    variables.insert("type", kind);
    variables.insert(
        "preview",
        preview(scene, |cart| cart.set_discount(scene.shop, kind, typed))?,
    );
    Ok(())
}

pub(super) fn deposit(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let typed = page.viewing("deposit").trim();
    let lines = &scene.cart()?.cart.lines;
    variables.insert(
        "preview",
        preview(scene, |cart| cart.set_deposit(scene.shop, typed))?,
    );
    variables.insert(
        "can_hold",
        fulfillments::is_offered(scene.shop, fulfillments::HOLD)
            && lines.iter().any(Line::can_be_held),
    );
    Ok(())
}

pub(super) fn product_options(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let days = scene.shop.read_number(page.viewing("days").trim());
    let days = days.ok().and_then(|days| days.to_u16());
    let due_back = days.map(|days| rentals::due_back(scene.shop, scene.now, days).to_string());
    variables.insert("due_back", due_back);
    pickers::products(scene, page, variables)
}

pub(super) fn swap(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let search = page.viewing("search").trim();
    let mut products = Vec::new();
    let found = if search.is_empty() {
        siblings(scene, page)?
    } else {
        let matching = Select::from(object::PRODUCT).search(search);
        let mut found = catalogue::by_scan(scene.db, scene.shop, search)?.0;
        found.extend(paged(scene, page, &matching, variables)?);
        found
    };
    for product in found {
        if !products.contains(&product) && catalogue::can_be_swapped_in(scene.db, &product)? {
            products.push(product);
        }
    }
    variables.insert("products", drops_of(scene, products)?);
    Ok(())
}

/// The other sizes or colours of the line's product, which is what most swaps are for.
fn siblings(scene: &Scene, page: &Page) -> Result<Vec<Record>> {
    let lines = &scene.cart()?.cart.lines;
    let line = (lines.iter()).find(|line| Some(&*line.sc_id) == page.param("record_id"));
    let Some(product) = line.map_or(Ok(None), |line| line.product_record(scene.db))? else {
        return Ok(Vec::new());
    };
    let master = catalogue::master_of(scene.db, &product)?;
    let variants = master.map_or(Ok(Vec::new()), |master| {
        catalogue::variants(scene.db, &master)
    })?;
    let others = variants.into_iter().map(|(_, variant)| variant);
    Ok(others
        .filter(|other| other.sc_id != product.sc_id)
        .collect())
}

/// Starts from the fulfillment of the line that it was opened for, or else from the cart's.
pub(super) fn fulfillment(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let cart = &scene.cart()?.cart;
    let line = (cart.lines.iter()).find(|line| Some(&*line.sc_id) == page.param("record_id"));
    let plans = || cart.fulfillments.iter();
    let plan = match line {
        Some(line) => plans().find(|plan| line.fulfillment.as_ref() == Some(&plan.sc_id)),
        None => plans()
            .find(|plan| plan.needs_confirming)
            .or(plans().next()),
    };
    let plan_id = plan.map(|plan| &plan.sc_id);
    let is_chosen = |other: &Line| match (plan, line) {
        (Some(_), _) => other.fulfillment.as_ref() == plan_id,
        (None, Some(line)) => other.sc_id == line.sc_id,
        (None, None) => true,
    };
    let chosen = cart.lines.iter().filter(|line| is_chosen(line));
    variables.insert(
        "chosen",
        chosen.map(|line| &*line.sc_id).collect::<Vec<_>>(),
    );

    let offered = || fulfillments::offered(scene.shop).map(|(kind, _)| kind);
    let wanted = Some(page.viewing("type")).filter(|kind| !kind.is_empty());
    let wanted = wanted.or(plan.map(|plan| &*plan.kind));
    let kind = (offered().find(|kind| Some(*kind) == wanted))
        .or(offered().find(|kind| *kind != fulfillments::TAKEAWAY));
    variables.insert("type", kind);

    let contact = customers::contact(scene.db, cart.contact.as_deref())?;
    let recipient = plan.and_then(|plan| plan.recipient.clone());
    variables.insert(
        "recipient",
        recipient.or(contact.as_ref().map(customers::full_name)),
    );
    variables.insert("notes", plan.and_then(|plan| plan.notes.as_deref()));
    let address = plan.map(|plan| plan.address.clone());
    let address = (address.filter(|address| address.street.is_some()))
        .or(contact.as_ref().map(Address::of_contact));
    let parcel = cart.parcel(scene.db, scene.shop, is_chosen)?;
    super::delivery::offer(scene, page, plan, address, &parcel, variables)
}
