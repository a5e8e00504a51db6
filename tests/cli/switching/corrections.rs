use super::*;

/// The lines of a file that differ from before, as they are now.
fn changed(station: &Station, before: &BTreeMap<String, String>, name: &str) -> Vec<String> {
    let now = station.read(&format!("data/{name}"));
    now.lines().filter(|line| !before[name].contains(line)).map(str::to_owned).collect()
}

#[test]
fn a_correction_changes_only_its_own_fields_and_undo_brings_back_every_byte() {
    for version in [CUMULUS_1, MX_3, MX_5] {
        let (station, log) = (taken_over(&version, ""), version.logs[0]);
        feed(&station, LOGGED..LOGGED + 80);
        let (before, records) = (files(&station), station.read("data/alltime.ini"));
        let field = |line: &str, column| {
            line.split(version.marks[0]).nth(column).unwrap().replace(',', ".")
        };

        station.run(&["fix", "set", "temperature", "38.5", "--at", "2026-02-27T10:00"]);
        let ([row], [day]) =
            (&changed(&station, &before, log)[..], &changed(&station, &before, "dayfile.txt")[..])
        else {
            panic!("one line of each should change");
        };
        assert_eq!([2, 5, 11].map(|column| field(row, column)), ["38.5", "7", "301.2"]);
        assert_eq!(
            [1, 6, 7, 16].map(|column| field(day, column)),
            ["21", "38.5", "10:00", "168.0"]
        );
        assert!(station.read("data/alltime.ini").contains("hightempvalue=38.5"));
        assert!(station.read("data/month202602.ini").contains("High=38.5"));

        station.run(&["fix", "rain", "2026-02-27", "0"]);
        let rows = changed(&station, &before, log);
        assert!(rows.len() == 143 && rows.iter().all(|row| field(row, 9) == "0.0"), "{rows:?}");
        assert_eq!(field(&changed(&station, &before, "dayfile.txt")[0], 14), "0.0");

        station.run(&["fix", "undo"]);
        station.run(&["fix", "undo"]);
        assert_eq!(files(&station), before);
        let high =
            |text: &str| text.lines().find(|it| it.starts_with("hightemptime")).map(str::to_owned);
        assert_eq!(high(&station.read("data/alltime.ini")), high(&records));
    }
}

#[test]
fn a_cut_takes_the_lines_away_and_they_are_not_imported_again() {
    let station = taken_over(&MX_3, "");
    feed(&station, LOGGED..LOGGED + 80);
    let before = files(&station);
    station.run(&["fix", "cut", "2026-02-27T18:00"]);
    assert!(station.read("data/Feb26log.txt").ends_with(&MX_3.log_line(144 + 108)));
    assert_eq!(station.read("data/dayfile.txt"), MX_3.day_line("26/02/26"));
    assert!(!station.path("data/Mar26log.txt").exists());
    station.run(&["fix", "undo"]);
    assert_eq!(files(&station), before);

    station.run(&["fix", "cut", "2026-02-27T18:00"]);
    assert!(!station.serve().log().contains("has logged since"));
}
