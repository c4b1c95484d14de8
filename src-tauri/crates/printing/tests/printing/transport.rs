//! Each way in which a job can fail, against the virtual printer.

use std::io::Read;
use std::net::TcpListener;
use std::time::Duration;

use tillwright_printing::{
    Address, Fault, Profile, SendError, Timeouts, label_status, open_drawer, send, status,
};
use tillwright_standin::printer::{Event, VirtualPrinter};

use crate::document;

const LONG: Duration = Duration::from_secs(30);
const SHORT: Duration = Duration::from_millis(100);
/// For a printer that answers, however busy this machine is.
pub const PATIENT: Timeouts = Timeouts {
    connect: LONG,
    write: LONG,
    status: LONG,
};
pub const HASTY: Timeouts = Timeouts {
    connect: LONG,
    write: SHORT,
    status: SHORT,
};

pub fn job() -> Vec<u8> {
    document("one\ntwo\nthree", 32).to_escpos()
}

fn printer() -> (VirtualPrinter, Address) {
    let printer = VirtualPrinter::start().expect("a loopback port");
    let address = printer.address().parse().expect("an address");
    (printer, address)
}

/// The fault, and whether the job may have printed.
pub fn outcome(result: Result<(), SendError>) -> (Fault, bool) {
    let error = result.expect_err("a failure");
    (error.fault, error.may_have_printed)
}

#[test]
fn a_job_prints_once_even_when_paper_is_low() {
    let (printer, address) = printer();
    printer.set_paper_low(true);
    send(&address, &job(), &PATIENT).unwrap();
    let printed = printer.printed();
    assert_eq!(
        (printed.text().trim_end(), printed.cuts()),
        ("one\ntwo\nthree", 1)
    );
    let status = status(&address).unwrap();
    assert!(status.answered && status.paper_low && status.fault().is_none());
}

#[test]
fn a_stopped_printer_gets_nothing_to_print_later() {
    let (printer, address) = printer();
    printer.set_paper_out(true);
    let error = send(&address, &job(), &PATIENT).unwrap_err();
    assert_eq!(
        error.to_string(),
        "The printer is out of paper. Load a new roll."
    );
    printer.set_cover_open(true);
    assert_eq!(
        outcome(send(&address, &job(), &PATIENT)),
        (Fault::CoverOpen, false)
    );
    printer.set_paper_out(false);
    printer.set_cover_open(false);
    assert_eq!(printer.printed().events, []);
}

#[test]
fn paper_that_ends_mid_job_may_have_printed() {
    let (printer, address) = printer();
    printer.run_out_of_paper_after(2);
    assert_eq!(
        outcome(send(&address, &job(), &PATIENT)),
        (Fault::PaperOut, true)
    );
    assert_eq!(printer.printed().text(), "one\ntwo\n");
}

#[test]
fn a_line_that_drops_mid_job_may_have_printed() {
    let (printer, address) = printer();
    printer.drop_connection_after(1);
    assert_eq!(
        outcome(send(&address, &job(), &PATIENT)),
        (Fault::ConnectionLost, true)
    );
    assert_eq!(printer.printed().text(), "one\n");
    send(&address, &job(), &PATIENT).unwrap();
}

#[test]
fn a_printer_that_is_off_did_not_print() {
    let (printer, address) = printer();
    drop(printer);
    assert_eq!(
        outcome(send(&address, &job(), &PATIENT)),
        (Fault::Unreachable, false)
    );
}

#[test]
fn a_printer_that_stops_reading_times_out() {
    let (printer, address) = printer();
    printer.set_stalled(true);
    assert_eq!(
        outcome(send(&address, &vec![0x1b; 32 << 20], &HASTY)),
        (Fault::TimedOut, true)
    );
}

#[test]
fn a_printer_that_never_answers_still_prints() {
    let (printer, address) = printer();
    printer.set_silent(true);
    send(&address, &job(), &HASTY).unwrap();
    assert_eq!(
        printer
            .wait_for(|printed| printed.cuts() == 1)
            .text()
            .trim_end(),
        "one\ntwo\nthree"
    );
}

