//! What a correction changed, or would change: the old and new values, down to the records.

use std::collections::{BTreeMap, BTreeSet};

use super::{period_name, shown};
use crate::config::Settings;
use crate::time::{MetDay, Timestamp};
use crate::units::Measure;
use crate::weather::history::{Figure, Period, RecordKind};
use crate::weather::{Day, History, Nature, Past, Quantity, Row, Sensor};

/// The most changes of each kind that are listed.
const MOST: usize = 12;

/// What is noticed while a correction is made.
#[derive(Debug, Default)]
pub struct Seen {
    /// The sensor that is being corrected; with none, all are.
    pub sensor: Option<Sensor>,
    /// Archive rows that were changed or removed.
    pub rows: usize,
    first: Option<(Timestamp, [Option<f64>; 2])>,
    dates: BTreeSet<MetDay>,
}

impl Seen {
    pub fn row(&mut self, is_archived: bool, before: &Row, after: &Row) {
        self.rows += usize::from(is_archived);
        let values = [before, after].map(|row| row.values.get(self.sensor?));
        if values[0] != values[1] && self.first.is_none_or(|(time, _)| before.time < time) {
            self.first = Some((before.time, values));
        }
    }

    pub fn day(&mut self, day: &Day) {
        self.dates.insert(day.date);
    }
}

/// One figure before and after, in base units. `None` is no value.
#[derive(Debug, Clone, PartialEq)]
pub struct Difference {
    /// Such as `high temperature of 2024-06-01`.
    pub what: String,
    pub measure: Measure,
    pub old: Option<f64>,
    pub new: Option<f64>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Effect {
    /// How many archive rows and days changed.
    pub rows: usize,
    pub days: usize,
    /// The first reading that changed.
    pub reading: Option<Difference>,
    /// The days' figures. For one day, the sensor's are all here, so that one which stays is seen to.
    pub figures: Vec<Difference>,
    /// All-time records, then those of each month of any year, of years and of months.
    pub records: Vec<Difference>,
}

impl Effect {
    pub fn new(seen: Seen, pasts: [Past; 2], today: MetDay, settings: &Settings) -> Self {
        let day = |past: &Past, date| {
            let found = past.days.binary_search_by_key(&date, |day| day.date);
            found.map_or(Day::new(date), |index| past.days[index].clone())
        };
        let pairs = seen.dates.iter().map(|date| pasts.each_ref().map(|past| day(past, *date)));
        let pairs: Vec<_> =
            pairs.filter(|[old, new]| old.is_recorded() || new.is_recorded()).collect();
        let reading = seen.sensor.zip(seen.first).map(|(sensor, (time, [old, new]))| {
            let what = format!("{sensor} at {}", settings.zone().iso(time));
            Difference { what, measure: sensor.measure(), old, new }
        });
        let moment = seen.first.map(|(time, _)| settings.calendar.day_closing(time));
        let is_shown = |pair: &[Day; 2]| pairs.len() <= 3 && Some(pair[0].date) == moment;
        let figures = pairs.iter().flat_map(|pair| figures(pair, seen.sensor, is_shown(pair)));
        let figures = figures.collect();
        let todays = pasts.each_ref().map(|past| day(past, today));
        let histories = pasts.map(|mut past| {
            past.days.retain(Day::is_recorded);
            History::new(past.days, past.imported, today, settings)
        });
        let records = records(&histories, &todays, &seen.dates);
        Self { rows: seen.rows, days: pairs.len(), reading, figures, records }
    }

    /// A line for each change, in the owner's units.
    pub fn lines(&self, settings: &Settings) -> Vec<String> {
        let mut lines = Vec::new();
        for (name, list) in
            [("", self.reading.as_slice()), ("figures", &self.figures), ("records", &self.records)]
        {
            lines.extend(list.iter().take(MOST).map(|it| it.line(settings)));
            lines.extend(
                (list.len() > MOST).then(|| format!("and {} more {name}", list.len() - MOST)),
            );
        }
        lines.push(format!("rows changed: {}; days changed: {}", self.rows, self.days));
        lines
    }
}

impl Difference {
    pub fn line(&self, settings: &Settings) -> String {
        let show = |value: Option<f64>| {
            value.map_or("none".into(), |it| shown(it, self.measure, settings))
        };
        match [show(self.old), show(self.new)] {
            [old, new] if old == new => format!("{} is still {new}", self.what),
            [old, new] => format!("{} was {old}, and is {new}", self.what),
        }
    }

    fn is_real(&self) -> bool {
        self.old.zip(self.new).map_or(self.old != self.new, |(old, new)| (old - new).abs() > 1e-6)
    }
}

fn figures([old, new]: &[Day; 2], sensor: Option<Sensor>, with_unchanged: bool) -> Vec<Difference> {
    use Quantity::{Rain, RainHour, RainRate, Temperature, WindGust, WindLatest};
    let sensors: Vec<Sensor> = match sensor.map(|it| (it, it.quantity)) {
        Some((_, Rain)) => [Rain, RainHour, RainRate].map(Into::into).into(),
        Some((_, WindLatest)) => vec![WindGust.into()],
        Some((sensor, _)) => vec![sensor],
        None => [Temperature, Rain, WindGust].map(Into::into).into(),
    };
    let kinds = sensors.into_iter().flat_map(|sensor| match sensor.quantity.nature() {
        Nature::Amount => vec![("total", Figure::Total(sensor))],
        _ if [RainHour, RainRate, WindGust].contains(&sensor.quantity) => {
            vec![("high", Figure::High(sensor))]
        }
        _ => vec![
            ("high", Figure::High(sensor)),
            ("low", Figure::Low(sensor)),
            ("mean", Figure::Mean(sensor)),
        ],
    });
    let differences = kinds.map(|(name, figure)| Difference {
        what: format!("the {name} {} of {}", figure.sensor(), old.date),
        measure: figure.measure(),
        old: figure.value(old),
        new: figure.value(new),
    });
    differences.filter(|it| it.is_real() || (with_unchanged && it.new.is_some())).collect()
}

fn records(
    histories: &[History; 2],
    todays: &[Day; 2],
    dates: &BTreeSet<MetDay>,
) -> Vec<Difference> {
    let around = dates.iter().flat_map(|date| Period::around(*date));
    let periods: BTreeSet<_> =
        around.chain((1..=12).map(Period::ByMonth)).chain([Period::AllTime]).collect();
    // One event is often the record of every period around it, and is then listed once.
    let mut listed = BTreeMap::new();
    let mut found = Vec::new();
    for period in periods.into_iter().rev() {
        for kind in RecordKind::ALL {
            let [old, new] = [0, 1].map(|it| histories[it].record(*kind, period, &todays[it]));
            let of = match period {
                Period::AllTime => "of all time".to_owned(),
                Period::ByMonth(month) => format!("of month {month} in any year"),
                _ => format!("of {}", period_name(period)),
            };
            let what = format!("the record {} {of}", kind.name());
            let [old, new] = [old, new].map(|record| record.map(|it| it.value));
            let change = Difference { what, measure: kind.measure(), old, new };
            if change.is_real() && listed.insert(*kind, (old, new)) != Some((old, new)) {
                found.push(change);
            }
        }
    }
    found
}
