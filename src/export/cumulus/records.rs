//! The record files: of all time, of each month of the year, and of single months and years.

use super::ini::{DataIni, Spelling};
use crate::error::Result;
use crate::formats::cumulus::files::RecordFile;
use crate::formats::cumulus::inis::record_keys;
use crate::weather::Snapshot;
use crate::weather::history::{Period, RecordKind};

/// The four files that Cumulus goes on from.
pub fn write_present(spelling: &Spelling, s: &Snapshot) -> Result<()> {
    let [month, year, ..] = Period::around(s.today.date);
    write(spelling, s, "alltime.ini", &[Period::AllTime])?;
    write(spelling, s, "monthlyalltime.ini", &Vec::from_iter((1..=12).map(Period::ByMonth)))?;
    write(spelling, s, "month.ini", &[month])?;
    write(spelling, s, "year.ini", &[year])
}

/// The files that Cumulus leaves of each finished month and year, for those that are `wanted` by
/// their period and name.
pub fn write_past(
    spelling: &Spelling,
    s: &Snapshot,
    wanted: impl Fn(Period, &str) -> bool,
) -> Result<()> {
    let months = s.history.months().iter().map(|month| Period::month_of(month.start()));
    for period in months.chain(s.history.years().map(Period::Year)) {
        let name = match period.numbers() {
            (year, 0) => format!("year{year}.ini"),
            (year, month) => format!("month{year}{month:02}.ini"),
        };
        if *period.days().end() < s.today.date && wanted(period, &name) {
            write(spelling, s, &name, &[period])?;
        }
    }
    Ok(())
}

fn write(spelling: &Spelling, s: &Snapshot, name: &str, periods: &[Period]) -> Result<()> {
    let mut ini = spelling.open(name)?;
    periods.iter().for_each(|period| set_records(&mut ini, spelling, s, *period));
    ini.save()
}

fn set_records(ini: &mut DataIni, spelling: &Spelling, s: &Snapshot, period: Period) {
    let keys = match period {
        Period::Month(..) => record_keys(RecordFile::Month, 0),
        Period::Year(_) => record_keys(RecordFile::Year, 0),
        Period::ByMonth(month) => record_keys(RecordFile::ByMonth, month),
        _ => record_keys(RecordFile::AllTime, 0),
    };
    for (kind, [section, key, time_key]) in keys {
        if kind == RecordKind::HighMonthlyRain && matches!(period, Period::Month(..)) {
            continue;
        }
        let record = s.history.record(kind, period, &s.today);
        let stands = ini.number(&section, &key, kind.measure(), record.map(|it| it.value));
        // Cumulus knew the moment at which a total became a record, and we only the day.
        let days = record.map(|it| it.day.0..=it.day.plus(1).0).zip(ini.date(&section, &time_key));
        if !(stands && days.is_some_and(|(days, date)| days.contains(&date))) {
            ini.put(&section, &time_key, record.map(|it| spelling.time(it.time)));
        }
    }
}
