//! The payment screen.

use rust_decimal::Decimal;
use tillwright_refusal::Result;
use tillwright_store::fields::Payment;
use tillwright_store::object;
use tillwright_template::Variables;
use tillwright_trading::sale::paying;
use tillwright_trading::{Cart, Line, orders, tenders, vouchers};

use crate::{Page, Scene, drops};

pub(super) fn checkout(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let priced = scene.cart()?;
    let (cart, due) = (&priced.cart, priced.due);
    let cash_due = cash_due(scene)?;
    variables.insert("cash_due", cash_due);
    variables.insert("notes", scene.shop.currency.quick_tenders(cash_due));

    let methods: Vec<_> = tenders::offered(scene.shop)
        .filter(|method| *method != tenders::PAY_BY_LINK || paying::can_be_paid_by_link(priced))
        .collect();
    let paid_with = paid_with(scene, cart, due, variables)?;
    let offered = |wanted: &str| methods.iter().copied().find(|method| *method == wanted);
    let method = offered(page.viewing("method"))
        .or(paid_with.as_deref().and_then(offered))
        .or(methods.first().copied());
    variables.insert("method", method);
    variables.insert("method_keys", methods);
    let Some(method) = method else {
        return Ok(());
    };
    variables.insert(
        "needs_purchase_order",
        tenders::needs_purchase_order(scene.shop, method),
    );

    let funds = match method {
        tenders::VOUCHER => voucher_funds(scene, cart, page.viewing("code").trim(), variables)?,
        tenders::ON_ACCOUNT | tenders::ACCOUNT_CREDIT => {
            paying::account_funds(scene.db, cart, method, due).unwrap_or_else(|refusal| {
                variables.insert("obstacle", scene.in_english(refusal.message));
                None
            })
        }
        _ => None,
    };
    let usual = if method == tenders::CASH {
        cash_due
    } else {
        due
    };
    variables.insert("funds", funds);
    variables.insert(
        "suggested",
        funds
            .map_or(usual, |funds| funds.max(Decimal::ZERO).min(due))
            .abs(),
    );
    Ok(())
}

pub(super) fn cash_due(scene: &Scene) -> Result<Decimal> {
    let (due, rounding) = (scene.cart()?.due, scene.shop.cash_rounding());
    Ok(rounding.map_or(Ok(due), |rounding| rounding.apply(due))?)
}

/// For a refund: shows the sale that it comes from, and gives the way that most of it was paid.
fn paid_with(
    scene: &Scene,
    cart: &Cart,
    due: Decimal,
    variables: &mut Variables,
) -> Result<Option<String>> {
    let refund = cart.lines.iter().find_map(Line::refund);
    let refund = refund.filter(|_| due < Decimal::ZERO);
    let order = refund.map(|refund| refund.order.as_str());
    let Some(order) = scene.db.get_optional(object::ORDER, order)? else {
        return Ok(None);
    };
    let payments = scene.db.referring(&order, Payment::ORDER_ID)?;
    variables.insert("original", drops::of_record(scene, order)?);
    let largest = (payments.iter()).max_by_key(|payment| orders::received(payment));
    Ok(largest.and_then(|payment| payment.get(Payment::METHOD).map(str::to_owned)))
}

fn voucher_funds(
    scene: &Scene,
    cart: &Cart,
    code: &str,
    variables: &mut Variables,
) -> Result<Option<Decimal>> {
    let Some(voucher) = vouchers::with_code(scene.db, code)? else {
        return Ok(None);
    };
    let funds = paying::left_on_voucher(scene.db, cart, &voucher)?;
    variables.insert("voucher", drops::of_record(scene, voucher)?);
    Ok(Some(funds))
}
