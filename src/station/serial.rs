//! Serial ports, which are mostly adapters on USB.

use std::io::ErrorKind;

use serialport::{SerialPort, SerialPortType};

use super::net;
use crate::error::{Error, Result};

/// `setting` is the one that names the port, for messages.
pub fn open(port: &str, baud: u32, setting: &str) -> Result<Box<dyn SerialPort>> {
    let opened = serialport::new(port, baud).timeout(net::TIMEOUT).open();
    opened.map_err(|cause| unopened(port, &cause, setting))
}

/// Raises RTS and DTR, from which some devices take their power or their signal. An adapter that
/// has no such lines may work all the same.
pub fn raise_lines(port: &mut dyn SerialPort) {
    let _ = (port.write_request_to_send(true), port.write_data_terminal_ready(true));
}

fn unopened(port: &str, cause: &serialport::Error, setting: &str) -> Error {
    let advice = match cause.kind() {
        serialport::ErrorKind::Io(ErrorKind::PermissionDenied) => {
            "add this user to the `dialout` group, or install webtag's udev rules".to_owned()
        }
        serialport::ErrorKind::NoDevice if cfg!(unix) => {
            "another program, such as Cumulus or `webtag run`, may be using it".to_owned()
        }
        _ => {
            let ports = serialport::available_ports().unwrap_or_default();
            let names: Vec<_> = ports.iter().take(8).map(|port| port.port_name.as_str()).collect();
            let names = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            format!("check the cable and {setting} (ports here: {names})")
        }
    };
    Error::new(format_args!("cannot open {port}: {cause}; {advice}"))
}

/// The ports that have the chip of Davis's USB logger, a CP210x.
pub fn davis_loggers() -> Vec<String> {
    let ports = serialport::available_ports().unwrap_or_default().into_iter();
    let loggers = ports.filter(|port| {
        matches!(&port.port_type, SerialPortType::UsbPort(usb) if usb.vid == 0x10C4 && matches!(usb.pid, 0xEA60 | 0xEA61))
    });
    loggers.map(|port| port.port_name).collect()
}
