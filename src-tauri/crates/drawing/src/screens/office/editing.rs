//! The lists and forms in which a till with no org edits its own records.

use rust_decimal::Decimal;
use tillwright_background::org;
use tillwright_refusal::Result;
use tillwright_store::fields::{
    Common, OutletUser, PriceBook, PriceEntry, ProductTax, StockLevel, TaxRecord,
};
use tillwright_store::{Direction, Record, Select, object};
use tillwright_template::{Data, Variables};
use tillwright_trading::office::variables;
use tillwright_trading::{Staff, catalogue, fulfillments, shop, staff, stock, tenders};

use super::{each, searched_products, subject};
use crate::canvas::paged;
use crate::drops::choice;
use crate::screens::{drops_of, starting};
use crate::{Page, Scene};

const MAX_CATEGORIES: usize = 200;

fn say_who_is_in_charge(scene: &Scene, variables: &mut Variables) -> Result<()> {
    variables.insert("org_in_charge", org::is_in_charge(scene.db)?);
    Ok(())
}

pub(super) fn products(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let products = paged(scene, page, &searched_products(page), variables)?;
    variables.insert("products", drops_of(scene, products)?);
    say_who_is_in_charge(scene, variables)
}

pub(super) fn product_form(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let categories = Select::from(object::CATEGORY).order_by(Common::NAME, Direction::Ascending);
    variables.insert(
        "categories",
        drops_of(scene, scene.db.page(&categories, 0, MAX_CATEGORIES)?)?,
    );
    if let Some(product) = subject(scene, page, object::PRODUCT)? {
        let entry = catalogue::own_entry(scene.db, scene.shop, &product)?;
        let links = (scene.db).referring(&product, ProductTax::PRODUCT_ID)?;
        let rate = links
            .first()
            .map_or(Ok(None), |link| scene.db.follow(link, ProductTax::TAX_ID))?;
        let tax = match &rate {
            _ if entry.as_ref().is_some_and(catalogue::is_exempt) => "exempt",
            Some(rate) => &rate.sc_id,
            None => "default",
        };
        variables.insert("tax", tax);
        let amount = |field| entry.as_ref().and_then(|entry| entry.get(field));
        variables.insert("price", amount(PriceEntry::UNIT_PRICE));
        variables.insert("sale_price", amount(PriceEntry::SALE_PRICE));
        variables.insert("minimum_price", amount(Common::MINIMUM_SELL_PRICE));
        variables.insert("deposit", amount(Common::DEPOSIT_AMOUNT));
        let level = stock::tracked_level(scene.db, scene.shop, &product)?;
        let low = level.and_then(|level| level.get(StockLevel::MINIMUM_STOCK_REORDER_LEVEL));
        variables.insert("reorder_level", low);
    }
    taxes(scene, page, variables)
}

pub(super) fn taxes(scene: &Scene, _: &Page, variables: &mut Variables) -> Result<()> {
    let row = |tax: Record| {
        Ok(Data::map([
            ("id", tax.sc_id.as_str().into()),
            ("name", tax.display_name().into()),
            (
                "rate",
                tax.value(TaxRecord::RATE_PERCENTAGE).normalize().into(),
            ),
            (
                "default?",
                catalogue::is_default_rate(scene.db, &tax)?.into(),
            ),
        ]))
    };
    variables.insert(
        "taxes",
        each(scene.db.all(&Select::from(object::TAX))?, row)?,
    );
    say_who_is_in_charge(scene, variables)
}

pub(super) fn shipping_rates(scene: &Scene, _: &Page, variables: &mut Variables) -> Result<()> {
    let rates = fulfillments::current_rates(scene.db)?;
    variables.insert("rates", drops_of(scene, rates)?);
    say_who_is_in_charge(scene, variables)
}

/// Unlike the staff drop, this also knows the role of someone who is not active.
fn member(scene: &Scene, post: &Record, user: Record) -> Result<Data> {
    let is_active = Staff::with_id(scene.db, scene.shop, &user.sc_id)?.is_some();
    let member = Staff::as_posted(scene.db, post, user)?;
    Ok(Data::map([
        ("active?", is_active.into()),
        ("manager?", member.is_manager.into()),
        (
            "max_discount_percent",
            Decimal::normalize(&member.max_discount_percent).into(),
        ),
        ("in_org?", member.user.sfid.is_some().into()),
        ("name", member.user.name().into()),
        ("id", member.user.sc_id.into()),
    ]))
}

pub(super) fn staff(scene: &Scene, _: &Page, variables: &mut Variables) -> Result<()> {
    let mut members = Vec::new();
    for post in (scene.db).referring(&scene.shop.outlet, OutletUser::OUTLET_ID)? {
        if let Some(user) = scene.db.follow(&post, OutletUser::USER_ID)? {
            members.push(member(scene, &post, user)?);
        }
    }
    variables.insert("members", members);
    let enrols = org::enrolling::is_open(scene.db, scene.shop)?;
    variables.insert("enrols", enrols);
    variables.insert("org_in_charge", !enrols && org::is_in_charge(scene.db)?);
    Ok(())
}

pub(super) fn staff_form(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    if let Some(user) = subject(scene, page, object::USER)?
        && let Some(post) = scene.db.first(&staff::posts(scene.shop, &user))?
    {
        variables.insert("member", member(scene, &post, user)?);
    }
    Ok(())
}

pub(super) fn store(scene: &Scene, _: &Page, variables: &mut Variables) -> Result<()> {
    let shop = scene.shop;

    let methods = tenders::known().map(|method| choice(method, tenders::label(shop, method)));
    let kinds = fulfillments::known().map(|kind| choice(kind, fulfillments::label(shop, kind)));
    variables.insert("methods", methods.collect::<Vec<_>>());
    variables.insert("kinds", kinds.collect::<Vec<_>>());
    // A store can replace this view, so it must not be handed the secrets among the rest.
    let settings = (shop.variables().iter()).filter(|(key, _)| variables::is_setting(key));
    variables.insert(
        "settings",
        Data::map(settings.map(|(key, value)| (key.as_str(), value.as_str().into()))),
    );
    let book = catalogue::own_book(scene.db, shop).ok();
    let percent = book.and_then(|book| book.get(PriceBook::MINIMUM_DEPOSIT_PERCENT));
    variables.insert("minimum_deposit_percent", percent);
    if !shop::has_traded(scene.db)? {
        starting::offer_currencies(variables);
    }
    starting::offer_zones(&shop.zone, variables);
    say_who_is_in_charge(scene, variables)
}
