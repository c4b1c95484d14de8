use std::io::{IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anyhow::{Result, ensure};
use tillwright_salesforce::Synced;
use tillwright_terminal::Terminal;

use super::status;
use crate::till::Till;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(500);

pub fn run(till: &Till) -> Result<()> {
    let terminal = till.open()?;
    let Synced { sent, received, .. } = sync_showing_progress(&terminal)?;
    writeln!(
        std::io::stdout(),
        "Changes sent: {sent}. Records received: {received}."
    )?;
    let report = terminal.sync_status()?;
    status::write_troubles(&mut std::io::stderr(), &report)?;
    ensure!(
        report["unsent"] == 0,
        "Changes left to send: {}.",
        report["unsent"]
    );
    Ok(())
}

fn sync_showing_progress(terminal: &Terminal) -> Result<Synced> {
    let (salesforce, (sender, outcome)) = (terminal.salesforce().clone(), mpsc::channel());
    let thread = std::thread::spawn(move || _ = sender.send(salesforce.sync()));
    let is_watched = std::io::stderr().is_terminal();
    loop {
        match outcome.recv_timeout(PROGRESS_INTERVAL) {
            Err(RecvTimeoutError::Timeout) if is_watched => {
                let report = terminal.sync_status()?;
                eprint!(
                    "\r{:60}\r{}% fetched, {} to send",
                    "", report["percent"], report["unsent"]
                );
            }
            Err(RecvTimeoutError::Timeout) => {}
            ended => {
                if is_watched {
                    eprint!("\r{:60}\r", "");
                }
                // Its handle on the store must go first, for the file to close cleanly.
                _ = thread.join();
                return Ok(ended??);
            }
        }
    }
}
