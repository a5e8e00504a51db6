//! The stretches of the history that have no readings.

use super::Store;
use crate::config::Settings;
use crate::error::Result;
use crate::time::{Date, MetDay, Timestamp};
use crate::weather::{Day, Quantity, Sensor};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Gap {
    pub from: Timestamp,
    pub to: Timestamp,
    /// Whether its days have their highs, lows and totals all the same, as from a day file.
    pub has_days: bool,
}

impl Store {
    /// The gaps of at least so many seconds between the first reading and the last, oldest first.
    /// With a sensor, those in its values.
    pub fn gaps(
        &self,
        sensor: Option<Sensor>,
        seconds: i64,
        settings: &Settings,
    ) -> Result<Vec<Gap>> {
        self.read(|store| {
            let calendar = &settings.calendar;
            // The stretches that rows cover, and the end of the last row of any sensor.
            let (mut covered, mut end) = (Vec::<[Timestamp; 2]>::new(), Timestamp::MIN);
            store.each_finest_row(Timestamp::MIN..=Timestamp::MAX, |row| {
                end = row.time;
                if sensor.map_or(!row.values.is_empty(), |it| row.values.get(it).is_some()) {
                    let start = row.time.plus(-i64::from(row.seconds));
                    match covered.last_mut().filter(|last| start <= last[1]) {
                        Some(last) => last[1] = row.time,
                        None => covered.push([start, row.time]),
                    }
                }
            })?;
            let summed = sensor.map(|it| match it.quantity {
                Quantity::WindLatest => Quantity::WindGust.into(),
                _ => it,
            });
            let has_rows = |from: Timestamp, to: Timestamp| {
                let next = covered.get(covered.partition_point(|[_, end]| *end <= from));
                next.is_some_and(|[start, _]| *start < to)
            };
            let is_known = |day: &&Day| {
                let mut stats =
                    day.stats().iter().filter(|(it, _)| summed.is_none_or(|one| one == *it));
                day.is_recorded()
                    && day
                        .stats()
                        .iter()
                        .any(|(_, stat)| stat.count > 0 || stat.high() != stat.low())
                    && stats.next().is_some()
            };
            let days = store.days(MetDay(Date::MIN)..=MetDay(Date::MAX))?;
            let spans = days
                .iter()
                .filter(is_known)
                .map(|day| (calendar.start(day.date), calendar.end(day.date)));
            let summary_only = spans.filter(|(from, to)| !has_rows(*from, *to));
            let mut known: Vec<_> = summary_only.map(|(from, to)| (from, to, false)).collect();
            known.extend(covered.iter().map(|[from, to]| (*from, *to, true)));
            known.extend((!known.is_empty() && end > Timestamp::MIN).then_some((end, end, true)));
            known.sort();
            let (mut gaps, mut reached) = (Vec::<Gap>::new(), None);
            for (from, to, is_rows) in known {
                let missing = reached.filter(|last| from > *last);
                gaps.extend(missing.map(|last| Gap { from: last, to: from, has_days: false }));
                match gaps.last_mut().filter(|gap| gap.has_days && gap.to == from) {
                    _ if is_rows => {}
                    Some(gap) => gap.to = to,
                    None => gaps.push(Gap { from, to, has_days: true }),
                }
                reached = reached.max(Some(to));
            }
            gaps.retain(|gap| gap.to.since(gap.from) >= seconds as f64);
            Ok(gaps)
        })
    }
}
