use std::error::Error;
use std::process::ExitCode;

use clap::Parser;

/// Stand-ins for what a till talks to, for tests only.
#[derive(Parser)]
#[command(name = "standin", version)]
enum Command {
    /// Serve a Salesforce stand-in on 127.0.0.1 and print its URL.
    Org(tillwright_standin::org::cli::Args),
    /// Serve a virtual printer on 127.0.0.1; print its address, then what it prints.
    Printer(tillwright_standin::printer::cli::Args),
}

fn run(command: Command) -> Result<(), Box<dyn Error>> {
    match command {
        Command::Org(args) => tillwright_standin::org::cli::run(args)?,
        Command::Printer(args) => tillwright_standin::printer::cli::run(args)?,
    }
    Ok(())
}

fn main() -> ExitCode {
    match run(Command::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("standin: {error}");
            ExitCode::FAILURE
        }
    }
}
