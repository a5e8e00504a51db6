//! `/api/data/dayfile`: the lines that MX's dayfile would have, a page at a time, for DataTables.

use std::fmt::Write;

use axum::extract::{RawQuery, State};

use super::{Reply, json_reply, parameter};
use crate::formats::cumulus::dayfile;
use crate::hub::Hub;
use crate::weather::Day;

/// The most lines in one reply: eleven years.
const PAGE_LIMIT: usize = 4000;

pub async fn get(State(hub): State<Hub>, query: RawQuery) -> Reply {
    let whole = "a whole number";
    let draw: u64 = parameter(&query, "draw", whole)?.unwrap_or(0);
    let start: usize = parameter(&query, "start", whole)?.unwrap_or(0);
    // DataTables asks for all with -1.
    let length = parameter::<i64>(&query, "length", whole)?.and_then(|n| usize::try_from(n).ok());
    let length = length.map_or(PAGE_LIMIT, |length| length.min(PAGE_LIMIT));
    let search: Option<String> = parameter(&query, "search[value]", "text")?;

    let snapshot = hub.snapshot();
    let (settings, days) = (&*snapshot.settings, snapshot.history.days());
    let line = |(day, chill): &(&Day, Option<f64>)| dayfile::line(settings, day, *chill);
    let mut found: Vec<_> =
        (1..).zip(days.iter().zip(dayfile::chill_so_far(settings, days))).collect();
    if let Some(search) = search {
        found.retain(|(_, day)| line(day).contains(&search));
    }
    let mut out = String::from(r#"{"data":["#);
    for (index, (number, day)) in found.iter().skip(start).take(length).enumerate() {
        // A line holds only numbers, dates and times, so nothing in it needs escaping.
        let fields = line(day).replace(',', r#"",""#);
        let _ = write!(out, r#"{}[{number},"{fields}"]"#, if index == 0 { "" } else { "," });
    }
    let (total, filtered) = (days.len(), found.len());
    let _ = write!(out, r#"],"recordsTotal":{total},"draw":{draw},"recordsFiltered":{filtered}}}"#);
    Ok(json_reply(out))
}
