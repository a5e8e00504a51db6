//! The built-in site beneath the owner's files, and the upgrade from the first release.

use std::fs;
use std::path::Path;

use crate::support::Station;

const RENDER: [&str; 2] = ["render", "--strict"];

/// Part of what the first release's `init` wrote. Its other pages stand for deleted ones.
fn first_release() -> Station {
    let station = Station::new("LocName=Hill");
    let dir = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/first-site");
    for entry in fs::read_dir(dir).unwrap().flatten() {
        let name = entry.file_name().into_string().unwrap();
        let place = match name.strip_suffix(".txt") {
            Some(script) => format!("web/assets/js/{script}"),
            None => format!("templates/{name}"),
        };
        station.write(&place, fs::read(entry.path()).unwrap());
    }
    station
}

#[test]
fn unedited_files_are_upgraded_and_no_page_of_the_owners_is_replaced() {
    let station = first_release();
    station.write("web/index.htm", "mine");
    station.write("web/climate.htm", "mine too");
    station.run(&RENDER);
    assert_eq!(fs::read_dir(station.path("templates")).unwrap().count(), 1);
    let charts = station.read("web/charts.htm");
    assert!(charts.contains("history.htm") && !charts.contains("climate.htm"), "{charts}");
    assert!(station.read("web/assets/js/data.js").contains("words.js"));
    assert_eq!(station.read("web/index.htm") + &station.read("web/climate.htm"), "minemine too");
}

#[test]
fn edited_files_stay_with_the_pages_that_include_them() {
    let station = first_release();
    for file in ["templates/_header.htm", "web/assets/js/data.js"] {
        station.write(file, station.read(file) + "/* edited */");
    }
    for _ in 0..2 {
        station.run(&RENDER);
        assert!(station.read("web/charts.htm").contains("/* edited */"));
        assert!(station.read("web/assets/js/data.js").ends_with("/* edited */"));
        assert!(station.path("web/history.htm").exists());
    }
    fs::remove_file(station.path("templates/_header.htm")).unwrap();
    station.run(&RENDER);
    assert!(station.read("web/charts.htm").contains("history.htm"));
}

#[test]
fn a_copied_file_takes_the_built_in_ones_place_until_it_is_deleted() {
    let station = Station::empty();
    station.run(&["init"]);
    station.run(&["site", "_site/head.htm", "assets/sky.css"]);
    assert!(station.fail(&["site", "assets/sky.css"]).contains("your own already"));
    station.write("templates/_site/head.htm", "<meta name=mine>");
    station.write("templates/assets/sky.css", "mine");
    station.run(&RENDER);
    assert!(station.read("web/year.htm").contains("<meta name=mine>"));
    assert_eq!(station.read("web/assets/sky.css"), "mine");
    fs::remove_file(station.path("templates/assets/sky.css")).unwrap();
    station.run(&RENDER);
    assert!(station.read("web/assets/sky.css").contains(".sky"));
}

#[test]
fn a_cumulus_site_gets_ours_in_a_sub_folder() {
    let station = Station::new("LocName=Hill");
    station.write("web/indexT.htm", "<#location>");
    station.run(&["init"]);
    station.run(&RENDER);
    assert_eq!(station.read("web/index.htm"), "Hill");
    assert!(station.read("web/webtag/index.htm").contains("\"../images/moon.svg"));
    assert!(station.path("web/webtag/assets/base.css").exists());
    assert!(!station.path("web/today.htm").exists());
}
