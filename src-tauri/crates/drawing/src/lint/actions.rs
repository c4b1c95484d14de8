//! Checks calls of actions: in action items, `action` tags and scripts.

use serde_json::Value;
use tillwright_refusal::Result;
use tillwright_store::fields::{ActionItem, Common};
use tillwright_store::{Record, object};
use tillwright_trading::editing;

use super::Linter;
use super::finding::Subject;
use super::links::cycle;
use crate::layouts::menus;
use crate::{Declared, Layout, View, kinds, pages};

/// Stands for whatever a piece of Liquid prints.
const PRINTED: &str = "\u{3}";

pub(super) fn item(linter: &mut Linter, subject: &Subject, item: &Record) -> Result<()> {
    linter.liquid_in(subject, item, Common::DISPLAY_NAME)?;
    linter.liquid_in(subject, item, ActionItem::PARAMS)?;
    let library = linter.library();
    let next = |item: &Record| {
        let next =
            menus::next_item(item).map_or(Ok(None), |id| library.get(object::ACTION_ITEM, id));
        Ok(next?.into_iter().collect())
    };
    if let Some(way) = cycle(item, next)? {
        linter.error(
            subject,
            format!("Its chain comes back to it, so nothing runs: {way}."),
        );
    }
    match (menus::child_of(item), item.get(ActionItem::ACTION)) {
        (Some(_), _) => Ok(()),
        (None, Some(name)) => match linter.action(&subject.field(ActionItem::ACTION), name) {
            Some(action) => {
                linter.item_parameters(&subject.field(ActionItem::PARAMS), action, item)
            }
            None => Ok(()),
        },
        // It may be there only to show its view.
        (None, None) if item.get(Common::POS_VIEW_ID).is_some() => Ok(()),
        (None, None) => {
            linter.error(subject, "It has no action, and no group to open.");
            Ok(())
        }
    }
}

impl Linter<'_> {
    pub(super) fn action(
        &mut self,
        subject: &Subject,
        name: &str,
    ) -> Option<&'static dyn Declared> {
        let action = (self.actions)(name);
        action
            .map_err(|error| self.error(subject, error.message))
            .ok()
    }

    pub(super) fn parameters(
        &mut self,
        subject: &Subject,
        action: &dyn Declared,
        given: &[String],
    ) {
        for name in given.iter().filter(|name| !action.takes(name)) {
            self.error(
                subject,
                format!("{} has no parameter “{name}”.", action.name()),
            );
        }
    }

    pub(super) fn required_parameters(
        &mut self,
        subject: &Subject,
        action: &dyn Declared,
        given: &[String],
    ) {
        for param in action.needs() {
            if !given.iter().any(|name| name == param) {
                self.error(subject, format!("{} needs “{}”.", action.name(), param));
            }
        }
    }

    fn item_parameters(
        &mut self,
        subject: &Subject,
        action: &dyn Declared,
        item: &Record,
    ) -> Result<()> {
        let source = item.value(ActionItem::PARAMS);
        let given = match action.parse(source, without_liquid) {
            Ok(given) => given,
            Err(error) => {
                self.error(subject, error.message);
                return Ok(());
            }
        };
        let names: Vec<_> = given.keys().cloned().collect();
        self.parameters(subject, action, &names);
        self.required_parameters(subject, action, &names);
        for (name, value) in &given {
            if let Some(fault) = self.fault_in_value(action, name, value)? {
                self.error(subject, fault);
            }
        }
        Ok(())
    }

    fn fault_in_value(
        &self,
        action: &dyn Declared,
        name: &str,
        value: &Value,
    ) -> Result<Option<String>> {
        let text = value
            .as_str()
            .filter(|text| !text.is_empty() && !text.contains(PRINTED));
        let Some((text, checked)) = text.zip(action.check(name, value, self.scene.shop)) else {
            return Ok(None);
        };
        if let Err(error) = checked {
            return Ok(Some(error.to_string()));
        }
        let (db, library) = (self.scene.db, self.library());
        let (noun, exists) = match name {
            "layout" | "layout_identifier" | "layout_sc_id" => {
                let page = pages::page_for(text);
                let names = pages::of_page(&page);
                let is_missing = Layout::find(library, &names).is_ok_and(|found| found.is_none());
                ("layout", names.is_empty() || !is_missing)
            }
            "view" | "view_identifier" | "view_sc_id" => ("view", View::own(db, text)?.is_some()),
            "group" => (
                "action group",
                library.named(object::ACTION_GROUP, &[text])?.is_some(),
            ),
            "print_template_sfid" => (
                "print template",
                db.get(object::PRINT_TEMPLATE, text)?.is_some(),
            ),
            "object_name" => {
                let object = kinds::object_name(text);
                if let (true, Err(error)) = (
                    action.name().starts_with("record:"),
                    editing::admit_object(&object),
                ) {
                    return Ok(Some(error.to_string()));
                }
                ("object", self.scene.schema.has_object(&object)?)
            }
            _ => return Ok(None),
        };
        Ok((!exists).then(|| format!("There is no {noun} “{text}”.")))
    }

    /// Checks each `scAction` whose action is written out.
    pub(super) fn script_calls(&mut self, subject: &Subject, source: &str) {
        for (at, call) in source.match_indices("scAction(") {
            let Some((name, rest)) = quoted(source[at + call.len()..].trim_start()) else {
                continue;
            };
            let rest = rest.trim_start();
            if name.contains('{') || !rest.starts_with([',', ')']) {
                continue;
            }
            let subject = subject.line(source[..at].matches('\n').count() + 1);
            if let Some(action) = self.action(&subject, name) {
                let arguments = rest.trim_start_matches(',').trim_start();
                self.parameters(&subject, action, &keys(arguments));
            }
        }
    }
}

/// The source with its tags left out, and [`PRINTED`] for each output.
fn without_liquid(source: &str) -> String {
    let (mut plain, mut rest) = (String::new(), source);
    while let Some(start) = [rest.find("{{"), rest.find("{%")]
        .into_iter()
        .flatten()
        .min()
    {
        plain.push_str(&rest[..start]);
        let is_output = rest[start..].starts_with("{{");
        // A tag within a value chooses between values, and one before a name between parameters.
        let in_value = plain
            .rsplit([';', '&', '\n'])
            .next()
            .is_some_and(|pair| pair.contains('='));
        plain.push_str(if is_output || in_value { PRINTED } else { "" });
        let close = if is_output { "}}" } else { "%}" };
        rest = rest[start..]
            .split_once(close)
            .map_or("", |(_, after)| after);
    }
    plain + rest
}

/// The string that `code` starts with, and what follows it.
fn quoted(code: &str) -> Option<(&str, &str)> {
    let quote = code
        .chars()
        .next()
        .filter(|quote| "'\"`".contains(*quote))?;
    code[1..].split_once(quote)
}

/// The keys of the object literal that `code` starts with, as far as it is plain to read.
fn keys(code: &str) -> Vec<String> {
    let mut keys = Vec::new();
    let mut rest = code.strip_prefix('{').unwrap_or_default();
    while let Some((key, value)) = rest.split_once(':') {
        let key = key.trim().trim_matches(['\'', '"']);
        if !key
            .chars()
            .all(|letter| letter.is_alphanumeric() || letter == '_')
        {
            break;
        }
        keys.push(key.to_owned());
        let value = value.trim_start();
        let after = match quoted(value) {
            Some((_, after)) => after,
            None => value.trim_start_matches(|letter: char| {
                letter.is_alphanumeric() || "_.-".contains(letter)
            }),
        };
        rest = after.trim_start().strip_prefix(',').unwrap_or_default();
    }
    keys
}
