//! The ways to a printer. Every wait has a limit, and every failure says whether paper may have
//! come out.

mod address;
mod device;
mod error;
mod serial;
pub(crate) mod spooler;
mod status;
mod tcp;
pub(crate) mod usb;

use std::io;
use std::sync::mpsc;
use std::time::{Duration, Instant};

pub(crate) use self::address::USUAL_BAUD;
pub use self::address::{Address, FlowControl};
pub use self::error::{Fault, SendError};
use self::status::Language;
pub use self::status::Status;
use crate::{Profile, render};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Timeouts {
    /// To find and open the printer.
    pub connect: Duration,
    /// For the printer to take more of a job. A long job may take longer as a whole.
    pub write: Duration,
    /// For an answer before a job. A printer that never answers delays each job by this much.
    pub status: Duration,
}

impl Default for Timeouts {
    fn default() -> Self {
        Self {
            connect: Duration::from_secs(3),
            write: Duration::from_secs(10),
            status: Duration::from_millis(400),
        }
    }
}

/// An open line to a printer.
trait Link {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    fn can_answer(&self) -> bool {
        false
    }

    /// Silence is `TimedOut` or `WouldBlock`, and a closed line is another error.
    fn read(&mut self, _buffer: &mut [u8], _wait: Duration) -> io::Result<usize> {
        Err(io::ErrorKind::TimedOut.into())
    }

    /// Sees the last bytes off, and gives whatever the printer said meanwhile.
    fn finish(&mut self) -> io::Result<Vec<u8>> {
        Ok(Vec::new())
    }
}

fn open(address: &Address, timeouts: &Timeouts) -> Result<Box<dyn Link>, SendError> {
    match address {
        Address::Tcp { host, port } => tcp::open(host, *port, timeouts),
        Address::Serial { path, baud, flow } => serial::open(path, *baud, *flow, timeouts),
        Address::File(path) => device::open_file(path, timeouts),
        Address::Usb {
            vendor,
            product,
            serial,
        } => usb::open(*vendor, *product, serial.clone(), timeouts),
        Address::Spooler(name) => spooler::open(name, timeouts),
    }
    .map_err(SendError::opening)
}

/// Sends one job: ESC/POS, ZPL or anything else that the printer takes. Where the printer can
/// answer, it is asked first whether it is ready, and afterwards whether it still is.
///
/// This blocks, so call it beside the till and not within an action.
pub fn send(address: &Address, bytes: &[u8], timeouts: &Timeouts) -> Result<(), SendError> {
    let link = &mut *open(address, timeouts)?;
    let language = Language::of(bytes);
    let before = ask(link, language, timeouts.status)?;
    check(before)?;
    let mut deliver = || {
        link.write(bytes).map_err(SendError::talking)?;
        if before.answered {
            let after = ask(link, language, timeouts.write)?;
            check(after)?;
            return after
                .answered
                .then_some(())
                .ok_or(SendError::new(Fault::TimedOut, ""));
        }
        // A slow printer's answer to the first question may arrive only now.
        let late = link.finish().map_err(SendError::talking)?;
        language.map_or(Ok(()), |language| check(language.read(&late).0))
    };
    deliver().map_err(SendError::after_sending)
}

/// Opens the cash drawer, even when the printer is out of paper or its cover is open. A stopped
/// printer would keep an ordinary kick, and open the drawer whenever someone next loaded paper.
pub fn open_drawer(
    address: &Address,
    profile: &Profile,
    timeouts: &Timeouts,
) -> Result<(), SendError> {
    let link = &mut *open(address, timeouts)?;
    let status = ask(link, Some(Language::EscPos), timeouts.status)?;
    let kick = match status.fault() {
        None => render::drawer_kick(profile),
        Some(Fault::PaperOut | Fault::CoverOpen) => render::drawer_kick_now(profile),
        Some(fault) => return Err(SendError::new(fault, "")),
    };
    let sent = link.write(&kick).and_then(|()| link.finish());
    sent.map(drop)
        .map_err(|error| SendError::talking(error).after_sending())
}

/// Asks a receipt printer how it is. An error means that it could not be reached.
pub fn status(address: &Address) -> Result<Status, SendError> {
    status_in(Language::EscPos, address)
}

/// [`status`] for a ZPL label printer.
pub fn label_status(address: &Address) -> Result<Status, SendError> {
    status_in(Language::Zpl, address)
}

fn status_in(language: Language, address: &Address) -> Result<Status, SendError> {
    let timeouts = Timeouts::default();
    // No job is waiting, so a slow printer can have longer.
    ask(
        &mut *open(address, &timeouts)?,
        Some(language),
        timeouts.status * 3,
    )
}

fn ask(
    link: &mut dyn Link,
    language: Option<Language>,
    wait: Duration,
) -> Result<Status, SendError> {
    language
        .map_or(Ok(Status::default()), |language| language.ask(link, wait))
        .map_err(SendError::talking)
}

fn check(status: Status) -> Result<(), SendError> {
    status
        .fault()
        .map_or(Ok(()), |fault| Err(SendError::new(fault, "")))
}

pub(crate) fn time_left(deadline: Instant) -> Option<Duration> {
    deadline
        .checked_duration_since(Instant::now())
        .filter(|left| !left.is_zero())
}

/// Bounds a call that has no time-out of its own. If it overruns, its thread is left to end alone.
fn within<T: Send + 'static>(
    limit: Duration,
    call: impl FnOnce() -> io::Result<T> + Send + 'static,
) -> io::Result<T> {
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new()
        .name("printer".into())
        .spawn(move || sender.send(call()).ok())?;
    receiver
        .recv_timeout(limit)
        .unwrap_or_else(|_| Err(io::ErrorKind::TimedOut.into()))
}
