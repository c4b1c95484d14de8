//! The operating system's print queues. They give no status, and print when they choose.

use std::io;
use std::time::Duration;

use super::error::REFUSED;
use super::{Link, Timeouts};

#[cfg(unix)]
pub(crate) use self::cups::queues;
#[cfg(unix)]
use self::cups::submit;
#[cfg(windows)]
pub(crate) use self::winspool::queues;
#[cfg(windows)]
use self::winspool::submit;

pub(super) fn open(name: &str, timeouts: &Timeouts) -> io::Result<Box<dyn Link>> {
    Ok(Box::new(Spooler {
        name: name.to_owned(),
        limit: timeouts.write,
    }))
}

struct Spooler {
    name: String,
    limit: Duration,
}

impl Link for Spooler {
    fn write(&mut self, job: &[u8]) -> io::Result<()> {
        submit(&self.name, job, self.limit)
    }
}

fn is_pdf(job: &[u8]) -> bool {
    job.starts_with(b"%PDF-")
}

#[cfg(unix)]
mod cups {
    use std::io::{self, Read, Write};
    use std::process::{Command, Stdio};
    use std::time::Duration;

    use super::{REFUSED, is_pdf};
    use crate::transport::within;

    pub(crate) fn queues() -> io::Result<Vec<String>> {
        let names = run(
            Command::new("lpstat").arg("-e"),
            b"",
            Duration::from_secs(5),
        )?;
        Ok(names.lines().map(String::from).collect())
    }

    pub(super) fn submit(name: &str, job: &[u8], limit: Duration) -> io::Result<()> {
        run(Command::new("lp").args(arguments(name, job)), job, limit).map(drop)
    }

    /// A PDF needs the queue's driver. Anything else is already in the printer's language.
    fn arguments<'a>(name: &'a str, job: &[u8]) -> Vec<&'a str> {
        let raw: &[&str] = if is_pdf(job) { &[] } else { &["-o", "raw"] };
        [&["-d", name, "-t", "Tillwright"], raw].concat()
    }

    /// Gives what the program printed. Its complaint becomes the error.
    fn run(command: &mut Command, input: &[u8], limit: Duration) -> io::Result<String> {
        let piped = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = piped.spawn().map_err(|error| {
            io::Error::new(
                REFUSED,
                format!("CUPS cannot be run, and may not be installed: {error}"),
            )
        })?;
        let (stdin, stdout, stderr) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let input = input.to_vec();
        let said = within(limit, move || {
            // A program that refuses the job stops reading it, and its exit status says so.
            let _ = stdin.map(|mut stdin| stdin.write_all(&input));
            Ok((read_all(stdout)?, read_all(stderr)?))
        });
        if said.is_err() {
            let _ = child.kill();
        }
        match (child.wait()?, said?) {
            (status, (output, _)) if status.success() => Ok(output),
            // Ended by a signal, it may have queued the job first.
            (status, _) if status.code().is_none() => Err(io::Error::other(status.to_string())),
            (_, (_, complaint)) => Err(io::Error::new(REFUSED, complaint.trim())),
        }
    }

    fn read_all(pipe: Option<impl Read>) -> io::Result<String> {
        let mut bytes = Vec::new();
        pipe.map(|mut pipe| pipe.read_to_end(&mut bytes))
            .transpose()?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    #[cfg(test)]
    mod tests {
        use super::*;
        use crate::{Fault, SendError};

        fn fake_lp(script: &str, limit_ms: u64) -> Result<String, SendError> {
            run(
                Command::new("sh").args(["-c", script]),
                b"job",
                Duration::from_millis(limit_ms),
            )
            .map_err(|error| SendError::talking(error).after_sending())
        }

        #[test]
        fn only_pdf_goes_through_the_driver() {
            assert_eq!(
                arguments("Till 1", b"\x1b@"),
                ["-d", "Till 1", "-t", "Tillwright", "-o", "raw"]
            );
            assert_eq!(
                arguments("Office", b"%PDF-1.7"),
                ["-d", "Office", "-t", "Tillwright"]
            );
        }

        #[test]
        fn the_job_is_the_input() {
            assert_eq!(fake_lp("cat", 30_000).unwrap(), "job");
        }

        #[test]
        fn a_refusal_did_not_print_but_a_hang_may_have() {
            let refused = fake_lp("echo No such queue >&2; exit 1", 30_000).unwrap_err();
            assert_eq!(
                (refused.fault, refused.may_have_printed),
                (Fault::Refused, false)
            );
            assert_eq!(refused.detail, "No such queue");
            let hung = fake_lp("exec sleep 600", 50).unwrap_err();
            assert_eq!((hung.fault, hung.may_have_printed), (Fault::TimedOut, true));
        }
    }
}

#[cfg(windows)]
mod winspool {
    use std::io;
    use std::time::Duration;

    use printers::common::base::job::PrinterJobOptions;

    use super::{REFUSED, is_pdf};
    use crate::transport::within;

    pub(crate) fn queues() -> io::Result<Vec<String>> {
        let names = || {
            Ok(printers::get_printers()
                .into_iter()
                .map(|queue| queue.system_name)
                .collect())
        };
        within(Duration::from_secs(5), names)
    }

    pub(super) fn submit(name: &str, job: &[u8], limit: Duration) -> io::Result<()> {
        // Windows has no PDF filter, and most printers would print the file's source.
        if is_pdf(job) {
            return Err(io::Error::new(
                REFUSED,
                "Windows queues take no PDF; print it from a viewer",
            ));
        }
        let (name, job) = (name.to_owned(), job.to_vec());
        within(limit, move || {
            let queue = printers::get_printer_by_name(&name);
            let queue = queue.ok_or_else(|| io::Error::new(REFUSED, "no queue has that name"))?;
            let options = PrinterJobOptions {
                name: Some("Tillwright"),
                ..PrinterJobOptions::none()
            };
            queue
                .print(&job, options)
                .map(drop)
                .map_err(|error| io::Error::other(error.message))
        })
    }
}
