use crate::support::{Station, wait_for};

const AT: &str = "2024-06-01T14:30";

#[test]
fn init_makes_a_folder_that_renders_and_keeps_what_is_there() {
    let station = Station::empty();
    station.write("templates/indexT.htm", "mine");
    station.run(&["--locale", "de-DE", "--timezone", "Europe/Berlin", "init"]);
    let settings = station.read("Cumulus.ini");
    assert!(settings.contains("Locale=de-DE") && settings.contains("TimeZone=Europe/Berlin"));
    assert_eq!(settings.split_once("Token=").unwrap().1.trim().len(), 32);
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        assert_eq!(station.path("Cumulus.ini").metadata().unwrap().permissions().mode() & 0o077, 0);
    }
    station.run(&["init"]);
    assert_eq!(station.read("Cumulus.ini"), settings);
    station.run(&["render", "--strict"]);
    assert_eq!(station.read("web/index.htm"), "mine");
    assert!(station.read("web/records.htm").contains("My weather station"));
}

#[test]
fn a_bad_tag_prints_nothing_and_fails_only_when_strict() {
    let station = Station::new("LocName=Hill");
    station.write("page.txt", "a\r\n<#tmep>|<#location>");
    let output = station.output(&["render", "page.txt"], "");
    assert!(output.status.success());
    assert_eq!(output.stdout, b"a\r\n|Hill");
    let errors = station.fail(&["render", "page.txt", "--strict"]);
    assert!(errors.contains("page.txt:2:") && errors.contains('^') && errors.contains("temp"));
}

#[test]
fn output_is_in_the_encoding_of_the_settings() {
    let template = b"5\xB0 <#year>";
    let render = |settings| Station::new(settings).output(&["render", "-", "--at", AT], template);
    assert_eq!(render("").stdout, "5° 2024".as_bytes());
    assert_eq!(render("[FTP site]\nUTF8encode=0").stdout, b"5\xB0 2024");
}

#[test]
fn the_dialect_flag_settles_a_format() {
    let station = Station::new("");
    let render = |dialect| {
        let args = ["render", "-", "--at", AT, "--dialect", dialect];
        station.output(&args, "<#time format=yyyy,mm>").stdout
    };
    assert_eq!(render("mx"), b"2024,30");
    assert_eq!(render("cumulus1"), b"2024,06");
}

#[test]
fn demo_refuses_a_real_station() {
    let station = Station::new("LocName=Hill");
    assert!(station.fail(&["--dir", ".", "demo"]).contains("made-up"));
    assert!(!station.path("data").exists());
}

#[test]
fn demo_serves_a_year_of_history() {
    let station = Station::empty();
    let service = station.start(station.command(&["demo", "--port", "0"]));
    let reports = station.path("webtag-demo/Reports");
    wait_for("the reports", || reports.read_dir().ok().filter(|_| service.get("/").status == 200));
    wait_for("a year of reports", || (reports.read_dir().unwrap().count() >= 14).then_some(()));
    assert!(service.get("/").body.contains("Demonstration station"));
    let values = service.get("/api/tags/process.json?tempH&tempL").json();
    let degrees = |name: &str| values[name].as_str().unwrap().parse::<f64>().unwrap();
    assert!(degrees("tempH") > degrees("tempL") + 20.0, "{values}");
    assert!(!service.log().contains("warning"), "{}", service.log());
    assert!(service.log().contains("the dashboard is at http://127.0.0.1:"));

    drop(service);
    let settings = station.read("webtag-demo/Cumulus.ini");
    station.write("webtag-demo/Cumulus.ini", settings.replace("Demonstration station", "Mine"));
    drop(station.start(station.command(&["demo", "--port", "0"])));
    station.write("webtag-demo/Cumulus.ini", settings.replace("Type=17", "Type=14"));
    assert!(station.fail(&["demo", "--port", "0"]).contains("made-up"));
}
