//! The journal: what was done, who asked and who approved.

use tillwright_refusal::Result;
use tillwright_store::{JournalEntry, JournalSearch, object};
use tillwright_template::{Data, Variables};
use tillwright_trading::reports::read_day;

use super::each;
use crate::canvas::{cut_to_pages, rows_wanted};
use crate::{Page, Scene};

pub(super) fn prepare(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let kinds: Vec<_> = page.viewing("kinds").split_whitespace().collect();
    let end_of = |day: jiff::civil::Date| {
        day.tomorrow()
            .ok()?
            .to_zoned_datetime(scene.shop.zone.clone())
            .ok()
    };
    let search = JournalSearch {
        kinds: &kinds,
        person: Some(page.viewing("person")).filter(|person| !person.is_empty()),
        before: (read_day(page.viewing("until")).ok().and_then(end_of)).map(|end| end.timestamp()),
    };
    let entries = scene
        .db
        .search_journal(&search, rows_wanted(page) as u32 + 1)?;
    let entries = cut_to_pages(page, entries, variables);

    let name = |id: Option<String>| -> Result<Data> {
        let user = scene.db.get_optional(object::USER, id.as_deref())?;
        Ok(user.as_ref().map(|user| user.name()).into())
    };
    let row = |entry: JournalEntry| {
        Ok(Data::map([
            ("at", format!("{:.0}", entry.at).into()),
            ("kind", entry.kind.into()),
            ("user", name(entry.user)?),
            ("approver", name(entry.approver)?),
            ("details", entry.details.into()),
        ]))
    };
    variables.insert("entries", each(entries, row)?);
    Ok(())
}
