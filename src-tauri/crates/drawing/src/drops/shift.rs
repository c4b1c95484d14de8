//! The shift drop, with its report.

use tillwright_refusal::Result;
use tillwright_store::fields::{CashMovement, Shift, ShiftTotal};
use tillwright_store::{Record, object};
use tillwright_template::Data;
use tillwright_trading::shift::{self, RateTotal, Report, statement};
use tillwright_trading::{Shop, tenders};

use super::{Attribute, Held, field, held, list, parent};
use crate::Scene;

/// All that can be read of a past shift, or of one of its records, by someone who may not see it.
pub(super) const WITHOUT_FIGURES: [&str; 10] = [
    "id",
    "sc_id",
    "sfid",
    "open?",
    "z_number",
    "business_day",
    "started_at",
    "ended_at",
    "user",
    "closed_by",
];

pub(super) fn shift(scene: &Scene, own: &Held, name: &str) -> Attribute {
    let shift = &own.record;
    let report = || {
        own.derive(|| {
            // A drop's own record comes without its stored report.
            let whole = scene.db.get(object::SHIFT, &shift.sc_id)?;
            Report::of(scene.db, scene.shop, whole.as_ref().unwrap_or(shift))
        })
    };
    let is_hidden = || scene.hides_takings(shift);
    Ok(Some(match name {
        "user" => parent(scene, shift, Shift::USER_ID)?,
        "closed_by" => parent(scene, shift, Shift::CLOSED_BY_ID)?,
        "open?" => (!shift::is_closed(shift)).into(),
        "z_number" => field(shift, Shift::Z_NUMBER),
        "business_day" => field(shift, Shift::BUSINESS_DAY),
        "cash_movements" => list(scene.db.referring(shift, CashMovement::SHIFT_ID)?),
        "sales_count" => report()?.whole.orders.into(),
        "purchases_count" => report()?.whole.purchases.into(),
        "refunds_count" => report()?.refunds_count.into(),
        "cash_in" => report()?.cash_in.into(),
        "cash_out" => report()?.cash_out.into(),
        "denominations" => field(shift, Shift::PIECES),
        "blind?" => is_hidden()?.into(),
        "staff" => by_staff(scene, report()?, is_hidden()?)?,
        "tenders" => by_tender(scene, shift, report()?, is_hidden()?)?,
        _ => match figure(name) {
            None => return Ok(None),
            Some(_) if is_hidden()? => Data::Nil,
            Some(read) => read(report()?, scene.shop),
        },
    }))
}

/// How to read an attribute that a blind count hides.
fn figure(name: &str) -> Option<fn(&Report, &Shop) -> Data> {
    Some(match name {
        "gross" => |report, _| report.gross.into(),
        "discounts" => |report, _| report.discounts.into(),
        "refunds" => |report, _| report.refunds.into(),
        "net" => |report, _| report.net().into(),
        "tax_added" => |report, _| report.tax_added.into(),
        "sales_total" => |report, _| report.whole.total.into(),
        "average_sale" => |report, shop| {
            let average = report.average_sale().filter(|_| !report.is_early_form);
            average.map(|average| shop.currency.round(average)).into()
        },
        "refunds_total" => |report, _| report.refunds_total.into(),
        "total_discount" => |report, _| report.discounts_kept.into(),
        "total_tax" => |report, _| report.tax.saturating_add(report.voucher_tax).into(),
        "voucher_tax" => |report, _| report.voucher_tax.into(),
        "taxes" => |report, _| rates(report.taxes.iter().filter(|rate| rate.percent.is_some())),
        "tax_rates" => |report, _| rates(report.taxes.iter()),
        "untaxed" => |report, _| report.untaxed.into(),
        "vouchers_sold" => |report, _| report.vouchers_sold.into(),
        "owed" => |report, _| report.owed.into(),
        "collected" => |report, _| report.collected.into(),
        "written_off" => |report, _| report.written_off.into(),
        "rounding" => |report, _| report.rounding.into(),
        "statement" => sections,
        _ => return None,
    })
}

fn rates<'a>(rates: impl Iterator<Item = &'a RateTotal>) -> Data {
    let rate = |rate: &RateTotal| {
        Data::map([
            ("name", rate.name.as_str().into()),
            ("rate", rate.percent.into()),
            ("net", rate.net.into()),
            ("amount", rate.tax.into()),
        ])
    };
    Data::List(rates.map(rate).collect())
}

fn sections(report: &Report, shop: &Shop) -> Data {
    let row = |row: statement::Row| {
        Data::map([
            ("label", row.label.into()),
            ("count", row.count.into()),
            ("amount", shop.currency.round(row.amount).into()),
            ("total?", row.is_total.into()),
        ])
    };
    let section = |section: statement::Section| {
        let rows = Data::List(section.rows.into_iter().map(row).collect());
        Data::map([("title", section.title.into()), ("rows", rows)])
    };
    Data::List(statement::of(shop, report).map(section).into())
}

/// Everyone who sold in the shift.
fn by_staff(scene: &Scene, report: &Report, is_hidden: bool) -> Result<Data> {
    let mut rows = Vec::new();
    for (user, takings) in &report.by_staff {
        rows.push(Data::map([
            ("user", scene.db.get(object::USER, user)?.map(held).into()),
            ("sales_count", takings.orders.into()),
            ("purchases_count", takings.purchases.into()),
            ("sales_total", (!is_hidden).then_some(takings.total).into()),
        ]));
    }
    Ok(Data::List(rows))
}

/// Each method's expected amount and, once the shift is closed, its count and variance.
fn by_tender(scene: &Scene, shift: &Record, report: &Report, is_hidden: bool) -> Result<Data> {
    let totals = scene.db.referring(shift, ShiftTotal::REGISTER_SHIFT_ID)?;
    let by_report = report.expected();
    let row = |method: &str| {
        let total = totals
            .iter()
            .find(|total| total.get(ShiftTotal::METHOD) == Some(method));
        let counted = total.map(|total| total.value(ShiftTotal::AMOUNT));
        let expected = total
            .map(|total| total.value(ShiftTotal::EXPECTED))
            .or(by_report.get(method).copied())?;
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
