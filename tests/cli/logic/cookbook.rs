//! The pages of docs/cookbook.md, and `query`, against figures worked out here from the rows.

use std::collections::BTreeMap;
use std::fmt::Write;

use chrono::{Datelike, NaiveDate};

use crate::support::Station;

const AT: &str = "2024-02-10T22:40";

/// Tenths of a degree, tenths of a millimetre, whole metres a second, and sixteenths of a circle.
struct Row {
    temperature: i64,
    rain: i64,
    speed: i64,
    petal: i64,
}

/// Eight rows a day from December 2020. February 2022 has only three days, and the last row is cold.
fn days() -> BTreeMap<NaiveDate, Vec<Row>> {
    let (first, mut seed) = (NaiveDate::from_ymd_opt(2020, 12, 1).unwrap(), 7_u64);
    let mut random = |below: u64| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((seed >> 33) % below) as i64
    };
    let dates = first.iter_days().take_while(|date| date.to_string().as_str() <= &AT[..10]);
    let dates = dates.filter(|date| (date.year(), date.month()) != (2022, 2) || date.day() <= 3);
    let mut day = |date: NaiveDate| {
        let season = 170 - (i64::from(date.ordinal()) - 190).abs();
        let row = |_| Row {
            temperature: season + random(60),
            rain: (random(400) - 330).max(0),
            speed: random(9),
            petal: (random(9) + random(9) + 4) % 16,
        };
        (date, (0..8).map(row).collect::<Vec<_>>())
    };
    let mut days: BTreeMap<_, _> = dates.map(&mut day).collect();
    days.values_mut().last().unwrap()[7].temperature = -4;
    days
}

fn tenths(value: i64) -> String {
    format!("{:.1}", value as f64 / 10.0)
}

fn high(rows: &[Row]) -> i64 {
    rows.iter().map(|row| row.temperature).max().unwrap()
}

fn low(rows: &[Row]) -> i64 {
    rows.iter().map(|row| row.temperature).min().unwrap()
}

fn rain(rows: &[Row]) -> i64 {
    rows.iter().map(|row| row.rain).sum()
}

fn short(date: &NaiveDate) -> String {
    format!(
        "{} {}",
        date.day(),
        &"JanFebMarAprMayJunJulAugSepOctNovDec"[date.month0() as usize * 3..][..3]
    )
}

/// Writes each page of the cookbook into `templates/`.
fn add_pages(station: &Station) {
    let sections: Vec<_> =
        include_str!("../../../docs/cookbook.md").split("\n## ").skip(1).collect();
    assert_eq!(sections.len(), 8);
    for section in sections {
        let text = section.split_once("```jinja").unwrap().1.split_once("```").unwrap().0;
        station
            .write(&format!("templates/{}", section.split('`').nth(1).unwrap()), text.trim_start());
    }
}

#[test]
fn the_pages_are_made_for_a_station_with_no_readings() {
    let station = Station::new("[Program]\nPlots=0");
    add_pages(&station);
    station.run(&["render", "--strict", "--at", AT]);
    assert_eq!(station.read("web/frost.htm") + &station.read("web/rose.htm"), "");
    assert_eq!(station.run(&["check"]), "");
}

