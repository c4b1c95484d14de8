use std::io::Write;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anyhow::{Result, ensure};
use tillwright_salesforce::Synced;
use tillwright_terminal::Terminal;

use super::status;
use crate::progress;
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
    let bar = progress::bar("Syncing");
    loop {
        match outcome.recv_timeout(PROGRESS_INTERVAL) {
            Err(RecvTimeoutError::Timeout) if bar.is_hidden() => {}
            Err(RecvTimeoutError::Timeout) => {
                let report = terminal.sync_status()?;
                bar.set_message(format!("Syncing, {} to send", report["unsent"]));
                bar.set_position(report["percent"].as_u64().unwrap_or_default());
            }
            ended => {
                // Its handle on the store must go first, for the file to close cleanly.
                _ = thread.join();
                return Ok(ended??);
            }
        }
    }
}
