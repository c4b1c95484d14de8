use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use tillwright_import::{Field, Progress};
use tillwright_terminal::{ImportOptions, ImportReport};

use crate::progress;
use crate::till::Till;

#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    /// Report what would happen, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    /// The file's encoding, such as windows-1251, in place of a guess
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Read the column with this header as this field, or as `none` to leave it out
    #[arg(long, value_name = "HEADER=FIELD", value_parser = column)]
    column: Vec<(String, Option<Field>)>,
}

fn column(choice: &str) -> Result<(String, Option<Field>)> {
    let (header, field) = choice
        .rsplit_once('=')
        .context("write it as HEADER=FIELD")?;
    let field = (field != "none").then(|| field.parse()).transpose()?;
    Ok((header.into(), field))
}

pub fn run(till: &Till, args: Args) -> Result<()> {
    let mut options = ImportOptions::default();
    (options.dry_run, options.encoding) = (args.dry_run, args.encoding);
    options.columns = args.column;
    let bar = progress::bar("Importing");
    let show = move |Progress { done, total }| {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
    };
    let report = till.open()?.importer().import(&args.file, &options, show)?;
    let mut out = std::io::stdout().lock();
    if args.json {
        writeln!(out, "{}", serde_json::to_string(&report)?)?;
    } else {
        describe(&mut out, &report, args.dry_run)?;
    }
    let first = report
        .rejected
        .first()
        .filter(|_| report.created + report.updated == 0);
    let cause = first.map(|first| format!("Row {}: {}", first.row, first.reason));
    ensure!(
        cause.is_none(),
        "No row could be imported. {}",
        cause.unwrap_or_default()
    );
    Ok(())
}

fn describe(out: &mut impl Write, report: &ImportReport, dry_run: bool) -> Result<()> {
    for rejected in &report.rejected {
        writeln!(out, "Row {}: {}", rejected.row, rejected.reason)?;
    }
    for warning in &report.warnings {
        writeln!(out, "Warning: {warning}")?;
    }
    let (created, updated, rejected) = (report.created, report.updated, report.rejected.len());
    let note = if dry_run {
        " Nothing was changed: this was a dry run."
    } else {
        ""
    };
    Ok(writeln!(
        out,
        "{created} created, {updated} updated, {rejected} rejected.{note}"
    )?)
}
