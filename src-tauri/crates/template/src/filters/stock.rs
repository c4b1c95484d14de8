//! The filters of `liquid-lib` that already do what Shopify's do.

use liquid_core::parser::FilterArguments;
use liquid_core::{ParseFilter, ValueView};
use liquid_lib::stdlib;

use super::{Call, Filter};
use crate::error::Result;
use crate::runtime::value::Value;

pub(super) const FILTERS: &[Filter] = &[
    Filter::editing("downcase", 0..=0, |call| run(&stdlib::Downcase, call)),
    Filter::editing("upcase", 0..=0, |call| run(&stdlib::Upcase, call)),
    Filter::editing("strip", 0..=0, |call| run(&stdlib::Strip, call)),
    Filter::editing("lstrip", 0..=0, |call| run(&stdlib::Lstrip, call)),
    Filter::editing("rstrip", 0..=0, |call| run(&stdlib::Rstrip, call)),
    Filter::editing("strip_html", 0..=0, |call| run(&stdlib::StripHtml, call)),
    Filter::new("url_decode", 0..=0, |call| run(&stdlib::UrlDecode, call)),
];

fn run(filter: &dyn ParseFilter, call: &Call) -> Result<Value> {
    let arguments = FilterArguments {
        positional: Box::new(std::iter::empty()),
        keyword: Box::new(std::iter::empty()),
    };
    let result = filter
        .parse(arguments)?
        .evaluate(&call.text().as_ref(), call.cx.runtime)?;
    Ok(result.to_kstr().as_str().into())
}
