//! .xlsx files.

use std::io::Write;

use super::{daily, import, query};
use crate::support::Station;

const INPUTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/inputs");

/// The workbook was written by openpyxl, with merged groups, and numbers both as such and as text.
#[test]
fn every_sheet_is_read_as_its_csv_would_be() {
    let (book, text) = (Station::new(""), Station::new(""));
    let (_, warnings) = import(&book, &[&format!("{INPUTS}/workbook")]);
    import(&text, &[&format!("{INPUTS}/ecowitt-net-export")]);
    let april = "SELECT * FROM archive WHERE time < unixepoch('2025-05-01')";
    assert_eq!(query(&book, april), query(&text, april));
    assert!(
        daily(&book, "temperature", "datetime(high_time, 'unixepoch'), high")
            .ends_with("2025-05-01 09:30:00 12.5")
    );
    assert!(warnings.contains("export.xlsx[Notes]: not a known format"), "{warnings}");
}

#[test]
fn one_that_unpacks_to_too_much_is_refused() {
    let mut packed = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    packed.start_file("xl/sharedStrings.xml", zip::write::SimpleFileOptions::default()).unwrap();
    packed.write_all(&vec![b' '; (64 << 20) + 1]).unwrap();
    let station = Station::new("");
    station.write("a.xlsx", packed.finish().unwrap().into_inner());
    assert!(station.fail(&["import", "a.xlsx"]).contains("unpacks to more than the limit"));
}
