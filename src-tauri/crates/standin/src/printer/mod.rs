//! A receipt and label printer on a loopback port, with faults to order.

pub mod cli;
mod decode;
mod machine;
mod pages;

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

pub use self::decode::{Event, decode};
use self::machine::Machine;
pub use self::machine::Printed;

/// Long enough for a busy build machine.
const PATIENCE: Duration = Duration::from_secs(30);
const POLL: Duration = Duration::from_millis(20);

/// Serves one client at a time, as real printers do. Dropping it switches it off.
pub struct VirtualPrinter {
    socket: SocketAddr,
    shared: Arc<Shared>,
    server: Option<JoinHandle<()>>,
}

#[derive(Default)]
struct Shared {
    machine: Mutex<Machine>,
    changed: Condvar,
}

impl VirtualPrinter {
    /// Starts on a free port.
    pub fn start() -> io::Result<Self> {
        Self::on_port(0)
    }

    pub fn on_port(port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        let socket = listener.local_addr()?;
        let shared = Arc::<Shared>::default();
        let serving = Arc::clone(&shared);
        let server = thread::spawn(move || {
            for client in listener
                .incoming()
                .take_while(|_| !serving.lock().switched_off)
            {
                // A client that goes away is its own affair.
                let _ = client.and_then(|client| serving.serve(client));
            }
        });
        Ok(Self {
            socket,
            shared,
            server: Some(server),
        })
    }

    /// As the till takes it: `tcp://127.0.0.1:PORT`.
    pub fn address(&self) -> String {
        format!("tcp://{}", self.socket)
    }

    pub fn port(&self) -> u16 {
        self.socket.port()
    }

    pub fn printed(&self) -> Printed {
        self.shared.lock().printed.clone()
    }

    /// Waits until `is_done`, and gives what has been printed. After 30 seconds it gives that all
    /// the same, for the caller's assertion to show.
    pub fn wait_for(&self, is_done: impl Fn(&Printed) -> bool) -> Printed {
        let pending = |machine: &mut Machine| !is_done(&machine.printed);
        let waited = self
            .shared
            .changed
            .wait_timeout_while(self.shared.lock(), PATIENCE, pending);
        waited
            .unwrap_or_else(PoisonError::into_inner)
            .0
            .printed
            .clone()
    }

    /// Loading paper prints whatever arrived while there was none.
    pub fn set_paper_out(&self, is_out: bool) {
        self.shared.change(|machine| machine.paper_out = is_out);
    }

    pub fn set_paper_low(&self, is_low: bool) {
        self.shared.change(|machine| machine.paper_low = is_low);
    }

    pub fn set_cover_open(&self, is_open: bool) {
        self.shared.change(|machine| machine.cover_open = is_open);
    }

    /// Prints, but never answers a status request.
    pub fn set_silent(&self, is_silent: bool) {
        self.shared.change(|machine| machine.silent = is_silent);
    }

    /// Takes connections, but reads nothing.
    pub fn set_stalled(&self, is_stalled: bool) {
        self.shared.change(|machine| machine.stalled = is_stalled);
    }

    /// The paper ends after this many more lines of text.
    pub fn run_out_of_paper_after(&self, lines: usize) {
        self.shared
            .change(|machine| machine.lines_of_paper = Some(lines));
    }

    /// The connection drops, once, after this many more lines of text.
    pub fn drop_connection_after(&self, lines: usize) {
        self.shared
            .change(|machine| machine.lines_to_drop = Some(lines));
    }
}

impl Drop for VirtualPrinter {
    fn drop(&mut self) {
        self.shared.change(|machine| machine.switched_off = true);
        // One last client wakes the server, so that the port is free when this returns.
        if let (Ok(_waker), Some(server)) = (TcpStream::connect(self.socket), self.server.take()) {
            let _ = server.join();
        }
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Machine> {
        self.machine.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn change<T>(&self, change: impl FnOnce(&mut Machine) -> T) -> T {
        let mut machine = self.lock();
        let result = change(&mut machine);
        machine.work();
        self.changed.notify_all();
        result
    }

    fn serve(&self, mut client: TcpStream) -> io::Result<()> {
        client.set_nodelay(true)?;
        client.set_read_timeout(Some(POLL))?;
        client.set_write_timeout(Some(PATIENCE))?;
        self.lock().begin_connection();
        let mut buffer = [0; 4096];
        while !self.lock().switched_off {
            if self.lock().stalled {
                thread::sleep(POLL);
                continue;
            }
            let length = match client.read(&mut buffer) {
                Err(error)
                    if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) =>
                {
                    continue;
                }
                Ok(0) => break,
                other => other?,
            };
            match self.change(|machine| machine.receive(&buffer[..length])) {
                Some(answer) => client.write_all(&answer)?,
                None => break,
            }
        }
        Ok(())
    }
}
