//! What the station says about itself: batteries, reception and firmware.

use std::fmt::Write;

use serde_json::json;

use super::NOTHING;
use super::current::now;
use super::formats::ELAPSED;
use super::table::{Table, Takes, WHOLE, Words, bound, shape_of, written};
use crate::template::{Params, Shape, Value};
use crate::units::Measure;
use crate::weather::Quantity::{self, *};
use crate::weather::{Fact, Snapshot};

const VOLTS: &[(&str, Quantity)] =
    &[("battery", ConsoleBattery), ("ConsoleSupplyV", ConsoleSupply), ("CapacitorV", Capacitor)];

const FIGURES: &[(&str, Fact, &str)] = &[
    ("DavisTotalPacketsReceived", Fact::PacketsReceived, "Packets that the console received"),
    ("MulticastGoodCnt", Fact::MulticastGood, "Broadcasts that came from a WeatherLink Live"),
    ("MulticastBadCnt", Fact::MulticastBad, "Broadcasts from a WeatherLink Live that were lost"),
    ("StationFreeMemory", Fact::FreeMemory, "Bytes of memory free in the station"),
    ("ExtraStationFreeMemory", Fact::ExtraFreeMemory, "Bytes free in the extra sensors' gateway"),
    ("StationRuntime", Fact::Uptime, "Seconds that the station has been running"),
];

/// Counts that MX can show by transmitter. They are kept for the one that has the main sensors.
const COUNTS: &[(&str, Fact, &str)] = &[
    ("DavisTotalPacketsMissed", Fact::PacketsMissed, "Packets that the console missed"),
    ("DavisNumberOfResynchs", Fact::Resynchronisations, "Times that the console found the signal"),
    ("DavisMaxInARow", Fact::LongestRun, "Most packets received in a row"),
    ("DavisNumCRCerrors", Fact::CrcErrors, "Packets that came damaged"),
];

const TRANSMITTER: Takes<u8> = Takes("tx", |params| params.whole("tx", 0..=8).unwrap_or(1));

