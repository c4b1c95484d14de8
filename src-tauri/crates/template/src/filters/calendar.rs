//! What a locale file says about dates: named formats, and the names of months and days.

use jiff::ZonedDateTime;

use super::Phrase;
use crate::error::Result;
use crate::{Host, limits};

/// Formats are made of other formats, and must not be made of themselves.
const DEEPEST_FORMAT: usize = 4;

/// The pattern under `date_formats`, with each `%{name}` replaced by that format's.
pub(super) fn named_format(host: &dyn Host, name: &str) -> Result<String> {
    expand(host, name, DEEPEST_FORMAT)
}

fn expand(host: &dyn Host, name: &str, depth: usize) -> Result<String> {
    let written = host.translate(&format!("date_formats.{name}"), None);
    let written = written.ok_or_else(|| format!("there is no date format named '{name}'"))?;
    let mut pattern = String::new();
    for phrase in Phrase::split(written) {
        match (phrase, depth) {
            (Phrase::Words(words), _) => pattern += words,
            (_, 0) => return Err(format!("the date format '{name}' is made of itself").into()),
            (Phrase::Placeholder(part), _) => pattern += &expand(host, part, depth - 1)?,
        }
        limits::check_size(pattern.len())?;
    }
    Ok(pattern)
}

/// Writes the host's names into a pattern that has no `%%`, in place of their directives.
pub(super) fn with_names(host: &dyn Host, moment: &ZonedDateTime, mut pattern: String) -> String {
    let (month, weekday) = (moment.month(), moment.weekday().to_sunday_zero_offset());
    for (directive, in_capitals, list, place) in [
        ("%B", "%^B", "month_names", month),
        ("%b", "%^b", "abbr_month_names", month),
        ("%A", "%^A", "day_names", weekday),
        ("%a", "%^a", "abbr_day_names", weekday),
    ] {
        if (pattern.contains(directive) || pattern.contains(in_capitals))
            && let Some(name) = host.translate(&format!("date.{list}.{place}"), None)
        {
            let name = name.replace('%', "");
            pattern = pattern
                .replace(directive, &name)
                .replace(in_capitals, &name.to_uppercase());
        }
    }
    pattern
}
