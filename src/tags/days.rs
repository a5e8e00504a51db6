//! Today and yesterday.

use super::NOTHING;
use super::formats::TIME;
use super::table::{Table, WHOLE, shape_of};
use super::wind::{beaufort, compass};
use crate::template::Shape;
use crate::units::Measure;
use crate::weather::Quantity::{self, *};
use crate::weather::history::Figure::{High, Low, Range};
use crate::weather::{Day, Snapshot};

/// The stem of a day's extremes, its endings (`L` is the low; `H` and `M` are the high), and those
/// of them that have an `RC…` form for today.
const EXTREMES: &[(&str, Quantity, &str, &str, &str)] = &[
    ("temp", Temperature, "HL", "HL", "temperature"),
    ("tempMidnight", MidnightTemperature, "HL", "", "temperature, by days from midnight"),
    ("temp9am", NineAmTemperature, "HL", "", "temperature, by days from 9 am"),
    ("apptemp", ApparentTemperature, "HL", "HL", "apparent temperature"),
    ("feelslike", FeelsLike, "HL", "", "feels-like temperature"),
    ("dewpoint", DewPoint, "HL", "HL", "dew point"),
    ("wchill", WindChill, "L", "L", "wind chill"),
    ("heatindex", HeatIndex, "H", "H", "heat index"),
    ("humidex", Humidex, "H", "", "humidex"),
    ("Bgt", BlackGlobe, "H", "", "black-globe temperature"),
    ("Wbgt", WetBulbGlobe, "H", "", "wet-bulb globe temperature"),
    ("hum", Humidity, "HL", "", "humidity"),
    ("press", Pressure, "HL", "HL", "pressure"),
    ("wind", WindSpeed, "M", "", "average wind speed"),
    ("wgust", WindGust, "M", "M", "gust"),
    ("rrate", RainRate, "M", "M", "rain rate"),
    ("hourlyrain", RainHour, "H", "", "rain in an hour"),
    ("rain24hour", Rain24Hours, "H", "", "rain in 24 hours"),
    ("solar", Solar, "H", "", "solar radiation"),
    ("UV", Uv, "H", "", "UV index"),
];

/// A day's totals, by their names for today and for yesterday.
const TOTALS: &[([&str; 2], Quantity, &str)] = &[
    (["rfall", "rfallY"], Rain, "rain"),
    (["windrun", "windrunY"], WindRun, "wind run"),
    (["heatdegdays", "heatdegdaysY"], HeatingDegreeDays, "heating degree days"),
    (["cooldegdays", "cooldegdaysY"], CoolingDegreeDays, "cooling degree days"),
    (["chillhoursToday", "chillhoursYest"], ChillHours, "chill hours"),
    (["SunshineHours", "YSunshineHours"], Sunshine, "hours of sunshine, from midnight"),
    (["RG11RainToday", "RG11RainYest"], OpticalRain, "rain in the optical gauge"),
];

/// Today or yesterday.
#[derive(Clone, Copy)]
struct When {
    ago: u32,
    /// In most names.
    letter: &'static str,
    /// After the names that have no letter for today.
    ending: &'static str,
    whose: &'static str,
}

impl When {
    fn day(self, s: &Snapshot) -> Option<&Day> {
        if self.ago == 0 { Some(&s.today) } else { s.day(s.today.date.plus(-1)) }
    }
}

pub fn declare(table: &mut Table) {
    let today = When { ago: 0, letter: "T", ending: "", whose: "Today's " };
    let yesterday = When { ago: 1, letter: "Y", ending: "Y", whose: "Yesterday's " };
    for (title, when) in [("Today", today), ("Yesterday", yesterday)] {
        table.subject(title, NOTHING);
        extremes(table, when);
        totals(table, when);
        temperatures(table, when);
        winds(table, when);
    }
}

