//! Importing in the window: a chosen file is kept aside, previewed, then read beside the till.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tillwright_import::{Column, Field, Sheet};
use tillwright_template::Variables;

use crate::error::refuse;
use crate::importing::{ImportOptions, Importer, is_json};
use crate::scene::Scene;
use crate::session::Page;
use crate::{Answer, Code, Request, Result, Terminal};

const REPAINT_EVERY: Duration = Duration::from_millis(150);
const MOST_ROWS_LISTED: usize = 500;

/// An import from its preview to its result.
#[derive(Clone, Debug)]
pub(crate) struct Import {
    pub file_name: String,
    pub options: ImportOptions,
    pub columns: Vec<Column>,
    /// What the view sees as `import`. The importing thread keeps it up to date.
    stage: Arc<Mutex<Value>>,
}

impl Import {
    pub fn of(file_name: &str) -> Self {
        Self {
            file_name: file_name.into(),
            options: ImportOptions::default(),
            columns: Vec::new(),
            stage: Arc::default(),
        }
    }

    pub fn stage(&self) -> MutexGuard<'_, Value> {
        self.stage.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn survey(&mut self, terminal: &Terminal) {
        let open = || {
            terminal
                .importer()
                .open(&terminal.upload_path(&self.file_name), &self.options)
        };
        let stage = match (!is_json(&self.file_name)).then(open) {
            None => json!({"stage": "preview", "kind": "records"}),
            Some(Err(error)) => json!({"stage": "failed", "problem": error.message}),
            Some(Ok(sheet)) => {
                self.columns = sheet.mapping().to_vec();
                describe(&sheet)
            }
        };
        *self.stage() = stage;
    }

    pub fn run(&self, importer: &Importer, path: PathBuf) {
        let repaint = &importer.services.repaint;
        let mut painted = Instant::now();
        let outcome = importer.import_while_selling(&path, &self.options, |progress| {
            if painted.elapsed() >= REPAINT_EVERY {
                *self.stage() = json!({"stage": "running", "progress": progress});
                painted = Instant::now();
                repaint();
            }
        });
        // A copy that is left behind is harmless, and the next import replaces it.
        _ = std::fs::remove_file(path);
        *self.stage() = match outcome {
            Ok(mut report) => {
                let rejected_count = report.rejected.len();
                report.rejected.truncate(MOST_ROWS_LISTED);
                json!({"stage": "done", "report": report, "rejected_count": rejected_count})
            }
            Err(error) => json!({"stage": "failed", "problem": error.message}),
        };
        repaint();
    }
}

fn describe(sheet: &Sheet) -> Value {
    let column = |(number, column): (usize, &Column)| json!({"number": number, "header": column.header, "sample": column.sample, "field": column.field.map(Field::label)});
    let mut columns: Vec<_> = sheet.mapping().iter().enumerate().map(column).collect();
    columns.retain(|column| column["sample"] != "" || !column["field"].is_null());
    json!({
        "stage": "preview",
        "kind": sheet.kind(),
        "rows": sheet.progress().total,
        "columns": columns,
        "fields": sheet.kind().fields().map(Field::label).collect::<Vec<_>>(),
        "problem": sheet.check().err().map(|error| error.to_string()),
    })
}

pub(super) fn prepare(scene: &Scene, _: &Page, variables: &mut Variables) -> Result<()> {
    if let Some(import) = &scene.session.import {
        variables.insert("file_name", import.file_name.as_str());
        variables.insert("import", import.stage().clone());
    }
    Ok(())
}

impl Terminal {
    /// Keeps a file that the user chose, then runs `action` with its `file_name`.
    pub fn upload(&mut self, action: &str, file_name: &str, bytes: &[u8]) -> Result<Answer> {
        if self.session.user.is_none() {
            refuse!(NotSignedIn, "Sign in first.");
        }
        if self
            .session
            .import
            .as_ref()
            .is_some_and(|import| import.stage()["stage"] == "running")
        {
            refuse!(
                NotAvailable,
                "Wait for the import that is running to finish."
            );
        }
        let unkept = |error| {
            Code::Storage.because(format!(
                "{file_name} cannot be copied to the till: {error}."
            ))
        };
        std::fs::write(self.upload_path(file_name), bytes).map_err(unkept)?;
        self.respond(Request::action(action, json!({"file_name": file_name})))
    }

    pub(crate) fn upload_path(&self, file_name: &str) -> PathBuf {
        upload_path(self.store.folder(), file_name)
    }
}

/// Where the chosen file is kept. Its own name is never part of a path.
pub(crate) fn upload_path(folder: &Path, file_name: &str) -> PathBuf {
    folder.join(if is_json(file_name) {
        "upload.json"
    } else {
        "upload"
    })
}
