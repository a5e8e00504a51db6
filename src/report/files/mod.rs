//! The files that MX publishes, as one table.

use super::graphs::{self, Chart, charts, seasons};
use super::{aprs, noaa, realtime, website};
use crate::config::Cadence::{self, EndOfDay, Interval, Realtime};
use crate::config::graphs::Audience;
use crate::weather::Snapshot;

/// A file that needs no template.
pub struct BuiltIn {
    /// Its name in `web/`.
    pub name: &'static str,
    pub cadence: Cadence,
    /// Where MX's API has it, under `/api/` and without `.json`; empty if it does not.
    pub route: &'static str,
    maker: Maker,
}

enum Maker {
    Text(fn(&Snapshot) -> String),
    Graph(fn(&Snapshot, Audience) -> String),
    Chart(&'static Chart),
}

const fn text(name: &'static str, cadence: Cadence, make: fn(&Snapshot) -> String) -> BuiltIn {
    BuiltIn { name, cadence, route: "", maker: Maker::Text(make) }
}

const fn graph(
    name: &'static str,
    cadence: Cadence,
    route: &'static str,
    make: fn(&Snapshot, Audience) -> String,
) -> BuiltIn {
    BuiltIn { name, cadence, route, maker: Maker::Graph(make) }
}

const fn chart(name: &'static str, route: &'static str, chart: &'static Chart) -> BuiltIn {
    BuiltIn { name, cadence: chart.cadence(), route, maker: Maker::Chart(chart) }
}

/// Only the end-of-day files grow with the length of the history.
#[rustfmt::skip]
pub const FILES: &[BuiltIn] = &[
    text("realtime.txt", Realtime, realtime::line),
    text("realtimegauges.txt", Realtime, realtime::gauges),
    text("websitedata.json", Interval, website::data),
    text("wxnow.txt", Interval, aprs::wxnow),
    text("channeldata.json", Interval, super::channels::data),
    text("noaa.json", EndOfDay, noaa::index),
    graph("graphconfig.json", Interval, "graphdata/graphconfig", graphs::config),
    graph("availabledata.json", Interval, "graphdata/availabledata", graphs::available),
    chart("tempdata.json", "graphdata/tempdata", &charts::TEMPERATURE),
    chart("humdata.json", "graphdata/humdata", &charts::HUMIDITY),
    chart("pressdata.json", "graphdata/pressdata", &charts::PRESSURE),
    chart("winddata.json", "graphdata/winddata", &charts::WIND),
    chart("wdirdata.json", "graphdata/wdirdata", &charts::BEARING),
    chart("raindata.json", "graphdata/raindata", &charts::RAIN),
    chart("solardata.json", "graphdata/solardata", &charts::SOLAR),
    chart("airquality.json", "graphdata/airqualitydata", &charts::AIR_QUALITY),
    chart("co2sensordata.json", "graphdata/co2sensor", &charts::CO2),
    chart("extratempdata.json", "graphdata/extratemp", &charts::EXTRA_TEMPERATURE),
    chart("extrahumdata.json", "graphdata/extrahum", &charts::EXTRA_HUMIDITY),
    chart("extradewdata.json", "graphdata/extradew", &charts::EXTRA_DEW_POINT),
    chart("usertempdata.json", "graphdata/usertemp", &charts::USER_TEMPERATURE),
    chart("soiltempdata.json", "graphdata/soiltemp", &charts::SOIL_TEMPERATURE),
    chart("soilmoistdata.json", "graphdata/soilmoist", &charts::SOIL_MOISTURE),
    chart("soilecdata.json", "graphdata/soilec", &charts::SOIL_CONDUCTIVITY),
    chart("leafwetdata.json", "graphdata/leafwetness", &charts::LEAF_WETNESS),
    chart("laserdepthdata.json", "graphdata/laserdepth", &charts::LASER_DEPTH),
    chart("snow24hdata.json", "graphdata/snow24h", &charts::NEW_SNOW),
    chart("dailytemp.json", "graphdata/dailytemp", &charts::DAILY_TEMPERATURE),
    chart("dailyrain.json", "graphdata/dailyrain", &charts::DAILY_RAIN),
    chart("sunhours.json", "graphdata/sunhours", &charts::DAILY_SUNSHINE),
    chart("alldailytempdata.json", "dailygraphdata/tempdata", &charts::ALL_TEMPERATURE),
    chart("alldailyhumdata.json", "dailygraphdata/humdata", &charts::ALL_HUMIDITY),
    chart("alldailypressdata.json", "dailygraphdata/pressdata", &charts::ALL_PRESSURE),
    chart("alldailywinddata.json", "dailygraphdata/winddata", &charts::ALL_WIND),
    chart("alldailyraindata.json", "dailygraphdata/raindata", &charts::ALL_RAIN),
    chart("alldailysolardata.json", "dailygraphdata/solardata", &charts::ALL_SOLAR),
    graph("alldailydegdaydata.json", EndOfDay, "dailygraphdata/degdaydata", seasons::growing),
    graph("alltempsumdata.json", EndOfDay, "dailygraphdata/tempsumdata", seasons::sums),
    graph("allchillhrsdata.json", EndOfDay, "dailygraphdata/chillhrsdata", seasons::chill),
    graph("alldailysnowdata.json", EndOfDay, "dailygraphdata/dailysnow", seasons::snow),
];

impl BuiltIn {
    /// The file for `web/`, or `None` if it is for extra sensors that this station lacks.
    pub fn make(&self, snapshot: &Snapshot) -> Option<String> {
        let text = self.make_for(snapshot, Audience::Public);
        let unwanted =
            matches!(self.maker, Maker::Chart(chart) if chart.is_extra() && text == "{}");
        (!unwanted).then_some(text)
    }

    pub fn is_chart(&self) -> bool {
        matches!(self.maker, Maker::Chart(_))
    }

    pub fn make_for(&self, snapshot: &Snapshot, audience: Audience) -> String {
        match self.maker {
            Maker::Text(make) => make(snapshot),
            Maker::Graph(make) => make(snapshot, audience),
            Maker::Chart(chart) => chart.json(snapshot, audience),
        }
    }

    pub fn chart(&self) -> Option<&'static Chart> {
        if let Maker::Chart(chart) = self.maker { Some(chart) } else { None }
    }
}

#[cfg(test)]
mod tests;
