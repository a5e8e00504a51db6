//! The lumps in which a station's counter told of a gap's rain, when the station came back.

use crate::config::Settings;
use crate::error::{Error, Result};
use crate::store::{Store, Table};
use crate::time::{HOUR, MINUTE, Timestamp};
use crate::weather::Quantity::{Rain, RainSpan};
use crate::weather::Row;
use crate::weather::pipeline::{State, Withdrawn, tidy};

/// A row that holds nothing but a counter's rain, and so is no sign that the station was heard.
pub(super) fn is_only_rain(row: &Row) -> bool {
    row.rain_span().is_some()
        && row.values.iter().all(|(it, _)| [Rain, RainSpan].contains(&it.quantity))
}

pub(super) fn rain(row: &Row) -> f64 {
    row.values.get(Rain).unwrap_or(0.0)
}

impl Store {
    /// The minute that is being recorded, unless there are later rows.
    pub(super) fn open_row(&self) -> Result<Option<Row>> {
        let open = self.pipeline_state()?.as_ref().and_then(State::open_row);
        let Some(open) = open else { return Ok(None) };
        Ok(self.row_after(open.time)?.is_none().then_some(open))
    }

    /// Takes the rain of new rows out of the lumps in which a counter told of it.
    pub(super) fn take_back_lumps(
        &self,
        new: &[Row],
        from: Timestamp,
        has_counter: bool,
        settings: &Settings,
    ) -> Result<()> {
        let Some(end) = new.last().map(|row| row.time) else { return Ok(()) };
        // The rows from the gap's start until well after the station came back.
        let mut back = self.row_after(end)?;
        while let Some(time) = back
            && self.finest_rows(time..=time)?.iter().any(is_only_rain)
        {
            back = self.row_after(time)?;
        }
        let open = self.open_row()?;
        let back = back.or(open.as_ref().map(|row| row.time));
        let until = back.map_or(Timestamp::MAX, |back| back.plus(HOUR));
        let mut later = self.finest_rows(from.plus(1)..=until)?;
        later.extend(open.filter(|row| row.time <= until));
        let state = self.pipeline_state()?.unwrap_or_default();
        if has_counter
            && back.is_some_and(|back| state.awaits_rain(from, back.ceil(MINUTE).plus(-MINUTE)))
        {
            return Err(Error::new(
                "the station has not yet confirmed its rain total, so its records wait",
            ));
        }

        let mut wet: Vec<_> = new.iter().filter(|row| rain(row) > 0.0).collect();
        let last_tip = wet.last().map(|row| row.time);
        // Cumulus and format 1 put the lump in the first row, with no mark.
        let is_unmarked = has_counter
            && !state.has_undated(end)
            && later.iter().all(|row| row.rain_span().is_none());
        for row in later.iter().filter(|row| has_counter && rain(row) > 0.0) {
            let marked = row.rain_span().map(|span| row.time.ceil(MINUTE).plus(-span));
            let Some(since) = marked.or((is_unmarked && Some(row.time) == back).then_some(from))
            else {
                continue;
            };
            let held: f64 =
                wet.extract_if(.., |it| since < it.time && it.time <= row.time).map(rain).sum();
            if held > 0.0 {
                let amount = Some(tidy(held).min(rain(row)));
                self.withdraw(
                    &Withdrawn { sensor: Rain.into(), times: row.time..=row.time, amount },
                    settings,
                )?;
            }
            if marked.is_some() && held < rain(row) {
                self.narrow_lump(row, since, new)?;
            }
        }
        let Some(mut state) = self.pipeline_state()? else { return Ok(()) };
        wet.retain(|row| state.has_undated(row.time));
        let dated = tidy(wet.into_iter().map(rain).sum());
        state.date_rain(dated);
        state.note_tip(last_tip);
        self.put_pipeline_state(&state)?;
        // The owner was told to give that rain to its days by hand.
        let which =
            "time BETWEEN ?1 AND ?2 AND sensor = 'rain' AND reason LIKE 'fell on unknown days%'";
        self.sql(|db| {
            let values = rusqlite::params![end.seconds(), until.seconds(), dated];
            db.execute(
                &format!("DELETE FROM rejected WHERE {which} AND value < ?3 + 0.05"),
                values,
            )?;
            db.execute(
                &format!("UPDATE rejected SET value = round(value - ?3, 3) WHERE {which}"),
                values,
            )
            .map(drop)
        })
    }

    /// Stores rows. One that takes the place of a lump of rain keeps what is left of that.
    pub(super) fn put_among(&self, table: Table, rows: &[Row]) -> Result<()> {
        let Some((first, last)) = rows.first().zip(rows.last()) else { return Ok(()) };
        let mut rows = rows.to_vec();
        for lump in self.rows(table, first.time..=last.time)?.iter().filter(|it| is_only_rain(it)) {
            self.delete_rows(table, lump.time..=lump.time)?;
            let index = rows.partition_point(|row| row.time <= lump.time).saturating_sub(1);
            if rain(lump) > 0.0 {
                let sum = tidy(rain(&rows[index]) + rain(lump));
                rows[index].values.set(Rain, sum);
                rows[index].values.set(RainSpan, lump.values.get(RainSpan));
            }
        }
        self.put_rows(table, &rows)
    }

    /// What is left of a lump fell in the part of its time that the new rows do not cover.
    fn narrow_lump(&self, lump: &Row, since: Timestamp, new: &[Row]) -> Result<()> {
        let start = |row: &Row| row.time.plus(-i64::from(row.seconds));
        // The last row may be of a record that was cut short, and has none of its rain.
        let (mut reached, mut known) = (since, since);
        for row in new.iter().filter(|row| row.time > since && row.time <= lump.time) {
            if start(row)
                > reached.plus(i64::from(row.seconds).max(MINUTE) * i64::from(reached == since))
            {
                break;
            }
            (known, reached) = (start(row).max(since), row.time);
        }
        let span = |time: Timestamp| time.ceil(MINUTE).since(known);
        for table in [Table::Minute, Table::Archive] {
            let mut rows = self.rows(table, lump.time..=lump.time.plus(2 * HOUR))?.into_iter();
            let holds_it = |row: &Row| row.rain_span().is_some() && start(row) < lump.time;
            if let Some(mut row) = rows.next().filter(holds_it) {
                row.values.set(RainSpan, span(row.time));
                self.update_row(table, &row)?;
            }
        }
        let Some(mut state) = self.pipeline_state()?.filter(|_| lump.seconds == 0) else {
            return Ok(());
        };
        state.narrow_rain(span(lump.time));
        self.put_pipeline_state(&state)
    }
}
