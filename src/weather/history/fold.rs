//! Works out every period's records from the days and the record files.

use std::collections::BTreeMap;

use super::record::Records;
use super::spell::Spell;
use super::{Figure, History, ImportedRecord, NOISE, Period, Record, RecordKind};
use crate::time::{Calendar, MetDay, Timestamp};
use crate::weather::{Day, Quantity};

pub(super) fn records(
    history: &History,
    spells: &[Spell],
    calendar: &Calendar,
) -> BTreeMap<Period, Records> {
    let mut periods = BTreeMap::<Period, Records>::new();
    for month in history.months() {
        let (first, last) = (month.start(), month.start().month_end());
        let spells = &spells[spells.partition_point(|spell| spell.last < first)..];
        let spells = &spells[..spells.partition_point(|spell| spell.last <= last)];
        let best = of_month(history.between(first..=last), spells, calendar);
        for period in Period::around(first) {
            let records = periods.entry(period).or_default();
            best.iter().for_each(|(kind, record)| records.offer(kind, record));
        }
    }
    let standing: Vec<_> =
        history.imported.iter().filter(|imported| stands(imported, history, spells)).collect();
    // What one file says of a lost day is true of every period that the day is in.
    for ImportedRecord { kind, record, .. } in &standing {
        for period in Period::around(record.day) {
            periods.entry(period).or_default().offer(*kind, *record);
        }
    }
    for imported in standing {
        let ImportedRecord { period, kind, record, checked, rounding } = *imported;
        let records = periods.entry(period).or_default();
        let Some(best) = records.get(kind) else { continue };
        if best.time <= checked && kind.margin(best.value, record.value) < rounding - NOISE {
            records.set(kind, record);
            if kind.beats(best.value, record.value) {
                offer_later_days(records, imported, history, calendar);
            }
        }
    }
    periods
}

/// A day that was rounded up may have hidden a later one that really beat the record.
fn offer_later_days(
    records: &mut Records,
    imported: &ImportedRecord,
    history: &History,
    calendar: &Calendar,
) {
    let later = history.between(calendar.day_at(imported.checked)..=history.today);
    for day in later.iter().filter(|day| imported.period.holds(day.date)) {
        if let Some((value, time)) = imported.kind.entry(day)
            && records.would_take(imported.kind, value)
        {
            let time = time.unwrap_or_else(|| calendar.start(day.date));
            records.set(imported.kind, Record { value, time, day: day.date });
        }
    }
}

fn of_month(days: &[Day], spells: &[Spell], calendar: &Calendar) -> Records {
    // Finding when a day starts is slow, so only the winners are given that time.
    const UNTIMED: Timestamp = Timestamp::MIN;
    let mut best = Records::default();
    let mut rain: Option<Record> = None;
    for day in days {
        for kind in RecordKind::ALL {
            if let Some((value, time)) = kind.entry(day)
                && best.would_take(*kind, value)
            {
                best.set(*kind, Record { value, time: time.unwrap_or(UNTIMED), day: day.date });
            }
        }
        if let Some(fell) = day.total(Quantity::Rain).filter(|fell| *fell > 0.0 || rain.is_none()) {
            let value = fell + rain.map_or(0.0, |rain| rain.value);
            rain = Some(Record { value, time: UNTIMED, day: day.date });
        }
    }
    if let Some(rain) = rain {
        best.set(RecordKind::HighMonthlyRain, rain);
    }
    for spell in spells {
        let record = Record { value: spell.length.into(), time: UNTIMED, day: spell.last };
        best.offer(spell.kind, record);
    }
    for (kind, record) in best.clone().iter().filter(|(_, record)| record.time == UNTIMED) {
        best.set(kind, Record { time: calendar.start(record.day), ..record });
    }
    best
}

/// False once the days that a record was set on are all held, and tell another story.
fn stands(imported: &ImportedRecord, history: &History, spells: &[Spell]) -> bool {
    let ImportedRecord { kind, record, .. } = imported;
    // Today speaks for itself: the importer has put the record into it.
    if record.day >= history.today {
        return false;
    }
    let ours = match kind.figure() {
        Figure::MonthRain => month_rain(history, record.day),
        Figure::DrySpell | Figure::WetSpell => {
            let found = spells.binary_search_by_key(&record.day, |spell| spell.last);
            let spell = found.ok().map(|index| spells[index]);
            spell.map(|spell| if spell.kind == *kind { spell.length.into() } else { 0.0 })
        }
        _ => history.day(record.day).and_then(|day| kind.entry(day)).map(|(value, _)| value),
    };
    ours.is_none_or(|ours| (ours - record.value).abs() <= imported.rounding + NOISE)
}

/// A month's rain, if no day up to `day` is missing.
fn month_rain(history: &History, day: MetDay) -> Option<f64> {
    let whole =
        history.between(day.month_start()..=day).len() as i64 > day.since(day.month_start());
    history.month(day.year(), day.month()).filter(|_| whole)?.total(Quantity::Rain)
}
