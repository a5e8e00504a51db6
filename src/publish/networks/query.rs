//! The fields of a request to a network. A silent sensor's field is left out.

use std::fmt::{Display, Write};

use super::observation::Observation;
use crate::publish::http;
use crate::units::Unit::{self, *};
use crate::units::fixed;
use crate::weather::Quantity::{self, *};

/// Everything after the station's ID and password.
pub struct Query<'a> {
    pub seen: &'a Observation,
    pub text: String,
}

impl Query<'_> {
    /// The start of Weather Underground's upload protocol, which several networks take a part of.
    /// The wind is the average, or else the latest.
    pub fn time_and_wind(&mut self, average: bool) {
        let seen = self.seen;
        self.add(
            "dateutc",
            http::encode(&seen.time.to_string().replace('T', " ").replace('Z', "")),
        );
        let pick = |latest, mean| {
            let (first, second) = if average { (mean, latest) } else { (latest, mean) };
            seen.values.get(first).or(seen.values.get(second))
        };
        self.value("winddir", pick(WindBearing, WindAverageBearing), Fixed, 0);
        self.value("windspeedmph", pick(WindLatest, WindSpeed), MilesPerHour, 1);
        self.level("windgustmph", WindGust, MilesPerHour, 1);
    }

    /// The middle of that protocol. The networks differ in what `rainin` means.
    pub fn air_and_rain(&mut self, rain: Option<f64>, places: u8) {
        self.level("humidity", Humidity, Fixed, 0);
        self.level("tempf", Temperature, Fahrenheit, 1);
        self.level("dewptf", DewPoint, Fahrenheit, 1);
        self.value("rainin", rain, Inch, places);
        self.value("dailyrainin", self.seen.rain_today, Inch, places);
        self.level("baromin", Pressure, InchOfMercury, 3);
    }

    pub fn sun(&mut self, uv_name: &str, [uv, solar]: [bool; 2]) {
        self.value(uv_name, self.seen.values.get(Uv).filter(|_| uv), Fixed, 1);
        self.value("solarradiation", self.seen.values.get(Solar).filter(|_| solar), Fixed, 0);
    }

    pub fn software(&mut self) {
        self.add("softwaretype", concat!("webtag-", env!("CARGO_PKG_VERSION")));
    }

    /// A run of fields such as `soiltempf`, `soiltemp2f`, from the network's number `first`. Each
    /// is filled by our sensor with the number in `sensors`, unless that is 0.
    pub fn numbered(
        &mut self,
        (stem, end): (&str, &str),
        first: usize,
        kind: Quantity,
        sensors: &[usize],
    ) {
        let (unit, places) = if end == "f" { (Fahrenheit, 1) } else { (Fixed, 0) };
        for (place, number) in (first..).zip(sensors) {
            let name =
                if place == 1 { format!("{stem}{end}") } else { format!("{stem}{place}{end}") };
            let value = kind.channel(*number).and_then(|sensor| self.seen.values.get(sensor));
            self.value(&name, value, unit, places);
        }
    }

    pub fn level(&mut self, name: &str, quantity: Quantity, unit: Unit, places: u8) {
        self.value(name, self.seen.values.get(quantity), unit, places);
    }

    pub fn value(&mut self, name: &str, value: Option<f64>, unit: Unit, places: u8) {
        if let Some(value) = value {
            self.add(name, fixed(unit.express(value), places));
        }
    }

    pub fn add(&mut self, name: &str, value: impl Display) {
        let joint = if self.text.is_empty() { "" } else { "&" };
        let _ = write!(self.text, "{joint}{name}={value}");
    }
}
