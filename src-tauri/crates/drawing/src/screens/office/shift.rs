//! Counting the drawer, and the shifts that went before.

use rust_decimal::Decimal;
use tillwright_pricing::saturating_sum;
use tillwright_refusal::Result;
use tillwright_store::Record;
use tillwright_store::fields::ShiftTotal;
use tillwright_template::{Data, Variables};
use tillwright_trading::shift::{self, denominations};

use super::each;
use crate::canvas::paged;
use crate::{Page, Scene, drops};

pub(super) fn count(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let shop = scene.shop;
    let mut total = Decimal::ZERO;
    let rows = each(denominations::of(shop), |value| {
        let key = denominations::key(shop, value);
        let name = format!("{}{key}", denominations::PREFIX);
        let typed = page.viewing(&name);
        // What cannot be read adds nothing here, and is refused when the shift is closed.
        let worth = (shop.read_number(typed.trim()).ok())
            .and_then(|count| denominations::count(shop, [(&*key, count)].into_iter()).ok())
            .map(|pieces| denominations::total(&pieces));
        total += worth.unwrap_or_default();
        Ok(Data::map([
            ("name", name.as_str().into()),
            ("value", value.into()),
            ("typed", typed.into()),
            ("worth", worth.into()),
        ]))
    })?;
    variables.insert("denominations", rows);
    variables.insert("counted_cash", total);
    Ok(())
}

pub(super) fn past(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    // The totals that were sealed at the close, so that a list loads none of the shifts' sales.
    let row = |shift: Record| {
        let totals = (scene.db).referring(&shift, ShiftTotal::REGISTER_SHIFT_ID)?;
        let variances: Vec<_> = (totals.iter())
            .map(|total| {
                total
                    .value(ShiftTotal::AMOUNT)
                    .saturating_sub(total.value(ShiftTotal::EXPECTED))
            })
            .collect();
        let sum = |is_short: bool| {
            let alike = variances
                .iter()
                .filter(|variance| variance.is_sign_negative() == is_short);
            saturating_sum(alike.copied())
        };
        Ok(Data::map([
            ("shift", drops::of_record(scene, shift)?),
            ("short", sum(true).into()),
            ("over", sum(false).into()),
        ]))
    };
    let rows = each(paged(scene, page, &shift::closed(), variables)?, row)?;
    variables.insert("rows", rows);
    Ok(())
}
