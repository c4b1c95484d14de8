//! `standin printer`.

use std::io::{self, Write};

use super::VirtualPrinter;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The port to listen on; 0 picks a free one.
    #[arg(long, default_value_t = 0)]
    port: u16,
    /// Start with no paper.
    #[arg(long)]
    paper_out: bool,
    /// Start with the cover open.
    #[arg(long)]
    cover_open: bool,
    /// Never answer a status request.
    #[arg(long)]
    silent: bool,
    /// Run out of paper after this many lines.
    #[arg(long, value_name = "LINES")]
    run_out_after: Option<usize>,
    /// Drop the connection, once, after this many lines.
    #[arg(long, value_name = "LINES")]
    drop_after: Option<usize>,
}

/// Prints the address, and then whatever the printer prints, until the process is ended.
pub fn run(args: Args) -> io::Result<()> {
    let printer = VirtualPrinter::on_port(args.port)?;
    printer.set_paper_out(args.paper_out);
    printer.set_cover_open(args.cover_open);
    printer.set_silent(args.silent);
    if let Some(lines) = args.run_out_after {
        printer.run_out_of_paper_after(lines);
    }
    if let Some(lines) = args.drop_after {
        printer.drop_connection_after(lines);
    }
    let mut out = io::stdout();
    writeln!(out, "{}", printer.address())?;
    let mut shown = 0;
    loop {
        let events = printer
            .wait_for(|printed| printed.events.len() > shown)
            .events;
        events[shown..]
            .iter()
            .try_for_each(|event| writeln!(out, "{event}"))?;
        shown = events.len();
    }
}
