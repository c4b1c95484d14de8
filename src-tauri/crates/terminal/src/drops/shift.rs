//! The shift drop, with its report.

use tillwright_store::{Record, object};
use tillwright_template::Data;

use super::{Attribute, Held, field, list, parent, taxes};
use crate::scene::Scene;
use crate::shift::Report;
use crate::{Result, tenders};

pub(super) fn shift(scene: &Scene, own: &Held, name: &str) -> Attribute {
    let shift = &own.record;
    let report = || own.derive(|| Report::of(scene.db, scene.shop, shift));
    Ok(Some(match name {
        "user" => parent(scene, shift, "s_c__user_id__c", object::USER)?,
        "closed_by" => parent(scene, shift, "tw_closed_by_id", object::USER)?,
        "open?" => shift.text("s_c__ended_at__c").is_none().into(),
        "z_number" => field(shift, "tw_z_number"),
        "business_day" => field(shift, "tw_business_day"),
        "cash_movements" => list(
            scene
                .db
                .children(shift, object::CASH_MOVEMENT, "shift_id")?,
        ),
        "sales_count" => report()?.sales_count.into(),
        "sales_total" => report()?.sales_total.into(),
        "refunds_count" => report()?.refunds_count.into(),
        "refunds_total" => report()?.refunds_total.into(),
        "total_discount" => report()?.discounts.into(),
        "total_tax" => report()?.tax.into(),
        "taxes" => taxes(&report()?.taxes),
        "rounding" => report()?.rounding.into(),
        "cash_in" => report()?.cash_in.into(),
        "cash_out" => report()?.cash_out.into(),
        "tenders" => by_tender(scene, shift, report()?)?,
        _ => return Ok(None),
    }))
}

/// Each method's expected amount and, once the shift is closed, its count and variance.
fn by_tender(scene: &Scene, shift: &Record, report: &Report) -> Result<Data> {
    let totals = scene
        .db
        .children(shift, object::SHIFT_TOTAL, "s_c__register_shift_id__c")?;
    let row = |method: &str| {
        let total = totals
            .iter()
            .find(|total| total.text("s_c__method__c") == Some(method));
        let counted = total.map(|total| total.amount("s_c__amount__c"));
        let expected = total
            .map(|total| total.amount("s_c__expected__c"))
            .or(report.expected.get(method).copied())?;
        Some(Data::map([
            ("method", method.into()),
            ("label", tenders::label(scene.shop, method).into()),
            ("expected", expected.into()),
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
