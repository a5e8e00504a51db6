//! The files that tell a chart page what there is to draw, and in what units and colours.

use serde_json::{Map, Value, json};

use super::{Source, charts, recent, seasons, sensor_name};
use crate::config::Settings;
use crate::config::graphs::Audience;
use crate::locale::Pattern;
use crate::report::FILES;
use crate::report::captions::caption;
use crate::units::Measure;
use crate::weather::{Quantity, Snapshot};

/// Each series' name in graphconfig.json, its caption, its `[GraphColours]` key and its colour.
#[rustfmt::skip]
const LOOKS: &[[&str; 4]] = &[
    ["temp", "Temp", "TempColour", "#ff0000"],
    ["apptemp", "AppTemp", "AppTempColour", "#00fffe"],
    ["feelslike", "FeelsLike", "FeelsLikeColour", "#00fffe"],
    ["wchill", "WindChill", "WCColour", "#ffa500"],
    ["heatindex", "HeatInd", "HIColour", "#9161c9"],
    ["dew", "DewPnt", "DPColour", "#ffff00"],
    ["humidex", "Humidex", "HumidexColour", "#008000"],
    ["intemp", "TempIn", "InTempColour", "#50b432"],
    ["bgt", "BGT", "BGTColour", "#6495ed"],
    ["wbgt", "WBGT", "WBGTColour", "#3dd457"],
    ["hum", "Hum", "OutHumColour", "#ff0000"],
    ["inhum", "HumIn", "InHumColour", "#008000"],
    ["press", "Press", "PressureColour", "#6495ed"],
    ["wspeed", "WindSpeed", "WindAvgColour", "#6495ed"],
    ["wgust", "WindGust", "WindGustColour", "#ff0000"],
    ["windrun", "WindRun", "WindRunColour", "#3dd457"],
    ["bearing", "LatestBearing", "WindBearingColour", "#6495ed"],
    ["avgbearing", "AvgBearing", "WindBearingAvgColour", "#ff0000"],
    ["rfall", "TotalRain", "Rainfall", "#6495ed"],
    ["rrate", "RainRate", "RainRate", "#ff0000"],
    ["solarrad", "SolarIrrad", "SolarColour", "#ff8c00"],
    ["currentsolarmax", "Solar theoretical", "SolarTheoreticalColour", "#6464ff"],
    ["uv", "UV-I", "UVColour", "#8a2be2"],
    ["sunshine", "SunshineHrs", "SunshineColour", "#ff8c00"],
    ["pm2p5", "PM 2.5", "Pm2p5Colour", "#6495ed"],
    ["pm10", "PM 10", "Pm10Colour", "#008000"],
    ["growingdegreedays1", "GDD#1", "", ""],
    ["growingdegreedays2", "GDD#2", "", ""],
    ["tempsum0", "Temp Sum#0", "", ""],
    ["tempsum1", "Temp Sum#1", "", ""],
    ["tempsum2", "Temp Sum#2", "", ""],
    ["chillhours", "ChillHrs", "", ""],
    ["avgtemp", "AvgTemp", "AvgTempColour", "#008000"],
    ["maxtemp", "HiTemp", "MaxTempColour", "#ff0000"],
    ["mintemp", "LoTemp", "MinTempColour", "#6495ed"],
    ["maxpress", "HiPress", "MaxPressColour", "#6495ed"],
    ["minpress", "LoPress", "MinPressColour", "#39ef74"],
    ["maxhum", "HiHum", "MaxHumColour", "#6495ed"],
    ["minhum", "LoHum", "MinHumColour", "#39ef74"],
    ["mindew", "LoDewPnt", "MinDPColour", "#ffc0cb"],
    ["maxdew", "HiDewPnt", "MaxDPColour", "#dada00"],
    ["minwindchill", "LoWindChill", "WCColour", "#ffa500"],
    ["minapp", "LoAppTemp", "MinAppTempColour", "#a52a2a"],
    ["maxapp", "HiAppTemp", "MaxAppTempColour", "#808080"],
    ["minfeels", "LoFeelsLike", "MinFeelsLikeColour", "#800080"],
    ["maxfeels", "HiFeelsLike", "MaxFeelsLikeColour", "#00ffff"],
    ["maxheatindex", "HiHeatInd", "MaxHIColour", "#ffa500"],
    ["maxhumidex", "HiHumidex", "MaxHumidexColour", "#c7b72a"],
    ["snowdepth", "Snow Depth", "SnowDepthColour", "#6495ed"],
    ["snow24h", "Snowfall 24h", "Snow24hColour", "#008000"],
];
#[rustfmt::skip]
const CO2_LOOKS: &[[&str; 4]] = &[
    ["co2", "CO2", "CO2-CO2Colour", "#dc143c"],
    ["co2average", "CO2 Average", "CO2-CO2AvgColour", "#8b0000"],
    ["pm2.5", "PM2.5", "CO2-Pm25Colour", "#00bfff"],
    ["pm2.5average", "PM 2.5 Average", "CO2-Pm25AvgColour", "#1e90ff"],
    ["pm10", "PM 10", "CO2-Pm10Colour", "#d2691e"],
    ["pm10average", "PM 10 Average", "CO2-Pm10AvgColour", "#b8860b"],
    ["temperature", "Temp", "CO2-TempColour", "#ff0000"],
    ["humidity", "Hum", "CO2-HumColour", "#008000"],
];
/// Each kind of numbered sensor: its name in graphconfig.json and its `[GraphColours]` key.
const NUMBERED_LOOKS: &[(&str, &str, &super::Chart)] = &[
    ("extratemp", "ExtraTempColour", &charts::EXTRA_TEMPERATURE),
    ("extrahum", "ExtraHumColour", &charts::EXTRA_HUMIDITY),
    ("extradew", "ExtraDewPointColour", &charts::EXTRA_DEW_POINT),
    ("usertemp", "UserTempColour", &charts::USER_TEMPERATURE),
    ("soiltemp", "SoilTempColour", &charts::SOIL_TEMPERATURE),
    ("soilmoist", "SoilMoistColour", &charts::SOIL_MOISTURE),
    ("soilec", "SoilEcColour", &charts::SOIL_CONDUCTIVITY),
    ("leafwet", "LeafWetness", &charts::LEAF_WETNESS),
    ("laserdepth", "LaserDepthColour", &charts::LASER_DEPTH),
];
const NUMBERED_COLOURS: [&str; 16] = [
    "#ff0000", "#008000", "#0000ff", "#ffa500", "#dada00", "#ffc0cb", "#00ffff", "#800080",
    "#808080", "#a52a2a", "#c7b72a", "#7fffd4", "#adff2f", "#ff7f50", "#ff00ff", "#00b2ff",
];

