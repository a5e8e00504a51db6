//! A figure equals its tag and the NOAA report, whatever the rollover, the clock and the gaps.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::made;
use crate::report::noaa::Report;
use crate::report::sample;
use crate::time::HOUR;
use crate::weather::Quantity::{Rain, Temperature, WindGust};

/// Figures, each with a tag that must print the same. `M` is October 2023.
const PAIRS: &[(&str, &str)] = &[
    ("M.temperature.high", "MonthTempH y=2023 m=10"),
    ("M.temperature.low", "MonthTempL y=2023 m=10"),
    ("M.temperature.high_time", "MonthTempHT y=2023 m=10 format=g"),
    ("M.temperature.mean", "MonthTempAvg y=2023 m=10"),
    ("M.temperature.mean", "Stat of=temperature fn=mean from=2023-10-01 to=2023-10-31"),
    ("M.rain.total", "MonthRainfall y=2023 m=10"),
    ("M.rain.high", "MonthDailyRainH y=2023 m=10"),
    ("M.wind_gust.high", "MonthGustH y=2023 m=10"),
    (
        "M.days | total('rain.total') | dp(2)",
        "QueryDayFile value=TotalRain function=sum from=Month-1 dp=2",
    ),
    (
        "M.days | where('rain.total', '>=', 0.005) | length",
        "QueryDayFile value=TotalRain function=count where=\">=0.005\" from=Month-1",
    ),
    ("today.temperature.high", "tempTH"),
    ("today.temperature.low_time", "TtempTL format=g"),
    ("today.rain.total", "rfall"),
    ("today.hours | total('rain.total')", "rfall"),
    ("yesterday.temperature.mean", "avgtempY"),
    ("yesterday.temperature.range", "temprangeY"),
    ("yesterday.wind_run.total", "windrunY"),
    ("this_week.rain.total", "rweek"),
    ("this_month.rain.total", "rmonth"),
    ("this_year.rain.total", "AnnualRainfall"),
    ("this_year.finished.temperature.mean", "YearTempAvg"),
    ("this_year.temperature.mean", "Stat of=temperature fn=mean period=year"),
    ("all_time.temperature.low", "tempL"),
    ("every(month=10).temperature.high", "ByMonthTempH mon=10"),
    ("last(days=9).rain.total", "Stat of=rain fn=sum days=9"),
    ("last(hours=150).temperature.mean", "Stat of=temperature fn=mean hours=150"),
    ("now.temperature", "temp"),
];

/// The figures of the report's columns, by their places in a day's line and in the last line.
const COLUMNS: [(&str, usize, usize); 5] = [
    ("temperature.mean", 1, 0),
    ("temperature.high", 2, 1),
    ("temperature.low", 4, 3),
    ("rain.total", 8, 7),
    ("wind_gust.high", 10, 9),
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 20,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_figure_equals_its_tag_and_the_report(
        // London's clocks go back on 29 October 2023, and Sydney's go forward on the 1st.
        zone in prop::sample::select(&["Europe/London", "Australia/Sydney"][..]),
        rollover in prop::sample::select(&["RolloverHour=0", "RolloverHour=9\nUse10amInSummer=0", "RolloverHour=9\nUse10amInSummer=1"][..]),
        units in prop::sample::select(&["", "TempUnit=1\nRainUnit=1\nWindUnit=1"][..]),
        noise in prop::collection::vec(0..400_u16, 97),
        gaps in prop::collection::vec((60..900_i64, 1..70_i64), 0..5),
    ) {
        let settings = format!("TimeZone={zone}\n{rollover}\n{units}");
        let now = crate::time::Zone::named(zone).unwrap().parse("2023-11-03T15:00").unwrap();
        let snapshot = sample::station(&settings, "2023-11-03T15:00", 38, |row| {
            let ago = now.since(row.time) as i64 / HOUR;
            let random = f64::from(noise[ago as usize % noise.len()]);
            row.values.set(Temperature, random / 10.0 - 10.0 + ago as f64 / 97.0);
            row.values.set(Rain, (random - 380.0).max(0.0) * 0.2);
            row.values.set(WindGust, 5.0 + random / 23.0);
            !gaps.iter().any(|(start, hours)| (*start..start + hours).contains(&ago))
        });
        let print = |text: String| made(&snapshot, &[("a.j2", &format!("{{% set M = month(2023, 10) %}}{text}"))]);
        let pairs = print(PAIRS.iter().map(|(figure, tag)| format!("{{{{ {figure} }}}}|<#{tag}>\n")).collect());
        for (line, pair) in pairs.lines().zip(PAIRS) {
            let (figure, tag) = line.split_once('|').unwrap();
            prop_assert!(figure == tag && figure.contains(|it: char| it.is_ascii_digit()), "{pair:?}: {line}");
        }

        let report = Report::new(2023, Some(10)).unwrap().text(&snapshot).unwrap();
        let [_, days, summary] = report.split(&"-".repeat(82)).collect::<Vec<_>>()[..] else { panic!("{report}") };
        let summary: Vec<_> = summary.split_whitespace().collect();
        for (path, in_day, in_summary) in COLUMNS {
            // The report has a decimal even where the station shows none.
            let tenths = if path.starts_with("wind") { " | dp(1)" } else { "" };
            let printed = days.trim().lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
            let printed = printed.filter(|cells| cells[in_day] != "----");
            let printed: String = printed.map(|cells| format!("{}={} ", cells[0], cells[in_day])).collect();
            let ours = print(format!("{{% for d in M.days if d.{path} %}}{{{{ d | date('dd') }}}}={{{{ d.{path}{tenths} }}}} {{% endfor %}}"));
            // A day with one reading, at its very start, has no mean. The report takes its extremes'.
            let is_extra = |cell: &&str| path.ends_with("mean") && !ours.contains(&cell[..3]);
            let printed: Vec<_> = printed.split_whitespace().filter(|cell| !is_extra(cell)).collect();
            prop_assert_eq!(ours.split_whitespace().collect::<Vec<_>>(), printed, "{}", path);
            // The report rounds each day's mean before it takes the month's.
            let whole = match path {
                "temperature.mean" => "(M.days | map(attribute='temperature.mean.value') | reject('none') | map('dp', 1) | map('string') | map('float')) | mean".to_owned(),
                _ => format!("M.{path}{tenths}"),
            };
            if path != "temperature.mean" || ours.split_whitespace().count() == days.trim().lines().count() {
                prop_assert_eq!(print(format!("{{{{ {whole} }}}}")), summary[in_summary], "{}", path);
            }
        }
    }
}
