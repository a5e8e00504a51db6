//! The .ini files in `data`: the records, today and yesterday.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::logs;
use crate::config::Settings;
use crate::formats::cumulus::files::RecordFile;
use crate::formats::cumulus::inis::{DAY_KEYS, record_keys};
use crate::formats::cumulus::{dayfile, line};
use crate::time::{Datelike, Timestamp};
use crate::units::{Measure, round};
use crate::weather::Quantity::*;
use crate::weather::history::{Figure, Period, RecordKind};
use crate::weather::{Day, History, own_calendar};

/// One file's lines by section.
struct Ini<'a> {
    settings: &'a Settings,
    sections: BTreeMap<String, String>,
}

impl<'a> Ini<'a> {
    fn new(settings: &'a Settings) -> Self {
        Self { settings, sections: BTreeMap::new() }
    }

    fn set(&mut self, section: &str, key: &str, value: impl Display) {
        *self.sections.entry(section.into()).or_default() += &format!("{key}={value}{}", line::END);
    }

    /// Unrounded, as MX keeps these. An unknown one is left to MX's default.
    fn number(&mut self, section: &str, key: &str, measure: Measure, stored: Option<f64>) {
        // MX holds these as integers, and ignores any other spelling.
        let is_whole = matches!(measure, Measure::Percent | Measure::Bearing | Measure::Solar);
        if let Some(shown) = stored.map(|stored| self.settings.units.show(measure, stored)) {
            self.set(section, key, round(shown, if is_whole { 0 } else { 9 }));
        }
    }

    fn time(&mut self, section: &str, key: &str, time: Timestamp) {
        let local = self.settings.zone().local(time.floor(1));
        self.set(section, key, format_args!("{local:?}"));
    }

    fn finish(self) -> String {
        let end = line::END;
        self.sections.iter().map(|(name, lines)| format!("[{name}]{end}{lines}{end}")).collect()
    }
}

/// Each file's name and text.
pub fn files(
    settings: &Settings,
    history: &History,
    today: &Day,
    end: &logs::End,
) -> Vec<(&'static str, String)> {
    let start = settings.calendar.start(today.date);
    let now = end.time.map_or(start, |time| time.max(start));
    let records = |periods: &[Period]| {
        let mut ini = Ini::new(settings);
        periods.iter().for_each(|period| add_records(&mut ini, history, today, *period));
        ini.finish()
    };
    let [month, year, ..] = Period::around(today.date);
    vec![
        ("alltime.ini", records(&[Period::AllTime])),
        ("monthlyalltime.ini", records(&Vec::from_iter((1..=12).map(Period::ByMonth)))),
        ("month.ini", records(&[month])),
        ("year.ini", records(&[year])),
        ("today.ini", today_file(settings, history, today, now, end)),
        ("yesterday.ini", yesterday_file(settings, history, today, now)),
    ]
}

fn add_records(ini: &mut Ini, history: &History, today: &Day, period: Period) {
    let keys = match period {
        Period::Month(..) => record_keys(RecordFile::Month, 0),
        Period::Year(_) => record_keys(RecordFile::Year, 0),
        Period::ByMonth(month) => record_keys(RecordFile::ByMonth, month),
        _ => record_keys(RecordFile::AllTime, 0),
    };
    for (kind, [section, key, time_key]) in keys {
        let is_kept = kind != RecordKind::HighMonthlyRain || !matches!(period, Period::Month(..));
        let Some(record) = history.record(kind, period, today).filter(|_| is_kept) else {
            continue;
        };
        ini.number(&section, &key, kind.measure(), Some(record.value));
        ini.time(&section, &time_key, record.time);
    }
}

/// What today.ini and yesterday.ini share.
fn day_file<'a>(
    settings: &'a Settings,
    history: &History,
    today: &Day,
    now: Timestamp,
    days_ago: i64,
) -> Ini<'a> {
    let mut ini = Ini::new(settings);
    let day = |date| if date == today.date { Some(today) } else { history.day(date) };
    for &(section, key, time_key, wanted) in DAY_KEYS {
        let (Figure::High(quantity) | Figure::Low(quantity) | Figure::Total(quantity)) = wanted
        else {
            continue;
        };
        let own = own_calendar(quantity, &settings.calendar);
        let date = own.map_or(today.date, |calendar| calendar.day_at(now)).plus(-days_ago);
        let Some((value, time)) = day(date).and_then(|day| wanted.of(day)) else {
            continue;
        };
        ini.number(section, key, quantity.measure(), Some(value));
        time.into_iter().for_each(|time| ini.time(section, time_key, time));
    }
    if let Some(day) = day(today.date.plus(-days_ago)) {
        ini.number("Wind", "Bearing", Measure::Bearing, day.gust_bearing);
        ini.number("Wind", "DominantWindBearing", Measure::Bearing, day.wind.bearing());
    }
    ini
}

fn yesterday_file(settings: &Settings, history: &History, today: &Day, now: Timestamp) -> String {
    let mut ini = day_file(settings, history, today, now, 1);
    ini.time("General", "Date", settings.calendar.start(today.date));
    let chill = dayfile::chill_so_far(settings, history.days()).last().flatten();
    ini.number("Temp", "ChillHours", Measure::Hours, chill);
    ini.finish()
}

fn today_file(
    settings: &Settings,
    history: &History,
    today: &Day,
    now: Timestamp,
    end: &logs::End,
) -> String {
    let mut ini = day_file(settings, history, today, now, 0);
    ini.time("General", "Timestamp", now);
    ini.set("General", "CurrentYear", today.date.year());
    ini.set("General", "CurrentMonth", today.date.month());
    ini.set("General", "CurrentDay", today.date.0.day());

    // MX keeps means as sums over its one-minute samples.
    let minutes =
        |quantity| today.stat(quantity).map_or(0.0, |stat| f64::from(stat.weight).round());
    if let Some(mean) =
        today.mean(Temperature).map(|it| settings.units.show(Measure::Temperature, it))
    {
        ini.set("Temp", "Total", round(mean * minutes(Temperature).max(1.0), 6));
        ini.set("Temp", "Samples", minutes(Temperature).max(1.0));
    }
    ini.set("Wind", "DominantWindBearingMinutes", minutes(WindSpeed));
    ini.number("Wind", "DominantWindBearingX", Measure::Wind, Some(today.wind.east));
    ini.number("Wind", "DominantWindBearingY", Measure::Wind, Some(today.wind.north));
    let season = today.date.season_start(settings.station.chill_season_start);
    ini.number(
        "Temp",
        "ChillHours",
        Measure::Hours,
        history.total_since(ChillHours, season, today),
    );

    let [counter, at_midnight, evaporation] = end.counters();
    for (section, key, amount) in [
        ("Rain", "Start", Some(counter - today.total(Rain).unwrap_or(0.0))),
        ("Rain", "Midnight", Some(at_midnight)),
        ("Rain", "Last", Some(counter)),
        ("Rain", "Yesterday", history.yesterday().and_then(|day| day.total(Rain))),
        ("ET", "Annual", Some(evaporation)),
        ("ET", "Startofday", today.total(Evapotranspiration).map(|today| evaporation - today)),
    ] {
        ini.number(section, key, Measure::Rain, amount);
    }
    ini.set("Rain", "ConsecutiveRainDays", history.wet_days());
    ini.set("Rain", "ConsecutiveDryDays", history.dry_days());
    ini.finish()
}
