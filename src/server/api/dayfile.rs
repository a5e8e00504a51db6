//! `/api/data/dayfile`: the lines that MX's dayfile would have, a page at a time, for DataTables.

use axum::extract::{RawQuery, State};
use serde::Serialize;

use super::{Reply, json_reply, parameter};
use crate::formats::cumulus::dayfile;
use crate::hub::Hub;
use crate::weather::Day;

/// The most lines in one reply: eleven years.
const PAGE_LIMIT: usize = 4000;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Page<'a> {
    data: Vec<Vec<Cell<'a>>>,
    records_total: usize,
    draw: u64,
    records_filtered: usize,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Cell<'a> {
    Number(u32),
    Text(&'a str),
}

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
    let page = found.iter().skip(start).take(length);
    let lines: Vec<_> = page.map(|(number, day)| (*number, line(day))).collect();
    let data = lines.iter().map(|(number, line)| {
        [Cell::Number(*number)].into_iter().chain(line.split(',').map(Cell::Text)).collect()
    });
    let (records_total, records_filtered) = (days.len(), found.len());
    let page = Page { data: data.collect(), records_total, draw, records_filtered };
    Ok(json_reply(serde_json::to_string(&page).unwrap_or_default()))
}
