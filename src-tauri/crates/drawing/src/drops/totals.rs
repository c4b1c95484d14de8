//! What a cart and an order both show under their lines.

use tillwright_pricing::{Charged, Currency, saturating_sum};

use super::{Attribute, taxes};

pub(super) fn attribute(
    lines: impl Iterator<Item = Charged>,
    currency: Currency,
    name: &str,
) -> Attribute {
    Ok(Some(match name {
        "lines_total" => {
            saturating_sum(lines.map(|line| line.subtotal.saturating_sub(line.discount))).into()
        }
        "added_taxes" | "included_taxes" => {
            let lines: Vec<_> = lines.collect();
            // A line whose tax came to nothing does not say how it was priced, so the others do.
            let any_includes =
                (lines.iter()).any(|line| !line.tax.is_zero() && !line.tax_is_added());
            let is_included = |line: &Charged| any_includes && !line.tax_is_added();
            let wanted =
                (lines.iter()).filter(|line| is_included(line) == (name == "included_taxes"));
            taxes(&Charged::sum(wanted, currency)?.taxes)
        }
        "unrated_tax" => {
            let unrated = lines.filter(|line| line.taxes.is_empty() && line.tax_is_added());
            saturating_sum(unrated.map(|line| line.tax)).into()
        }
        _ => return Ok(None),
    }))
}
