//! The payment screen.

use rust_decimal::Decimal;
use tillwright_refusal::Result;
use tillwright_store::fields::Voucher;
use tillwright_store::object;
use tillwright_template::{Data, Variables};
use tillwright_trading::sale::{paying, rounding};
use tillwright_trading::{Cart, Line, PricedCart, tenders, vouchers};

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
    let paid_with = ways_back(scene, priced, cash_due, variables)?;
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
        tenders::ON_ACCOUNT | tenders::ACCOUNT_CREDIT => paying::account_funds(
            scene.db, cart, method, due, scene.now,
        )
        .unwrap_or_else(|refusal| {
            variables.insert("obstacle", scene.in_english(refusal.message));
            None
        }),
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

/// The cash that would settle the cart.
pub(super) fn cash_due(scene: &Scene) -> Result<Decimal> {
    Ok(rounding::tender(scene.db, scene.shop, scene.cart()?, tenders::CASH, None)?.amount)
}

/// For a refund: shows where it can go unasked, and gives the way to start with.
fn ways_back(
    scene: &Scene,
    priced: &PricedCart,
    cash_due: Decimal,
    variables: &mut Variables,
) -> Result<Option<String>> {
    let refund = priced.cart.lines.iter().find_map(Line::refund);
    let Some(refund) = refund.filter(|_| priced.due < Decimal::ZERO) else {
        return Ok(None);
    };
    if let Some(order) = scene.db.get(object::ORDER, &refund.order)? {
        variables.insert("original", drops::of_record(scene, order)?);
    }
    let open = priced.refund_routes(scene.db)?.open;
    let mut ways = Vec::new();
    for (route, amount) in &open {
        let voucher = scene
            .db
            .get_optional(object::VOUCHER, route.holder.as_deref())?;
        let code = voucher
            .as_ref()
            .and_then(|voucher| voucher.get(Voucher::CODE));
        let settles_in_cash = route.method == tenders::CASH && *amount == -priced.due;
        let amount = if settles_in_cash {
            cash_due.abs()
        } else {
            *amount
        };
        ways.push(Data::map([
            ("method", route.method.as_str().into()),
            ("label", tenders::label(scene.shop, &route.method).into()),
            ("amount", amount.into()),
            ("code", code.into()),
        ]));
    }
    variables.insert("ways_back", ways);
    let largest = open.into_iter().rev().max_by_key(|(_, amount)| *amount);
    Ok(largest.map(|(route, _)| route.method))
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
    let funds = paying::left_on_voucher(scene.db, cart, &voucher)
        .map_err(|refusal| variables.insert("obstacle", scene.in_english(refusal.message)));
    variables.insert("voucher", drops::of_record(scene, voucher)?);
    Ok(funds.ok())
}
