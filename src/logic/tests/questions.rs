//! Periods and their figures, against sums done on paper.

use std::sync::Arc;

use super::{expect, made, station};
use crate::time::{Datelike, MetDay};
use crate::weather::Quantity::{Rain, Temperature};
use crate::weather::history::{ImportedRecord, Period, Record, RecordKind};
use crate::weather::{Day, DiaryEntry, History, Nature, Snapshot, channels};

#[test]
fn the_fixed_names_give_periods_and_figures() {
    expect(
        &station(""),
        "a.txt.j2",
        r#"{{ yesterday.temperature.high }} {{ yesterday.temperature.high_time }} {{ yesterday.temperature.low.value }} ==> 11.5 09/03/2024 12:00 0.0
        {{ today.rain.total }} {{ this_week.rain.total }} {{ this_month.rain.total }} {{ month(2024, 2).rain.total }} ==> 7.5 79.5 115.5 348.0
        {{ year(2024).rain.total }} {{ period("2024-03-01", "2024-03-02").rain.total }} {{ day("2024-03-01").outTemp.mean }} ==> 480.0 24.0 5.8
        {{ last(hours=6).rain.total }} {{ last(hours=6).hours | length }} {{ yesterday.hours[11].temperature.mean }} ==> 3.0 6 11.5
        {{ all_time.months | join(", ") }}; {{ this_month.days | length }}; {{ every(month=2).years | join }} ==> January 2024, February 2024, March 2024; 10; February 2024
        {{ this_month.previous.date }} {{ yesterday.next.start }} {{ this_month.end | date("d MMM yyyy") }} ==> 01/02/2024 10/03/2024 00:00 1 Apr 2024
        {{ every(month=2, day=29).rain.total }} {{ every(season="winter").years[0] }} {{ this_season.season }} ==> 12.0 01/12/2023 – 29/02/2024 spring
        {{ now.uv }} {{ now.uv.value }} {{ year(1999).rain.total }} {{ today.uv.high_time | date("t") }} {{ 1 if today.uv else 0 }} ==> - - - - 0
        {{ yesterday.temperature.high | unit("f") | dp(2) }} {{ (yesterday.rain.total | unit("in")).unit }} {{ 2.345 | dp(2) }} ==> 52.70 in 2.35
        {{ yesterday.wind_bearing.mean }} {{ yesterday.wind_bearing.mean.compass }} {{ yesterday.sensors[0].title }} ==> 270 W Outdoor temperature"#,
    );
}

/// Every day from 2021 to 9 March 2024 has 1 mm, a low of 5 and a high of 10, but for these. June
/// 2022 has only three days. Days in 2023 have 2 mm and are 3 degrees warmer. 2 to 4 and 20 January
/// 2023 have frost and no rain.
fn years(settings: &str) -> Snapshot {
    let mut snapshot = station(settings);
    let (first, today) = (MetDay::new(2021, 1, 1).unwrap(), snapshot.today.date);
    let day = |date: MetDay| {
        let (mut day, start) = (Day::new(date), snapshot.settings.calendar.start(date));
        let is_frosty = matches!((date.year(), date.0.ordinal()), (2023, 2..=4 | 20));
        let (warmth, rain) = if date.year() == 2023 { (3.0, 2.0) } else { (0.0, 1.0) };
        let temperature = day.stat_mut(Temperature);
        temperature.observe(if is_frosty { -1.0 } else { 5.0 + warmth }, start);
        temperature.observe(10.0 + warmth, start);
        temperature.add(Nature::Level, 7.0 + warmth, 1440.0);
        day.stat_mut(Rain).add(Nature::Amount, if is_frosty { 0.0 } else { rain }, 1440.0);
        day
    };
    let dates = (0..today.since(first)).map(|days| first.plus(days));
    let days = dates
        .filter(|it| (it.year(), it.month()) != (2022, 6) || it.0.day() <= 3)
        .map(day)
        .collect();
    snapshot.history = Arc::new(History::new(days, Vec::new(), today, &snapshot.settings));
    let note = DiaryEntry {
        note: "Hail!".into(),
        hail: true,
        snow_depth: Some(20.0),
        ..DiaryEntry::default()
    };
    snapshot.diary = Arc::new([(first.0, note)].into());
    snapshot
}

#[test]
fn a_period_with_gaps_is_never_the_driest() {
    expect(
        &years(""),
        "a.txt.j2",
        r#"{{ all_time.months | bottom("rain.total", 2) | join(", ") }} ==> February 2021, February 2022
        {{ every(month=6).years | top("rain.total", 5) | map("date", "yy") | join(" ") }} ==> 23 21 22
        {% set june = month(2022, 6) %}{{ june.complete }} {{ june.rain.complete }} {{ june.rain.total.rank_lowest }} ==> 10 10 -
        {% set rain = month(2021, 6).rain.total %}{{ rain.rank }} {{ rain.rank_lowest }} {{ rain.rank_of }} ==> 2 1 2
        {{ this_month.rain.total.rank_lowest }} {{ this_month.finished.rain.total.rank_lowest }} ==> - 1"#,
    );
}

