//! The `escpos` crate's drivers, given the time-outs that they lack.

use std::fs::OpenOptions;
use std::io;
use std::path::Path;
use std::time::Duration;

use escpos::driver::{Driver, FileDriver};

use super::{Link, Timeouts, within};

/// A write that overruns cannot be recalled, so this is the most that can print late.
const CHUNK_BYTES: usize = 4096;

pub(super) fn open_file(path: &Path, timeouts: &Timeouts) -> io::Result<Box<dyn Link>> {
    let path = path.to_owned();
    open(timeouts, move || {
        let mut options = OpenOptions::new();
        // A file made in place of an unplugged device would swallow every receipt.
        options.append(true).create(!path.starts_with("/dev"));
        FileDriver::open_with_options(&path, &options)
    })
}

pub(super) fn open<D: Driver + Clone + Send + 'static>(
    timeouts: &Timeouts,
    connect: impl FnOnce() -> escpos::errors::Result<D> + Send + 'static,
) -> io::Result<Box<dyn Link>> {
    let driver = within(timeouts.connect, || connect().map_err(to_io))?;
    Ok(Box::new(Device {
        driver,
        limit: timeouts.write,
    }))
}

/// The crate keeps only an error's text, which ends with the system's number for it.
pub(super) fn to_io(error: escpos::errors::PrinterError) -> io::Error {
    let text = error.to_string();
    let number = text
        .rsplit_once("(os error ")
        .and_then(|(_, end)| end.strip_suffix(')')?.parse().ok());
    number.map_or_else(|| io::Error::other(text), io::Error::from_raw_os_error)
}

struct Device<D> {
    driver: D,
    limit: Duration,
}

impl<D: Driver + Clone + Send + 'static> Link for Device<D> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        bytes.chunks(CHUNK_BYTES).try_for_each(|chunk| {
            let (driver, chunk) = (self.driver.clone(), chunk.to_vec());
            within(self.limit, move || driver.write(&chunk).map_err(to_io))
        })
    }
}
