use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;

use crate::till::Till;

#[derive(clap::Args)]
pub struct Args {
    /// A backup. What the till holds now is set aside, not deleted
    file: PathBuf,
}

pub fn run(till: &Till, args: &Args) -> Result<()> {
    let restored = till.create()?.restore(&args.file)?;
    let mut out = std::io::stdout().lock();
    writeln!(
        out,
        "The till is restored from {}. Its receipts start a new series.",
        args.file.display()
    )?;
    if let Some(folder) = &restored.set_aside {
        writeln!(out, "What it held before is in {}.", folder.display())?;
    }
    if restored.later_sales > 0 {
        let count = restored.later_sales;
        writeln!(out, "Sales there that the backup lacks: {count}.")?;
    }
    if let Some(warning) = restored.warning() {
        writeln!(out, "{warning}")?;
    } else if restored.kept_unsent {
        writeln!(
            out,
            "Whatever was waiting for Salesforce will still be sent."
        )?;
    }
    Ok(())
}
