//! A trace's numbers over a period, at about one a pixel.

use super::subjects::{Style, Trace};
use crate::time::{DAY, HOUR, MINUTE, Timestamp};
use crate::weather::history::Period;
use crate::weather::{Day, Row, Sensor, Snapshot};

/// Rows may be this far apart, at Cumulus's longest logging interval, with nothing missing.
const LONGEST_INTERVAL: i64 = 30 * MINUTE;

/// A longer period has a point for each month.
const MOST_DAYS: i64 = 750;

/// A value, in base units, for the time from `start` to `end`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sample {
    pub start: Timestamp,
    pub end: Timestamp,
    pub value: f64,
}

impl Sample {
    /// Whether a line may be drawn on to the next sample.
    pub fn reaches(&self, next: &Self) -> bool {
        next.start <= self.end.plus(LONGEST_INTERVAL)
    }
}

pub fn gather<S: Into<Sensor> + Copy>(
    snapshot: &Snapshot,
    period: Period,
    Trace(_, figure, style, _): Trace<S>,
) -> Vec<Sample> {
    let calendar = &snapshot.settings.calendar;
    let Period::Between(left, right) = period else {
        let sample = |day: &Day| {
            let (value, (start, end)) = (figure.value(day)?, Period::day(day.date).edges(calendar));
            Some(Sample { start, end, value })
        };
        if period.days().end().since(period.first_day()) > MOST_DAYS {
            let mut months: Vec<_> =
                snapshot.days(period).map(|day| Period::month_of(day.date)).collect();
            months.dedup();
            let sample = |month: Period| {
                let (first, last) = month.days().into_inner();
                let within =
                    Period::Days(first.max(period.first_day()), last.min(*period.days().end()));
                let (start, end) = within.edges(calendar);
                Some(Sample { start, end, value: snapshot.value(figure, within)? })
            };
            return months.into_iter().filter_map(sample).collect();
        }
        return snapshot.days(period).filter_map(sample).collect();
    };
    let [short, long] = match style {
        Style::Bars => [HOUR, 3 * HOUR],
        Style::Dots => [10 * MINUTE, HOUR],
        _ => [5 * MINUTE, 30 * MINUTE],
    };
    let step = if right <= left.plus(2 * DAY) {
        short
    } else {
        long * (right.since(left) as i64 / (7 * DAY)).max(1)
    };
    // Steps start on the station's own hours. A row belongs to the step that it ends in.
    let offset = i64::from(calendar.zone.offset(right));
    let start_of = |row: &Row| row.time.plus(offset - 1).floor(step).plus(-offset);
    let (mut rows, mut samples) = (snapshot.rows(period).peekable(), Vec::new());
    while let Some(start) = rows.peek().map(|row| start_of(row)) {
        let found = figure.of_rows(std::iter::from_fn(|| rows.next_if(|it| start_of(it) == start)));
        let (start, end) = (start.max(left), start.plus(step).min(right));
        samples.extend(found.map(|(value, _)| Sample { start, end, value }));
    }
    samples
}
