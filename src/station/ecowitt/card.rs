//! The SD card of a gateway or console: two files a month, served over HTTP.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read};
use std::ops::Range;
use std::time::Duration;

use serde_json::Value;

use super::finder::Finder;
use super::{Choices, Packet, livedata, local, measure};
use crate::config::{Reader, Settings, settings};
use crate::error::{Context, Error, Result};
use crate::station::history::History;
use crate::station::web::Web;
use crate::time::{DAY, Datelike, HOUR, LocalTime, Timestamp, Zone};
use crate::weather::Quantity::{self, *};
use crate::weather::{Reading, Sensor};

/// A month of minutes from every sensor has 25 MB, and a gateway sends 100 KB a second.
const FILE_LIMIT: u64 = 64 << 20;
const FILE_TIME: Duration = Duration::from_secs(15 * 60);
const LINE_LIMIT: u64 = 16 << 10;

settings! {
    pub SETTINGS;
    ["GW1000", Station, "Filling an outage", when("Station", "Type", &["22"])]
    /// After an outage, fetch the missed readings from the gateway's SD card.
    ENABLED: bool = "EcowittUseSdcard", "Use the SD card", switch(false);
    /// The port on which the gateway serves the card's files.
    PORT: u16 = "SdCardPort", "SD card's port", whole(1, 65_535).default("81");
}

/// Headings without their units, in lower case. `#` is the sensor's number.
const COLUMNS: &[(&str, Quantity)] = &[
    ("indoor temperature", IndoorTemperature),
    ("indoor humidity", IndoorHumidity),
    ("outdoor temperature", Temperature),
    ("outdoor humidity", Humidity),
    ("dew point", DewPoint),
    ("bgt", BlackGlobe),
    ("wbgt", WetBulbGlobe),
    ("wind", WindSpeed),
    ("gust", WindLatest),
    ("wind direction", WindBearing),
    ("abs pressure", StationPressure),
    ("rel pressure", Pressure),
    ("solar rad", Solar),
    ("uv-index", Uv),
    ("console battery", ConsoleBattery),
    ("rain rate", RainRate),
    ("event rain", StormRain),
    ("yearly rain", RainCounter),
    ("piezo rate", RainRate),
    ("piezo event rain", StormRain),
    ("piezo yearly rain", RainCounter),
    ("ch# temperature", ExtraTemperature),
    ("ch# humidity", ExtraHumidity),
    ("wh35 ch#hum", LeafWetness),
    ("thunder count", LightningStrikes),
    ("thunder distance", LightningDistance),
    ("aqin temperature", Co2Temperature),
    ("aqin humidity", Co2Humidity),
    ("aqin co2", Co2),
    ("aqin pm1.0", Co2Pm1),
    ("aqin pm2.5", Co2Pm25),
    ("aqin pm4.0", Co2Pm4),
    ("aqin pm10", Co2Pm10),
    ("soilmoisture ch#", SoilMoisture),
    ("soiltemp ch#", SoilTemperature),
    ("soilec ch#", SoilConductivity),
    ("water ch#", Leak),
    ("pm2.5 ch#", Pm25),
    ("wn34 ch#", UserTemperature),
    ("lds_air ch#", LaserDistance),
    ("lds_depth ch#", LaserDepth),
];

pub fn history(reader: &Reader) -> Vec<Box<dyn History>> {
    let card = Card {
        finder: Finder::read(reader, 80),
        port: reader.get(&PORT),
        choices: Choices::read(reader),
    };
    if reader.get(&ENABLED) { vec![Box::new(card)] } else { Vec::new() }
}

struct Card {
    finder: Finder,
    port: u16,
    choices: Choices,
}

impl History for Card {
    fn name(&self) -> &'static str {
        "the gateway's SD card"
    }

    /// Each page reads its months' files from their start.
    fn page_seconds(&self) -> i64 {
        7 * DAY
    }

    fn records(
        &mut self,
        span: Range<Timestamp>,
        settings: &Settings,
        _: Timestamp,
    ) -> Result<Vec<Reading>> {
        let (zone, web) = (settings.zone(), Web::device());
        let (address, _) =
            self.finder.locate(|address| local::get(&web, address, "get_version"))?;
        let list = web.get(&format!("http://{address}/get_sdmmc_info"))?;
        let list: Value = serde_json::from_slice(&list.body).unwrap_or_default();
        let minutes = measure::number(&livedata::text(&list["info"]["Interval"]));
        let (Some(files), Some(minutes @ 1.0..=240.0)) = (list["file_list"].as_array(), minutes)
        else {
            return Err(Error::new(
                "the gateway shows no card; put one in, or set [GW1000] EcowittUseSdcard=0",
            ));
        };
        let seconds = minutes as i64 * 60;
        // The record before the span has the rain total that the first one adds to.
        let span = span.start.plus(-2 * seconds)..span.end.plus(seconds);
        let month = |time| zone.date(time).year() * 100 + zone.date(time).month() as i32;
        let months = month(span.start.plus(-DAY))..=month(span.end);
        let is_wanted = |name: &&str| {
            let is_plain = name.chars().all(|it| it.is_ascii_alphanumeric() || "._".contains(it));
            let is_then =
                name.get(..6).and_then(|it| it.parse().ok()).is_some_and(|it| months.contains(&it));
            is_plain && is_then && name.to_ascii_lowercase().ends_with(".csv")
        };
        let (mut packets, web) = (BTreeMap::new(), Web::new(FILE_TIME, FILE_LIMIT));
        for name in files.iter().filter_map(|it| it["name"].as_str()).filter(is_wanted).take(64) {
            let file = web.stream(&format!("http://{}:{}/{name}", address.host, self.port));
            file.and_then(|file| decode(BufReader::new(file), &span, seconds, zone, &mut packets))
                .context(name)?;
        }
        Ok(super::records(packets, seconds as u32, &self.choices))
    }
}

