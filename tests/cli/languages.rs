use crate::support::Station;

const AT: &str = "2024-06-22T12:00";

#[test]
fn init_writes_the_words_of_the_tags_in_the_stations_language() {
    let station = Station::empty();
    station.run(&["--locale", "de-AT", "--timezone", "Europe/Vienna", "init", "--yes"]);
    assert!(station.read("strings.ini").contains("\nENE=ONO\n"));
    assert_eq!(station.render("<#moonphase>", AT), "Vollmond");
    std::fs::remove_file(station.path("strings.ini")).unwrap();
    assert_eq!(station.render("<#moonphase>", AT), "Full Moon");
}

#[test]
fn the_default_site_speaks_the_locales_language() {
    for (locale, sunrise) in
        [("pl-PL", "Wschód słońca"), ("nn-NO", "Soloppgang"), ("ja-JP", "日の出")]
    {
        let station = Station::empty();
        station.run(&["--locale", locale, "--timezone", "UTC", "init", "--yes"]);
        station.run(&["render", "--at", AT]);
        let page = station.read("web/index.htm");
        assert!(page.contains(sunrise) && page.contains(&format!("lang=\"{locale}\"")), "{page}");
    }
}
