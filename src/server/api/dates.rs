//! Dates and times in a query, as MX's pages write them.

use axum::extract::RawQuery;

use super::{Refusal, parameter};
use crate::config::Settings;
use crate::time::{Date, MetDay, Timestamp};
use crate::weather::history::Period;

/// The most days whose rows one request may ask for.
const MOST_DAYS: i64 = 366;

const DATE: &str = "a date like 2024-06-01";

/// A date. A time after it is passed over, since the routes that take one give whole days.
pub fn day(query: &RawQuery, name: &str) -> Result<Option<MetDay>, Refusal> {
    let read = |text: String| {
        let date: Date = text.split([' ', 'T']).next()?.parse().ok()?;
        Some(MetDay(date)).filter(|day| (1800..=9999).contains(&day.year()))
    };
    let given = parameter(query, name, DATE)?;
    given.map(|text| read(text).ok_or_else(|| Refusal::invalid(name, DATE))).transpose()
}

pub fn required_day(query: &RawQuery, name: &str) -> Result<MetDay, Refusal> {
    day(query, name)?.ok_or_else(|| Refusal::invalid(name, DATE))
}

/// A local time, or a date for its midnight.
pub fn instant(
    query: &RawQuery,
    name: &str,
    settings: &Settings,
) -> Result<Option<Timestamp>, Refusal> {
    let expected = "a date like 2024-06-01, or a time like 2024-06-01 14:30";
    let read = |text: String| settings.zone().parse(&text);
    let given = parameter(query, name, expected)?.map(read).transpose();
    given.map_err(|_| Refusal::invalid(name, expected))
}

/// The days from one parameter to another, for their rows. The last is `today` unless it is given.
pub fn days(query: &RawQuery, [from, to]: [&str; 2], today: MetDay) -> Result<Period, Refusal> {
    let (first, last) = (required_day(query, from)?, day(query, to)?.unwrap_or(today).min(today));
    if last.since(first) >= MOST_DAYS {
        return Err(Refusal::invalid(from, &format!("within {MOST_DAYS} days of `{to}`")));
    }
    Ok(Period::Days(first, last))
}
