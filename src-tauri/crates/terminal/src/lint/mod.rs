//! Finds what is wrong with a store's layouts, views, menus and print templates, without running them.

mod actions;
mod finding;
mod layouts;
mod links;
mod liquid;
mod locales;
mod resources;

use jiff::Timestamp;
use tillwright_store::{Db, Record, Select, object};
use tillwright_template::Engine;

pub use finding::{Finding, Severity};

use self::finding::{Subject, name_of};
use crate::layouts::records::Library;
use crate::scene::Scene;
use crate::session::Session;
use crate::shop::Shop;
use crate::{Error, Result, Terminal, importing};

/// A Liquid template, or with a name that ends `.json`, records as `tillctl import` takes them.
pub struct SourceFile {
    pub name: String,
    pub text: String,
}

impl SourceFile {
    pub fn holds_records(&self) -> bool {
        self.name.to_lowercase().ends_with(".json")
    }
}

/// Checks the records in `db`, which may be a transaction that has yet to commit, and `templates`.
pub fn check(db: &Db, templates: &[&SourceFile]) -> Result<Vec<Finding>> {
    let (shop, session, engine) = (Shop::load(db)?, Session::signed_out(true), Engine::new());
    let mut linter = Linter {
        scene: &Scene::new(db, &shop, &session, &engine, Timestamp::UNIX_EPOCH),
        engine: &engine,
        files: templates,
        findings: Vec::new(),
    };
    for (object, kind, check) in CHECKS {
        let records = db.all(&Select::from(object))?;
        for record in &records {
            let name = linter.full_name(record)?;
            let subject = Subject::of_record(kind, &name, record);
            linter.identifier(&subject, record, &records);
            linter.references(&subject, record)?;
            check(&mut linter, &subject, record)?;
        }
    }
    linter.locale_files()?;
    for file in templates {
        linter.liquid(&Subject::of_file(&file.name), &file.text)?;
    }
    Ok(linter.findings)
}

type Check = fn(&mut Linter, &Subject, &Record) -> Result<()>;

const CHECKS: [(&str, &str, Check); 8] = [
    (object::LAYOUT, "layout", layouts::layout),
    (object::LAYOUT_FIELD, "layout field", layouts::field),
    (object::LAYOUT_FILTER, "layout filter", layouts::filter),
    (object::VIEW, "view", liquid::view),
    (object::RESOURCE, "resource", resources::resource),
    (object::ACTION_GROUP, "action group", links::group),
    (object::ACTION_ITEM, "action item", actions::item),
    (
        object::PRINT_TEMPLATE,
        "print template",
        liquid::print_template,
    ),
];

struct Linter<'a> {
    scene: &'a Scene<'a>,
    engine: &'a Engine,
    files: &'a [&'a SourceFile],
    findings: Vec<Finding>,
}

impl<'a> Linter<'a> {
    fn library(&self) -> Library<'a> {
        Library::of(self.scene.db)
    }

    /// A field or a filter goes by its layout's name and its own.
    fn full_name(&self, record: &Record) -> Result<String> {
        let id = record.text(layouts::PARENT);
        let layout = id.map_or(Ok(None), |id| self.library().get(object::LAYOUT, id))?;
        let names: Vec<_> = layout.iter().chain([record]).map(name_of).collect();
        Ok(names.join("/"))
    }

    fn error(&mut self, subject: &Subject, message: impl Into<String>) {
        self.findings
            .push(subject.finding(Severity::Error, message.into()));
    }

    fn warn(&mut self, subject: &Subject, message: impl Into<String>) {
        self.findings
            .push(subject.finding(Severity::Warning, message.into()));
    }
}

/// Ends a trial import, so that it is undone.
enum Trial {
    Done(Vec<Finding>),
    Failed(Error),
}

impl From<tillwright_store::Error> for Trial {
    fn from(error: tillwright_store::Error) -> Self {
        Self::Failed(error.into())
    }
}

impl Terminal {
    /// Checks the till as it would be with these files. Nothing is kept, but files of records
    /// need a till that is open to write.
    pub fn check(&self, files: &[SourceFile]) -> Result<Vec<Finding>> {
        let (records, templates): (Vec<_>, Vec<_>) =
            files.iter().partition(|file| file.holds_records());
        if records.is_empty() {
            return self.store.read(|db| check(db, &templates));
        }
        let trial = self
            .store
            .write(|tx| -> Result<std::convert::Infallible, Trial> {
                let mut findings = Vec::new();
                for file in records {
                    let subject = Subject::of_file(&file.name);
                    let refusals = match importing::records::import(tx, &self.services, &file.text)
                    {
                        Ok(report) => (report.rejected.iter())
                            .map(|row| format!("Record {}: {}", row.row, row.reason))
                            .collect(),
                        Err(error) => vec![error.message],
                    };
                    let refusals = refusals.into_iter();
                    findings
                        .extend(refusals.map(|message| subject.finding(Severity::Error, message)));
                }
                findings.extend(check(tx, &templates).map_err(Trial::Failed)?);
                Err(Trial::Done(findings))
            });
        match trial {
            Err(Trial::Done(findings)) => Ok(findings),
            Err(Trial::Failed(error)) => Err(error),
        }
    }
}
