//! The frames of a gateway's TCP protocol: `FF FF`, a command, a length, data and a sum.

use std::net::Ipv4Addr;

use crate::station::net::{self, Address};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Command {
    Discover = 0x12,
    LiveData = 0x27,
    ReadServer = 0x2A,
    WriteServer = 0x2B,
    Sensors = 0x3C,
    Firmware = 0x50,
    ReadPaths = 0x51,
    WritePaths = 0x52,
    Rain = 0x57,
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
}

impl Command {
    pub fn request(self) -> Vec<u8> {
        self.with(&[])
    }

    /// The request with some data, of which there must be less than 250 bytes.
    pub fn with(self, data: &[u8]) -> Vec<u8> {
        let body = match self {
            Self::Discover => vec![self as u8, 0, 4],
            _ => [&[self as u8, 3 + data.len() as u8], data].concat(),
        };
        [&[0xFF, 0xFF], &body[..], &[sum(&body)]].concat()
    }

    /// Bytes before the data of an answer. The newer commands have two for the length.
    pub fn head(self) -> usize {
        if matches!(self, Self::Discover | Self::LiveData | Self::Sensors | Self::Rain) {
            5
        } else {
            4
        }
    }

    /// Bytes in the whole answer that begins like this, if it is one to this command.
    pub fn length(self, answer: &[u8]) -> Option<usize> {
        let stated = answer.get(..self.head())?.strip_prefix(&[0xFF, 0xFF, self as u8])?;
        let length = 2 + stated.iter().fold(0, |all, byte| all << 8 | usize::from(*byte));
        (length > self.head()).then_some(length)
    }

    /// The data of a whole and undamaged answer.
    pub fn data(self, answer: &[u8]) -> Option<&[u8]> {
        let (stated, rest) = answer.get(..self.length(answer)?)?.split_last()?;
        (sum(&rest[2..]) == *stated).then(|| &rest[self.head()..])
    }
}

/// A gateway that answered a search.
#[derive(Debug, PartialEq)]
pub struct Found {
    /// Upper-case hexadecimal digits.
    pub mac: String,
    pub address: Address,
    /// Such as `GW1100A-WIFID4D3 V2.3.4`.
    pub name: String,
}

/// Some firmware states a wrong length in this answer, so only its start is checked.
pub fn found(answer: &[u8]) -> Option<Found> {
    let data = answer.strip_prefix(&[0xFF, 0xFF, Command::Discover as u8])?.get(2..)?;
    let [mac @ .., a, b, c, d, high, low] = *data.first_chunk::<12>()?;
    let name = data.get(13..data.len() - 1).unwrap_or_default();
    Some(Found {
        name: net::plain(&String::from_utf8_lossy(name)),
        mac: mac.iter().map(|byte| format!("{byte:02X}")).collect(),
        address: Address {
            host: Ipv4Addr::new(a, b, c, d).to_string(),
            port: u16::from_be_bytes([high, low]),
        },
    })
}

#[test]
fn an_answer_must_be_whole_and_add_up() {
    assert_eq!(Command::LiveData.request(), [0xFF, 0xFF, 0x27, 3, 0x2A]);
    let mut answer = vec![0xFF, 0xFF, 0x27, 0, 6, 0x07, 50, 0x27 + 6 + 7 + 50];
    assert_eq!(Command::LiveData.data(&answer), Some(&[0x07, 50][..]));
    assert_eq!(Command::LiveData.data(&answer[..7]), None);
    assert_eq!(Command::Rain.data(&answer), None);
    answer[6] += 1;
    assert_eq!(Command::LiveData.data(&answer), None);
}
