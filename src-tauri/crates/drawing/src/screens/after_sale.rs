//! Screens for what follows a sale: returns, payment links, vouchers, fulfillments and rentals.

use rust_decimal::Decimal;
use serde_json::Value;
use tillwright_background::org::lookup::Lookup;
use tillwright_refusal::{Result, message};
use tillwright_store::fields::{Asset, Order, OrderItem, Shipment};
use tillwright_store::{Direction, Select, Test, object};
use tillwright_template::{Data, Variables};
use tillwright_trading::fulfillments::{self, OPEN_STATES};
use tillwright_trading::sale::returns;
use tillwright_trading::{Sale, orders, rentals};

use super::drops_of;
use crate::canvas::paged;
use crate::{Page, Scene, drops};

pub(super) fn find_sale(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let latest = Select::from(object::ORDER)
        .search(page.viewing("search"))
        .order_by(Order::SUBMITTED_DATE, Direction::Descending);
    let orders = paged(scene, page, &latest, variables)?;
    variables.insert("orders", drops_of(scene, orders)?);
    show_lookup(scene, page.viewing("search").trim(), variables);
    Ok(())
}

/// `lookup`: how the search of the org for this number stands.
fn show_lookup(scene: &Scene, number: &str, variables: &mut Variables) {
    let lookup = Lookup::of(scene.showing.org_task).filter(|it| it.number == number);
    variables.insert("lookup", serde_json::json!(lookup));
}

/// Each line of the sale, with what is chosen of it in `view.q<n>` and `view.a<n>`.
pub(super) fn choose_returns(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let Some(order) = scene
        .db
        .get_optional(object::ORDER, page.param("order_sc_id"))?
    else {
        return Ok(());
    };
    show_lookup(scene, &order.sc_id, variables);
    let (db, shop, in_cart) = (scene.db, scene.shop, &scene.cart()?.cart.lines);
    let mut items = Sale::load(db, shop, order)?.items;
    items.retain(|item| item.value(OrderItem::QUANTITY) > Decimal::ZERO);
    let is_alone = items.len() == 1;

    let (mut lines, mut total, mut can_return) = (Vec::new(), Decimal::ZERO, false);
    for (place, item) in items.into_iter().enumerate() {
        let left = returns::remaining(db, shop, &item, in_cart)?;
        let typed = page.view.get(&format!("q{place}")).and_then(Value::as_str);
        let quantity = match typed {
            Some(typed) => shop.read_number(typed.trim()).unwrap_or_default(),
            None if is_alone => left,
            None => Decimal::ZERO,
        };
        let worth = returns::read_portion(shop, page.viewing(&format!("a{place}")).trim())
            .and_then(|portion| returns::worth(db, shop, &item, in_cart, quantity, portion));
        let problem = match &worth {
            _ if quantity.is_zero() => None,
            _ if quantity > left => Some(message!("Only %{count} can come back.", count = left)),
            Ok(_) => None,
            Err(refusal) => Some(refusal.message.clone()),
        };
        let refund = worth.ok().map(|charged| -charged.total);
        total += refund.unwrap_or_default();
        can_return |= !left.is_zero();
        lines.push(Data::map([
            (
                "serial_numbers",
                returns::remaining_serials(db, &item, in_cart)?.into(),
            ),
            ("item", drops::of_record(scene, item)?),
            ("left", left.into()),
            ("quantity", quantity.into()),
            ("typed", typed.into()),
            ("refund", refund.into()),
            (
                "problem",
                problem.map(|problem| scene.in_english(problem)).into(),
            ),
        ]));
    }
    variables.insert("lines", lines);
    variables.insert("refund_total", total);
    variables.insert("can_return", can_return);
    Ok(())
}

pub(super) fn pay_by_link(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let order = scene
        .db
        .get_optional(object::ORDER, page.param("order_sc_id"))?;
    let link = (order.as_ref()).and_then(|order| order.get(Order::PAYMENT_LINK));
    // A link too long for a QR code can still be emailed.
    let code = link.and_then(|link| tillwright_printing::qr_svg(link).ok());
    variables.insert("qr_code", code.map(Data::Markup));
    Ok(())
}

pub(super) fn voucher(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let voucher = scene
        .db
        .get_optional(object::VOUCHER, page.param("voucher_sc_id"))?;
    variables.insert("voucher", drops_of(scene, voucher)?.pop());
    Ok(())
}

pub(super) fn fulfillment_list(
    scene: &Scene,
    page: &Page,
    variables: &mut Variables,
) -> Result<()> {
    let kinds =
        fulfillments::offered(scene.shop).filter(|(kind, _)| *kind != fulfillments::TAKEAWAY);
    let tab = |(kind, _)| drops::choice(kind, fulfillments::plural_label(scene.shop, kind));
    variables.insert("kinds", kinds.map(tab).collect::<Vec<_>>());

    let on_loan = Select::from(object::ASSET).equal(Asset::STATUS, rentals::ON_LOAN);
    variables.insert("on_loan_count", scene.db.count(&on_loan)?);
    let (show, search) = (page.viewing("show"), page.viewing("search").trim());
    let select = match show {
        "rentals" => on_loan.order_by(Asset::DUE_BACK, Direction::Ascending),
        _ => shipments(scene, show, search)?,
    };
    let mut rows = Vec::new();
    for record in paged(scene, page, &select, variables)? {
        let contact = scene.db.follow(&record, Asset::CONTACT_ID)?;
        let today = scene.shop.date_of(scene.now).to_string();
        let is_late = (record.text(Asset::DUE_BACK)).is_some_and(|due| *due < *today);
        rows.push(Data::map([
            ("record", drops::of_record(scene, record)?),
            ("borrower", drops_of(scene, contact)?.pop().into()),
            ("late?", is_late.into()),
        ]));
    }
    variables.insert("rows", rows);
    Ok(())
}

/// A receipt's number finds its fulfillments whatever their state; other text is in their notes.
fn shipments(scene: &Scene, show: &str, search: &str) -> Result<Select> {
    let mut select = Select::from(object::SHIPMENT);
    if let Some(order) = orders::with_receipt_number(scene.db, search)? {
        return Ok(select.referring_to(Shipment::ORDER_ID, &order));
    }
    if !search.is_empty() {
        select = select.filter(Shipment::NOTES, Test::Like(format!("%{search}%")));
    }
    let is_open = Test::OneOf(OPEN_STATES.map(Value::from).into());
    Ok(match show {
        "" => select.filter(Shipment::STATE, is_open),
        "done" => (select.filter(Shipment::STATE, Test::Not(is_open.into())))
            .order_by(Shipment::STATE_CHANGED_AT, Direction::Descending),
        kind => (select.filter(Shipment::STATE, is_open)).equal(Shipment::FULFILLMENT_TYPE, kind),
    })
}
