//! The shift drop, with its report.

use tillwright_refusal::Result;
use tillwright_store::fields::{CashMovement, Shift, ShiftTotal};
use tillwright_store::{Record, object};
use tillwright_template::Data;
use tillwright_trading::shift::Report;
use tillwright_trading::tenders;

use super::{Attribute, Held, field, held, list, parent, taxes};
use crate::Scene;

pub(super) fn shift(scene: &Scene, own: &Held, name: &str) -> Attribute {
    let shift = &own.record;
    let report = || own.derive(|| Report::of(scene.db, scene.shop, shift));
    let is_hidden = || scene.hides_takings(shift);
    let unless_hidden = |amount| is_hidden().map(|hidden| if hidden { Data::Nil } else { amount });
    Ok(Some(match name {
        "user" => parent(scene, shift, Shift::USER_ID)?,
        "closed_by" => parent(scene, shift, Shift::CLOSED_BY_ID)?,
        "open?" => shift.text(Shift::ENDED_AT).is_none().into(),
        "z_number" => field(shift, Shift::Z_NUMBER),
        "business_day" => field(shift, Shift::BUSINESS_DAY),
        "cash_movements" => list(scene.db.referring(shift, CashMovement::SHIFT_ID)?),
        "sales_count" => report()?.sales_count.into(),
        "refunds_count" => report()?.refunds_count.into(),
        "cash_in" => report()?.cash_in.into(),
        "cash_out" => report()?.cash_out.into(),
        "denominations" => field(shift, Shift::PIECES),
        "blind?" => is_hidden()?.into(),
        "sales_total" => unless_hidden(report()?.sales_total.into())?,
        "refunds_total" => unless_hidden(report()?.refunds_total.into())?,
        "total_discount" => unless_hidden(report()?.discounts.into())?,
        "total_tax" => unless_hidden(report()?.tax.into())?,
        "taxes" => unless_hidden(taxes(&report()?.taxes))?,
        "rounding" => unless_hidden(report()?.rounding.into())?,
        "staff" => by_staff(scene, report()?, is_hidden()?)?,
        "tenders" => by_tender(scene, shift, report()?, is_hidden()?)?,
        _ => return Ok(None),
    }))
}

/// Everyone who sold in the shift.
fn by_staff(scene: &Scene, report: &Report, is_hidden: bool) -> Result<Data> {
    let mut rows = Vec::new();
    for (user, (count, total)) in &report.by_staff {
        rows.push(Data::map([
            ("user", scene.db.get(object::USER, user)?.map(held).into()),
            ("sales_count", (*count).into()),
            ("sales_total", (!is_hidden).then_some(*total).into()),
        ]));
    }
    Ok(Data::List(rows))
}

/// Each method's expected amount and, once the shift is closed, its count and variance.
fn by_tender(scene: &Scene, shift: &Record, report: &Report, is_hidden: bool) -> Result<Data> {
    let totals = scene.db.referring(shift, ShiftTotal::REGISTER_SHIFT_ID)?;
    let row = |method: &str| {
        let total = totals
            .iter()
            .find(|total| total.get(ShiftTotal::METHOD) == Some(method));
        let counted = total.map(|total| total.value(ShiftTotal::AMOUNT));
        let expected = total
            .map(|total| total.value(ShiftTotal::EXPECTED))
            .or(report.expected.get(method).copied())?;
        Some(Data::map([
            ("method", method.into()),
            ("label", tenders::label(scene.shop, method).into()),
            (
                "taken?",
                (method == tenders::CASH || !expected.is_zero()).into(),
            ),
            ("expected", (!is_hidden).then_some(expected).into()),
            ("counted", counted.into()),
            (
                "variance",
                counted
                    .map(|counted| counted.saturating_sub(expected))
                    .into(),
            ),
        ]))
    };
    Ok(Data::List(tenders::known().filter_map(row).collect()))
}
