use std::fmt;
use std::net::Ipv6Addr;
use std::path::PathBuf;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Error;

const RAW_PORT: u16 = 9100;
pub(crate) const USUAL_BAUD: u32 = 9600;

/// Where a printer is. In JSON it is the same string that an admin types.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub enum Address {
    /// `tcp://host:9100`, or a bare IP address.
    Tcp { host: String, port: u16 },
    /// `usb:04b8:0202`, or `usb:04b8:0202:SERIAL` to tell two of a kind apart.
    Usb {
        vendor: u16,
        product: u16,
        serial: Option<String>,
    },
    /// `serial:/dev/ttyUSB0` or `serial:COM3?baud=19200&flow=hardware`.
    Serial {
        path: String,
        baud: u32,
        flow: FlowControl,
    },
    /// `spooler:NAME`: a queue of the operating system.
    Spooler(String),
    /// `file:PATH`: a device such as `/dev/usb/lp0`, or a file to append to.
    File(PathBuf),
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum FlowControl {
    #[default]
    None,
    /// RTS/CTS.
    Hardware,
    /// XON/XOFF.
    Software,
}

impl FromStr for Address {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        let (scheme, rest) = text.split_once(':').unwrap_or((text, ""));
        let named = Some(rest).filter(|rest| !rest.is_empty());
        let (address, form) = match scheme.to_ascii_lowercase().as_str() {
            "tcp" => (
                tcp(rest.trim_start_matches("//")),
                "tcp://192.168.1.50:9100",
            ),
            "usb" => (usb(rest), "usb:04b8:0202 (vendor and product, in hex)"),
            "serial" => (
                serial(rest),
                "serial:/dev/ttyUSB0 or serial:COM3?baud=19200&flow=hardware",
            ),
            "spooler" => (named.map(|name| Self::Spooler(name.into())), "spooler:NAME"),
            "file" => (named.and_then(file), "file:/dev/usb/lp0"),
            _ => (
                scheme
                    .parse::<std::net::Ipv4Addr>()
                    .ok()
                    .and_then(|_| tcp(text)),
                "tcp://HOST:9100, usb:VENDOR:PRODUCT, serial:PORT, spooler:NAME or file:PATH",
            ),
        };
        address
            .filter(|_| !text.contains(char::is_control))
            .ok_or_else(|| {
                Error::Address(format!(
                    "“{text:.100}” is not a printer address. Write it as {form}."
                ))
            })
    }
}

fn tcp(text: &str) -> Option<Address> {
    let text = text.trim_end_matches('/');
    let (host, port) = match text.strip_prefix('[') {
        Some(rest) => rest
            .split_once(']')
            .filter(|(host, _)| host.parse::<Ipv6Addr>().is_ok())?,
        None => Some(text.split_at(text.find(':').unwrap_or(text.len()))).filter(|(host, _)| {
            !host.is_empty()
                && host
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || "-._".contains(c))
        })?,
    };
    let port = if port.is_empty() {
        RAW_PORT
    } else {
        port.strip_prefix(':')?.parse().ok()?
    };
    (port > 0).then(|| Address::Tcp {
        host: host.into(),
        port,
    })
}

fn usb(text: &str) -> Option<Address> {
    let mut parts = text.splitn(3, ':');
    let mut id = || u16::from_str_radix(parts.next()?.trim_start_matches("0x"), 16).ok();
    let (vendor, product) = (id()?, id()?);
    let serial = parts
        .next()
        .filter(|serial| !serial.is_empty())
        .map(String::from);
    Some(Address::Usb {
        vendor,
        product,
        serial,
    })
}

fn serial(text: &str) -> Option<Address> {
    let (path, options) = text.split_once('?').unwrap_or((text, ""));
    let (mut baud, mut flow) = (USUAL_BAUD, FlowControl::None);
    for option in options.split('&').filter(|option| !option.is_empty()) {
        match option.split_once('=')? {
            ("baud", rate) => baud = rate.parse().ok().filter(|&rate| rate >= 300)?,
            ("flow", "none") => flow = FlowControl::None,
            ("flow", "hardware") => flow = FlowControl::Hardware,
            ("flow", "software") => flow = FlowControl::Software,
            _ => return None,
        }
    }
    (!path.is_empty()).then(|| Address::Serial {
        path: path.into(),
        baud,
        flow,
    })
}

fn file(path: &str) -> Option<Address> {
    // `file:///tmp/out` is the URL form of `/tmp/out`.
    let path = if path.starts_with("///") {
        &path[path.find(|c| c != '/')? - 1..]
    } else {
        path
    };
    Some(Address::File(path.into()))
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Tcp { host, port } if host.contains(':') => write!(f, "tcp://[{host}]:{port}"),
            Self::Tcp { host, port } => write!(f, "tcp://{host}:{port}"),
            Self::Usb {
                vendor,
                product,
                serial,
            } => {
                write!(f, "usb:{vendor:04x}:{product:04x}")?;
                serial.iter().try_for_each(|serial| write!(f, ":{serial}"))
            }
            Self::Serial { path, baud, flow } => {
                let flow = match flow {
                    FlowControl::None => "",
                    FlowControl::Hardware => "&flow=hardware",
                    FlowControl::Software => "&flow=software",
                };
                write!(f, "serial:{path}?baud={baud}{flow}")
            }
            Self::Spooler(name) => write!(f, "spooler:{name}"),
            Self::File(path) => write!(f, "file:{}", path.display()),
        }
    }
}

impl TryFrom<String> for Address {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Address> for String {
    fn from(address: Address) -> Self {
        address.to_string()
    }
}