fn looks(table: &[[&str; 4]], settings: &Settings) -> Map<String, Value> {
    let look = |[id, name, key, default]: &[&str; 4]| {
        let mut look = json!({"name": caption(settings, name)});
        if !key.is_empty() {
            look["colour"] = settings.graphs.colour(key, 0).unwrap_or(default).into();
        }
        ((*id).to_owned(), look)
    };
    table.iter().map(look).collect()
}

/// Whether the station's pages tell the time by the 24-hour clock.
pub fn has_24_hours(settings: &Settings) -> bool {
    let pattern = match settings.site.time_format.formats() {
        ["t", _] => settings.locale.pattern(Pattern::ShortTime),
        [own, _] => own,
    };
    pattern.contains('H')
}

/// The API's units.json.
pub fn units(settings: &Settings) -> Value {
    let label = |measure| settings.units.label(measure);
    json!({
        "temp": label(Measure::Temperature).trim_start_matches('°'),
        "wind": label(Measure::Wind),
        "windrun": label(Measure::Distance),
        "rain": label(Measure::Rain),
        "press": label(Measure::Pressure),
        // Some makes give centibars and others per cent, and a reading does not say which.
        "soilmoisture": vec![""; Quantity::SoilMoisture.channels().into()],
        "co2": "ppm",
        "leafwet": "",
        "aq": label(Measure::AirQuality),
        "snow": label(Measure::Snow),
        "laser": label(Measure::LaserDistance),
    })
}

/// graphconfig.json
pub fn config(snapshot: &Snapshot, audience: Audience) -> String {
    let settings = &*snapshot.settings;
    let mut series = looks(LOOKS, settings);
    series.insert("co2".into(), looks(CO2_LOOKS, settings).into());
    for (id, key, chart) in NUMBERED_LOOKS {
        if let Some(last) = chart.series(snapshot, audience, &recent(snapshot)).last() {
            let channels = || 1..=last.sensor.quantity.channels();
            let names = channels().map(|channel| sensor_name(settings, last.line.key, channel));
            let colours = channels().zip(NUMBERED_COLOURS.iter().cycle());
            let colours =
                colours.map(|(n, default)| settings.graphs.colour(key, n).unwrap_or(default));
            let look =
                json!({"name": Value::from_iter(names), "colour": Value::from_iter(colours)});
            series.insert((*id).into(), look);
        }
    }
    let (units, places) = (units(settings), |measure| settings.units.places(measure));
    let unit = |id: &str, measure| json!({"units": units[id], "decimals": places(measure)});
    json!({
        "tz": settings.zone().name(),
        "locale": settings.locale.tag(),
        "timeformat": if has_24_hours(settings) { "%H:%M" } else { "%l:%M %p" },
        "temp": unit("temp", Measure::Temperature),
        "wind": {
            "units": units["wind"],
            "avgdecimals": places(Measure::WindAverage),
            "gustdecimals": places(Measure::Wind),
            "rununits": units["windrun"],
        },
        "rain": unit("rain", Measure::Rain),
        "press": unit("press", Measure::Pressure),
        "hum": {"decimals": places(Measure::Percent)},
        "uv": {"decimals": places(Measure::Uv)},
        "snow": unit("snow", Measure::Snow),
        "soilmoisture": {"units": units["soilmoisture"]},
        "co2": {"units": units["co2"]},
        "leafwet": unit("leafwet", Quantity::LeafWetness.measure()),
        "aq": {"units": units["aq"]},
        "laser": unit("laser", Measure::LaserDistance),
        "series": series,
    })
    .to_string()
}

/// availabledata.json: the series that are shown and have data, in groups.
pub fn available(snapshot: &Snapshot, audience: Audience) -> String {
    let (mut groups, window) = (Map::new(), recent(snapshot));
    let mut add = |group: &str, label: &str| {
        if let Value::Array(labels) = groups.entry(group).or_insert(json!([])) {
            labels.push(label.into());
        }
    };
    for chart in
        FILES.iter().filter_map(|file| file.chart()).filter(|chart| !chart.group.is_empty())
    {
        for series in chart.series(snapshot, audience, &window) {
            let numbered = matches!(series.line.source, Source::Numbered(_));
            let label = if numbered { &series.key } else { series.line.label };
            let has_data = seasons::has_history(snapshot, series.sensor)
                || chart.is_of_rows() && window.has(series.sensor);
            if has_data && !label.is_empty() {
                add(chart.group, label);
            }
        }
    }
    seasons::available(snapshot, audience).for_each(|(group, label)| add(group, label));
    Value::Object(groups).to_string()
}
