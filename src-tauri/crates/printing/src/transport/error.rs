use std::{fmt, io};

/// How a link says that a job was turned down whole.
pub(super) const REFUSED: io::ErrorKind = io::ErrorKind::ConnectionRefused;

/// Why a job did not get through.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// Switched off, unplugged, or not at that address.
    Unreachable,
    /// This user may not open the device.
    NotAllowed,
    /// Another program holds the device.
    Busy,
    PaperOut,
    CoverOpen,
    /// A label printer's pause button was pressed.
    Paused,
    /// The printer reports an error of its own, such as a jammed cutter.
    Jammed,
    TimedOut,
    ConnectionLost,
    /// The operating system's print queue turned the job down.
    Refused,
}

impl Fault {
    /// A stable name, for storing and for programs.
    pub fn code(self) -> &'static str {
        self.wording().0
    }

    /// What happened and what to do about it, for a cashier.
    pub fn sentence(self) -> &'static str {
        self.wording().1
    }

    fn wording(self) -> (&'static str, &'static str) {
        match self {
            Self::Unreachable => (
                "printer_unreachable",
                "The printer cannot be reached. Check that it is switched on and connected.",
            ),
            Self::NotAllowed => (
                "printer_not_allowed",
                "This computer does not let the till use the printer. Ask an admin for access.",
            ),
            Self::Busy => (
                "printer_busy",
                "Another program is using the printer. Close it.",
            ),
            Self::PaperOut => ("paper_out", "The printer is out of paper. Load a new roll."),
            Self::CoverOpen => ("cover_open", "The printer's cover is open. Close it."),
            Self::Paused => (
                "printer_paused",
                "The printer is paused. Press its pause button.",
            ),
            Self::Jammed => (
                "printer_error",
                "The printer reports an error. Clear any jam, then switch it off and on.",
            ),
            Self::TimedOut => (
                "printer_timeout",
                "The printer stopped responding. Check its paper and cable.",
            ),
            Self::ConnectionLost => (
                "printer_disconnected",
                "The connection to the printer was lost. Check its cable.",
            ),
            Self::Refused => (
                "printer_refused",
                "The computer's print queue refused the job. Check the printer in its settings.",
            ),
        }
    }
}

/// A failed job. It displays as sentences for a cashier.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SendError {
    pub fault: Fault,
    /// If false, none of the job left this computer, and sending it again cannot double it.
    pub may_have_printed: bool,
    /// The system's own words, for the log and the admin. May be empty.
    pub detail: String,
}

impl SendError {
    pub(super) fn new(fault: Fault, detail: impl ToString) -> Self {
        Self {
            fault,
            may_have_printed: false,
            detail: detail.to_string(),
        }
    }

    pub(super) fn opening(error: io::Error) -> Self {
        let fault = match error.kind() {
            io::ErrorKind::PermissionDenied => Fault::NotAllowed,
            io::ErrorKind::ResourceBusy => Fault::Busy,
            _ => Fault::Unreachable,
        };
        Self::new(fault, error)
    }

    pub(super) fn talking(error: io::Error) -> Self {
        if error.kind() == REFUSED {
            return Self::new(Fault::Refused, error);
        }
        Self::new(
            if is_silence(&error) {
                Fault::TimedOut
            } else {
                Fault::ConnectionLost
            },
            error,
        )
    }

    /// Only a queue's outright refusal proves that nothing will print.
    pub(super) fn after_sending(self) -> Self {
        Self {
            may_have_printed: self.fault != Fault::Refused,
            ..self
        }
    }
}

pub(super) fn is_silence(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        io::ErrorKind::TimedOut | io::ErrorKind::WouldBlock
    )
}

impl fmt::Display for SendError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.fault.sentence())?;
        if self.may_have_printed {
            f.write_str(" Some or all of this may have printed, so look before printing again.")?;
        }
        Ok(())
    }
}

impl std::error::Error for SendError {}
