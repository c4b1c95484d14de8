//! Checks layouts, their fields and their filters.

use tillwright_refusal::{Code, Result};
use tillwright_store::fields::{Common, LayoutFilter, PosLayout};
use tillwright_store::{Record, object};
use tillwright_trading::schema;

use super::Linter;
use super::finding::Subject;
use crate::{Layout, drops, pages};

const FIELD_TYPES: [&str; 5] = ["visible", "hidden", "indexed", "searchable", "field"];
const FILTER_TYPES: [&str; 5] = [
    "select",
    "multiselect",
    "number_range",
    "date_range",
    "hidden",
];

pub(super) fn layout(linter: &mut Linter, subject: &Subject, record: &Record) -> Result<()> {
    linter.liquid_in(subject, record, Common::DISPLAY_NAME)?;
    linter.liquid_in(subject, record, PosLayout::FILTER)?;
    let object = match linter.object_of(record) {
        Ok(object) => object,
        Err(error) if error.code == Code::NotConfigured => {
            linter.error(subject, error.message);
            return Ok(());
        }
        Err(error) => return Err(error),
    };
    if !linter.scene.schema.has_object(&object)? {
        linter.error(subject, format!("There is no object “{object}”."));
        return Ok(());
    }
    for pair in parts(record, PosLayout::FILTER, &[';']) {
        let subject = subject.field(PosLayout::FILTER);
        match pair.split_once('=') {
            Some((field, _)) => linter.stored_field(&subject, &object, field)?,
            None => linter.error(&subject, format!("Write “{pair}” as field=value.")),
        }
    }
    for key in parts(record, PosLayout::SORT, &[';', '|']) {
        let subject = subject.field(PosLayout::SORT);
        let (field, direction) = key.split_once(':').unwrap_or((key, "asc"));
        linter.stored_field(&subject, &object, field)?;
        linter.one_of(&subject, direction, &["asc", "desc"]);
    }
    Ok(())
}

pub(super) fn field(linter: &mut Linter, subject: &Subject, field: &Record) -> Result<()> {
    linter.liquid_in(subject, field, Common::DISPLAY_NAME)?;
    for token in parts(field, Common::TYPE, &[':']) {
        linter.one_of(&subject.field(Common::TYPE), token, &FIELD_TYPES);
    }
    // With a view, its name may be no more than a heading.
    let object = linter.object_behind(subject, field)?;
    let Some(object) = object.filter(|_| field.get(Common::POS_VIEW_ID).is_none()) else {
        return Ok(());
    };
    let path = field.value(Common::FIELD_NAME).trim().to_lowercase();
    let first = path.split('.').next().unwrap_or_default();
    if first != "data" && drops::has_attribute(linter.scene, &object, first)? {
        return Ok(());
    }
    linter.stored_field(subject, &object, &path)
}

pub(super) fn filter(linter: &mut Linter, subject: &Subject, filter: &Record) -> Result<()> {
    linter.liquid_in(subject, filter, LayoutFilter::INITIAL_VALUES)?;
    if let Some(kind) = filter.get(Common::TYPE) {
        linter.one_of(&subject.field(Common::TYPE), kind, &FILTER_TYPES);
    }
    match linter.object_behind(subject, filter)? {
        Some(object) => linter.stored_field(subject, &object, filter.value(Common::FIELD_NAME)),
        None => Ok(()),
    }
}

fn parts<'a>(
    record: &'a Record,
    field: &str,
    separators: &'a [char],
) -> impl Iterator<Item = &'a str> {
    let parts = record.text(field).unwrap_or_default().split(separators);
    parts.map(str::trim).filter(|part| !part.is_empty())
}

impl Linter<'_> {
    /// A layout may leave its object to the built-in one that it replaces.
    fn object_of(&self, layout: &Record) -> Result<String> {
        let name = layout.get(Common::IDENTIFIER).unwrap_or(&layout.sc_id);
        let page = pages::page_for(name);
        let mut names = vec![name];
        names.extend(pages::of_page(&page));
        Ok(Layout::require(self.library(), &names)?.object)
    }

    /// The object of the layout that `part` belongs to. A faulty layout has its own finding.
    fn object_behind(&mut self, subject: &Subject, part: &Record) -> Result<Option<String>> {
        let Some(id) = part.get(Common::POS_LAYOUT_ID) else {
            self.error(subject, "It belongs to no layout.");
            return Ok(None);
        };
        let layout = self.library().get(object::LAYOUT, id)?;
        Ok(
            match layout.and_then(|layout| self.object_of(&layout).ok()) {
                Some(object) if self.scene.schema.has_object(&object)? => Some(object),
                _ => None,
            },
        )
    }

    fn stored_field(&mut self, subject: &Subject, object: &str, written: &str) -> Result<()> {
        let written = written.trim().to_lowercase();
        if written == "id" || self.scene.schema.field_like(object, &written)?.is_some() {
            return Ok(());
        }
        // A form or the next sync may yet fill a store's own field.
        if written.starts_with("data.") || schema::is_custom(&written) {
            let message =
                format!("No {object} record holds “{written}”, and no mapping declares it.");
            self.warn(subject, message);
        } else {
            self.error(subject, format!("{object} has no field “{written}”."));
        }
        Ok(())
    }

    fn one_of(&mut self, subject: &Subject, written: &str, known: &[&str]) {
        let written = written.trim();
        if !known.contains(&written.to_lowercase().as_str()) {
            self.error(
                subject,
                format!("“{written}” is not one of: {}.", known.join(", ")),
            );
        }
    }
}
