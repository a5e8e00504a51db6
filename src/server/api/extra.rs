//! `/api/extra/`: the present values of the further sensors, a row of a name, a value and a unit
//! for each that the station has.

use axum::extract::{Path, State};

use super::{Reply, airlink, cells, named};
use crate::config::graphs::Audience;
use crate::hub::Hub;
use crate::report::graphs::sensor_name;
use crate::report::sheet::{Field, Sheet, fields};
use crate::units::Measure;
use crate::weather::Quantity::{self, *};
use crate::weather::Snapshot;

/// The rows for one kind of sensor.
struct Kind {
    quantity: Quantity,
    /// The tag that prints it, less the sensor's number.
    tag: &'static str,
    /// The `[Graphs]` key that hides it.
    switch: &'static str,
    name: Name,
}

enum Name {
    /// As in the charts: by number, from this section of strings.ini.
    Numbered(&'static str),
    /// A section and a key of strings.ini, and the English. The sensor's number follows both.
    Own(&'static str, &'static str, &'static str),
}
use Name::*;

const fn kind(quantity: Quantity, tag: &'static str, switch: &'static str, name: Name) -> Kind {
    Kind { quantity, tag, switch, name }
}

const AIR: &str = "AirQualityCaptions";
const CO2: &str = "CO2Captions";

#[rustfmt::skip]
const TABLES: &[(&str, &[Kind])] = &[
    ("temp.json", &[kind(ExtraTemperature, "ExtraTemp", "ExtraTempVisible", Numbered("ExtraTempCaptions"))]),
    ("hum.json", &[kind(ExtraHumidity, "ExtraHum", "ExtraHumVisible", Numbered("ExtraHumCaptions"))]),
    ("dew.json", &[kind(ExtraDewPoint, "ExtraDP", "ExtraDewPointVisible", Numbered("ExtraDPCaptions"))]),
    ("usertemp.json", &[kind(UserTemperature, "UserTemp", "UserTempVisible", Numbered("UserTempCaptions"))]),
    ("soiltemp.json", &[kind(SoilTemperature, "SoilTemp", "SoilTempVisible", Numbered("SoilTempCaptions"))]),
    ("soilmoisture.json", &[kind(SoilMoisture, "SoilMoisture", "SoilMoistVisible", Numbered("SoilMoistureCaptions"))]),
    ("soilec.json", &[kind(SoilConductivity, "SoilEc", "SoilEcVisible", Numbered("SoilEcCaptions"))]),
    ("leaf8.json", &[kind(LeafWetness, "LeafWetness", "LeafWetnessVisible", Numbered("LeafWetnessCaptions"))]),
    ("laserdepth.json", &[kind(LaserDepth, "LaserDepth", "LaserDepthVisible", Numbered("LaserCaptions"))]),
    ("laserdistance.json", &[kind(LaserDistance, "LaserDist", "LaserDistanceVisible", Numbered("LaserCaptions"))]),
    ("snow24h.json", &[kind(Snowfall, "SnowAccum24h", "CurrSnow24h", Numbered("LaserCaptions"))]),
    ("snowseason.json", &[kind(Snowfall, "SnowAccumSeason", "CurrSnow24h", Numbered("LaserCaptions"))]),
    ("airqual.json", &[
        kind(Pm25, "AirQuality", "Aq-PmVisible", Own(AIR, "Sensor", "pm2.5 Sensor ")),
        kind(Pm25Day, "AirQualityAvg", "Aq-PmAvgVisible", Own(AIR, "SensorAvg", "pm2.5 Avg Sensor ")),
        kind(Pm10, "AirQuality10_", "Aq-Pm10Visible", Own(AIR, "Sensor10-", "pm10 Sensor ")),
        kind(Pm10Day, "AirQuality10Avg", "Aq-Pm10AvgVisible", Own(AIR, "Sensor10Avg", "pm10 Sensor Avg ")),
    ]),
    ("co2sensor.json", &[
        kind(Co2, "CO2", "CO2-CO2", Own(CO2, "CO2-Current", "CO₂ Current")),
        kind(Co2Day, "CO2_24h", "CO2-CO2Avg", Own(CO2, "CO2-24hr", "CO₂ 24h avg")),
        kind(Co2Pm25, "CO2_pm2p5", "CO2-Pm25", Own(CO2, "CO2-Pm2p5", "PM 2.5")),
        kind(Co2Pm25Day, "CO2_pm2p5_24h", "CO2-Pm25Avg", Own(CO2, "CO2-Pm2p5-24hr", "PM 2.5 24h avg")),
        kind(Co2Pm10, "CO2_pm10", "CO2-Pm10", Own(CO2, "CO2-Pm10", "PM 10")),
        kind(Co2Pm10Day, "CO2_pm10_24h", "CO2-Pm10Avg", Own(CO2, "CO2-Pm10-24hr", "PM 10 24h avg")),
        kind(Co2Temperature, "CO2_temp", "CO2-Temp", Own(CO2, "CO2-Temperature", "Temperature")),
        kind(Co2Humidity, "CO2_hum", "CO2-Hum", Own(CO2, "CO2-Humidity", "Humidity")),
    ]),
    ("bgt.json", &[
        kind(BlackGlobe, "BlackGlobeTemp", "BGTVisible", Own("DataCaptions", "BGT", "BGT")),
        kind(WetBulbGlobe, "WetBulbGlobeTemp", "BGTVisible", Own("DataCaptions", "WBGT", "WBGT")),
    ]),
];

/// Every sensor of [`TABLES`], keyed by its tag.
static SENSORS: Sheet = Sheet::with_point(|| {
    let kinds = TABLES.iter().flat_map(|(_, kinds)| *kinds);
    let tags =
        kinds.flat_map(|kind| kind.quantity.sensors().map(|it| numbered(kind.tag, it.channel)));
    tags.map(|tag| (tag.clone(), tag)).collect()
});

static LIGHTNING: Sheet = Sheet::new(|| {
    fields("Distance=LightningDistance,Time=LightningTime format=g,Count=LightningStrikesToday")
});

pub async fn get(State(hub): State<Hub>, Path(name): Path<String>) -> Reply {
    let snapshot = hub.snapshot();
    if name.eq_ignore_ascii_case("lightning.json") {
        return Ok(cells::table(lightning(&snapshot)));
    }
    if let Some(rows) = airlink::table(&snapshot, &name) {
        return Ok(cells::table(rows));
    }
    let (settings, values) = (&*snapshot.settings, SENSORS.read(&snapshot));
    let mut rows = Vec::new();
    for kind in *named(TABLES, &name)? {
        for channel in kind.quantity.sensors().map(|sensor| sensor.channel) {
            let tag = numbered(kind.tag, channel);
            let Some(value) = values.iter().find(|it| it.key == tag && !it.missing) else {
                continue;
            };
            let name = match kind.name {
                Numbered(section) => sensor_name(settings, section, channel),
                Own(section, key, english) => {
                    let own = settings.strings.own.get(section, &numbered(key, channel));
                    own.map_or_else(|| numbered(english, channel), str::to_owned)
                }
            };
            if settings.graphs.shows(kind.switch, channel, Audience::Local) {
                let unit = match kind.quantity {
                    Co2 | Co2Day => "ppm".into(),
                    SoilConductivity => "μS/cm".into(),
                    other => cells::unit(settings, other.measure()),
                };
                rows.push(vec![cells::text(&name), value.text.clone(), unit]);
            }
        }
    }
    Ok(cells::table(rows))
}

fn numbered(stem: &str, channel: u8) -> String {
    if channel == 0 { stem.to_owned() } else { format!("{stem}{channel}") }
}

fn lightning(snapshot: &Snapshot) -> Vec<Vec<String>> {
    let settings = &*snapshot.settings;
    let looks = [
        ("Distance to last strike", cells::unit(settings, Measure::Distance)),
        ("Time of last strike", String::new()),
        ("Number of strikes today", String::new()),
    ];
    let row = |(field, (english, unit)): (Field, (&str, String))| {
        let name = settings.strings.own.get("Lightning", &field.key).unwrap_or(english);
        vec![cells::text(name), if field.missing { "-".into() } else { field.text }, unit]
    };
    LIGHTNING.read(snapshot).into_iter().zip(looks).map(row).collect()
}