#[test]
fn the_pages_and_queries_have_the_right_figures() {
    let (station, days) = (Station::new("[Program]\nPlots=0"), days());
    let mut csv = String::from("time,temperature_c,rain_mm,wind_speed_ms,wind_bearing\n");
    for (date, rows) in &days {
        for (row, hour) in rows.iter().zip((1..).step_by(3)) {
            let (temperature, rain, bearing) =
                (tenths(row.temperature), tenths(row.rain), row.petal * 45 / 2 + 1);
            writeln!(csv, "{date}T{hour:02}:39Z,{temperature},{rain},{},{bearing}", row.speed)
                .unwrap();
        }
    }
    station.write("rows.csv", csv);
    station.run(&["import", "rows.csv"]);
    add_pages(&station);
    station.run(&["render", "--strict", "--at", AT]);
    let lines = |page: &str, start: &str| -> Vec<String> {
        station
            .read(&format!("web/{page}.htm"))
            .lines()
            .filter_map(|line| Some(line.strip_prefix(start)?.to_owned()))
            .collect()
    };

    let latest = days.iter().rev().take(30);
    let latest = latest.map(|(date, rows)| {
        [short(date), tenths(high(rows)), tenths(low(rows)), tenths(rain(rows))].join("<td>")
    });
    assert_eq!(lines("last30", "<tr><td>"), Vec::from_iter(latest));

    let mut wettest = Vec::from_iter(&days);
    wettest.sort_by_key(|(_, rows)| -rain(rows));
    let wettest = wettest[..10]
        .iter()
        .map(|(date, rows)| format!("{} {}: {} mm", short(date), date.year(), tenths(rain(rows))));
    assert_eq!(lines("wettest", "<li>"), Vec::from_iter(wettest));

    let february = |year| {
        days.iter()
            .filter(move |(date, _)| (date.year(), date.month()) == (year, 2))
            .flat_map(|day| day.1)
    };
    let total = |year| february(year).map(|row| row.rain).sum::<i64>();
    let ranks = if total(2021) < total(2023) { ["1", "2"] } else { ["2", "1"] };
    let months = lines("months", "<tr><td>");
    assert_eq!(months.len(), 4);
    for ((year, line), last) in
        (2021..).zip(&months).zip([ranks[0], "% recorded", ranks[1], "% recorded"])
    {
        let cells: Vec<_> = line.split("<td>").collect();
        let mean = february(year).map(|row| row.temperature).sum::<i64>() as f64
            / february(year).count() as f64
            / 10.0;
        assert!((cells[1].parse::<f64>().unwrap() - mean).abs() <= 0.0501, "{line} {mean}");
        assert_eq!((cells[0], cells[2]), (&*year.to_string(), &*tenths(total(year))));
        assert!(cells[3].ends_with(last), "{line}");
    }

    let same = days.iter().filter(|(date, _)| (date.month(), date.day()) == (2, 10));
    let same = same.map(|(date, rows)| {
        format!(
            "{}: {} to {}, {} mm",
            date.year(),
            tenths(low(rows)),
            tenths(high(rows)),
            tenths(rain(rows))
        )
    });
    assert_eq!(lines("on-this-day", "<li>"), Vec::from_iter(same));

    assert_eq!(lines("frost", "<p role=\"alert\">"), ["Frost is likely: it is -0.4 °C.</p>"]);
    assert_eq!(station.run(&["render", "templates/frost.htm.j2", "--at", "2023-07-01T10:40"]), "");

    let winter = |year: i32| {
        let frosts = days.iter().filter(|(date, rows)| {
            date.year() - i32::from(date.month() < 7) == year && low(rows) < 0
        });
        let dates: Vec<_> = frosts.map(|(date, _)| short(date)).collect();
        format!("{year}<td>{}<td>{}<td>{}", dates[0], dates[dates.len() - 1], dates.len())
    };
    assert_eq!(lines("frost-dates", "<tr><td>"), [2020, 2021, 2022, 2023].map(winter));

    let this_year = || days.iter().filter(|(date, _)| date.year() == 2024);
    let (least, most) = (
        this_year().map(|day| low(day.1)).min().unwrap(),
        this_year().map(|day| high(day.1)).max().unwrap(),
    );
    let square = |(date, rows): (&NaiveDate, &Vec<Row>)| {
        let hue = (240.0 * (most - high(rows)) as f64 / (most - least) as f64).round();
        let place = format!(
            "x=\"{}\" y=\"{}\" width=\"9\" height=\"9\"",
            date.day0() * 10,
            date.month0() * 10
        );
        format!(
            "{place} fill=\"hsl({hue} 70% 55%)\"><title>{}: {}</title></rect>",
            short(date),
            tenths(high(rows))
        )
    };
    assert_eq!(lines("heat-map", "<rect "), Vec::from_iter(this_year().map(square)));

    let winds: Vec<_> =
        days.iter().filter(|(date, _)| date.year() == 2023).flat_map(|day| day.1).collect();
    let share = |is_it: &dyn Fn(&Row) -> bool| {
        format!(
            "{:.1}%",
            100.0 * winds.iter().filter(|row| is_it(row)).count() as f64 / winds.len() as f64
        )
    };
    let names = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split(' ').zip(0..);
    let petals = names.map(|(name, petal)| {
        format!("{name}: {}</title></path>", share(&|row| row.speed > 0 && row.petal == petal))
    });
    let drawn = lines("rose", "<path ");
    assert_eq!(
        Vec::from_iter(drawn.iter().map(|line| line.split_once("<title>").unwrap().1)),
        Vec::from_iter(petals)
    );
    assert_eq!(lines("rose", "<p>Calm: "), [share(&|row| row.speed == 0) + "</p>"]);

    let (date, rows) = days.iter().nth(400).unwrap();
    let date = date.to_string();
    let query =
        |more: &[&str]| station.run(&[&["query", "--from", &date, "--to", &date], more].concat());
    let number = |value: i64| (value as f64 / 10.0).to_string();
    let by_day = format!(
        "date,last_date,complete,temperature_high_c,rain_total_mm\n{date},{date},100,{},{}\n",
        number(high(rows)),
        number(rain(rows))
    );
    assert_eq!(query(&["temperature.high", "rain", "--by", "day"]), by_day);
    let by_row: serde_json::Value =
        serde_json::from_str(&query(&["temp", "--by", "row", "--format", "json"])).unwrap();
    let temperatures = by_row
        .as_array()
        .unwrap()
        .iter()
        .map(|row| number((row["temperature_c"].as_f64().unwrap() * 10.0).round() as i64));
    assert_eq!(
        Vec::from_iter(temperatures),
        Vec::from_iter(rows.iter().map(|row| number(row.temperature)))
    );
    assert_eq!(query(&["rain", "--by", "hour"]).lines().count(), 25);
    assert_eq!(
        station.run(&["query", "rain", "--to", "2024-12-31", "--by", "row"]).lines().count(),
        1 + 8 * days.len()
    );
}
