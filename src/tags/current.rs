//! Present conditions, their trends and the forecast.

use std::fmt::Write;

use super::table::{Table, Takes, WHOLE, shape_of};
use super::{NOTHING, RECENT};
use crate::config::Strings;
use crate::template::{Shape, Value};
use crate::time::{MINUTE, Timestamp};
use crate::units::{self, Measure};
use crate::weather::Quantity::{self, *};
use crate::weather::{Fact, Sensor, Snapshot};

/// Tags that are one sensor's present value, and whether they have an `RC…` form.
const LEVELS: &[(&str, Quantity, bool)] = &[
    ("temp", Temperature, true),
    ("hum", Humidity, true),
    ("dew", DewPoint, true),
    ("wchill", WindChill, true),
    ("heatindex", HeatIndex, true),
    ("apptemp", ApparentTemperature, false),
    ("feelslike", FeelsLike, false),
    ("humidex", Humidex, false),
    ("wetbulb", WetBulb, false),
    ("THWindex", Thw, false),
    ("THSWindex", Thsw, false),
    ("BlackGlobeTemp", BlackGlobe, false),
    ("WetBulbGlobeTemp", WetBulbGlobe, false),
    ("intemp", IndoorTemperature, true),
    ("inhum", IndoorHumidity, true),
    ("press", Pressure, true),
    ("stationpressure", StationPressure, false),
    ("altimeterpressure", Altimeter, false),
    ("wspeed", WindSpeed, true),
    ("wgust", WindGust, true),
    ("wlatest", WindLatest, true),
    ("bearing", WindBearing, false),
    ("avgbearing", WindAverageBearing, false),
    ("rrate", RainRate, true),
    ("rhour", RainHour, false),
    ("r24hour", Rain24Hours, false),
    ("StormRain", StormRain, false),
    ("SolarRad", Solar, false),
    ("UV", Uv, false),
    ("Light", Light, false),
    ("cloudbasevalue", CloudBase, false),
];

/// The places of `Falling`, `Steady` and `Rising` among the words for trends.
const FALLING: usize = 2;
const STEADY: usize = 4;
const RISING: usize = 6;

pub fn declare(table: &mut Table) {
    table.subject("Current conditions", NOTHING);
    for &(name, quantity, has_rc) in LEVELS {
        table.number(name, quantity.about(), shape_of(quantity), move |s| now(s, quantity));
        if has_rc {
            table.with_point(["RC", name]);
        }
    }
    table.number("CurrentSolarMax", SolarMax.about(), shape_of(SolarMax), |s| {
        let (station, solar) = (&s.settings.station, &s.settings.pipeline.solar);
        now(s, SolarMax).or_else(|| Some(crate::meteo::solar_max(s.now, station, solar)))
    });
    table.written("cloudbase", "Cloud base, with its unit", |s, out| {
        let units = &s.settings.units;
        let height = units::round(units.show(Measure::CloudBase, now(s, CloudBase)?), 0);
        write!(out, "{height} {}", units.label(Measure::CloudBase)).ok()
    });
    let sensor = Takes("sensor", |params| params.whole("sensor", 0..=16).unwrap_or(0));
    let about = "Vapour-pressure deficit, outdoors or at an extra sensor";
    table.taking(sensor, "VapourPressDeficit", about, shape_of(Pressure), |s, sensor| {
        vapour_deficit(s, sensor).into()
    });
    // Cumulus allows for a thermometer that reads in tenths.
    table.flag("IsFreezing", "1 at or below freezing", |s| {
        now(s, Temperature).is_some_and(|temperature| temperature < 0.09)
    });
    table.flag("IsRaining", "1 while it rains", |s| s.current.raining);
    table.flag("IsSunny", "1 while the sun shines", |s| s.current.sunny);
    table.text("currcond", "The text of currentconditions.txt", |s| Some(&s.program.conditions));
    table.shaped(Shape::free_text).escaped("currcond");
    rain(table);
    trends(table);
    forecasts(table);
}

pub fn now(s: &Snapshot, quantity: Quantity) -> Option<f64> {
    s.current.values.get(quantity)
}

/// The sensor whose present value a tag prints.
pub fn sensor_of(tag: &str) -> Option<Sensor> {
    LEVELS.iter().find(|(name, ..)| name.eq_ignore_ascii_case(tag)).map(|row| row.1.into())
}

/// A fact that is a time.
pub fn instant(s: &Snapshot, fact: Fact) -> Option<Timestamp> {
    let seconds: f64 = s.current.facts.get(fact)?.parse().ok()?;
    Some(Timestamp::from_seconds(seconds as i64))
}

