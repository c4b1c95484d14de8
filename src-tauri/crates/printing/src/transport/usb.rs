//! USB printers.

#[cfg(unix)]
pub(crate) use self::bulk::list;
#[cfg(unix)]
pub(super) use self::bulk::open;
#[cfg(windows)]
pub(crate) use self::usbprint::list;
#[cfg(windows)]
pub(super) use self::usbprint::open;

/// Through `nusb`. The `escpos` driver on top of it refuses write-only printers, cannot tell two
/// of a kind apart, and waits five seconds for every answer that does not come.
#[cfg(unix)]
mod bulk {
    use std::io;
    use std::time::Duration;

    use nusb::descriptors::{InterfaceDescriptor, TransferType};
    use nusb::transfer::{Buffer, Bulk, Direction, In, Out, TransferError};
    use nusb::{DeviceInfo, Endpoint, MaybeFuture};

    use crate::transport::{Address, Link, Timeouts, within};

    const PRINTER_CLASS: u8 = 7;
    const EPSON: u16 = 0x04b8;
    const VENDOR_CLASS: u8 = 0xff;
    const CHUNK_BYTES: usize = 4096;

    pub(crate) fn list() -> io::Result<Vec<(String, Address)>> {
        // Epson's receipt printers can be set to a class of their own.
        let is_printer = |device: &DeviceInfo| {
            let mut classes = device.interfaces().map(|interface| interface.class());
            classes.any(|class| {
                class == PRINTER_CLASS || (class == VENDOR_CLASS && device.vendor_id() == EPSON)
            })
        };
        let found = nusb::list_devices()
            .wait()?
            .filter(is_printer)
            .map(|device| {
                let words = [device.manufacturer_string(), device.product_string()];
                let name = words.into_iter().flatten().collect::<Vec<_>>().join(" ");
                let (vendor, product) = (device.vendor_id(), device.product_id());
                (
                    name,
                    Address::Usb {
                        vendor,
                        product,
                        serial: serial_of(&device),
                    },
                )
            });
        Ok(found.collect())
    }

    fn serial_of(device: &DeviceInfo) -> Option<String> {
        let serial = device
            .serial_number()?
            .replace(|c: char| !c.is_ascii_graphic(), "");
        Some(serial).filter(|serial| !serial.is_empty())
    }

    pub(in crate::transport) fn open(
        vendor: u16,
        product: u16,
        serial: Option<String>,
        timeouts: &Timeouts,
    ) -> io::Result<Box<dyn Link>> {
        let limit = timeouts.write;
        let is_wanted = move |device: &DeviceInfo| {
            (device.vendor_id(), device.product_id()) == (vendor, product)
                && (serial.is_none() || serial == serial_of(device))
        };
        let mut usb = within(timeouts.connect, move || {
            let device = nusb::list_devices().wait()?.find(is_wanted);
            claim(&device.ok_or(io::ErrorKind::NotFound)?, limit)
        })?;
        // An answer left from an earlier job says nothing about now.
        let _ = usb.read(&mut [0; 512], Duration::from_millis(10));
        Ok(Box::new(usb))
    }

    fn bulk_endpoint(setting: &InterfaceDescriptor, direction: Direction) -> Option<u8> {
        let mut bulk = setting
            .endpoints()
            .filter(|end| end.transfer_type() == TransferType::Bulk);
        bulk.find(|end| end.direction() == direction)
            .map(|end| end.address())
    }

    fn claim(device: &DeviceInfo, limit: Duration) -> io::Result<Usb> {
        let device = device.open().wait()?;
        let configuration = device.active_configuration().map_err(io::Error::other)?;
        // A mistyped address must not take a disk or a scanner from its driver.
        let (setting, out) = (configuration.interface_alt_settings())
            .filter(|setting| matches!(setting.class(), PRINTER_CLASS | VENDOR_CLASS))
            .filter_map(|setting| bulk_endpoint(&setting, Direction::Out).map(|out| (setting, out)))
            .min_by_key(|(setting, _)| (setting.class(), setting.alternate_setting()))
            .ok_or_else(|| io::Error::other("the device is not a printer"))?;
        let interface = device
            .detach_and_claim_interface(setting.interface_number())
            .wait()?;
        if setting.alternate_setting() != 0 {
            interface
                .set_alt_setting(setting.alternate_setting())
                .wait()?;
        }
        let input =
            bulk_endpoint(&setting, Direction::In).and_then(|end| interface.endpoint(end).ok());
        Ok(Usb {
            output: interface.endpoint(out)?,
            input,
            limit,
        })
    }

    struct Usb {
        output: Endpoint<Bulk, Out>,
        input: Option<Endpoint<Bulk, In>>,
        limit: Duration,
    }

    fn to_io(error: TransferError) -> io::Error {
        match error {
            TransferError::Cancelled => io::ErrorKind::TimedOut.into(),
            error => io::Error::other(error),
        }
    }

    impl Link for Usb {
        fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
            bytes.chunks(CHUNK_BYTES).try_for_each(|chunk| {
                self.output
                    .transfer_blocking(chunk.to_vec().into(), self.limit)
                    .status
                    .map_err(to_io)
            })
        }

        fn can_answer(&self) -> bool {
            self.input.is_some()
        }

        fn read(&mut self, buffer: &mut [u8], wait: Duration) -> io::Result<usize> {
            let input = self.input.as_mut().ok_or(io::ErrorKind::TimedOut)?;
            let packet = input.transfer_blocking(Buffer::new(input.max_packet_size()), wait);
            let packet = packet.into_result().map_err(to_io)?;
            if packet.is_empty() {
                // Some printers answer every poll at once, with nothing.
                std::thread::sleep(Duration::from_millis(5));
            }
            io::Read::read(&mut &packet[..], buffer)
        }
    }
}

/// Through Windows' own `usbprint.sys`, which needs no change of driver. It gives no status.
#[cfg(windows)]
mod usbprint {
    use std::io;

    use escpos::driver::WindowsUsbPrintDriver;

    use crate::transport::{Address, Link, Timeouts, device};

    pub(crate) fn list() -> io::Result<Vec<(String, Address)>> {
        let devices = WindowsUsbPrintDriver::list().map_err(device::to_io)?;
        let found = devices.into_iter().filter_map(|device| {
            let (vendor, product) = (device.vendor_id?, device.product_id?);
            Some((
                String::new(),
                Address::Usb {
                    vendor,
                    product,
                    serial: None,
                },
            ))
        });
        Ok(found.collect())
    }

    pub(in crate::transport) fn open(
        vendor: u16,
        product: u16,
        serial: Option<String>,
        timeouts: &Timeouts,
    ) -> io::Result<Box<dyn Link>> {
        // The serial number is part of the device's path.
        let serial = serial.unwrap_or_default().to_lowercase();
        let mut devices = WindowsUsbPrintDriver::list()
            .map_err(device::to_io)?
            .into_iter();
        let wanted = devices.find(|device| {
            (device.vendor_id, device.product_id) == (Some(vendor), Some(product))
                && device.device_path.to_lowercase().contains(&serial)
        });
        let path = wanted.ok_or(io::ErrorKind::NotFound)?.device_path;
        device::open(timeouts, move || WindowsUsbPrintDriver::open(&path))
    }
}
