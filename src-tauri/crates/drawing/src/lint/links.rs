//! Checks how records name and refer to each other.

use std::collections::{BTreeSet, VecDeque};

use tillwright_refusal::Result;
use tillwright_store::fields::{ActionGroup, ActionItem, Common, PosLayout};
use tillwright_store::{Record, object};

use super::Linter;
use super::finding::{Subject, name_of};
use crate::View;
use crate::layouts::menus;
use crate::library::deprecation;

/// Each reference field, the object that it refers to, and what to call one of those.
const REFERENCES: [(&str, &str, &str); 12] = [
    (Common::POS_LAYOUT_ID.name(), object::LAYOUT, "layout"),
    (Common::POS_VIEW_ID.name(), object::VIEW, "view"),
    (
        ActionGroup::PRODUCT_CATEGORY_ID.name(),
        object::CATEGORY,
        "category",
    ),
    item(PosLayout::PRIMARY_POS_ACTION_ITEM_ID.name()),
    item(PosLayout::SECONDARY_POS_ACTION_ITEM_ID.name()),
    item(PosLayout::RECORD_POS_ACTION_ITEM_ID.name()),
    item(ActionItem::NEXT_POS_ACTION_ITEM_ID.name()),
    item(ActionItem::NEXT_ACTION_ITEM_ID.name()),
    of_group(ActionItem::PARENT_POS_ACTION_GROUP_ID.name()),
    of_group(ActionItem::PARENT_ACTION_GROUP_ID.name()),
    of_group(ActionItem::CHILD_POS_ACTION_GROUP_ID.name()),
    of_group(ActionItem::CHILD_ACTION_GROUP_ID.name()),
];

const fn item(field: &'static str) -> (&'static str, &'static str, &'static str) {
    (field, object::ACTION_ITEM, "action item")
}

const fn of_group(field: &'static str) -> (&'static str, &'static str, &'static str) {
    (field, object::ACTION_GROUP, "action group")
}

impl Linter<'_> {
    /// `all` holds every record of its object, oldest first.
    pub(super) fn identifier(&mut self, subject: &Subject, record: &Record, all: &[Record]) {
        let Some(identifier) = record.get(Common::IDENTIFIER) else {
            return;
        };
        if let Some(message) = deprecation(record) {
            self.warn(subject, message);
        }
        let mut earlier = all.iter().take_while(|other| other.sc_id != record.sc_id);
        let is_same = |other: &Record| {
            (other.get(Common::IDENTIFIER)).is_some_and(|its| its.eq_ignore_ascii_case(identifier))
        };
        if let Some(first) = earlier.find(|other| is_same(other)) {
            let message = format!(
                "Record {} has this identifier too, and is used instead.",
                first.sc_id
            );
            self.error(subject, message);
        }
    }

    pub(super) fn references(&mut self, subject: &Subject, record: &Record) -> Result<()> {
        for (field, object, noun) in REFERENCES {
            if let Some(id) = record.text(field)
                && !self.exists(object, id)?
            {
                self.error(&subject.field(field), format!("There is no {noun} “{id}”."));
            }
        }
        Ok(())
    }

    fn exists(&self, object: &str, id: &str) -> Result<bool> {
        Ok(match object {
            object::VIEW => View::find(self.scene.db, id)?.is_some(),
            _ => self.library().get(object, id)?.is_some(),
        })
    }
}

pub(super) fn group(linter: &mut Linter, subject: &Subject, group: &Record) -> Result<()> {
    let library = linter.library();
    let opened = |group: &Record| {
        let items = library.children(group, object::ACTION_ITEM, menus::PARENT)?;
        let children = items.iter().filter_map(menus::child_of);
        let children = children.map(|id| library.get(object::ACTION_GROUP, id));
        children.filter_map(Result::transpose).collect()
    };
    if let Some(way) = cycle(group, opened)? {
        linter.error(subject, format!("It holds itself: {way}."));
    }
    Ok(())
}

/// The shortest way from `start` back to itself, as `a → b → a`.
pub(super) fn cycle(
    start: &Record,
    leads_to: impl Fn(&Record) -> Result<Vec<Record>>,
) -> Result<Option<String>> {
    let mut ways = VecDeque::from([(start.clone(), name_of(start).to_owned())]);
    let mut seen = BTreeSet::new();
    while let Some((record, way)) = ways.pop_front() {
        for next in leads_to(&record)? {
            let way = format!("{way} → {}", name_of(&next));
            if next.sc_id == start.sc_id {
                return Ok(Some(way));
            }
            if seen.insert(next.sc_id.clone()) {
                ways.push_back((next, way));
            }
        }
    }
    Ok(None)
}
