//! Every decoder as a function of bytes alone, for the property tests and for fuzz/.

use std::hint::black_box;
use std::sync::LazyLock;

use super::davis::{self, Bucket, setup::Hardware};
use super::ecowitt::form::{self, Protocol};
use super::ecowitt::frame::{self, Command};
use super::ecowitt::{Choices, Packet, Roles, card, cloud_data, items, livedata};
use super::oregon::{wmr100, wmr200, wmr928};
use super::usb::fine_offset;
use super::weatherlink::transmitters::Transmitters;
use super::{history, json, mdns, tempest, weatherlink};
use crate::config::Settings;
use crate::time::{Timestamp, Zone};

pub type Decoder = fn(&[u8]);

/// Each decoder, by name. None may panic or fail to return, whatever it is given.
pub const ALL: &[(&str, Decoder)] = &[
    ("vantage-loop", vantage_loop),
    ("vantage-archive", vantage_archive),
    ("weatherlink-live", |bytes| {
        let roles = Transmitters::read(&SETTINGS.reader());
        drop(black_box(weatherlink::conditions::decode(bytes, &roles, &SETTINGS)))
    }),
    ("airlink", |bytes| drop(black_box(weatherlink::airlink::decode(bytes, 1)))),
    ("upload", upload),
    ("gateway", gateway),
    ("ecowitt-local", ecowitt_local),
    ("ecowitt-card", ecowitt_card),
    ("clouds", clouds),
    ("mdns", |bytes| drop(black_box(mdns::decode(bytes, "a", [127, 0, 0, 1].into())))),
    ("wmr100", wmr100),
    ("wmr200", wmr200),
    ("wmr928", wmr928),
    ("fine-offset", fine_offset),
    ("tempest", |bytes| drop(black_box(tempest::decode(bytes)))),
    ("json", |bytes| drop(black_box(json::Station::default().take(bytes, Timestamp::default())))),
];

const HARDWARE: Hardware = Hardware { bucket: Bucket::HundredthInch, is_vue: false };

static SETTINGS: LazyLock<Settings> = LazyLock::new(|| {
    Settings::from_text("[WLL]\nExtraTempTxId1=1\nExtraLeafTxId1=1\n[GW1000]\nPrimaryTHSensor=2")
});

/// Chance never makes a right checksum, so the bytes are also given one.
fn vantage_loop(bytes: &[u8]) {
    let mut framer = davis::packet::Framer::default();
    framer.push(bytes);
    for body in bytes.chunks(davis::packet::LENGTH - 7) {
        framer.push(&davis::crc::sealed(&[b"LOO\0", &[body[0] & 1][..], body].concat()));
    }
    while black_box(framer.take(HARDWARE)).is_some() {}
}

fn vantage_archive(bytes: &[u8]) {
    for record in bytes.as_chunks().0 {
        black_box(davis::archive::decode(record, HARDWARE, 300));
    }
}

fn upload(bytes: &[u8]) {
    for protocol in [Protocol::Ecowitt, Protocol::Ambient, Protocol::Wunderground] {
        if let Ok(packet) = form::decode(bytes, protocol) {
            let options = Choices::read(&SETTINGS.reader());
            black_box(Roles::default().assign(packet, Some(&options), Timestamp::default()));
        }
    }
}

fn gateway(bytes: &[u8]) {
    for command in [Command::LiveData, Command::Rain, Command::Firmware] {
        black_box(items::decode(
            command.data(bytes).unwrap_or(bytes),
            command,
            &mut Packet::default(),
        ));
    }
    black_box((items::sensors(bytes), frame::found(bytes)));
}

fn wmr100(bytes: &[u8]) {
    let mut framer = wmr100::Framer::default();
    let summed = |length| {
        let body = bytes.get(..length).unwrap_or_default();
        let sum: u16 = body.iter().copied().map(u16::from).sum();
        [&[0xFF, 0xFF], body, &sum.to_le_bytes()].concat()
    };
    for byte in (0..16).flat_map(summed).chain(bytes.iter().copied()) {
        framer.push([1, byte, 0, 0, 0, 0, 0, 0]);
        while black_box(framer.take(1)).is_some() {}
    }
    bytes.as_chunks().0.iter().for_each(|report| framer.push(*report));
    while black_box(framer.take(1)).is_some() {}
}

fn wmr200(bytes: &[u8]) {
    let mut framer = wmr200::Framer::default();
    let summed = |(kind, length): (u8, u8)| {
        let body: Vec<_> = [kind, length]
            .into_iter()
            .chain(bytes.iter().copied())
            .take(usize::from(length) - 2)
            .collect();
        let sum: u16 = body.iter().copied().map(u16::from).sum();
        [body, sum.to_le_bytes().into()].concat()
    };
    let packets = [
        (0xD2, 42),
        (0xD2, 112),
        (0xD3, 16),
        (0xD4, 22),
        (0xD5, 10),
        (0xD6, 13),
        (0xD7, 16),
        (0xD9, 8),
    ];
    for byte in packets.into_iter().flat_map(summed).chain(bytes.iter().copied()) {
        framer.push([1, byte, 0, 0, 0, 0, 0, 0]);
        while black_box(framer.take(1)).is_some() {}
    }
}

