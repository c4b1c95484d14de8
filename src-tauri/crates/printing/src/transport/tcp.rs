//! Raw TCP. The `escpos` driver has one time-out for everything and cannot half-close.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream, ToSocketAddrs};
use std::time::{Duration, Instant};

use super::error::is_silence;
use super::{Link, Timeouts, time_left, within};

pub(super) fn open(host: &str, port: u16, timeouts: &Timeouts) -> io::Result<Box<dyn Link>> {
    let deadline = Instant::now() + timeouts.connect;
    let name = (host.to_owned(), port);
    let mut addresses = within(timeouts.connect, move || name.to_socket_addrs())?;
    let mut failure = io::Error::from(io::ErrorKind::TimedOut);
    while let (Some(address), Some(left)) = (addresses.next(), time_left(deadline)) {
        // An address that swallows packets must leave time for the others.
        match TcpStream::connect_timeout(&address, left / (addresses.len() as u32 + 1)) {
            Ok(stream) => {
                stream.set_nodelay(true)?;
                stream.set_write_timeout(Some(timeouts.write))?;
                return Ok(Box::new(Tcp {
                    stream,
                    linger: timeouts.status,
                }));
            }
            Err(error) => failure = error,
        }
    }
    Err(failure)
}

struct Tcp {
    stream: TcpStream,
    linger: Duration,
}

impl Link for Tcp {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.stream.write_all(bytes)
    }

    fn can_answer(&self) -> bool {
        true
    }

    fn read(&mut self, buffer: &mut [u8], wait: Duration) -> io::Result<usize> {
        self.stream.set_read_timeout(Some(wait))?;
        match self.stream.read(buffer) {
            Ok(0) => Err(io::ErrorKind::UnexpectedEof.into()),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => Ok(0),
            other => other,
        }
    }

    /// Closing with an answer unread would reset the connection and lose the end of the job.
    /// A reset from the other side means that it did not read everything.
    fn finish(&mut self) -> io::Result<Vec<u8>> {
        self.stream.shutdown(Shutdown::Write)?;
        let deadline = Instant::now() + self.linger;
        let (mut said, mut buffer) = (Vec::new(), [0; 512]);
        while let Some(left) = time_left(deadline).filter(|_| said.len() < 4096) {
            match self.read(&mut buffer, left) {
                Ok(length) => said.extend(&buffer[..length]),
                Err(end) if is_silence(&end) || end.kind() == io::ErrorKind::UnexpectedEof => break,
                Err(error) => return Err(error),
            }
        }
        Ok(said)
    }
}
