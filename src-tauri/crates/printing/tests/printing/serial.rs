//! The serial transport, on a pseudo-terminal.

use std::os::fd::AsRawFd;
use std::thread;

use serial2::SerialPort;
use tillwright_printing::{Address, Fault, send};

use crate::transport::{HASTY, PATIENT, job, outcome};

/// The printer's end, the till's end (held open, so that the line stays up) and its address.
fn cable() -> (SerialPort, SerialPort, Address) {
    let (mut printer, till) = SerialPort::pair().expect("a pseudo-terminal");
    printer.set_read_timeout(PATIENT.write).expect("a time-out");
    let path = std::fs::read_link(format!("/proc/self/fd/{}", till.as_raw_fd())).expect("its path");
    let address = format!("serial:{}?baud=115200", path.display())
        .parse()
        .expect("an address");
    (printer, till, address)
}

fn receive(printer: &SerialPort, length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    printer.read_exact(&mut bytes).expect("bytes from the till");
    bytes
}

fn answer(printer: &SerialPort, status: &[u8]) {
    assert_eq!(receive(printer, 6), b"\x10\x04\x02\x10\x04\x04");
    printer.write_all(status).expect("an answer");
}

#[test]
fn every_byte_arrives_unchanged() {
    let (printer, _till, address) = cable();
    let job: Vec<u8> = job().into_iter().chain(0..=255).collect();
    thread::scope(|scope| {
        let sending = scope.spawn(|| send(&address, &job, &PATIENT));
        // XON is not a status.
        answer(&printer, b"\x11\x12\x12");
        assert_eq!(receive(&printer, job.len()), job);
        answer(&printer, b"\x12\x12");
        assert_eq!(sending.join().unwrap(), Ok(()));
    });
}

#[test]
fn half_an_answer_is_enough() {
    let (printer, _till, address) = cable();
    thread::scope(|scope| {
        scope.spawn(|| answer(&printer, b"\x16"));
        assert_eq!(
            outcome(send(&address, &job(), &PATIENT)),
            (Fault::CoverOpen, false)
        );
    });
}

#[test]
fn paper_out_stops_the_job() {
    let (printer, _till, address) = cable();
    thread::scope(|scope| {
        scope.spawn(|| answer(&printer, b"\x32\x72"));
        assert_eq!(
            outcome(send(&address, &job(), &PATIENT)),
            (Fault::PaperOut, false)
        );
    });
}

#[test]
fn a_printer_that_stops_reading_times_out() {
    let (_printer, _till, address) = cable();
    assert_eq!(
        outcome(send(&address, &vec![0x1b; 1 << 20], &HASTY)),
        (Fault::TimedOut, true)
    );
}