fn extremes(table: &mut Table, When { ago, letter, whose, .. }: When) {
    for &(stem, quantity, ends, with_point, what) in EXTREMES {
        for (_, end) in ends.match_indices(|_| true) {
            let (which, figure) =
                if end == "L" { ("lowest ", Low(quantity)) } else { ("highest ", High(quantity)) };
            let extreme = move |s: &Snapshot| figure.of_stat(s.stat(quantity, ago)?);
            let shape = shape_of(quantity);
            let optional = shape.optional;
            let value = move |s: &Snapshot| Some(extreme(s)?.0);
            table.number([stem, letter, end], [whose, which, what], shape, value);
            if ago == 0 && with_point.contains(end) {
                table.with_point(["RC", stem, letter, end]);
            }
            let time = move |s: &Snapshot| extreme(s)?.1;
            table.time(["T", stem, letter, end], [whose, which, what, ": its time"], TIME, time);
            table.shaped(|shape| Shape { optional, ..shape });
        }
    }
}

fn totals(table: &mut Table, When { ago, whose, .. }: When) {
    for &(names, quantity, what) in TOTALS {
        let name = names[ago as usize];
        table.number(name, [whose, what], shape_of(quantity), move |s| s.day_total(quantity, ago));
        if name == "rfall" {
            table.with_point("RCrfall");
        }
    }
    if ago == 0 {
        table.number("ET", "Today's evapotranspiration", shape_of(Evapotranspiration), |s| {
            s.day_total(Evapotranspiration, 0)
        });
    }
}

pub fn mean_temperature(s: &Snapshot, ago: u32) -> Option<f64> {
    let stat = s.stat(Temperature, ago)?;
    // In the minute after rollover there is a reading, but no time for it to stand for.
    stat.mean().or(stat.high().filter(|_| ago == 0).map(|only| only.value))
}

fn temperatures(table: &mut Table, When { ago, letter, ending, whose }: When) {
    let about = [whose, "mean temperature"];
    table.number(["avgtemp", ending], about, shape_of(Temperature), move |s| {
        mean_temperature(s, ago)
    });
    for (name, quantity, by) in [
        (["temprange", ending], Temperature, ""),
        (["tempMidnightRange", letter], MidnightTemperature, ", by days from midnight"),
        (["temp9amRange", letter], NineAmTemperature, ", by days from 9 am"),
    ] {
        let shape = Shape::number(Measure::TemperatureChange);
        table.number(name, [whose, "range of temperature", by], shape, move |s| {
            Some(Range(quantity).of_stat(s.stat(quantity, ago)?)?.0)
        });
    }
}

fn winds(table: &mut Table, when: When) {
    let When { ago, letter, ending, whose } = when;
    table.number(["windAvg", ending], [whose, "mean wind speed"], shape_of(WindSpeed), move |s| {
        let day = when.day(s)?;
        // A dayfile has the run, but not the mean.
        let from_run = || {
            let (calendar, run) = (&s.settings.calendar, day.total(WindRun)?);
            let seconds = calendar.end(day.date).min(s.now).since(calendar.start(day.date));
            Some(run * 1000.0 / seconds)
        };
        day.mean(WindSpeed).or_else(from_run).or(s.day_total(WindRun, ago))
    });
    let whose_wind = ["today's highest average wind", "yesterday's highest average wind"];
    beaufort(table, letter, whose_wind[ago as usize], move |s| {
        Some(when.day(s)?.high(WindSpeed)?.value)
    });

    let gust = move |s: &Snapshot| when.day(s)?.gust_bearing;
    table.number(["bearing", letter, "M"], [whose, "highest gust: its bearing"], WHOLE, gust);
    let about = [whose, "highest gust: its direction"];
    table.text(["direction", letter, "M"], about, move |s| compass(s, gust(s)));

    let dominant = move |s: &Snapshot| {
        let day = when.day(s)?;
        day.wind.bearing().map(whole_degrees).or(day.stat(WindSpeed).map(|_| 0.0))
    };
    table.number(["domwindbearing", ending], [whose, "dominant wind bearing"], WHOLE, dominant);
    let about = [whose, "dominant wind direction"];
    table.text(["domwinddir", ending], about, move |s| compass(s, dominant(s)));
}

/// North is 360, because 0 means a calm.
pub fn whole_degrees(bearing: f64) -> f64 {
    if bearing < 0.5 { 360.0 } else { bearing.round() }
}
