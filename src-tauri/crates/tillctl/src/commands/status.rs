use std::io::{self, Write};

use anyhow::Result;
use serde_json::Value;

use crate::till::Till;

#[derive(clap::Args)]
pub struct Args {
    /// Print it all as JSON, with each object's state
    #[arg(long)]
    json: bool,
}

pub fn run(till: &Till, args: &Args) -> Result<()> {
    let report = till.open_read_only()?.sync_status()?;
    let mut out = io::stdout().lock();
    if args.json {
        return Ok(writeln!(out, "{report}")?);
    }
    if report["connection"] == "standalone" {
        return Ok(writeln!(
            out,
            "This till has no org. Everything is saved on it."
        )?);
    }
    writeln!(
        out,
        "{}: {}",
        text(&report["url"]),
        text(&report["connection"]).replace('_', " ")
    )?;
    match text(&report["last_sync"]).parse::<jiff::Timestamp>() {
        Ok(at) => writeln!(out, "Last sync: {at:.0}")?,
        Err(_) => writeln!(out, "Last sync: never")?,
    }
    writeln!(
        out,
        "Unsent: {} (sales: {}, parked: {})",
        report["unsent"], report["unsent_sales"], report["parked"]
    )?;
    Ok(write_troubles(&mut out, &report)?)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// A line for each thing that needs a person.
pub fn write_troubles(out: &mut impl Write, report: &Value) -> io::Result<()> {
    let list = |name: &str| report[name].as_array().into_iter().flatten();
    if let Some(problem) = report["problem"].as_str() {
        writeln!(out, "{problem}")?;
    }
    if report["paused"] == true {
        writeln!(
            out,
            "Fetching is paused. The action sync:resume starts it again."
        )?;
    }
    for object in list("objects").filter(|object| object["problem"].is_string()) {
        writeln!(
            out,
            "{} cannot be fetched: {}",
            text(&object["label"]),
            text(&object["problem"])
        )?;
    }
    for change in list("parked_changes") {
        writeln!(
            out,
            "Parked (row {}): {}. {}",
            change["row"],
            text(&change["label"]),
            text(&change["reason"])
        )?;
    }
    for conflict in list("conflicts") {
        let kind = text(&conflict["kind"]).replace('_', " ");
        writeln!(
            out,
            "To review: {}, {kind} by {}",
            text(&conflict["subject"]),
            text(&conflict["excess"])
        )?;
    }
    Ok(())
}
