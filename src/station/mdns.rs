//! Asking the network which devices offer a service, by a one-shot query of multicast DNS.
//!
//! Such a query (RFC 6762, 5.1) needs no responder of our own, joins no group, and can be sent to
//! any address. The devices answer the asker directly.

use std::io;
use std::net::{IpAddr, Ipv4Addr};
use std::time::Duration;

use super::net::{self, Address};

pub const EVERYONE: &str = "224.0.0.251:5353";
pub const PORT: u16 = 5353;

// The kinds of record.
const ADDRESS: u16 = 1;
const POINTER: u16 = 12;
const SERVER: u16 = 33;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Instance {
    /// Such as `weatherlinklive-700002`.
    pub name: String,
    pub address: Address,
}

/// The devices that offer a service such as `_airlink._tcp.local`.
pub fn browse(
    service: &str,
    interface: Ipv4Addr,
    everyone: &Address,
    time: Duration,
) -> io::Result<Vec<Instance>> {
    let mut query = vec![0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0];
    for label in service.split('.') {
        query.extend([label.len() as u8].iter().chain(label.as_bytes()));
    }
    query.extend([0, 0, POINTER as u8, 0, 1]);
    let socket = net::asking(interface)?;
    let ask = || socket.send_to(&query, (everyone.host.as_str(), everyone.port)).map(drop);
    net::gather(&socket, time, ask, |answer, sender| decode(answer, service, sender))
}

/// The instance in an answer. If that does not say where the device is, it is its sender.
pub fn decode(answer: &[u8], service: &str, sender: IpAddr) -> Option<Instance> {
    let word = |at: usize| Some(u16::from_be_bytes(*answer.get(at..)?.first_chunk()?));
    let mut at = 12;
    for _ in 0..word(4)? {
        at = name(answer, at)?.1 + 4;
    }
    // The owner's name, the kind, and where the data starts.
    let mut records = Vec::new();
    for _ in 0..word(6)?.saturating_add(word(8)?).saturating_add(word(10)?).min(64) {
        let (owner, end) = name(answer, at)?;
        records.push((owner, word(end)?, end + 10));
        at = end + 10 + usize::from(word(end + 8)?);
    }
    let data = |owner: &str, kind| {
        records.iter().find(|it| it.0.eq_ignore_ascii_case(owner) && it.1 == kind).map(|it| it.2)
    };
    let (instance, _) = name(answer, data(service, POINTER)?)?;
    let server = data(&instance, SERVER);
    let stated = server.and_then(|at| {
        let octets: [u8; 4] =
            *answer.get(data(&name(answer, at + 6)?.0, ADDRESS)?..)?.first_chunk()?;
        Some(IpAddr::from(octets))
    });
    let port = server.and_then(|at| word(at + 4)).unwrap_or(80);
    let address = Address { host: stated.unwrap_or(sender).to_string(), port };
    Some(Instance { name: net::plain(instance.split('.').next()?), address })
}

/// The name that starts at a place, and where it ends.
fn name(message: &[u8], mut at: usize) -> Option<(String, usize)> {
    let (mut labels, mut end) = (Vec::new(), None);
    // A name may go on at an earlier one, and a damaged one may go round for ever.
    for _ in 0..32 {
        match usize::from(*message.get(at)?) {
            0 => return Some((labels.join("."), end.unwrap_or(at + 1))),
            high @ 0xC0.. => {
                end = end.or(Some(at + 2));
                at = (high & 0x3F) << 8 | usize::from(*message.get(at + 1)?);
            }
            length => {
                labels.push(String::from_utf8_lossy(message.get(at + 1..=at + length)?));
                at += 1 + length;
            }
        }
    }
    None
}

#[test]
fn a_name_that_points_at_itself_is_no_answer() {
    let answer = [0, 1, 0x84, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0xC0, 12];
    assert_eq!(decode(&answer, "_airlink._tcp.local", Ipv4Addr::LOCALHOST.into()), None);
}
