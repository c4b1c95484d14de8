//! Importing in the window: a chosen file is kept aside, previewed, then read beside the till.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tillwright_import::{Column, Field, Sheet};

use crate::importing::{ImportOptions, Importer, is_json};

const REPAINT_EVERY: Duration = Duration::from_millis(150);
const MOST_ROWS_LISTED: usize = 500;

/// An import from its preview to its result.
#[derive(Clone, Debug)]
pub struct Import {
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

    pub fn survey(&mut self, importer: &Importer, path: &Path) {
        let open = || importer.open(path, &self.options);
        let stage = match (!is_json(&self.file_name)).then(open) {
            None => json!({"stage": "preview", "kind": "records"}),
            Some(Err(error)) => json!({"stage": "failed", "problem": error.to_string()}),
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
            Err(error) => json!({"stage": "failed", "problem": error.to_string()}),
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

/// Where the chosen file is kept. Its own name is never part of a path.
pub fn upload_path(folder: &Path, file_name: &str) -> PathBuf {
    folder.join(if is_json(file_name) {
        "upload.json"
    } else {
        "upload"
    })
}
