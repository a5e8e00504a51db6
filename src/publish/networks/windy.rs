//! Version 2 of Windy's stations API.

use super::account::{self, Network, PASSWORD, UV};
use crate::config::{Reader, Row, Secret, Setting, Settings, settings};
use crate::publish::checklist::Checklist;
use crate::publish::http;
use crate::publish::plan::{Kind, Plan};
use crate::units::Unit::{Celsius, Fixed, MetresPerSecond, Millimetre};
use crate::weather::Quantity::*;

const URL: &str = "https://stations.windy.com/api/v2/observation/update";

settings! {
    SETTINGS;
    ["Windy", Publishing, "Windy"]
    /// The station's ID, as Windy shows it.
    ID: String = "StationId", "Station ID", text();
    /// Send solar radiation too.
    SOLAR: bool = "SendSolar", "Send solar radiation", switch(false);
    /// Windy does not take this any more. Put the station's own password in `Password`.
    OLD_KEY: Secret = "APIkey", "Old API key", secret().encrypted().file_only();
}

pub const WINDY: Kind = Kind { settings: &[&account::rows::<5>("Windy"), SETTINGS], plan };

fn plan(reader: &Reader, _: &Settings) -> Vec<Plan> {
    let mut list = Checklist::new(reader, "Windy");
    let is_set = |row: Row| list.reader.given::<String>(&Setting::new(row)).is_some();
    if is_set(OLD_KEY.row) && !is_set(PASSWORD.row) {
        let advice = "is not set: Windy now takes each station's own password, not APIkey";
        list.object(&PASSWORD, advice);
    }
    let sun = [UV, SOLAR].map(|it| list.reader.get(&it));
    let network = Network::new(URL, move |query| {
        query.add("time", http::encode(&query.seen.time.to_string()));
        query.level("wind", WindSpeed, MetresPerSecond, 1);
        query.level("gust", WindGust, MetresPerSecond, 1);
        query.level("winddir", WindAverageBearing, Fixed, 0);
        query.level("rh", Humidity, Fixed, 0);
        query.level("temp", Temperature, Celsius, 1);
        query.level("dewpoint", DewPoint, Celsius, 1);
        query.level("precip", RainHour, Millimetre, 1);
        query.value("pressure", query.seen.values.get(Pressure).map(|hpa| hpa * 100.0), Fixed, 0);
        query.sun("uv", sun);
        query.software();
    });
    Network { login: ("id", None), least_minutes: 5, ..network }.plan(list, &ID)
}
