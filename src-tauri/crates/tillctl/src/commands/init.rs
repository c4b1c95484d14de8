use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use tillwright_terminal::Request;

use crate::till::Till;

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct Args {
    /// A sample store, with Manager (PIN 2468) and Cashier (PIN 1357)
    #[arg(long)]
    demo: bool,
    /// Your own store, from a JSON file
    #[arg(long, value_name = "FILE")]
    store: Option<PathBuf>,
}

pub fn run(till: &Till, args: &Args) -> Result<()> {
    let store_file = args
        .store
        .as_ref()
        .map(tillwright_import::read_text)
        .transpose()?;
    let mut terminal = till.create()?;
    let outcome = match store_file {
        Some(json) => terminal.set_up(&json),
        None => terminal
            .handle(Request::action("setup:demo", ()))
            .error
            .map_or(Ok(()), Err),
    };
    let folder = till.folder()?;
    outcome.with_context(|| folder.display().to_string())?;
    Ok(writeln!(
        std::io::stdout(),
        "The till in {} is ready.",
        folder.display()
    )?)
}
