//! Checks Liquid: its syntax, and the views, actions, filters and fields that it names.

use tillwright_refusal::Result;
use tillwright_store::fields::{Common, PosView};
use tillwright_store::{Record, object};
use tillwright_template::{Outline, QueryUse};

use super::Linter;
use super::finding::Subject;
use super::links::cycle;
use crate::paper::templates;
use crate::{View, drops, kinds, views};

/// The globals that are drops, and their objects.
const GLOBALS: [(&str, &str); 9] = [
    ("current_account", object::ACCOUNT),
    ("current_cart", object::CART),
    ("current_contact", object::CONTACT),
    ("current_customer", object::CONTACT),
    ("current_outlet", object::OUTLET),
    ("current_register", object::REGISTER),
    ("current_shift", object::SHIFT),
    ("current_store", object::STORE),
    ("current_user", object::USER),
];

pub(super) fn view(linter: &mut Linter, subject: &Subject, view: &Record) -> Result<()> {
    linter.liquid(subject, view.value(PosView::HTML_TEMPLATE))?;
    let rendered = |view: &Record| {
        let source = view.value(PosView::HTML_TEMPLATE);
        let outline = linter.engine.check("", source).unwrap_or_default();
        let mut views = Vec::new();
        for partial in outline.partials {
            views.extend(View::own(linter.scene.db, &partial.name)?.and_then(|view| view.record));
        }
        Ok(views)
    };
    // A condition may end the recursion, as when a view draws a tree.
    if let Some(way) = cycle(view, rendered)? {
        linter.warn(subject, format!("It renders itself: {way}."));
    }
    Ok(())
}

pub(super) fn print_template(
    linter: &mut Linter,
    subject: &Subject,
    template: &Record,
) -> Result<()> {
    let source = template.value(Common::CONTENT);
    if source.trim().is_empty() {
        linter.error(subject, "It has no content.");
    }
    linter.liquid(subject, source)
}

impl Linter<'_> {
    /// Checks a field of `record` that may hold Liquid.
    pub(super) fn liquid_in(
        &mut self,
        subject: &Subject,
        record: &Record,
        field: &'static str,
    ) -> Result<()> {
        let source = record.text(field).unwrap_or_default();
        self.liquid(&subject.field(field), source)
    }

    pub(super) fn liquid(&mut self, subject: &Subject, source: &str) -> Result<()> {
        let start = self.findings.len();
        match self.engine.check("", source) {
            Ok(outline) => self.outline(subject, &outline)?,
            Err(error) => self.error(&subject.line(error.line), error.cause),
        }
        self.script_calls(subject, source);
        self.findings[start..].sort_by_key(|finding| finding.line);
        Ok(())
    }

    fn outline(&mut self, subject: &Subject, outline: &Outline) -> Result<()> {
        for partial in &outline.partials {
            if !self.has_partial(&partial.name)? {
                let message = format!("There is no view “{}” to render.", partial.name);
                self.error(&subject.line(partial.line), message);
            }
        }
        self.kit_parts(subject, outline)?;
        for filter in &outline.unknown_filters {
            let message = format!(
                "There is no filter “{}”, so this prints nothing.",
                filter.name
            );
            self.error(&subject.line(filter.line), message);
        }
        for call in &outline.actions {
            let subject = subject.line(call.line);
            if let Some(action) = self.action(&subject, &call.name) {
                self.parameters(&subject, action, &call.params);
                self.required_parameters(&subject, action, &call.params);
            }
        }
        for query in &outline.queries {
            self.query(&subject.line(query.line), query)?;
        }
        for read in &outline.attributes {
            if let Some((global, object)) = GLOBALS.iter().find(|(name, _)| *name == read.variable)
                && !drops::has_attribute(self.scene, object, &read.name)?
            {
                let message = format!("{global} has no “{}”, so this is blank.", read.name);
                self.warn(&subject.line(read.line), message);
            }
        }
        Ok(())
    }

    fn has_partial(&self, name: &str) -> Result<bool> {
        let file_name = format!("{name}.liquid");
        let mut files = self.files.iter();
        Ok(
            files.any(|file| std::path::Path::new(&file.name).ends_with(&file_name))
                || templates::has_partial(name)
                || views::source(self.scene.db, name)?.is_some(),
        )
    }

    fn query(&mut self, subject: &Subject, query: &QueryUse) -> Result<()> {
        let (schema, object) = (&self.scene.schema, kinds::object_name(&query.object));
        if !schema.has_object(&object)? {
            self.error(subject, format!("Invalid liquid query object: {object}"));
            return Ok(());
        }
        for field in &query.fields {
            if schema.field(&object, field)?.is_none() {
                self.error(subject, format!("Invalid liquid query field: {field}"));
            }
        }
        Ok(())
    }
}
