use std::io::Write;

use anyhow::Result;
use tillwright_terminal::actions;

#[derive(clap::Args)]
pub struct Args {
    /// With their aliases and parameters, as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let mut out = std::io::stdout().lock();
    if args.json {
        return Ok(writeln!(
            out,
            "{}",
            serde_json::to_string(&actions().collect::<Vec<_>>())?
        )?);
    }
    let width = actions()
        .map(|action| action.name.len())
        .max()
        .unwrap_or_default();
    for action in actions() {
        writeln!(out, "{:width$}  {}", action.name, action.summary)?;
    }
    Ok(())
}
