//! Templates with logic in a site's passes.

mod cookbook;

use crate::support::Station;

const AT: &str = "2024-03-02T12:00";

/// Rows every six hours from 28 February 2024 to `AT`, each with 1 mm and a degree more than the last.
fn station() -> Station {
    let station = Station::new("[Program]\nPlots=0");
    let days = ["02-28", "02-29", "03-01", "03-02"].into_iter();
    let times = days.flat_map(|day| [0, 6, 12, 18].map(|hour| format!("2024-{day}T{hour:02}:00Z")));
    let lines = times.zip(0..15).skip(1).map(|(time, n)| format!("{time},{n},1\n"));
    station.write("rows.csv", format!("time,temperature_c,rain_mm\n{}", lines.collect::<String>()));
    station.run(&["import", "rows.csv"]);
    station
}

#[test]
fn a_failing_template_leaves_its_last_good_page_and_other_files_have_no_logic() {
    let station = station();
    station.write("templates/wetT.htm.j2", "{{ yesterday.rain.total }} <#rainunit>\n");
    station.write("templates/plain.htm", "{{ 1 + 1 }} {% <#rfallY>");
    station.run(&["render", "--at", AT]);
    assert_eq!(station.read("web/wet.htm"), "4.0 mm\n");
    assert_eq!(station.read("web/plain.htm"), "{{ 1 + 1 }} {% 4.0");

    station.write("templates/wetT.htm.j2", "\n{{ yesterday.rian.total }}");
    assert!(station.fail(&["render", "--at", AT]).contains("did you mean `rain`?"));
    assert_eq!(station.read("web/wet.htm"), "4.0 mm\n");
    let checked = String::from_utf8(station.output(&["check"], "").stdout).unwrap();
    assert!(
        checked.contains("wetT.htm.j2:2:14") && checked.matches("^^^^ did").count() == 1,
        "{checked}"
    );

    let service = station.serve();
    crate::support::wait_for("the fault", || {
        service.get("/api/status").body.contains("rian").then_some(())
    });
    assert_eq!(service.post("/api/tags/process.txt", "{{ 1 + 1 }}").body, "{{ 1 + 1 }}");
}

#[test]
fn a_finished_periods_file_is_made_again_only_when_it_must_be() {
    let station = station();
    station.write("templates/_rain.j2", "{{ this.rain.total }}");
    station.write("templates/YYYY/MM-DD.txt.j2", "{% include '_rain.j2' %} <#hour>");
    station.write("templates/YYYY-MM.json.j2", "{{ this.rows | map(attribute='temperature') }}");
    let pass = |hour: u32| {
        station.run(&["render", "--at", &format!("2024-03-02T{hour}:00")]);
        ["02-28", "02-29", "03-01", "03-02"]
            .map(|day| station.read(&format!("web/2024/{day}.txt")))
            .join(", ")
    };
    assert_eq!(pass(12), "4.0 12, 4.0 12, 4.0 12, 2.0 12");
    assert_eq!(station.read("web/2024-03.json").replace(' ', ""), "[9.0,10.0,11.0,12.0,13.0,14.0]");
    station.write("templates/_other.j2", "");
    assert_eq!(pass(13), "4.0 12, 4.0 12, 4.0 12, 2.0 13");
    station.run(&["fix", "rain", "2024-02-29", "9"]);
    std::fs::remove_file(station.path("web/2024/03-01.txt")).unwrap();
    assert_eq!(pass(14), "4.0 12, 9.0 14, 4.0 14, 2.0 14");
    station.write("templates/_rain.j2", "{{ this.rain.total | dp(0) }}");
    assert_eq!(pass(15), "4 15, 9 15, 4 15, 2 15");
    station.write("Cumulus.ini", station.read("Cumulus.ini") + "MissingValue=?\n");
    assert_eq!(pass(16), "4 16, 9 16, 4 16, 2 16");
}

#[test]
fn old_hours_come_from_the_database() {
    let template = "{% for h in day('2024-02-28').hours if h %}{{ h | date('HH') }}={{ h.temperature.high }} {% endfor %}";
    let output =
        station().output(&["render", "-", "--name", "a.j2", "--at", "2025-01-01T00:00"], template);
    assert_eq!(String::from_utf8_lossy(&output.stdout), "05=1.0 11=2.0 17=3.0 23=4.0 ");
}

#[test]
fn the_route_answers_as_the_command_does_and_both_name_a_slip() {
    let station = station();
    let service = station.serve();
    let months = service
        .get("/api/query?of=rain,temperature.high&from=2024-02-01&to=2024-03-31&by=month")
        .json();
    assert_eq!(
        (&months[0]["rain_total_mm"], &months[1]["temperature_high_c"]),
        (&8.into(), &14.into())
    );
    let csv = service
        .get("/api/query?of=temperature&from=2024-02-28T05:00&to=2024-02-29&by=hour&format=csv");
    let printed = station.run(&[
        "query",
        "temperature",
        "--from",
        "2024-02-28T05:00",
        "--to",
        "2024-02-29",
        "--by",
        "hour",
    ]);
    assert!(csv.head.contains("text/csv") && printed.lines().count() == 44, "{printed}");
    assert_eq!(csv.body, printed);
    for (query, words) in [
        ("of=rian", "`rain`?"),
        ("of=rain&by=fortnight", "`by`"),
        ("of=rain&from=June", "not a date"),
        ("", "ask for"),
    ] {
        let refusal = service.get(&format!("/api/query?{query}"));
        assert!(refusal.status == 406 && refusal.body.contains(words), "{}", refusal.body);
    }
    assert!(station.fail(&["query", "rain.totl"]).contains("total"));
}
