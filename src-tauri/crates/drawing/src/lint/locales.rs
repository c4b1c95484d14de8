//! A store's locale files.

use tillwright_pricing::Locale;
use tillwright_refusal::{Phrase, Result};
use tillwright_store::fields::{Common, Resource};
use tillwright_store::{Select, object};

use super::Linter;
use super::finding::Subject;
use crate::language::{FileName, LocaleFile};

impl Linter<'_> {
    pub(super) fn locale_files(&mut self) -> Result<()> {
        for record in self.scene.db.all(&Select::from(object::RESOURCE))? {
            let key = record.value(Resource::KEY);
            if let Some(name) = FileName::of(key) {
                let text = record.value(Common::CONTENT);
                self.locale_file(
                    &Subject::of_record("locale file", key, &record),
                    &name.tag,
                    text,
                );
            }
        }
        Ok(())
    }

    fn locale_file(&mut self, subject: &Subject, tag: &str, text: &str) {
        if Locale::from_tag(tag).is_err() {
            let advice = "Name it after a locale, as in locales/es.json or locales/es-MX.json.";
            self.warn(subject, advice);
        }
        let file = match LocaleFile::parse(tag, text) {
            Ok(file) => file,
            Err(error) => {
                let message = format!("It is not a JSON object, so none of it is used: {error}.");
                return self.error(&subject.line(error.line()), message);
            }
        };
        let mut entries: Vec<_> = file.entries.iter().collect();
        entries.sort_by_key(|(key, _)| *key);
        for (key, entry) in entries {
            if entry.form("other").is_none() {
                self.warn(subject, format!("“{key}” has no “other” form."));
            }
            // Only a key that is its own English says which placeholders are filled.
            let given = Vec::from_iter(Phrase::placeholders(key));
            let mut used = entry.texts().into_iter().flat_map(Phrase::placeholders);
            let unknown = used.find(|name| !given.contains(name));
            if let Some(name) = unknown.filter(|_| key.contains(' ')) {
                self.error(subject, format!("“{key}” has no placeholder “{name}”."));
            }
        }
    }
}
