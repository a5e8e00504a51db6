//! Consoles that are USB HID devices. Only opening one needs the `usb` feature.

pub(super) mod fine_offset;
pub(super) mod memory;
#[cfg(test)]
mod tests;

use crate::error::{Error, Result};

/// A console, which speaks in reports of eight bytes.
pub trait Hid {
    fn write(&mut self, report: [u8; 8]) -> Result<()>;
    /// `None` if nothing comes within a second.
    fn read(&mut self) -> Result<Option<[u8; 8]>>;
}

#[cfg(not(feature = "usb"))]
pub fn open(_vendor: u16, _product: u16) -> Result<Box<dyn Hid>> {
    Err(Error::new("this webtag was built without its `usb` feature, which this station needs"))
}

/// The `Type` and name of each console that is plugged in.
pub fn plugged_in() -> Result<Vec<(i32, &'static str)>> {
    #[cfg(feature = "usb")]
    {
        let api =
            crate::error::Context::context(hidapi::HidApi::new(), "cannot list the USB devices")?;
        let known = |device: &hidapi::DeviceInfo| match (device.vendor_id(), device.product_id()) {
            (0x1941, 0x8021) => Some((5, "Fine Offset console (Type 7 if it has a light sensor)")),
            super::oregon::USB => Some((8, "Oregon Scientific console (Type 9 if it is a WMR200)")),
            _ => None,
        };
        Ok(api.device_list().filter_map(known).collect())
    }
    #[cfg(not(feature = "usb"))]
    Ok(Vec::new())
}

#[cfg(feature = "usb")]
pub fn open(vendor: u16, product: u16) -> Result<Box<dyn Hid>> {
    use crate::error::Context;
    let api = hidapi::HidApi::new().context("cannot list the USB devices")?;
    let name = format!("USB device {vendor:04x}:{product:04x}");
    let mut devices = api.device_list();
    let found = devices.find(|it| (it.vendor_id(), it.product_id()) == (vendor, product));
    let absent =
        || Error::new(format_args!("there is no {name}; check the cable and [Station] Type"));
    let device = found.ok_or_else(absent)?.open_device(&api).map_err(|cause| {
        Error::new(format_args!(
            "cannot open {name}: {cause}; install webtag's udev rules and plug it in again, and \
             stop any other program that uses it"
        ))
    })?;
    Ok(Box::new(device))
}

#[cfg(feature = "usb")]
impl Hid for hidapi::HidDevice {
    fn write(&mut self, report: [u8; 8]) -> Result<()> {
        // These consoles do not number their reports, which a leading 0 says.
        Self::write(self, &[&[0], &report[..]].concat()).map(drop).map_err(unplugged)
    }

    fn read(&mut self) -> Result<Option<[u8; 8]>> {
        let mut report = [0; 8];
        let count = self.read_timeout(&mut report, 1000).map_err(unplugged)?;
        Ok((count > 0).then_some(report))
    }
}

#[cfg(feature = "usb")]
fn unplugged(cause: hidapi::HidError) -> Error {
    Error::new(format_args!("the USB connection to the console was lost: {cause}"))
}

/// Tenths of a degree, with the sign in the top bit.
pub fn temperature(low: u8, high: u8) -> f64 {
    let size = f64::from(u16::from_le_bytes([low, high & 0x7F])) / 10.0;
    if high & 0x80 == 0 { size } else { -size }
}

/// One of sixteen points from north, which is 360 because 0 means calm.
pub fn bearing(point: u8) -> f64 {
    if point == 0 { 360.0 } else { f64::from(point) * 22.5 }
}
