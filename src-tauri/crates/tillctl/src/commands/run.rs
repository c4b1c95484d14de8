use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use tillwright_terminal::{Code, Request};

use crate::till::Till;

const MAX_LINE_BYTES: u64 = 1 << 20;
const PRINTING_WAIT: Duration = Duration::from_secs(5);

#[derive(clap::Args)]
pub struct Args {
    /// A file of requests, one to a line [default: standard input]
    file: Option<PathBuf>,
}

pub fn run(till: &Till, args: &Args) -> Result<()> {
    let mut input: Box<dyn BufRead> = match &args.file {
        Some(path) => Box::new(BufReader::new(
            File::open(path).with_context(|| path.display().to_string())?,
        )),
        None => Box::new(io::stdin().lock()),
    };
    let mut terminal = till.open()?;
    let mut out = io::stdout().lock();
    while let Some(line) = next_line(&mut input)? {
        if line
            .as_ref()
            .is_ok_and(|line| line.trim_start_matches('\u{feff}').trim().is_empty())
        {
            continue;
        }
        let reply = match line.and_then(|line| Request::from_json(&line)) {
            Ok(request) => terminal.handle(request),
            Err(error) => terminal.refusal(error),
        };
        writeln!(out, "{}", serde_json::to_string(&reply)?)?;
        out.flush()?;
        terminal.wait_for_lookup();
    }
    terminal.printers().settle(PRINTING_WAIT);
    terminal.wait_for_sync();
    Ok(())
}

/// The next line, or why it cannot be a request. One that is too long is never held whole.
fn next_line(input: &mut impl BufRead) -> io::Result<Option<tillwright_terminal::Result<String>>> {
    let mut line = Vec::new();
    let length = input
        .by_ref()
        .take(MAX_LINE_BYTES)
        .read_until(b'\n', &mut line)?;
    let invalid = |cause: &str| Code::InvalidRequest.because(format!("Not a request: {cause}."));
    if length as u64 == MAX_LINE_BYTES && !line.ends_with(b"\n") {
        input.skip_until(b'\n')?;
        return Ok(Some(Err(invalid("the line is longer than 1 MiB"))));
    }
    Ok((length > 0).then(|| String::from_utf8(line).map_err(|_| invalid("the line is not UTF-8"))))
}
