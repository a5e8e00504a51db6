//! Two days as Cumulus MX 5.1.5 recorded them. tests/fixtures/recording/README.md says how.

use crate::support::Station;

const AT: &str = "2026-03-01T00:20:10Z";

fn station() -> Station {
    let settings = include_str!("../fixtures/recording/Cumulus.ini");
    let station = Station::empty();
    let place = "[Program]\nLocale=pt-PT\n[Station]\nTimeZone=Europe/Lisbon\n";
    station.write("Cumulus.ini", [place, settings].concat());
    station
}

#[test]
fn the_readings_that_mx_got_give_the_tags_that_it_printed() {
    let station = station();
    let packed = &include_bytes!("../fixtures/recording/readings.csv.gz")[..];
    station.write("in.csv", std::io::read_to_string(flate2::read::GzDecoder::new(packed)).unwrap());
    station.run(&["feed", "in.csv"]);
    let lines = include_str!("../fixtures/recording/tags.tsv").lines();
    let (tags, printed): (Vec<_>, Vec<_>) = lines.map(|it| it.split_once('\t').unwrap()).unzip();
    let ours = station.render(&tags.join("\n"), AT);
    assert_eq!(ours.split('\n').count(), tags.len());
    let all = tags.iter().zip(printed).zip(ours.split('\n'));
    let wrong: Vec<_> = all.filter(|((_, printed), ours)| printed != ours).collect();
    assert!(wrong.is_empty(), "tag, MX and webtag: {wrong:#?}");
}

#[test]
fn the_files_that_mx_wrote_give_its_noaa_report() {
    let station = station();
    station.run(&["import", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/recording/data")]);
    let ours = station.run(&["noaa", "2026-02", "--at", AT]);
    let printed = include_str!("../fixtures/recording/NOAA-2026-02.txt");
    assert_eq!(ours.lines().count(), printed.lines().count());
    for (ours, printed) in ours.lines().zip(printed.lines()).filter(|(_, it)| *it != "!skip") {
        assert_eq!(ours.trim_end(), printed.trim_end());
    }
}
