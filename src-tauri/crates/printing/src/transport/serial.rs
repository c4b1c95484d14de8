//! Serial ports, 8N1. The `escpos` driver has no flow control, and needs libudev.

use std::io;
use std::time::Duration;

use serial2::{SerialPort, Settings};

use super::{FlowControl, Link, Timeouts, within};

/// What the system may still hold when the last write returns.
const BUFFER_BYTES: u32 = 4096;
const BITS_PER_BYTE: u32 = 10;

pub(super) fn open(
    path: &str,
    baud: u32,
    flow: FlowControl,
    timeouts: &Timeouts,
) -> io::Result<Box<dyn Link>> {
    let path = path.to_owned();
    let configure = move |mut settings: Settings| {
        settings.set_raw();
        settings.set_baud_rate(baud)?;
        settings.set_flow_control(match flow {
            FlowControl::None => serial2::FlowControl::None,
            FlowControl::Hardware => serial2::FlowControl::RtsCts,
            FlowControl::Software => serial2::FlowControl::XonXoff,
        });
        Ok(settings)
    };
    let mut port = within(timeouts.connect, move || SerialPort::open(path, configure))?;
    // A slow line needs this long to empty its buffer, however willing the printer is.
    let limit =
        timeouts.write + Duration::from_secs(1) * BUFFER_BYTES * BITS_PER_BYTE / baud.max(1);
    port.set_write_timeout(limit)?;
    // An answer left from an earlier job says nothing about now.
    port.discard_input_buffer()?;
    Ok(Box::new(Serial { port, limit }))
}

struct Serial {
    port: SerialPort,
    limit: Duration,
}

impl Link for Serial {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let port = self.port.try_clone()?;
        let sent = self
            .port
            .write_all(bytes)
            .and_then(|()| within(self.limit, move || port.flush()));
        if sent.is_err() {
            // Otherwise the rest would print whenever the printer woke, and closing would wait.
            let _ = self.port.discard_output_buffer();
        }
        sent
    }

    fn can_answer(&self) -> bool {
        true
    }

    fn read(&mut self, buffer: &mut [u8], wait: Duration) -> io::Result<usize> {
        self.port.set_read_timeout(wait)?;
        match self.port.read(buffer)? {
            0 => Err(io::ErrorKind::UnexpectedEof.into()),
            length => Ok(length),
        }
    }
}
