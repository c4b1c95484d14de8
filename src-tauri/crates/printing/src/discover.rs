//! Finding printers for an admin to choose from. Nothing here runs unless it is called, and a kind
//! of connection that this computer lacks gives an empty list.

use std::io;
use std::net::{IpAddr, Ipv4Addr, SocketAddr, UdpSocket};
use std::time::{Duration, Instant};

use simple_dns::rdata::RData;
use simple_dns::{CLASS, Name, Packet, Question, TYPE};

use crate::transport::{self, USUAL_BAUD, time_left};
use crate::{Address, FlowControl};

const MDNS: SocketAddr = SocketAddr::new(IpAddr::V4(Ipv4Addr::new(224, 0, 0, 251)), 5353);
/// Raw printing, usually on port 9100. Office printers offer it too.
const SERVICE: &str = "_pdl-datastream._tcp.local";
const MAX_FOUND: usize = 200;

#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Found {
    /// What the device calls itself, or else its address.
    pub name: String,
    pub address: Address,
}

impl Found {
    pub(crate) fn new(name: &str, address: Address) -> Self {
        let name = name.replace(char::is_control, "").trim().to_owned();
        Self {
            name: if name.is_empty() {
                address.to_string()
            } else {
                name
            },
            address,
        }
    }
}

/// The printers that are plugged in by USB.
pub fn usb() -> Vec<Found> {
    let devices = transport::usb::list().unwrap_or_default().into_iter();
    let found = devices.map(|(name, address)| Found::new(&name, address));
    found.collect()
}

/// The serial ports. None is opened, so what is on each is not known.
pub fn serial() -> Vec<Found> {
    let mut ports = serial2::SerialPort::available_ports().unwrap_or_default();
    ports.sort();
    let found = ports.iter().filter_map(|port| port.to_str()).map(|path| {
        let flow = FlowControl::None;
        Found::new(
            path,
            Address::Serial {
                path: path.into(),
                baud: USUAL_BAUD,
                flow,
            },
        )
    });
    found.collect()
}

/// The operating system's print queues.
pub fn spooler() -> Vec<Found> {
    let names = transport::spooler::queues().unwrap_or_default();
    names
        .iter()
        .map(|name| Found::new(name, Address::Spooler(name.clone())))
        .collect()
}

/// Sends one mDNS question to the local network, and gathers answers for the whole of `wait`.
pub fn network(wait: Duration) -> io::Result<Vec<Found>> {
    browse(&UdpSocket::bind((Ipv4Addr::UNSPECIFIED, 0))?, MDNS, wait)
}

/// Asked from a port other than 5353, responders answer that port directly (RFC 6762, 6.7).
fn browse(socket: &UdpSocket, group: SocketAddr, wait: Duration) -> io::Result<Vec<Found>> {
    let mut query = Packet::new_query(1);
    let service = Name::new_unchecked(SERVICE);
    query.questions.push(Question::new(
        service,
        TYPE::PTR.into(),
        CLASS::IN.into(),
        false,
    ));
    socket.send_to(&query.build_bytes_vec().map_err(io::Error::other)?, group)?;
    let deadline = Instant::now() + wait;
    let (mut found, mut datagram) = (Vec::<Found>::new(), [0; 9000]);
    while let Some(left) = time_left(deadline).filter(|_| found.len() < MAX_FOUND) {
        socket.set_read_timeout(Some(left))?;
        let Ok((length, sender)) = socket.recv_from(&mut datagram) else {
            break;
        };
        for printer in printers_in(&datagram[..length], sender.ip()) {
            if found.iter().all(|known| known.address != printer.address) {
                found.push(printer);
            }
        }
    }
    Ok(found)
}

fn printers_in(datagram: &[u8], sender: IpAddr) -> Vec<Found> {
    let Ok(packet) = Packet::parse(datagram) else {
        return Vec::new();
    };
    let records = || packet.answers.iter().chain(&packet.additional_records);
    let printer = |instance: &Name| {
        let service = records().find_map(|record| match &record.rdata {
            RData::SRV(service) if record.name == *instance => Some(service),
            _ => None,
        });
        let host = records().find_map(|record| match &record.rdata {
            RData::A(host) if record.name == service?.target => Some(Ipv4Addr::from(host.address)),
            _ => None,
        });
        // A bare answer comes from the printer itself, on the usual port.
        let (host, port) = (
            host.map_or(sender, IpAddr::V4),
            service.map_or(9100, |service| service.port),
        );
        let name = String::from_utf8_lossy(instance.as_bytes().next()?).into_owned();
        Some(Found::new(
            &name,
            format!("tcp://{host}:{port}").parse().ok()?,
        ))
    };
    let found = records().filter_map(|record| match &record.rdata {
        RData::PTR(instance) if record.name.to_string().eq_ignore_ascii_case(SERVICE) => {
            printer(&instance.0)
        }
        _ => None,
    });
    found.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A PTR answer, with SRV and A records that point back into it.
    const ANSWER: &[u8] = b"\0\x01\x84\0\0\0\0\x01\0\0\0\x02\
        \x0f_pdl-datastream\x04_tcp\x05local\0\0\x0c\0\x01\0\0\0\x0a\0\x0f\x0cEPSON TM-m30\xc0\x0c\
        \xc0\x32\0\x21\0\x01\0\0\0\x0a\0\x0b\0\0\0\0\x23\x8d\x02tm\xc0\x21\
        \xc0\x53\0\x01\0\x01\0\0\0\x0a\0\x04\xc0\0\x02\x07";

    fn listed(found: &[Found]) -> Vec<String> {
        found
            .iter()
            .map(|found| format!("{} at {}", found.name, found.address))
            .collect()
    }

    #[test]
    fn a_printer_that_answers_twice_is_listed_once() {
        let [responder, asker] = [(); 2].map(|()| UdpSocket::bind("127.0.0.1:0").unwrap());
        for datagram in [ANSWER, b"noise", ANSWER] {
            responder
                .send_to(datagram, asker.local_addr().unwrap())
                .unwrap();
        }
        let found = browse(
            &asker,
            responder.local_addr().unwrap(),
            Duration::from_millis(500),
        )
        .unwrap();
        assert_eq!(listed(&found), ["EPSON TM-m30 at tcp://192.0.2.7:9101"]);
        let mut question = [0; 100];
        let length = responder.recv(&mut question).unwrap();
        assert_eq!(
            &question[12..length],
            b"\x0f_pdl-datastream\x04_tcp\x05local\0\0\x0c\0\x01"
        );
    }

    #[test]
    fn a_bare_answer_means_its_sender() {
        let mut bare = ANSWER[..65].to_vec();
        bare[11] = 0;
        let found = printers_in(&bare, [192, 0, 2, 9].into());
        assert_eq!(listed(&found), ["EPSON TM-m30 at tcp://192.0.2.9:9100"]);
    }

    #[test]
    fn a_damaged_answer_never_gives_more_than_the_one_printer() {
        for at in 0..ANSWER.len() {
            assert_eq!(printers_in(&ANSWER[..at], [192, 0, 2, 9].into()), []);
            for byte in [0, 1, 0x0c, 0xc0, 0xff] {
                let mut damaged = ANSWER.to_vec();
                damaged[at] = byte;
                assert!(printers_in(&damaged, [192, 0, 2, 9].into()).len() <= 1);
            }
        }
    }
}