fn rain(table: &mut Table) {
    table.number("rmidnight", "Rain since midnight", shape_of(Rain), |s| {
        s.current.rain_since_midnight
    });
    table.time("StormRainStart", "When the present storm began", "d", |s| {
        instant(s, Fact::StormStart)
    });
    table.shaped(Shape::optional);
    for (name, format) in [("LastRainTip", "d"), ("LastRainTipISO", "yyyy-MM-dd HH':'mm")] {
        table.time(name, "When the rain gauge last tipped", format, |s| s.current.last_tip);
        table.needs(RECENT).shaped(Shape::optional);
    }
    let about = "Minutes since the rain gauge last tipped";
    table.number("MinutesSinceLastRainTip", about, WHOLE.optional(), |s| {
        Some((s.now.since(s.current.last_tip?.floor(MINUTE)) / 60.0).floor())
    });
    table.needs(RECENT);
}

fn trends(table: &mut Table) {
    table.subject("Trends and forecast", NOTHING);
    let change = || Shape::number(Measure::TemperatureChange);
    let about = "Change of temperature an hour, over the last three";
    table.number("temptrend", about, change(), |s| s.current.trends.temperature);
    table.form("temptrendsigned", ", with its sign", Shape::signed);
    let about = "Change of temperature in the last hour";
    table.number("TempChangeLastHour", about, change().signed().places(1), |s| {
        s.current.trends.temperature_last_hour
    });
    let about = "Whether the temperature is rising, steady or falling";
    table.text("temptrendtext", about, |s| {
        Some(&s.settings.strings.trends[direction(s.current.trends.temperature?)])
    });
    table.text("temptrendenglish", [about, ", in English"], |s| {
        english(&s.settings.strings, s.current.trends.temperature)
    });

    let about = "Change of pressure an hour, over the last three";
    table.number("presstrendval", about, shape_of(Pressure), |s| s.current.trends.pressure);
    table.form("presstrendsigned", ", with its sign", Shape::signed);
    let about = "Change of pressure in the last three hours";
    table.number("PressChangeLast3Hours", about, shape_of(Pressure), |s| {
        Some(s.current.trends.pressure? * 3.0)
    });
    table.text("presstrend", "How the pressure is changing, in words", |s| {
        Some(&s.settings.strings.trends[s.current.trends.pressure_tendency()?])
    });
    let about = "Whether the pressure is rising, steady or falling, in English";
    table.text("presstrendenglish", about, |s| {
        english(&s.settings.strings, s.current.trends.pressure)
    });
}

fn direction(change: f64) -> usize {
    match change {
        _ if change.abs() < 0.001 => STEADY,
        _ if change > 0.0 => RISING,
        _ => FALLING,
    }
}

fn english(strings: &Strings, change: Option<f64>) -> Option<&str> {
    Some(&strings.english_trends[direction(change?)])
}

fn forecasts(table: &mut Table) {
    table.value(
        "forecast",
        "The forecast that the settings choose",
        Shape::text(),
        |s, out| match s.current.facts.get(Fact::Forecast) {
            Some(text) if !s.settings.pipeline.forecast.own => text.into(),
            _ => zambretti(s, out),
        },
    );
    table.escaped("forecast");
    table.value("cumulusforecast", "Zambretti's forecast", Shape::text(), zambretti);
    table.escaped("cumulusforecast");
    table.text("wsforecast", "The station's own forecast", |s| {
        s.current.facts.get(Fact::Forecast).or(Some(&s.settings.strings.no_forecast))
    });
    table.escaped("wsforecast");
    table.number("forecastnumber", "Number of Zambretti's forecast, or 0 for none", WHOLE, |s| {
        Some(s.current.forecast.map_or(0.0, |forecast| forecast.number.into()))
    });
}

fn zambretti<'a>(s: &'a Snapshot, out: &mut String) -> Value<'a> {
    let strings = &s.settings.strings;
    let Some(forecast) = s.current.forecast else { return Value::Text(&strings.no_forecast) };
    forecast.push_text(out, strings);
    Value::Written
}

/// In hPa, by Tetens's formula for saturation. Sensor 0 is the outdoor one.
fn vapour_deficit(s: &Snapshot, sensor: usize) -> Option<f64> {
    let read = |outdoor: Quantity, extra: Quantity| {
        s.current.values.get(extra.channel(sensor).unwrap_or(outdoor.into()))
    };
    let temperature = read(Temperature, ExtraTemperature)?;
    let saturated = 6.1078 * (17.27 * temperature / (temperature + 237.3)).exp();
    Some(saturated * (1.0 - read(Humidity, ExtraHumidity)? / 100.0))
}