/// The sensor under a heading such as `CH1 Temperature(℃)`, whether it is the piezo gauge, and its unit.
fn column(heading: &str) -> Option<(Sensor, bool, String)> {
    let (name, unit) = heading.split_once('(').unwrap_or((heading, ""));
    let name = name.trim().to_lowercase();
    let sensor = COLUMNS.iter().find_map(|(pattern, quantity)| match pattern.split_once('#') {
        Some((start, end)) => {
            quantity.channel(name.strip_prefix(start)?.strip_suffix(end)?.parse().ok()?)
        }
        None => (*pattern == name).then(|| Sensor::from(*quantity)),
    })?;
    Some((sensor, name.starts_with("piezo"), unit.trim().trim_end_matches(')').to_owned()))
}

/// Adds a file's lines within a span to `packets`, each at the last multiple of `seconds`.
pub fn decode(
    mut file: impl BufRead,
    span: &Range<Timestamp>,
    seconds: i64,
    zone: &Zone,
    packets: &mut BTreeMap<Timestamp, Packet>,
) -> Result<()> {
    let mut next_line = || {
        let mut line = Vec::new();
        let count =
            (&mut file).take(LINE_LIMIT).read_until(b'\n', &mut line).context("it broke off")?;
        Ok::<_, Error>((count > 0).then(|| String::from_utf8_lossy(&line).into_owned()))
    };
    let Some(header) = next_line()? else { return Ok(()) };
    let columns: Vec<_> = header.trim().trim_end_matches(',').split(',').map(column).collect();
    if columns.iter().all(Option::is_none) {
        return Err(Error::new("its first line has none of the headings of an Ecowitt's log"));
    }
    let has_stamps =
        header.split(',').nth(1).is_some_and(|it| it.eq_ignore_ascii_case("timestamp"));
    let (mut previous, mut damaged) = (None, 0);
    while let Some(line) = next_line()? {
        let cells: Vec<_> = line.trim().split(',').collect();
        let stamp = cells.get(1).filter(|_| has_stamps).and_then(|it| it.parse().ok());
        let local =
            || LocalTime::parse_from_str(&cells[0].replace('/', "-"), "%Y-%m-%d %H:%M").ok();
        let time = stamp
            .map(Timestamp::from_seconds)
            .or_else(|| Some(zone.instant_after(local()?, previous)));
        // A power cut leaves half a line.
        let Some(time) = time.filter(|_| cells.len() >= columns.len()) else {
            damaged += usize::from(!line.trim().is_empty());
            continue;
        };
        // One line may be misdated, so it takes two to end the search.
        if previous.replace(time).min(Some(time)) > Some(span.end.plus(HOUR)) {
            break;
        }
        if span.contains(&time) {
            let packet = packets.entry(time.floor(seconds)).or_default();
            for ((sensor, is_piezo, unit), cell) in
                columns.iter().zip(cells).filter_map(|(it, cell)| Some((it.as_ref()?, cell)))
            {
                packet.read(*sensor, *is_piezo, cell, unit);
            }
            packet.complaint().map_or(Ok(()), |complaint| Err(Error::new(complaint)))?;
        }
    }
    if damaged > 0 {
        tracing::warn!("the gateway's SD card has {damaged} damaged lines, which are left out");
    }
    Ok(())
}

#[test]
fn a_log_without_stamps_is_read_through_the_repeated_hour_and_a_half_line() {
    let (london, mut packets) = (Zone::named("Europe/London").unwrap(), BTreeMap::new());
    let file = "Time,Outdoor Temperature(℉),Gust(mph),CH2 Humidity(%),Water CH1,\r\n\
                2025-10-26 01:58,50.0,10.0,--,Normal\r\n2025-10-26 01:03,41.0,--.-,7,--\r\n2025-10-26 01:08,4";
    decode(file.as_bytes(), &(Timestamp::MIN..Timestamp::MAX), 300, &london, &mut packets).unwrap();
    let line = |(time, packet): (&Timestamp, &Packet)| {
        let values = packet.values.iter().map(|(sensor, value)| format!(" {sensor}={value:.1}"));
        format!("{time}{}", values.collect::<String>())
    };
    let expected = [
        "2025-10-26T00:55:00Z temperature=10.0 wind_latest=4.5 leak_1=0.0",
        "2025-10-26T01:00:00Z temperature=5.0 extra_humidity_2=7.0",
    ];
    assert_eq!(packets.iter().map(line).collect::<Vec<_>>(), expected);
}
