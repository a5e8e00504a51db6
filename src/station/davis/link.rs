//! The wire to a console: a serial port, or the WeatherLinkIP's socket.

use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use serialport::SerialPort;

use super::options::Cable;
use crate::error::{Context, Error, Result};
use crate::station::{net, serial};

pub struct Link {
    wire: Wire,
    /// The port or address, for messages.
    pub name: String,
}

enum Wire {
    Serial(Box<dyn SerialPort>),
    Network(TcpStream),
}

impl Link {
    pub fn open(cable: &Cable) -> Result<Self> {
        match cable {
            Cable::Serial { port, baud } => {
                let wire = Wire::Serial(serial::open(port, *baud, "[Station] ComportName")?);
                Ok(Self { wire, name: port.clone() })
            }
            Cable::Network(Some(address)) => {
                let stream = address.connect().map_err(|cause| {
                    Error::new(format_args!(
                        "cannot reach {address}: {cause}; check [Station] VP2IPAddr and \
                         VP2TCPPort, and that no other program is connected to the logger"
                    ))
                })?;
                Ok(Self { wire: Wire::Network(stream), name: address.to_string() })
            }
            Cable::Network(None) => {
                Err(Error::new("set [Station] VP2IPAddr to the WeatherLinkIP's address"))
            }
        }
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let written = match &mut self.wire {
            Wire::Serial(port) => port.write_all(bytes),
            Wire::Network(stream) => stream.write_all(bytes),
        };
        written.context(self.lost())
    }

    /// Reads what has come, or nothing if `patience` passes first.
    pub fn read(&mut self, buffer: &mut [u8], patience: Duration) -> Result<usize> {
        let read = match &mut self.wire {
            Wire::Serial(port) => {
                port.set_timeout(patience).map_err(io::Error::from).and_then(|()| port.read(buffer))
            }
            Wire::Network(stream) => {
                stream.set_read_timeout(Some(patience)).and_then(|()| stream.read(buffer))
            }
        };
        match read {
            Ok(0) => Err(Error::new(self.lost())),
            Ok(count) => Ok(count),
            Err(cause) if net::is_timeout(&cause) => Ok(0),
            Err(cause) => Err(cause).context(self.lost()),
        }
    }

    fn lost(&self) -> String {
        format!("the connection to {} was lost", self.name)
    }
}
