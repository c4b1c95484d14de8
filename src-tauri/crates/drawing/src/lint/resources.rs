//! Checks a kit's own files, and what templates say of them.

use tillwright_background::kit::file_types::bytes_of;
use tillwright_refusal::Result;
use tillwright_store::Record;
use tillwright_store::fields::{Common, Resource};
use tillwright_template::Outline;

use super::Linter;
use super::finding::Subject;
use crate::drops::sections;
use crate::{Layer, Layout, View, assets, controllers, pages, resources, screens};

pub(super) fn resource(linter: &mut Linter, subject: &Subject, record: &Record) -> Result<()> {
    let key = record.value(Resource::KEY);
    let content = record.value(Common::CONTENT);
    let (folder, file) = key.split_once('/').unwrap_or_default();
    match (folder, file.strip_suffix(".liquid")) {
        ("sections", Some(name)) => linter.section(subject, name, content)?,
        ("controllers", Some(name)) => linter.controller(subject, name, content)?,
        ("snippets", Some(_)) => linter.liquid(subject, content)?,
        _ if key == assets::MANIFEST => linter.manifest(subject, content)?,
        _ if key == sections::SETTINGS => linter.settings(subject, content)?,
        _ if key == sections::SETTINGS_SCHEMA => {
            linter.json(subject, sections::read_settings_schema(content));
        }
        ("resources", _) if !file.starts_with("dist/") => {
            linter.warn(subject, "Only what is in resources/dist can be required.");
        }
        ("assets" | "resources", _) if bytes_of(key, content).is_none() => {
            linter.error(subject, "A file that is not text must be in Base64.");
        }
        _ => {}
    }
    Ok(())
}

impl Linter<'_> {
    fn json<T>(&mut self, subject: &Subject, parsed: serde_json::Result<T>) -> Option<T> {
        let fault = |cause| self.error(subject, format!("It cannot be read: {cause}."));
        parsed.map_err(fault).ok()
    }

    fn has_resource(&self, key: &str) -> Result<bool> {
        Ok(resources::record(self.scene.db, key)?.is_some())
    }

    fn section(&mut self, subject: &Subject, name: &str, source: &str) -> Result<()> {
        self.liquid(subject, source)?;
        // A fault that keeps either file from being read has been reported already.
        let stored = resources::text(self.scene.db, sections::SETTINGS)?;
        if self.engine.check("", source).is_ok()
            && stored.is_none_or(|json| sections::read_settings(&json).is_ok())
            && let Err(fault) = sections::find(self.scene, name)
        {
            self.error(subject, fault.message);
        }
        Ok(())
    }

    fn controller(&mut self, subject: &Subject, name: &str, source: &str) -> Result<()> {
        if name != "theme" && !self.has_view(name)? && !self.has_layout(name)? {
            self.warn(
                subject,
                format!("There is no view or layout “{name}”, so it never runs."),
            );
        }
        self.liquid(subject, source)
    }

    fn has_view(&self, name: &str) -> Result<bool> {
        Ok(View::own(self.scene.db, name)?.is_some())
    }

    fn has_layout(&self, name: &str) -> Result<bool> {
        let page = pages::page_for(name);
        let identifiers = pages::of_page(&page);
        Ok(identifiers.is_empty() || Layout::find(self.library(), &identifiers)?.is_some())
    }

    fn manifest(&mut self, subject: &Subject, json: &str) -> Result<()> {
        for (name, current) in self
            .json(subject, assets::read_manifest(json))
            .unwrap_or_default()
        {
            if !name.starts_with("dist/") {
                self.error(subject, format!("“{name}” does not start with dist/."));
            } else if !self.has_resource(&format!("resources/{current}"))? {
                self.error(subject, format!("There is no file resources/{current}."));
            }
        }
        Ok(())
    }

    fn settings(&mut self, subject: &Subject, json: &str) -> Result<()> {
        for name in self
            .json(subject, sections::read_settings(json))
            .unwrap_or_default()
            .sections
            .keys()
        {
            if !self.has_resource(&sections::key(name))? {
                self.warn(subject, format!("There is no section “{name}”."));
            }
        }
        Ok(())
    }

    /// Checks the resources, sections and pages that a template names.
    pub(super) fn kit_parts(&mut self, subject: &Subject, outline: &Outline) -> Result<()> {
        for asset in &outline.assets {
            if assets::find(self.scene.db, &asset.name).is_err() {
                let message = format!("There is no resource “{}”.", asset.name);
                self.error(&subject.line(asset.line), message);
            }
        }
        for section in &outline.sections {
            if !self.has_resource(&sections::key(&section.name))? {
                let message = format!("There is no section “{}”.", section.name);
                self.error(&subject.line(section.line), message);
            }
        }
        for target in &outline.redirects {
            let (_, params) = controllers::way_to(&target.name, Layer::Base, self.actions);
            let exists = match ["view", "layout", "name"].map(|name| params[name].as_str()) {
                [Some(view), ..] => self.has_view(view)?,
                [_, Some(layout), _] => self.has_layout(layout)?,
                [.., screen] => screen.is_none_or(screens::can_open),
            };
            if !exists {
                let message = format!("There is no “{}” to redirect to.", target.name);
                self.error(&subject.line(target.line), message);
            }
        }
        Ok(())
    }
}
