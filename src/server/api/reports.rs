//! `/api/reports/`: NOAA reports.

use axum::extract::{Path, RawQuery, State};
use axum::http::StatusCode;

use super::{Refusal, Reply, named, parameter, reply};
use crate::hub::Hub;
use crate::report::noaa::Report;

/// Made afresh, and so never behind a correction. Always plain text, whatever the report's layout.
pub async fn get(State(hub): State<Hub>, Path(name): Path<String>, query: RawQuery) -> Reply {
    let number = |name, range: std::ops::RangeInclusive<u16>| {
        let expected = format!("from {} to {}", range.start(), range.end());
        let given = parameter(&query, name, &expected)?.filter(|number| range.contains(number));
        given.ok_or_else(|| Refusal::invalid(name, &expected))
    };
    let monthly = *named(&[("noaamonth", true), ("noaayear", false)], &name)?;
    let year = number("year", 1000..=9999)?;
    let month = monthly.then(|| number("month", 1..=12)).transpose()?;
    let snapshot = hub.snapshot();
    let text = match Report::new(year.into(), month.map(u32::from)) {
        Some(report) if report.has_days(&snapshot) => report.text(&snapshot),
        // MX's words, with its status of 200.
        _ => Ok("That report does not exist".into()),
    };
    let text =
        text.map_err(|cause| Refusal(StatusCode::INTERNAL_SERVER_ERROR, cause.to_string()))?;
    Ok(reply("text/plain; charset=utf-8", text))
}
