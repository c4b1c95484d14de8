use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use serde_json::json;
use tillwright_import::read_text;
use tillwright_terminal::{Finding, Severity, SourceFile};

use crate::till::Till;

#[derive(clap::Args)]
pub struct Args {
    /// Liquid templates, or records as JSON, to check along with the till's. Nothing is imported.
    files: Vec<PathBuf>,
    /// Print {errors, warnings, findings}
    #[arg(long)]
    json: bool,
}

pub fn run(till: &Till, args: &Args) -> Result<()> {
    let read = |path: &PathBuf| {
        let (name, text) = (path.display().to_string(), read_text(path)?);
        Ok(SourceFile { name, text })
    };
    let findings = check(
        till,
        &args.files.iter().map(read).collect::<Result<Vec<_>>>()?,
    )?;
    let errors = findings
        .iter()
        .filter(|finding| finding.severity == Severity::Error);
    let errors = errors.count();
    let warnings = findings.len() - errors;

    let mut out = std::io::stdout().lock();
    if args.json {
        let report = json!({"errors": errors, "warnings": warnings, "findings": findings});
        writeln!(out, "{report}")?;
    } else {
        findings
            .iter()
            .try_for_each(|finding| writeln!(out, "{finding}"))?;
        if errors == 0 {
            writeln!(out, "No errors, {}.", counted(warnings, "warning"))?;
        }
    }
    ensure!(
        errors == 0,
        "{}, {}.",
        counted(errors, "error"),
        counted(warnings, "warning")
    );
    Ok(())
}

fn check(till: &Till, files: &[SourceFile]) -> Result<Vec<Finding>> {
    if !files.is_empty() && !till.exists() {
        let folder = tempfile::tempdir()?;
        return Ok(Till::at(Some(folder.path().into()))
            .create()?
            .check(files)?);
    }
    let terminal = if files.iter().any(SourceFile::holds_records) {
        till.open()?
    } else {
        till.open_read_only()?
    };
    Ok(terminal.check(files)?)
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
