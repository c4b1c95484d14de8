//! The thread that syncs beside the cashier.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crate::Salesforce;

/// How often it looks whether something is due, which costs no call.
const LOOK_INTERVAL: Duration = Duration::from_secs(2);

enum Signal {
    Wake,
    SyncNow,
    Stop,
}

/// Dropping it stops the thread, and abandons a call in flight: the next start finds out by key.
pub struct Worker {
    salesforce: Salesforce,
    signals: Sender<Signal>,
    thread: Option<JoinHandle<()>>,
}

impl Worker {
    pub fn start(salesforce: &Salesforce) -> std::io::Result<Self> {
        let (signals, inbox) = mpsc::channel();
        let own = salesforce.clone();
        let work = move || {
            let mut first = Ok(Signal::Wake);
            while !matches!(first, Err(RecvTimeoutError::Disconnected)) {
                let signals: Vec<_> = first.into_iter().chain(inbox.try_iter()).collect();
                if signals.iter().any(|signal| matches!(signal, Signal::Stop)) {
                    return;
                }
                let is_asked = signals
                    .iter()
                    .any(|signal| matches!(signal, Signal::SyncNow));
                if let Some(Err(error)) = if is_asked {
                    Some(own.sync())
                } else {
                    own.sync_if_due()
                } {
                    // The text can quote a customer's details, so it goes only to the status.
                    tracing::info!(transient = error.is_transient(), "a sync round failed");
                }
                first = inbox.recv_timeout(LOOK_INTERVAL);
            }
        };
        let thread = Some(
            thread::Builder::new()
                .name("salesforce-sync".into())
                .spawn(work)?,
        );
        Ok(Self {
            salesforce: salesforce.clone(),
            signals,
            thread,
        })
    }

    /// Says that the outbox may have grown.
    pub fn wake(&self) {
        let _ = self.signals.send(Signal::Wake);
    }

    /// Asks for a whole round, whatever the schedule says.
    pub fn sync_now(&self) {
        let _ = self.signals.send(Signal::SyncNow);
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        let _ = self.signals.send(Signal::Stop);
        self.salesforce.set_stopped(true);
        if self
            .thread
            .take()
            .is_some_and(|thread| thread.join().is_err())
        {
            tracing::error!("the sync thread panicked");
        }
        self.salesforce.set_stopped(false);
    }
}