#[test]
fn counts_spells_dates_normals_and_the_diary() {
    expect(
        &years(""),
        "a.txt.j2",
        r#"{% set f = year(2023).days | where("temperature.low", "<", 0) %}{{ f | length }} {{ f | first }} {{ f | last }} ==> 4 02/01/2023 20/01/2023
        {{ (all_time.days | where("rain.total", "<", 0.2) | spells | top("length", 1))[0] }} ==> 02/01/2023 – 04/01/2023
        {{ month(2023, 6).rain.total.normal }} {{ month(2023, 6).rain.total.departure }} {{ day("2022-07-01").temperature.high.departure }} ==> 45.0 +15.0 -1.0
        {{ every(month=7).days | mean("temperature.high") }} {{ every(month=7).years | total("rain.total") }} ==> 11.0 124.0
        {{ season(2022, "winter").rain.total }} {{ every(month=7, months=12).years | length }} {{ year(2023).seasons | length }} ==> 141.0 4 5
        {% for e in every(month=1, day=1).diary %}{{ e.date }} {{ e.note }} {{ e.snow_depth }}{% endfor %} {{ today.diary | length }} ==> 01/01/2021 Hail! 2.0 0"#,
    );
    let stated = years("TempUnit=1\n[NOAA]\nNOAATempNormJun=41");
    expect(&stated, "a.txt.j2", "{{ month(2023, 6).temperature.mean.departure }} ==> +9.0");
    expect(&years("Latitude=-30"), "a.txt.j2", "{{ season(2022, 'winter').date }} ==> 01/06/2022");
}

#[test]
fn plots_of_any_period_keep_their_styles_to_themselves() {
    let snapshot = years("");
    let plot = |call: &str| made(&snapshot, &[("a.htm.j2", &format!("{{{{ {call} }}}}"))]);
    let long = plot("plot(all_time, 'temperature.high', 'temperature.low', title='<Warmth>')");
    assert!(
        long.contains("&#60;Warmth&#62; &#176;C")
            && long.contains(">2023<")
            && long.contains(">low<"),
        "{long}"
    );
    assert!(!long.contains("}path") && !long.contains("<style>rect"), "{long}");
    assert!(plot("plot(yesterday, 'rain')").contains(">08:00<"));
    assert!(plot("plot(year(1999), 'uv')").contains("No readings"));
}

#[test]
fn a_channel_has_a_sensors_figures() {
    let mut snapshot = station("");
    let channel = snapshot.settings.channels.accept("wind").unwrap();
    for (hours, value) in [(30, 1.0), (2, 4.0), (0, 6.0)] {
        let heard = vec![(Arc::clone(&channel), channels::Tally::of(value))];
        let interval = channels::Interval { time: snapshot.now.plus(-hours * 3600), heard };
        Arc::make_mut(&mut snapshot.channels).take(interval, &snapshot.settings.calendar);
    }
    expect(
        &snapshot,
        "a.txt.j2",
        r#"{{ today.channels["wind"].mean }} <#Stat channel=wind fn=mean> {{ now.channels.wind }} ==> 5.00 5.00 6.00
        {% for id in all_time.channels %}{{ id }} {{ all_time.channels[id].low_time }}{% endfor %} ==> wind 09/03/2024 09:00
        {{ this_week.days | bottom("channels.wind.high", 1) | first }} {{ today.hours[13].channels.wind.high }} ==> 09/03/2024 4.00"#,
    );
}

#[test]
fn a_record_from_a_lost_day_is_the_figure_as_it_is_the_tag() {
    let mut snapshot = station("");
    let (day, kind) = (MetDay::new(2003, 8, 10).unwrap(), RecordKind::HighTemperature);
    let record = Record { value: 35.0, time: snapshot.settings.calendar.start(day), day };
    let imported = ImportedRecord {
        period: Period::AllTime,
        kind,
        record,
        checked: snapshot.now,
        rounding: 0.1,
    };
    let days = snapshot.history.days().to_vec();
    snapshot.history =
        Arc::new(History::new(days, vec![imported], snapshot.today.date, &snapshot.settings));
    expect(
        &snapshot,
        "a.j2",
        "{{ all_time.temperature.high }} <#tempH> <#Stat of=temp fn=max period=all> ==> 35.0 35.0 35.0",
    );
}