pub fn declare(table: &mut Table) {
    table.subject("Batteries and reception", NOTHING);
    table.flag("SensorContactLost", "1 if the station has lost its sensors", |s| {
        s.current.facts.get(Fact::ContactLost) == Some("1")
    });
    for &(name, quantity) in VOLTS {
        table.number(name, quantity.about(), shape_of(quantity), move |s| now(s, quantity));
    }
    let about = "The transmitters' batteries, as `1-ok 2-LOW`";
    table.custom("channel format", "txbattery", about, Shape::text(), |params, _, shape| {
        let (channel, json) = (params.whole("channel", 1..=8_u8), wants_json(params));
        shape.optional = !json;
        bound(move |s, out| batteries(s, channel, json, out))
    });
    table.text("LowBatteryList", "The sensors whose batteries are low", |s| {
        s.current.facts.get(Fact::LowBatteries).or(Some(""))
    });

    FIGURES.iter().for_each(|&(name, fact, about)| figure(table, name, about, fact));
    for &(name, fact, about) in COUNTS {
        table
            .taking(TRANSMITTER, name, about, WHOLE.optional(), move |s, _| number(s, fact).into());
    }
    let about = "Per cent of a transmitter's packets that were received";
    table.taking(TRANSMITTER, "DavisReceptionPercent", about, WHOLE.optional(), |s, tx| {
        number(s, Fact::Reception(tx)).into()
    });
    let about = "A transmitter's signal in dBm, or with `tx=0` that of the Wi-Fi";
    table.taking(TRANSMITTER, "DavisTxRssi", about, WHOLE.optional(), |s, tx| {
        number(s, Fact::Signal(tx)).into()
    });
    let share = Shape::number(Measure::Plain(2)).optional();
    table.number("MulticastGoodPct", "Per cent of broadcasts that came", share, |s| {
        let good = number(s, Fact::MulticastGood)?;
        Some(100.0 * good / (good + number(s, Fact::MulticastBad).unwrap_or(0.0)))
    });
    for (name, fact, about) in [
        ("EcowittReception", Fact::SensorReception, "Each sensor's reception, from 0 to 4"),
        ("EcowittRssi", Fact::SensorSignals, "Each sensor's signal in dBm"),
    ] {
        table.custom("format", name, about, Shape::text(), move |params, _, shape| {
            let json = wants_json(params);
            shape.optional = !json;
            bound(move |s, out| match s.current.facts.get(fact) {
                list if json => written(object(list.unwrap_or(""), [',', '='], "", out)),
                list => list.into(),
            })
        });
    }

    table.text("DavisFirmwareVersion", "The station's firmware", |s| {
        s.current.facts.get(Fact::Firmware)
    });
    table.shaped(Shape::optional).also("EcowittFirmwareVersion").also("GW1000FirmwareVersion");
    elapsed(table, "StationUptime", "How long the station has been running", Fact::Uptime);
    elapsed(table, "StationLinkUptime", "How long it has been connected", Fact::LinkUptime);
    for (name, fact, about) in [
        ("EcowittCameraUrl", Fact::CameraPhotos, "Address of an Ecowitt camera's latest picture"),
        ("EcowittVideoUrl", Fact::CameraVideos, "Address of an Ecowitt camera's film of yesterday"),
    ] {
        table.custom(
            "mac",
            name,
            about,
            Shape::text().optional().missing(""),
            move |params, _, _| {
                let mac = params.get("mac").map(str::to_owned);
                bound(move |s, _| {
                    let list = s.current.facts.get(fact).unwrap_or_default().split(',');
                    let is_wanted = |(own, _): &(&str, &str)| {
                        mac.as_ref().is_none_or(|it| it.eq_ignore_ascii_case(own))
                    };
                    list.filter_map(|it| it.split_once('='))
                        .find(is_wanted)
                        .map(|(_, url)| url)
                        .into()
                })
            },
        );
    }
}

fn number(s: &Snapshot, fact: Fact) -> Option<f64> {
    s.current.facts.get(fact)?.parse().ok()
}

pub fn figure(table: &mut Table, name: impl Words, about: impl Words, fact: Fact) {
    table.number(name, about, WHOLE.optional(), move |s| number(s, fact));
}

pub fn elapsed(table: &mut Table, name: impl Words, about: impl Words, fact: Fact) {
    table.value(name, about, Shape::duration(ELAPSED).optional(), move |s, _| {
        number(s, fact).map_or(Value::Missing, |seconds| Value::Duration(seconds as i64))
    });
}

fn wants_json(params: &mut Params) -> bool {
    params.choice("format", &[("json", ())]).is_some()
}

fn batteries<'a>(s: &'a Snapshot, channel: Option<u8>, json: bool, out: &mut String) -> Value<'a> {
    let list = s.current.facts.get(Fact::TransmitterBatteries);
    match channel {
        Some(channel) => {
            let mut pairs = list.unwrap_or("").split(' ').filter_map(|pair| pair.split_once('-'));
            pairs.find(|(number, _)| number.parse() == Ok(channel)).map(|(_, state)| state).into()
        }
        None if json => written(object(list.unwrap_or(""), [' ', '-'], "TX", out)),
        None => list.into(),
    }
}

/// A list of pairs as a JSON object.
fn object(list: &str, [between, within]: [char; 2], prefix: &str, out: &mut String) -> Option<()> {
    let member = |(key, value): (&str, &str)| {
        (
            format!("{prefix}{key}"),
            value.parse::<i64>().map_or(json!(value), |number| json!(number)),
        )
    };
    let pairs = list.split(between).filter_map(|pair| pair.split_once(within));
    write!(out, "{}", pairs.map(member).collect::<serde_json::Value>()).ok()
}
