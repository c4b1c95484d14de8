//! Finding the Ids that the org and the till do not share, at a cost that follows how many differ.

use std::collections::HashSet;

use serde_json::Value;

use crate::plan::Entity;
use crate::rest::MOST_QUERIES;
use crate::rest::soql::{self, PAGE_ROWS, Page, Query};
use crate::round::Round;
use crate::{Error, Result};

/// The Ids above one and up to another, with those of them that the till holds, in order.
#[derive(Clone, Copy)]
pub(super) struct Span<'a> {
    pub above: Option<&'a str>,
    pub up_to: Option<&'a str>,
    pub held: &'a [String],
}

#[derive(Default)]
pub(super) struct Difference {
    pub gone: Vec<String>,
    pub missing: Vec<String>,
}

pub(super) struct Comparison<'a> {
    pub round: &'a Round<'a>,
    pub entity: &'a Entity,
    pub scope: Option<String>,
}

pub(super) fn total(count: &Value) -> Result<usize> {
    let total = count["totalSize"]
        .as_u64()
        .and_then(|it| it.try_into().ok());
    total.ok_or_else(Error::unreadable)
}

impl Comparison<'_> {
    fn query(&self, fields: &str, above: Option<&str>, up_to: Option<&str>) -> Query {
        Query::select(fields, &self.entity.name)
            .and(above.map(|id| format!("Id > {}", soql::quote(id))))
            .and(up_to.map(|id| format!("Id <= {}", soql::quote(id))))
            .and(self.scope.clone())
    }

    pub fn count_path(&self, span: Span) -> String {
        self.query("COUNT()", span.above, span.up_to).path()
    }

    /// Counts five parts of the span in a call, and looks further only into those that differ.
    pub fn search(&self, span: Span, found: &mut Difference) -> Result<()> {
        // Listing so few costs no more than counting would.
        if span.held.len() < 2 * PAGE_ROWS {
            return self.list(span, found);
        }
        let (mut parts, mut above) = (Vec::new(), span.above);
        for held in span.held.chunks(span.held.len().div_ceil(MOST_QUERIES)) {
            let up_to = held.last().map(String::as_str);
            parts.push(Span { above, up_to, held });
            above = up_to;
        }
        if let Some(last) = parts.last_mut() {
            last.up_to = span.up_to;
        }
        let paths: Vec<_> = parts.iter().map(|part| self.count_path(*part)).collect();
        for (part, count) in parts.into_iter().zip(self.round.api.get_each(&paths)?) {
            if total(&count?)? != part.held.len() {
                self.search(part, found)?;
            }
        }
        Ok(())
    }

    /// Lists every Id of the span, a call for each page.
    pub fn list(&self, span: Span, found: &mut Difference) -> Result<()> {
        let (mut ids, mut above) = (HashSet::new(), span.above.map(str::to_owned));
        loop {
            let query = self.query("Id", above.as_deref(), span.up_to).page_by("Id");
            let page = Page::read(self.round.api.get(&query.path())?)?;
            let known = ids.len();
            ids.extend(page.rows.iter().filter_map(soql::id).map(str::to_owned));
            if page.is_last() {
                break;
            }
            // Half a list must never pass for the whole, or the rest would be removed.
            let last = page.rows.last().and_then(soql::id);
            let last = last.filter(|_| ids.len() > known);
            above = Some(last.ok_or_else(Error::unreadable)?.into());
        }
        found
            .gone
            .extend(span.held.iter().filter(|id| !ids.remove(*id)).cloned());
        found.missing.extend(ids);
        Ok(())
    }
}
