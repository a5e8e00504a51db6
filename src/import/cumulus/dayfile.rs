//! dayfile.txt: a line for each finished day.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::absent::{Zeros, is_optional};
use super::lines::{self, is_placeholder};
use super::source::Source;
use crate::error::Result;
use crate::formats::UnitWatch;
use crate::formats::cumulus::dayfile::{Content, FIELDS, Field, WIDTH, run_gives_mean};
use crate::formats::text;
use crate::formats::{Place, excerpt};
use crate::import::{Claim, Intake};
use crate::time::{DAY, MetDay, Timestamp};
use crate::weather::history::Figure::{High, Low};
use crate::weather::{Extreme, Quantity::*};

/// The first Cumulus stopped after the day's rain.
const FEWEST_FIELDS: usize = 15;

/// A line's numbers by column, with times as seconds after midnight.
type Numbers = Vec<Option<f64>>;

/// Gathers days in any order.
pub struct Dayfile<'a> {
    source: &'a Source,
    path: &'a Path,
    lines: BTreeMap<MetDay, (usize, Numbers)>,
    /// The lines whose wind run is precise enough to give the mean wind.
    precise: BTreeSet<usize>,
    watch: UnitWatch,
}

/// What the other files need to know of the dayfile.
#[derive(Debug, Clone, Copy)]
pub struct LastDay {
    pub date: MetDay,
    pub season_chill: Option<f64>,
}

impl<'a> Dayfile<'a> {
    pub fn new(source: &'a Source, path: &'a Path) -> Self {
        Self {
            source,
            path,
            lines: BTreeMap::new(),
            precise: BTreeSet::new(),
            watch: UnitWatch::default(),
        }
    }

    pub fn read(mut self, intake: &mut Intake) -> Result<Option<LastDay>> {
        lines::each_dated_line(self.path, intake, |intake, place, when, cells| {
            self.push(MetDay(when.date(&self.source.calendar.zone)), cells, place.line, intake);
            Ok(())
        })?;
        Ok(self.finish(intake))
    }

    /// Takes one day's cells, the date's included.
    pub fn push(&mut self, date: MetDay, cells: &[&str], line: usize, intake: &mut Intake) {
        let place = Place::line(self.path, line);
        let numbers = match numbers(cells) {
            Ok(numbers) => numbers,
            Err(cause) => return intake.notes.skip(place, cause),
        };
        let pressure = value(&numbers, Content::Figure(High(Pressure)));
        if !self.watch.accepts(
            pressure,
            &self.source.units,
            intake.settings,
            &mut intake.notes,
            place,
        ) || !intake.is_in_time(self.source.calendar.start(date), place)
        {
            return;
        }
        // A day is written twice when Cumulus is restarted from a backup, or rolls over twice. The
        // second rollover sums up only minutes, so the line with the wider range is the real day.
        let range = |numbers: &Numbers| {
            let [high, low] =
                [High, Low].map(|it| value(numbers, Content::Figure(it(Temperature))));
            Some(high? - low?)
        };
        if let Some((other, held)) = self.lines.get(&date) {
            let kept = if range(held) > range(&numbers) { *other } else { line };
            let message = format_args!("{date} is also on line {other}; line {kept} is used");
            intake.notes.add(place, "repeated days", message);
            if kept != line {
                return;
            }
        }
        self.precise.extend(run_gives_mean(cells, &self.source.units).then_some(line));
        self.lines.insert(date, (line, numbers));
    }

    pub fn finish(mut self, intake: &mut Intake) -> Option<LastDay> {
        let (mut last, mut zeros) = (None::<LastDay>, Zeros::default());
        while let Some((date, (line, numbers))) = self.lines.pop_first() {
            let place = Place::line(self.path, line);
            if let Some(first) = last.map(|last| last.date.plus(1)).filter(|first| *first < date) {
                let message = match date.plus(-1) {
                    end if end == first => format!("there is no line for {first}"),
                    end => format!("there are no lines for {first} to {end}"),
                };
                intake.notes.add(
                    place,
                    "missing days",
                    format_args!("{message}; the logs are used if they have any"),
                );
            }
            let mut claim = self.claim(date, &numbers, &mut zeros, place, intake);
            let season_chill =
                value(&numbers, Content::SeasonChillHours).filter(|hours| *hours >= 0.0);
            if let Some(hours) = season_chill.and_then(|total| chill_hours(date, total, last)) {
                claim.set_sum(ChillHours, hours);
            }
            claim.run_gives_mean = self.precise.contains(&line);
            intake.claim(claim);
            last = Some(LastDay { date, season_chill });
        }
        last
    }

    fn claim(
        &self,
        date: MetDay,
        numbers: &Numbers,
        zeros: &mut Zeros,
        place: Place,
        intake: &mut Intake,
    ) -> Claim {
        let calendar = &self.source.calendar;
        let (start, mut claim) = (calendar.start(date), Claim::new(date, Timestamp::MAX, calendar));
        for field @ &Field { column, content, .. } in FIELDS {
            let (Content::Figure(figure), quantity) = (content, field.quantity()) else { continue };
            let Some(shown) = numbers[column].filter(|it| !is_placeholder(quantity.measure(), *it))
            else {
                continue;
            };
            let time = text::time_in(calendar, date, field.time.and_then(|(at, _)| numbers[at]));
            let value = self.source.units.store(quantity.measure(), shown);
            let is_there =
                !is_optional(quantity) || zeros.is_reading(quantity.into(), shown, start);
            if is_there && intake.allows(quantity.into(), value, time, place) {
                claim.state(figure, Extreme { value, time });
            }
        }
        let bearing = |of| value(numbers, of).filter(|bearing| (0.0..=360.0).contains(bearing));
        (claim.day.gust_bearing, claim.bearing) =
            (bearing(Content::GustBearing), bearing(Content::DominantBearing));
        claim
    }
}

fn value(numbers: &Numbers, content: Content) -> Option<f64> {
    numbers[FIELDS.iter().find(|field| field.content == content)?.column]
}

/// A day's share of the season's `total`.
pub fn chill_hours(date: MetDay, total: f64, last: Option<LastDay>) -> Option<f64> {
    let before = last.filter(|last| date.since(last.date) == 1).and_then(|last| last.season_chill);
    // The total falls when a season starts.
    let gained =
        before.filter(|before| *before <= total + 0.05).map_or(total, |before| total - before);
    (gained <= 25.1).then_some(gained.max(0.0))
}

/// A line's numbers, or the cause for skipping it.
pub fn numbers(cells: &[&str]) -> Result<Numbers, String> {
    if cells.len() < FEWEST_FIELDS {
        return Err("it is cut short".into());
    }
    let mut numbers = vec![None; WIDTH];
    for field in FIELDS {
        numbers[field.column] = lines::number(cells, field.column)?;
    }
    for (column, _) in FIELDS.iter().filter_map(|field| field.time) {
        let Some(cell) = cells.get(column).filter(|cell| !text::is_blank(cell)) else { continue };
        let fault = || format!("field {} is `{}`, not a time", column + 1, excerpt(cell));
        numbers[column] = Some((text::clock(cell).ok_or_else(fault)?.seconds % DAY) as f64);
    }
    Ok(numbers)
}
