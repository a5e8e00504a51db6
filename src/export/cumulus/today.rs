//! today.ini and yesterday.ini, from which Cumulus goes on with the day.

use super::ini::{DataIni, Spelling};
use super::logs::uncalibrated;
use crate::error::Result;
use crate::formats::cumulus::dayfile;
use crate::formats::cumulus::inis::DAY_KEYS;
use crate::time::{Datelike, Timestamp};
use crate::units::Measure;
use crate::weather::Quantity::*;
use crate::weather::history::{Figure, Period};
use crate::weather::pipeline::snow_calendar;
use crate::weather::{Fact, Snapshot};

/// The station's rain counter and its year of evaporation, as the logs last had them.
#[derive(Clone, Copy)]
pub struct Counted {
    pub rain: f64,
    pub evaporation: f64,
}

pub fn write(spelling: &Spelling, s: &Snapshot, counted: Counted) -> Result<()> {
    let mut ini = day_file(spelling, s, "yesterday.ini", 1)?;
    ini.set("General", "Date", spelling.time(s.settings.calendar.start(s.today.date)));
    let chill = dayfile::chill_so_far(&s.settings, s.history.days()).last().flatten();
    ini.number("Temp", "ChillHours", Measure::Hours, chill);
    ini.number("Rain", "RG11Yesterday", Measure::Rain, total(s, OpticalRain, 1));
    ini.save()?;

    let mut ini = day_file(spelling, s, "today.ini", 0)?;
    ini.set("General", "Date", spelling.date(s.settings.zone().date(s.now)));
    ini.set("General", "Timestamp", spelling.instant(s.now));
    ini.set("General", "CurrentYear", s.today.date.year());
    ini.set("General", "CurrentMonth", s.today.date.month());
    ini.set("General", "CurrentDay", s.today.date.0.day());
    set_sums(&mut ini, s, counted.evaporation);
    set_rain(&mut ini, s, s.current.rain_counter.unwrap_or(counted.rain));
    set_lightning(&mut ini, spelling, s);
    set_snow(&mut ini, s);
    ini.save()
}

fn total(s: &Snapshot, quantity: crate::weather::Quantity, days_ago: u32) -> Option<f64> {
    s.stat(quantity, days_ago)?.total()
}

/// What the two files share.
fn day_file<'a>(
    spelling: &'a Spelling,
    s: &Snapshot,
    name: &str,
    days_ago: u32,
) -> Result<DataIni<'a>> {
    let mut ini = spelling.open(name)?;
    for &(section, key, time_key, figure) in DAY_KEYS {
        let (Figure::High(quantity) | Figure::Low(quantity) | Figure::Total(quantity)) = figure
        else {
            continue;
        };
        let found = s.own_day(quantity.into(), days_ago).and_then(|day| figure.of(day));
        ini.number(section, key, quantity.measure(), found.map(|(value, _)| value));
        // The sections for days from midnight and 9 am have always had dates.
        let is_clock = spelling.clocks_only && quantity.rules().day_starts.is_none();
        let spell = |time| if is_clock { spelling.clock(time) } else { spelling.time(time) };
        ini.put(section, time_key, found.and_then(|(_, time)| time).map(spell));
    }
    let day = s.day(s.today.date.plus(-i64::from(days_ago)));
    let gust = day.and_then(|day| day.gust_bearing);
    ini.number("Wind", "Bearing", Measure::Bearing, gust);
    ini.put("Wind", "Direction", gust.map(|it| s.settings.strings.compass_point(it).to_owned()));
    let dominant = day.and_then(|day| day.wind.bearing());
    ini.number("Wind", "DominantWindBearing", Measure::Bearing, dominant);
    Ok(ini)
}

