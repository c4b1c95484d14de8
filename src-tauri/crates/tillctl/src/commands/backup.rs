use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;

use crate::till::Till;

#[derive(clap::Args)]
pub struct Args {
    /// Where to write it. Only an earlier backup is overwritten
    file: PathBuf,
}

pub fn run(till: &Till, args: &Args) -> Result<()> {
    let terminal = till.open_read_only()?;
    terminal.store().back_up_to(&args.file)?;
    Ok(writeln!(
        std::io::stdout(),
        "The till is backed up in {}.",
        args.file.display()
    )?)
}
