//! A voucher's line goes on a reserved product, and its description starts with the product that
//! was sold: `[voucher 01t000000000001AAA] Gift Voucher`. A long name is cut at its end.

use crate::rest::soql;

const MARK: &str = "[voucher";

pub(crate) fn marked(name: &str, product: Option<&str>) -> String {
    match product {
        Some(id) => format!("{MARK} {id}] {name}"),
        None => format!("{MARK}] {name}"),
    }
}

/// The name and the product's Id.
pub(crate) fn unmarked(description: &str) -> Option<(&str, Option<&str>)> {
    let (id, name) = description.strip_prefix(MARK)?.split_once(']')?;
    let id = Some(id.trim()).filter(|id| !id.is_empty());
    id.is_none_or(soql::is_id)
        .then_some((name.trim_start(), id))
}
