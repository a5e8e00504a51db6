//! `/api/extra/airLink…`: an AirLink's readings now, and over the last hours.

use crate::report::sheet::Sheet;
use crate::weather::Snapshot;

/// Each table's name, and its rows: a label, and the start of its tags' names.
const TABLES: &[(&str, &[(&str, &str)])] = &[
    ("Counts", &[("1 μm", "Pm1"), ("2.5 μm", "Pm2p5"), ("10 μm", "Pm10")]),
    ("Aqi", &[("2.5 μm", "AqiPm2p5"), ("10 μm", "AqiPm10")]),
    ("Pct", &[("All sizes", "Pct")]),
];
const COLUMNS: [&str; 5] = ["", "_1hr", "_3hr", "_24hr", "_Nowcast"];
const PLACES: [&str; 2] = ["In", "Out"];

static TAGS: Sheet = Sheet::new(|| {
    let stems = TABLES.iter().flat_map(|(_, rows)| *rows).map(|(_, stem)| *stem);
    let cells = stems.flat_map(|stem| COLUMNS.map(|column| (stem, column)));
    // The finest dust has no averages, and a share of the readings has nothing else.
    let cells = cells.filter(|it| !matches!(it, ("Pct", "")) && (it.0 != "Pm1" || it.1.is_empty()));
    let tags = cells.flat_map(|(stem, column)| PLACES.map(|place| tag(stem, column, place)));
    tags.map(|tag| (tag.clone(), tag)).collect()
});

fn tag(stem: &str, column: &str, place: &str) -> String {
    format!("AirLink{stem}{column}{place}")
}

/// The rows for a name like `airLinkCountsOut.json`, if it is one.
pub fn table(snapshot: &Snapshot, name: &str) -> Option<Vec<Vec<String>>> {
    let name = name.strip_prefix("airLink")?.strip_suffix(".json")?;
    let (place, rows) = TABLES.iter().find_map(|(table, rows)| {
        Some((name.strip_prefix(table).filter(|place| PLACES.contains(place))?, *rows))
    })?;
    let values = TAGS.read(snapshot);
    let row = |(label, stem): &(&str, &str)| {
        let cell = |column| {
            let (wanted, unit) = (tag(stem, column, place), if *stem == "Pct" { "%" } else { "" });
            let found = values.iter().find(|it| it.key == wanted && !it.missing);
            found.map_or("--".into(), |it| format!("{}{unit}", it.text))
        };
        [label.to_string()].into_iter().chain(COLUMNS.map(cell)).collect()
    };
    Some(rows.iter().map(row).collect())
}