#[test]
fn a_listener_that_only_reads_gets_the_job_and_a_pdf_untouched() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string().parse().unwrap();
    for (job, asked) in [
        (job(), &b"\x10\x04\x02\x10\x04\x04"[..]),
        (b"%PDF-1.7".to_vec(), b""),
    ] {
        send(&address, &job, &HASTY).unwrap();
        let mut received = Vec::new();
        listener
            .accept()
            .unwrap()
            .0
            .read_to_end(&mut received)
            .unwrap();
        assert_eq!(received, [asked, &job].concat());
    }
}

#[test]
fn the_drawer_opens_at_once_without_paper_and_not_again_later() {
    let (printer, address) = printer();
    open_drawer(&address, &Profile::mm80(), &PATIENT).unwrap();
    printer.set_paper_out(true);
    open_drawer(&address, &Profile::mm80(), &PATIENT).unwrap();
    assert_eq!(printer.printed().drawer_kicks(), 2);
    printer.set_paper_out(false);
    assert_eq!(printer.printed().drawer_kicks(), 2);
}

#[test]
fn a_label_printer_is_asked_in_its_own_language() {
    let (printer, address) = printer();
    send(&address, b"^XA^FDTea^FS^XZ\n", &PATIENT).unwrap();
    printer.set_paper_out(true);
    assert_eq!(
        outcome(send(&address, b"^XA^XZ", &PATIENT)),
        (Fault::PaperOut, false)
    );
    printer.set_cover_open(true);
    assert_eq!(
        label_status(&address).unwrap().fault(),
        Some(Fault::CoverOpen)
    );
    assert_eq!(
        printer.printed().events,
        [Event::Label("^XA^FDTea^FS^XZ".into())]
    );
}

#[test]
fn a_file_takes_one_job_after_another() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lp0");
    (0..2).for_each(|_| send(&Address::File(path.clone()), &job(), &PATIENT).unwrap());
    assert_eq!(std::fs::read(&path).unwrap(), job().repeat(2));
    assert!(!status(&Address::File(path)).unwrap().answered);
    let missing = Address::File(folder.path().join("usb/lp0"));
    assert_eq!(
        outcome(send(&missing, &job(), &PATIENT)),
        (Fault::Unreachable, false)
    );
}

#[cfg(unix)]
#[test]
fn a_device_that_never_opens_times_out() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe");
    assert!(
        std::process::Command::new("mkfifo")
            .arg(&pipe)
            .status()
            .unwrap()
            .success()
    );
    let timeouts = Timeouts {
        connect: SHORT,
        ..HASTY
    };
    assert_eq!(
        outcome(send(&Address::File(pipe), &job(), &timeouts)),
        (Fault::Unreachable, false)
    );
}

#[test]
fn addresses_are_read_and_written() {
    for (typed, stored) in [
        (" TCP://till-1.local/ ", "tcp://till-1.local:9100"),
        ("192.0.2.5:9101", "tcp://192.0.2.5:9101"),
        ("tcp://[::1]", "tcp://[::1]:9100"),
        ("usb:0x4B8:202:A:1", "usb:04b8:0202:A:1"),
        ("serial:COM3", "serial:COM3?baud=9600"),
        (
            "serial:/dev/ttyS0?flow=software&baud=300",
            "serial:/dev/ttyS0?baud=300&flow=software",
        ),
        ("spooler:Front desk", "spooler:Front desk"),
        ("file:///dev/usb/lp0", "file:/dev/usb/lp0"),
    ] {
        let address: Address = typed.parse().unwrap();
        assert_eq!(serde_json::to_value(&address).unwrap(), stored);
        assert_eq!(
            serde_json::from_value::<Address>(stored.into()).unwrap(),
            address
        );
    }
    for typed in [
        "",
        "printer",
        "http://a",
        "tcp://",
        "tcp://a:0",
        "tcp://a:99999",
        "tcp://a b",
        "usb:1",
        "serial:a?baud=0",
        "spooler:",
        "file:",
    ] {
        assert!(
            typed
                .parse::<Address>()
                .unwrap_err()
                .to_string()
                .contains("Write it as"),
            "{typed}"
        );
    }
}
