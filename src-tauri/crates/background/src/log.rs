//! The log in `logs/`. It says what failed and where, and never with whose data.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use tillwright_store::{create_private_folder, private_file};
use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

const FILE_BYTES: u64 = 1 << 20;
const OLDER_FILES: u32 = 4;

/// Sends this process's log, and the place of any panic, to the till in `folder`.
pub fn start_log(folder: &Path) {
    let lines = tracing_subscriber::fmt::layer().with_writer(Mutex::new(Files(folder.into())));
    // A library may log an address or a header, so only the till's own crates are heard.
    let ours = Targets::new().with_target("till", Level::INFO);
    let log = tracing_subscriber::registry().with(lines).with(ours);
    if log.try_init().is_err() {
        return;
    }
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        // Its message may quote a record.
        let place = panic.location().map(ToString::to_string);
        tracing::error!(place, "a panic");
        report(panic);
    }));
}

struct Files(PathBuf);

impl Files {
    fn append(&self, line: &[u8]) -> io::Result<()> {
        let logs = self.0.join("logs");
        let file = |age| match age {
            0 => logs.join("till.log"),
            _ => logs.join(format!("till.{age}.log")),
        };
        match fs::metadata(file(0)) {
            Ok(found) if found.len() >= FILE_BYTES => {
                for age in (0..OLDER_FILES).rev() {
                    _ = fs::rename(file(age), file(age + 1));
                }
            }
            Err(_) if self.0.is_dir() => create_private_folder(&logs).map_err(io::Error::other)?,
            _ => {}
        }
        let mut log = private_file().create(true).append(true).open(file(0))?;
        log.write_all(line)
    }
}

impl Write for Files {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        // A log that cannot be written must not trouble a sale.
        _ = self.append(line);
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
