//! Imported records, which must follow the days that made them.

use super::journal::Journal;
use crate::error::{Error, Result};
use crate::weather::fix::{Edit, period_name};
use crate::weather::history::{Figure, ImportedRecord, Period, Record, RecordKind};
use crate::weather::{Day, Quantity};

impl Journal<'_> {
    pub(super) fn set_record(
        &self,
        period: Period,
        kind: RecordKind,
        value: Option<f64>,
    ) -> Result<()> {
        let records = self.store.imported_records()?;
        let Some(named) = records.iter().find(|it| (it.period, it.kind) == (period, kind)) else {
            return Err(Error::new(format_args!(
                "no {} of {} was imported; a record from the station's own days changes when \
                 its value is set or dropped",
                kind.name(),
                period_name(period)
            )));
        };
        // One event is often in several record files, and any of them would bring it back.
        let is_same = |it: &&ImportedRecord| it.kind == kind && it.record.day == named.record.day;
        records.iter().filter(is_same).try_for_each(|old| {
            let new = value
                .map(|value| ImportedRecord { record: Record { value, ..old.record }, ..*old });
            self.put_record(old, new.as_ref())
        })
    }

    /// A record that a day's figure stands for moves with that figure.
    pub(super) fn follow_records(&self, before: &Day, after: &Day) -> Result<()> {
        if self.record_days.get().is_none() {
            let days = self.store.imported_records()?.into_iter().map(|it| it.record.day);
            self.record_days.get_or_init(|| days.collect());
        }
        let [old_rain, new_rain] =
            [before, after].map(|day| day.total(Quantity::Rain).unwrap_or(0.0));
        let last = if old_rain == new_rain { before.date } else { before.date.month_end() };
        if self
            .record_days
            .get()
            .is_some_and(|days| days.range(before.date..=last).next().is_none())
        {
            return Ok(());
        }
        for imported in self.store.imported_records()? {
            let ImportedRecord { kind, record, rounding, .. } = imported;
            let moved = match (kind.entry(before), kind.entry(after)) {
                _ if kind == RecordKind::HighMonthlyRain => {
                    let holds = (record.day.month_start()..=record.day).contains(&before.date);
                    let gain = if holds { new_rain - old_rain } else { 0.0 };
                    Some(Record { value: (record.value + gain).max(0.0), ..record })
                }
                (Some((old, _)), new)
                    if record.day == before.date && new.map(|it| it.0) != Some(old) =>
                {
                    let is_its_figure = (record.value - old).abs() <= 2.0 * rounding + 1e-6;
                    match new {
                        Some((value, _)) if value == record.value => continue,
                        Some((value, time)) if is_its_figure && value != 0.0 => Some(Record {
                            value: record.value + value - old,
                            time: time.unwrap_or(record.time),
                            ..record
                        }),
                        // An extreme that the day never showed may have had another cause.
                        _ if !is_its_figure && !matches!(kind.figure(), Figure::Total(_)) => {
                            continue;
                        }
                        _ => None,
                    }
                }
                _ => continue,
            };
            if moved != Some(record) {
                let moved = moved.map(|record| ImportedRecord { record, ..imported });
                self.put_record(&imported, moved.as_ref())?;
            }
        }
        Ok(())
    }

    /// An imported record that was set by a wrong value goes with it.
    pub(super) fn drop_records(&self, edit: &Edit) -> Result<()> {
        for imported in self.store.imported_records()? {
            if let Figure::High(quantity) | Figure::Low(quantity) = imported.kind.figure()
                && edit.affected().contains(&quantity.into())
                && edit.doubted.contains(&imported.record.time)
            {
                let value = edit.value.filter(|_| edit.sensor.quantity == quantity);
                let mut new = imported;
                new.record.value = value.unwrap_or_default();
                self.put_record(&imported, value.map(|_| &new))?;
            }
        }
        Ok(())
    }
}
