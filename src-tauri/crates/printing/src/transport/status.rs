//! Asking a printer how it is.

use std::io;
use std::time::{Duration, Instant};

use escpos::utils::{RealTimeStatusRequest as Request, RealTimeStatusResponse as Response};

use super::error::is_silence;
use super::{Fault, Link};

const REST_OF_ANSWER: Duration = Duration::from_millis(200);

/// What a printer says of itself. All false when it says nothing.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Status {
    /// Spoolers, files and many cheap printers never answer, and print all the same.
    pub answered: bool,
    pub paper_out: bool,
    pub paper_low: bool,
    pub cover_open: bool,
    pub paused: bool,
    pub error: bool,
}

impl Status {
    /// What keeps the printer from printing, if anything does.
    pub fn fault(&self) -> Option<Fault> {
        // An open cover also uncovers the paper sensor, so it comes first.
        [
            (self.cover_open, Fault::CoverOpen),
            (self.paper_out, Fault::PaperOut),
            (self.error, Fault::Jammed),
            (self.paused, Fault::Paused),
        ]
        .into_iter()
        .find_map(|(is_so, fault)| is_so.then_some(fault))
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Language {
    EscPos,
    Zpl,
}

impl Language {
    /// `None` for anything else, such as PDF, which a status request would spoil.
    pub fn of(job: &[u8]) -> Option<Self> {
        match job.trim_ascii_start() {
            [0x10 | 0x1b | 0x1c | 0x1d, ..] => Some(Self::EscPos),
            [b'^' | b'~', ..] => Some(Self::Zpl),
            _ => None,
        }
    }

    /// Asks, and waits up to `wait` for the answer. Silence is not an error.
    pub fn ask(self, link: &mut dyn Link, wait: Duration) -> io::Result<Status> {
        if !link.can_answer() {
            return Ok(Status::default());
        }
        link.write(match self {
            // Why it is offline, then the paper sensors.
            Self::EscPos => &[0x10, 0x04, 2, 0x10, 0x04, 4],
            Self::Zpl => b"~HS",
        })?;
        let mut deadline = Instant::now() + wait;
        let mut reply = Vec::new();
        let mut buffer = [0; 512];
        while let Some(left) = super::time_left(deadline).filter(|_| reply.len() < 4096) {
            match link.read(&mut buffer, left) {
                Ok(length) => reply.extend(&buffer[..length]),
                Err(error) if is_silence(&error) => break,
                Err(error) => return Err(error),
            }
            match self.read(&reply) {
                (_, true) => break,
                // Some printers answer only the first request.
                (status, false) if status.answered => {
                    deadline = deadline.min(Instant::now() + REST_OF_ANSWER)
                }
                _ => {}
            }
        }
        Ok(self.read(&reply).0)
    }

    /// The status in `reply`, and whether the reply is whole.
    pub fn read(self, reply: &[u8]) -> (Status, bool) {
        match self {
            Self::EscPos => read_escpos(reply),
            Self::Zpl => read_zpl(reply),
        }
    }
}

fn read_escpos(reply: &[u8]) -> (Status, bool) {
    // Flow control and automatic status bytes do not have this pattern.
    let mut answers = reply.iter().copied().filter(|byte| byte & 0x93 == 0x12);
    let mut next = |request| Response::parse(request, answers.next()?).ok();
    let (offline, paper) = (next(Request::OfflineCause), next(Request::RollPaperSensor));
    let says = |flag, value| {
        offline
            .iter()
            .chain(&paper)
            .any(|flags| flags.get(&flag) == Some(&value))
    };
    let status = Status {
        answered: offline.is_some(),
        paper_out: says(Response::PrintingStopsDueToPaperEnd, true)
            || says(Response::RollPaperEndSensorPaperPresent, false),
        paper_low: says(Response::RollPaperNearEndSensorPaperAdequate, false),
        cover_open: says(Response::CoverClosed, false),
        paused: false,
        error: says(Response::ErrorOccurred, true),
    };
    (status, paper.is_some())
}

/// Three lines of comma-separated fields, each between STX and ETX.
fn read_zpl(reply: &[u8]) -> (Status, bool) {
    let reply = String::from_utf8_lossy(reply);
    let lines: Vec<_> = reply
        .split('\x02')
        .filter_map(|part| Some(part.split_once('\x03')?.0))
        .collect();
    let flag = |line: usize, field| {
        lines.get(line).and_then(|line| line.split(',').nth(field)) == Some("1")
    };
    let status = Status {
        answered: !lines.is_empty(),
        paper_out: flag(0, 1),
        paused: flag(0, 2),
        cover_open: flag(1, 2),
        ..Status::default()
    };
    (status, lines.len() >= 3)
}
