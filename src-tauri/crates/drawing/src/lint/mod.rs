//! Finds what is wrong with a store's layouts, views, menus and print templates, without running them.

mod actions;
mod finding;
mod layouts;
mod links;
mod liquid;
mod locales;
mod resources;

use jiff::Timestamp;
use tillwright_refusal::Result;
use tillwright_store::fields::Common;
use tillwright_store::{Db, Record, Select, object};
use tillwright_template::Engine;
use tillwright_trading::Shop;

pub use finding::{Finding, Severity, Subject};

use self::finding::name_of;
use crate::{Actions, Library, Scene, Showing};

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
pub fn check(db: &Db, templates: &[&SourceFile], actions: Actions) -> Result<Vec<Finding>> {
    let (shop, engine) = (Shop::load(db)?, Engine::new());
    let mut linter = Linter {
        scene: &Scene::new(
            db,
            &shop,
            Showing::signed_out(),
            &engine,
            Timestamp::UNIX_EPOCH,
        ),
        engine: &engine,
        files: templates,
        actions,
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
    actions: Actions,
    findings: Vec<Finding>,
}

impl<'a> Linter<'a> {
    fn library(&self) -> Library<'a> {
        Library::of(self.scene.db)
    }

    /// A field or a filter goes by its layout's name and its own.
    fn full_name(&self, record: &Record) -> Result<String> {
        let id = record.get(Common::POS_LAYOUT_ID);
        let layout = id.map_or(Ok(None), |id| self.library().get(object::LAYOUT, id))?;
        let names: Vec<_> = layout.iter().chain([record]).map(name_of).collect();
        Ok(names.join("/"))
    }

    fn error(&mut self, subject: &Subject, message: impl ToString) {
        self.findings
            .push(subject.finding(Severity::Error, message.to_string()));
    }

    fn warn(&mut self, subject: &Subject, message: impl ToString) {
        self.findings
            .push(subject.finding(Severity::Warning, message.to_string()));
    }
}