/// Cumulus keeps means as sums over its one-minute samples, and some totals by the year.
fn set_sums(ini: &mut DataIni, s: &Snapshot, evaporation: f64) {
    let (today, plain) = (&*s.today, Measure::Plain(0));
    let minutes = |quantity| today.stat(quantity).map_or(0.0, |it| f64::from(it.weight).round());
    let mean = today.mean(Temperature).map(|it| s.settings.units.show(Measure::Temperature, it));
    let samples = minutes(Temperature).max(1.0);
    let season = today.date.season_start(s.settings.station.chill_season_start);
    let start_of_day = evaporation - today.total(Evapotranspiration).unwrap_or(0.0);
    for (section, key, measure, value) in [
        ("Temp", "Total", plain, mean.map(|mean| mean * samples)),
        ("Temp", "Samples", plain, mean.map(|_| samples)),
        ("Temp", "ChillHours", Measure::Hours, s.history.total_since(ChillHours, season, today)),
        ("Wind", "DominantWindBearingMinutes", plain, Some(minutes(WindSpeed))),
        ("Wind", "DominantWindBearingX", Measure::Wind, Some(today.wind.east)),
        ("Wind", "DominantWindBearingY", Measure::Wind, Some(today.wind.north)),
        // With a 9 am rollover, this is what the dayfile gets.
        ("Solar", "SunshineHoursToMidnight", Measure::Hours, total(s, Sunshine, 1)),
        ("ET", "Annual", Measure::Rain, Some(evaporation)),
        ("ET", "Startofday", Measure::Rain, Some(start_of_day.max(0.0))),
    ] {
        ini.number(section, key, measure, value);
    }
}

/// Cumulus takes today's rain to be the station's counter less `Start`.
fn set_rain(ini: &mut DataIni, s: &Snapshot, counter: f64) {
    let before = |rain: Option<f64>| Some(counter - uncalibrated(&s.settings, rain.unwrap_or(0.0)));
    for (key, amount) in [
        ("Start", before(s.today.total(Rain))),
        ("Midnight", before(s.current.rain_since_midnight)),
        ("Last", Some(counter)),
        ("Yesterday", s.history.yesterday().and_then(|day| day.total(Rain))),
        ("RG11Today", total(s, OpticalRain, 0)),
    ] {
        ini.number("Rain", key, Measure::Rain, amount);
    }
    if let Some(tip) = s.current.last_tip {
        let local = s.settings.zone().local(tip.floor(1)).to_string();
        ini.set("Rain", "LastTip", &local[..local.len() - ":00".len()]);
    }
    ini.set("Rain", "ConsecutiveRainDays", s.history.wet_days());
    ini.set("Rain", "ConsecutiveDryDays", s.history.dry_days());
}

fn set_lightning(ini: &mut DataIni, spelling: &Spelling, s: &Snapshot) {
    // The station's own count is not stored, and Cumulus does without it.
    ini.put("Lightning", "Counter", None);
    if let Some(seconds) = s.current.facts.get(Fact::LastLightning).and_then(|it| it.parse().ok()) {
        ini.set("Lightning", "LastStrike", spelling.time(Timestamp::from_seconds(seconds)));
    }
    if let Some(distance) =
        s.current.facts.get(Fact::LastLightningDistance).and_then(|it| it.parse().ok())
    {
        ini.number("Lightning", "Distance", Measure::Distance, Some(distance));
    }
}

fn set_snow(ini: &mut DataIni, s: &Snapshot) {
    let season = Period::season_of(s.today.date, s.settings.station.snow_season_start, 12);
    let calendar = snow_calendar(&s.settings);
    let day = calendar.start(calendar.day_at(s.now));
    for (fall, depth) in Snowfall.sensors().zip(LaserDepth.sensors()) {
        let total = |period| s.value(Figure::Total(fall), period);
        if total(Period::AllTime).is_none() {
            continue;
        }
        let (so_far, number) = (total(season).unwrap_or(0.0), fall.channel);
        let fresh = total(Period::Between(day, s.now)).or(Some(0.0));
        ini.number("Snow", &format!("Snow24h{number}"), Measure::Snow, fresh);
        ini.number("Snow", &format!("SnowSeason{number}"), Measure::Snow, Some(so_far));
        ini.number(
            "Snow",
            &format!("LastLaserDepth{number}"),
            depth.measure(),
            s.current.snow_depths.get(depth),
        );
    }
}