fn wmr928(bytes: &[u8]) {
    let summed = |length| {
        let body = [&[0xFF, 0xFF], bytes.get(..length).unwrap_or_default()].concat();
        [&body[..], &[body.iter().fold(0_u8, |sum, byte| sum.wrapping_add(*byte))]].concat()
    };
    let mut framer =
        wmr928::Framer((0..14).flat_map(summed).chain(bytes.iter().copied()).collect());
    while black_box(framer.take(1)).is_some() {}
}

fn ecowitt_local(bytes: &[u8]) {
    black_box(livedata::decode(bytes, &Zone::utc()));
    black_box(livedata::sensors(&serde_json::from_slice::<Vec<_>>(bytes).unwrap_or_default()));
}

fn ecowitt_card(bytes: &[u8]) {
    let (mut packets, always) = (Default::default(), Timestamp::MIN..Timestamp::MAX);
    let _ = card::decode(bytes, &always, 300, &Zone::utc(), &mut packets);
    let reading =
        |(time, packet)| history::as_record(Roles::default().assign(packet, None, time), 300);
    history::gains(&mut packets.into_iter().map(reading).collect::<Vec<_>>());
}

fn clouds(bytes: &[u8]) {
    use weatherlink::cloud_data as davis;
    let Ok(answer) = serde_json::from_slice(bytes) else { return };
    black_box((
        cloud_data::latest(&answer),
        cloud_data::history(&answer, 300),
        tempest::rest::records(&answer),
    ));
    let (roles, mut facts) = (Transmitters::read(&SETTINGS.reader()), Default::default());
    black_box((
        davis::latest(&answer, &roles, &SETTINGS),
        davis::history(&answer, &roles, &SETTINGS),
    ));
    davis::health(&answer, &mut facts);
    davis::airlink_health(&answer, |_| Some(1), &mut facts);
}

fn fine_offset(bytes: &[u8]) {
    for record in bytes.as_chunks().0 {
        black_box(fine_offset::decode(record, true));
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::{Index, select};
    use proptest::test_runner::RngSeed;

    use super::ALL;

    /// Near enough to each format to get past its first checks.
    const SAMPLES: &[&[u8]] = &[
        br#"{"data":{"did":"1","ts":1,"conditions":[{"data_structure_type":1,"txid":1,"rx_state":0,"temp":1,"rain_size":1,"rainfall_year":1}]}}"#,
        br#"{"data":{"ts":1,"conditions":[{"data_structure_type":6,"pm_1":1,"last_report_time":1}]}}"#,
        br#"{"type":"obs_st","obs":[[1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1]]}"#,
        br#"{"type":"device_status","uptime":1,"voltage":1,"sensor_status":1}"#,
        br#"{"lastupdated":1,/*1*/"units":{"temperature":"C"},"soiltemp":[{"index":1,"temperature":"1"}],"lightning":{"time":1}}"#,
        br#"{"common_list":[{"id":"0x0C","val":"1 mph"}],"ch_lds":[{"channel":"1","air":"1 ft"}],"lightning":[{"distance":"1 km","timestamp":"1/1/2021 1:1:1"}]}"#,
        b"Time,Timestamp,Yearly Rain(mm),CH1 Temperature(C)\n2021-1-1 1:1,1,1,1\n2021-1-1 1:11,,1,1",
        br#"{"rainfall":{"yearly":{"time":"1","unit":"mm","value":"1","list":{"1":"1"}}},"battery":{"a":{"value":"1"}}}"#,
        br#"{"sensors":[{"data_structure_type":11,"data":[{"ts":1,"tx_id":1,"arch_int":1,"temp_hi":1,"rainfall_mm":1}]},{"data_structure_type":15,"data":[{"firmware_version":1}]}]}"#,
        b"\0\0\x84\0\0\0\0\x02\0\0\0\0\x01a\0\0\x0C\0\x01\0\0\0\0\0\x04\x011\xC0\x0C\xC0\x19\0\x21\0\x01\0\0\0\0\0\x08111111\xC0\x0C",
        b"tempf=1&temp2f=1&lightning_time=1&lightning_num=1&runtime=1&stationtype=1_1&batt1=1",
        b"\xFF\xFF\x27\x00\x06\x07\x32\x66\x6B\x01\x70\x01\x63\x01",
        b"\x00\x41\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01",
    ];
    const AWKWARD: &[&[u8]] = &[
        b"",
        b"0",
        b"-1",
        b"1e308",
        b"-9e18",
        b"18446744073709551615",
        b"null",
        b"[]",
        b"{}",
        b"\"\\",
        b"/*",
        b"//",
        b"\xC3\xA9",
        b"%ff",
        b"\xFF\xFF",
        b"LOO",
        b"B",
        b"D",
        b"F",
        b"G",
        b"H",
    ];

    fn decode(bytes: &[u8]) {
        ALL.iter().for_each(|(_, decoder)| decoder(bytes));
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 400,
            rng_seed: RngSeed::Fixed(6),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn no_bytes_stop_a_decoder(bytes in vec(any::<u8>(), 0..300)) {
            decode(&bytes);
        }

        #[test]
        fn no_damage_to_a_message_stops_a_decoder(
            sample in select(SAMPLES),
            edits in vec((any::<Index>(), select(AWKWARD), any::<bool>()), 0..4),
        ) {
            let mut bytes = sample.to_vec();
            for (place, text, at_a_number) in edits {
                let from = place.index(bytes.len());
                let number = bytes[from..].iter().position(|byte| *byte == b'1');
                let at = from + number.filter(|_| at_a_number).unwrap_or(0);
                bytes.splice(at..=at, text.iter().copied());
            }
            decode(&bytes);
        }
    }
}
