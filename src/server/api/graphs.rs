//! `/api/graphdata/` and `/api/dailygraphdata/`: the published graph files, and the same charts
//! over a stretch of the client's choosing.

use axum::extract::{Path, RawQuery, State};
use axum::response::Response;
use serde_json::json;

use super::{Refusal, Reply, dates, json_reply, slowly};
use crate::config::graphs::Audience;
use crate::hub::Hub;
use crate::report::graphs::{Chart, Window};
use crate::report::{BuiltIn, FILES, graphs};
use crate::store::{Store, Table};
use crate::time::MetDay;
use crate::weather::Snapshot;
use crate::weather::history::Period;

/// The charts of archive rows whose name is not `intv` and the name of the recent chart, with the
/// recent charts whose series they have.
const INTERVALS: &[(&str, &[&str])] = &[
    ("temp", &["tempdata"]),
    ("hum", &["humdata"]),
    ("press", &["pressdata"]),
    ("wind", &["winddata", "wdirdata"]),
    ("rain", &["raindata"]),
    ("solar", &["solardata"]),
    ("airquality", &["airqualitydata"]),
];

const RECENT: &str = "graphdata/";

pub async fn recent(State(hub): State<Hub>, Path(name): Path<String>, query: RawQuery) -> Reply {
    let (snapshot, stem) = (hub.snapshot(), stem(&name).to_owned());
    let today = snapshot.today.date;
    match stem.as_str() {
        "units" => return Ok(units(&snapshot)),
        "selectachart" => return Ok(chosen(&snapshot.settings.graphs.chosen[0], None)),
        "selectaperiod" => return Ok(chosen(&snapshot.settings.graphs.chosen[1], Some(today))),
        _ => {}
    }
    if let Some(stem) = stem.strip_prefix("intv") {
        let own = [stem];
        let stems = INTERVALS.iter().find(|it| it.0 == stem).map_or(&own[..], |it| it.1);
        let charts = stems.iter().filter_map(|stem| row_chart(file(RECENT, stem).ok()?));
        let charts: Vec<_> = charts.collect();
        if !charts.is_empty() {
            let days = dates::days(&query, ["start", "end"], today)?;
            return slowly(move || archived(&snapshot, &charts, days)).await;
        }
    }
    let file = file(RECENT, &stem)?;
    let start = dates::instant(&query, "start", &snapshot.settings)?;
    let end = dates::day(&query, "end")?;
    match (row_chart(file), start, end) {
        (Some(chart), _, Some(_)) => {
            let days = dates::days(&query, ["start", "end"], today)?;
            slowly(move || archived(&snapshot, &[chart], days)).await
        }
        // MX's pages ask again and again for what has come after their last point.
        (Some(chart), Some(after), None) => {
            let rows = snapshot.recent.since(Window::first_needed(after));
            let window = Window::new(after.plus(1), rows);
            Ok(json_reply(graphs::together(&[chart], &snapshot, Audience::Local, &window)))
        }
        _ => Ok(json_reply(file.make_for(&snapshot, Audience::Local))),
    }
}

pub async fn daily(State(hub): State<Hub>, Path(name): Path<String>) -> Reply {
    let snapshot = hub.snapshot();
    let file = match stem(&name) {
        "units" => return Ok(units(&snapshot)),
        stem @ "graphconfig" => file(RECENT, stem)?,
        stem => file("dailygraphdata/", stem)?,
    };
    Ok(json_reply(file.make_for(&snapshot, Audience::Local)))
}

fn stem(name: &str) -> &str {
    name.strip_suffix(".json").unwrap_or_default()
}

fn file(group: &str, wanted: &str) -> Result<&'static BuiltIn, Refusal> {
    let files = || FILES.iter().filter_map(|file| Some((file.route.strip_prefix(group)?, file)));
    let found = files().find(|(stem, _)| *stem == wanted).map(|(_, file)| file);
    found.ok_or_else(|| Refusal::unknown(files().map(|(stem, _)| format!("{stem}.json"))))
}

fn row_chart(file: &BuiltIn) -> Option<&'static Chart> {
    file.chart().filter(|chart| chart.is_of_rows())
}

fn units(snapshot: &Snapshot) -> Response {
    json_reply(graphs::units(&snapshot.settings).to_string())
}

/// The series of all these charts, from the archive rows of whole days.
fn archived(snapshot: &Snapshot, charts: &[&Chart], days: Period) -> crate::Result<String> {
    let settings = &*snapshot.settings;
    let (start, end) = days.edges(&settings.calendar);
    let store = Store::open_read_only(&settings.folder.database())?;
    let rows = store.rows(Table::Archive, Window::first_needed(start)..=end)?;
    Ok(graphs::together(charts, snapshot, Audience::Local, &Window::new(start, rows.iter())))
}

/// The lines that the owner last chose on one of MX's pages. That for a period opens on a month.
fn chosen(lines: &[(String, String)], until: Option<MetDay>) -> Response {
    let [from, to] = [-30, 0].map(|days| until.map(|day| day.plus(days).0.to_string()));
    let (series, colours): (Vec<_>, Vec<_>) = lines.iter().cloned().unzip();
    let chosen = json!({"series": series, "colours": colours, "fromDate": from, "toDate": to});
    json_reply(chosen.to_string())
}
