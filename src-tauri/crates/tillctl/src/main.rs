//! Tillwright's command line. It holds no business rule: those are the terminal's.

mod commands;
mod examples;
mod progress;
mod recovery;
mod till;

use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::commands::*;
use crate::till::Till;

/// Sets up, scripts and checks a Tillwright till.
#[derive(Parser)]
#[command(version)]
struct Cli {
    /// The till's folder [default: the platform's data folder]
    #[arg(long, global = true, env = "TILLWRIGHT_DATA", value_name = "DIR")]
    data: Option<PathBuf>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Set up a new till
    Init(init::Args),
    /// Ring up a sale in a temporary till, and show its receipt
    Demo,
    /// Import products or customers (CSV, TSV, XLSX), or records (JSON)
    Import(import::Args),
    /// Write the till's data as CSV
    Export(export::Args),
    /// Run actions given as JSON lines, and print a reply to each
    Run(run::Args),
    /// List the actions
    Actions(actions::Args),
    /// Render a Liquid template
    Render(render::Args),
    /// Lay out an RPML file as it would print
    Print(print::Args),
    /// Pair and test printers, and manage their queue
    Printer(printer::Args),
    /// Connect to a Salesforce org, check it, or disconnect
    #[command(subcommand)]
    Org(org::Command),
    /// Send what is waiting and fetch what has changed; fails if anything is left to send
    Sync,
    /// Show the connection, and what is unsent or parked
    Status(status::Args),
    /// Find faults in layouts, views, menus and print templates
    Check(check::Args),
    /// Keep layouts, views, templates and resources as a folder of files
    #[command(subcommand)]
    Kit(kit::Command),
    /// Check the database and the journal's chain
    Verify,
    /// Copy the till to one file, even while it is open
    Backup(backup::Args),
    /// Bring a backup back
    Restore(restore::Args),
    /// Write a shell's completion script
    Completions(completions::Args),
}

fn main() -> ExitCode {
    let arguments = examples::added_to(Cli::command()).get_matches();
    let Cli { data, command } = Cli::from_arg_matches(&arguments).unwrap_or_else(|bad| bad.exit());
    let till = Till::at(data);
    let outcome = match command {
        Command::Init(args) => init::run(&till, &args),
        Command::Demo => demo::run(),
        Command::Import(args) => import::run(&till, args),
        Command::Export(args) => export::run(&till, &args),
        Command::Run(args) => run::run(&till, &args),
        Command::Actions(args) => actions::run(&args),
        Command::Render(args) => render::run(&till, &args),
        Command::Print(args) => print::run(&args),
        Command::Printer(args) => printer::run(&till, args),
        Command::Org(command) => org::run(&till, command),
        Command::Sync => sync::run(&till),
        Command::Status(args) => status::run(&till, &args),
        Command::Check(args) => check::run(&till, &args),
        Command::Kit(command) => kit::run(&till, command),
        Command::Verify => verify::run(&till),
        Command::Backup(args) => backup::run(&till, &args),
        Command::Restore(args) => restore::run(&till, &args),
        Command::Completions(args) => completions::run(&args, Cli::command()),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        // Whoever read the output has stopped, as `head` does, and wants no message.
        Err(error) if error.downcast_ref().map(io::Error::kind) == Some(ErrorKind::BrokenPipe) => {
            ExitCode::FAILURE
        }
        Err(error) => {
            eprintln!("tillctl: {error:#}");
            if let Some(advice) = recovery::advice(&till, &error) {
                eprintln!("{advice}");
            }
            ExitCode::FAILURE
        }
    }
}
