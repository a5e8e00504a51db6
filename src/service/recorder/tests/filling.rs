//! Records that fill a gap after the station has come back.

use std::ops::Range;

use super::*;
use crate::store::Table;
use crate::time::{DAY, HOUR};
use crate::weather::Quantity::*;
use crate::weather::{Filled, Missed};

/// It rains 0.2 mm in every five minutes of every fifth hour, and 2 mm on the second afternoon.
fn fall(end: i64) -> f64 {
    match (end - 1) / HOUR {
        _ if end == 0 => 0.0,
        38 => 2.0,
        hour if hour % 5 == 0 => 0.2,
        _ => 0.0,
    }
}

fn levels(end: i64) -> Vec<(Quantity, f64)> {
    let warmth = 10.0 + (end as f64 / 9000.0).sin() * 6.0;
    vec![
        (Temperature, warmth),
        (WindSpeed, 2.0),
        (WindLatest, 3.0 + (end / 300 % 97) as f64 / 10.0),
    ]
}

fn record(end: i64) -> Reading {
    logged(end, &[levels(end), vec![(Rain, fall(end))]].concat())
}

/// A reading every five minutes of a span. `counters` are the ways in which it tells of rain.
fn run(bench: &mut Bench, span: Range<i64>, counters: &[Quantity]) {
    for end in span.step_by(300) {
        let since = |start: i64| (start + 300..=end).step_by(300).map(fall).sum::<f64>();
        let value = |kind: &Quantity| match kind {
            RainCounter => (*kind, 100.0 + since(0)),
            DayRainCounter => (*kind, since((end - 1) / DAY * DAY)),
            _ => (*kind, fall(end)),
        };
        bench.take(live(end, &[levels(end), counters.iter().map(value).collect()].concat()));
    }
}

fn fill(bench: &mut Bench, span: Range<i64>, has_counter: bool) -> Filled {
    let records = span.step_by(300).map(record).collect();
    let now = bench.recorder.newest().unwrap();
    bench.recorder.fill(&Missed { records, has_counter }, now).unwrap()
}

/// Each day's rain, its rows' rain, its wettest hour and 24 hours, and its extremes.
fn days(bench: &mut Bench) -> Vec<String> {
    bench.recorder.flush().unwrap();
    let (store, calendar) = (bench.store(), &bench.settings.calendar);
    let describe = |day: crate::weather::Day| {
        let span = calendar.start(day.date).plus(1)..=calendar.end(day.date);
        let rows = [Table::Minute, Table::Archive].map(|table| {
            let rows = store.rows(table, span.clone()).unwrap();
            rows.iter().filter_map(|row| row.values.get(Rain)).fold(0.0, |sum, rain| sum + rain)
        });
        let highs = [RainHour, Rain24Hours, Temperature, WindGust]
            .map(|it| day.high(it).map(|it| it.value));
        let low = day.low(Temperature).map(|it| it.value);
        format!("{} {:.1?} {rows:.1?} {highs:.1?} {low:.1?}", day.date, day.total(Rain))
    };
    store
        .days(calendar.day_at(at(0))..=calendar.day_at(at(2 * DAY)))
        .unwrap()
        .into_iter()
        .map(describe)
        .collect()
}

const END: i64 = 3 * DAY + 600;

#[test]
fn a_filled_outage_leaves_the_days_of_an_unbroken_run() {
    let bench = || Bench::new("[Data]\nSaveMinutes=60");
    let mut unbroken = bench();
    run(&mut unbroken, 0..END, &[RainCounter]);
    let expected = days(&mut unbroken);
    // Each ends in rain. Some are filled while the first minute is open, and others long after.
    for (counters, from, to, wait) in [
        (&[RainCounter][..], 20 * HOUR + 600, 40 * HOUR + 900, 300),
        (&[RainCounter, DayRainCounter], 9 * HOUR, 55 * HOUR + 1800, 300),
        (&[RainCounter, DayRainCounter], 20 * HOUR + 600, 40 * HOUR + 900, 2 * HOUR),
        (&[Rain, RainRate], 9 * HOUR, 55 * HOUR + 1800, 2 * HOUR),
    ] {
        let (mut bench, has_counter) = (bench(), counters[0] == RainCounter);
        run(&mut bench, 0..from + 1, counters);
        bench.restart();
        run(&mut bench, to..to + wait, counters);
        let middle = (from + to) / 600 * 300;
        for page in [300..middle, middle..to + wait] {
            assert!(fill(&mut bench, page, has_counter).records > 0);
        }
        assert_eq!(fill(&mut bench, 300..to + wait, has_counter), Filled::default());
        run(&mut bench, to + wait..END, counters);
        assert_eq!(days(&mut bench), expected, "{counters:?} from {from}");
        let noted = bench.store().rejected(at(0)..=at(END)).unwrap();
        assert!(noted.is_empty(), "{noted:?}");
    }
}

#[test]
fn rain_that_a_source_lacks_stays_with_the_counter() {
    let mut bench = Bench::new("");
    run(&mut bench, 4 * HOUR..4 * HOUR + 1800, &[RainCounter]);
    run(&mut bench, 12 * HOUR..13 * HOUR, &[RainCounter]);
    assert_eq!(fill(&mut bench, 4 * HOUR..8 * HOUR, true).rain, 2.4);
    assert_eq!(rain(&bench.stored(at(13 * HOUR))), ["0.0", "4.8"]);
    let left = bench.store().unheard(at(4 * HOUR)..at(13 * HOUR - 600)).unwrap();
    assert_eq!(left, [at(8 * HOUR - 300)..at(12 * HOUR - 60)]);
}

#[test]
fn rain_that_another_program_put_in_the_first_row_or_in_its_day_file_is_not_added_again() {
    let mut bench = Bench::new("");
    bench.take(record(4 * HOUR));
    bench.take(logged(7 * HOUR, &[(Temperature, 9.0), (Rain, 2.4)]));
    bench.restart();
    let (store, settings) = (bench.store(), Arc::clone(&bench.settings));
    let mut stated = crate::weather::Day::new(settings.calendar.day_at(at(DAY)));
    stated.stat_mut(Rain).add(crate::weather::Nature::Amount, 50.0, 1440.0);
    store.put_day(&stated).unwrap();
    for span in [4 * HOUR..7 * HOUR, DAY + 300..2 * DAY] {
        let missed = Missed { records: span.step_by(300).map(record).collect(), has_counter: true };
        assert!(store.fill(&missed, &settings).unwrap().rain > 2.0);
    }
    assert_eq!(rain(&bench.stored(at(2 * DAY - 1))), ["2.4", "50.0"]);
}
