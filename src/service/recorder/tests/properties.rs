//! What must hold for any weather.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Bench, at, live};
use crate::store::Table;
use crate::time::{DAY, HOUR, Timestamp};
use crate::weather::Quantity::{self, *};
use crate::weather::fix::{Fix, When};
use crate::weather::{Day, Reading, Snapshot};

/// Midnight, and the turn of the year, come half an hour after the first reading.
const START: i64 = -1800;

/// Readings with gaps in a range of `unit` seconds, of weather that quality control accepts.
fn weather(unit: i64, gaps: std::ops::Range<i64>) -> impl Strategy<Value = Vec<Reading>> {
    let step = (gaps, -30..30, 50..80, 0..150, 1..=360, 0..4);
    prop::collection::vec(step, 40..70).prop_map(move |steps| {
        let (mut time, mut counter) = (START, 100);
        let reading =
            |(gap, warmth, humidity, wind, bearing, tips): (i64, i32, i32, i32, i32, i32)| {
                (time, counter) = (time + gap * unit, counter + 2 * tips);
                let tenths = [
                    (Temperature, 80 + warmth),
                    (Humidity, humidity * 10),
                    (WindSpeed, wind),
                    (WindLatest, wind * 2),
                    (WindBearing, bearing * 10),
                    (Solar, wind * 30),
                    (RainCounter, counter),
                ];
                live(time, &tenths.map(|(quantity, tenths)| (quantity, f64::from(tenths) / 10.0)))
            };
        steps.into_iter().map(reading).collect()
    })
}

fn played(settings: &str, readings: &[Reading]) -> Bench {
    let mut bench = Bench::new(settings);
    readings.iter().for_each(|reading| bench.recorder.take(reading.clone(), reading.time));
    bench.recorder.flush().unwrap();
    bench
}

fn end(readings: &[Reading]) -> Timestamp {
    readings[readings.len() - 1].time.plus(60)
}

/// Every figure of every day, by name.
fn figures(snapshot: &Snapshot) -> BTreeMap<String, f64> {
    let mut figures = BTreeMap::new();
    for day in snapshot.history.days().iter().chain([&*snapshot.today]) {
        figures.insert(format!("{} bearing", day.date), day.wind.bearing().unwrap_or(0.0));
        for (sensor, stat) in day.stats() {
            let mut put =
                |name, value| figures.insert(format!("{} {sensor} {name}", day.date), value);
            put("sum", stat.sum);
            put("minutes", stat.weight.into());
            for (name, time, extreme) in
                [("low", "low time", stat.low()), ("high", "high time", stat.high())]
            {
                put(name, extreme.map_or(-999.0, |it| it.value));
                put(time, extreme.map_or(0.0, |it| it.time.seconds() as f64));
            }
        }
    }
    figures
}

/// The figures that differ by more than sums in another order would.
fn differences(a: &Snapshot, b: &Snapshot) -> Vec<String> {
    let (a, b) = (figures(a), figures(b));
    let differs =
        |name: &&String| a.get(*name).zip(b.get(*name)).is_none_or(|(a, b)| (a - b).abs() > 1e-5);
    let names = a.keys().chain(b.keys().filter(|name| !a.contains_key(*name))).filter(differs);
    names.map(|name| format!("{name}: {:?} and {:?}", a.get(name), b.get(name))).collect()
}

fn archive(bench: &Bench) -> Vec<crate::weather::Row> {
    bench.store().rows(Table::Archive, Timestamp::MIN..=Timestamp::MAX).unwrap()
}

proptest! {
    #![proptest_config(Config { cases: 12, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 0, ..Config::default() })]

    #[test]
    fn totals_agree_across_periods(readings in weather(1777, 8..50), rollover in 0..24) {
        let bench = played(&format!("TimeZone=Pacific/Auckland\nRolloverHour={rollover}"), &readings);
        let Snapshot { history, today, .. } = bench.stored(end(&readings));
        let counted = |index: usize| readings[index].values.get(RainCounter).unwrap();
        let rain = |day: &Day| day.total(Rain).unwrap_or(0.0);
        let rows = bench.store().finest_rows(Timestamp::MIN..=Timestamp::MAX).unwrap();
        let open = bench.recorder.pipeline.state().open_row();
        for total in [
            rows.iter().chain(&open).filter_map(|row| row.values.get(Rain)).sum(),
            history.days().iter().map(rain).sum::<f64>() + rain(&today),
            history.months().iter().map(|month| rain(&month.whole)).sum::<f64>() + rain(&today),
            history.total_since(Rain, today.date.plus(-400), &today).unwrap(),
        ] {
            prop_assert!((total - (counted(readings.len() - 1) - counted(0))).abs() < 1e-6);
        }
    }

    #[test]
    fn stopping_and_restarting_changes_nothing(
        mut readings in weather(1, 1..200),
        stops in prop::collection::vec(0..70_usize, 1..4),
    ) {
        // A spike, a front and a reset, so that a stop can fall while each is in doubt.
        readings[stops[0] % 40].values.set(Temperature, 35.0);
        for reading in &mut readings[stops[0] % 40..] {
            reading.values.set(Humidity, 8.0);
            reading.values.set(RainCounter, reading.values.get(RainCounter).map(|count| count - 10.0));
        }
        let (straight, mut broken) = (played("", &readings), Bench::new("[Data]\nSaveMinutes=30"));
        for (index, reading) in readings.iter().enumerate() {
            broken.take(reading.clone());
            if stops.iter().any(|stop| [*stop, stop % 40].contains(&index)) {
                broken.restart();
            }
        }
        broken.recorder.tick(end(&readings));
        let running = broken.recorder.snapshot(end(&readings));
        broken.recorder.flush().unwrap();
        let wanted = straight.stored(end(&readings));
        for snapshot in [running, broken.stored(end(&readings))] {
            prop_assert_eq!(differences(&snapshot, &wanted), [""; 0]);
            prop_assert_eq!(&snapshot.current.values, &wanted.current.values);
            prop_assert_eq!(&snapshot.current.wind, &wanted.current.wind);
            prop_assert!(snapshot.recent.since(at(-HOUR)).eq(wanted.recent.since(at(-HOUR))));
        }
        prop_assert!(archive(&broken).starts_with(&archive(&straight)));
    }

    #[test]
    fn fixing_a_value_equals_never_having_had_it(good in weather(60, 1..2), index in 1..40_usize) {
        const SETTINGS: &str = "[Limits]\nSpikeFilter=0";
        let (clean, time) = (played(SETTINGS, &good), good[index].time);
        let wrongs: [(Quantity, f64); 6] = [(Temperature, 45.0), (Temperature, -30.0), (Humidity, 3.0), (WindSpeed, 40.0), (WindLatest, 60.0), (Solar, 1900.0)];
        for (quantity, wrong) in wrongs.into_iter().chain([(Rain, 4.0)]) {
            let (mut bad, mut value) = (good.clone(), good[index].values.get(quantity));
            if quantity == Rain {
                let counter = |reading: &Reading| reading.values.get(RainCounter).unwrap();
                value = Some(((counter(&good[index]) - counter(&good[index - 1])) * 10.0).round() / 10.0);
                bad[index..].iter_mut().for_each(|it| it.values.set(RainCounter, counter(it) + wrong));
            } else {
                bad[index].values.set(quantity, wrong);
            }
            let spoilt = played(SETTINGS, &bad);
            let (before, rows, store) = (spoilt.stored(end(&good)), archive(&spoilt), spoilt.store());
            let fix = Fix::Value { sensor: quantity.into(), when: When::At(time), value };
            store.fix(&fix, &spoilt.settings, at(DAY)).unwrap();
            let left = differences(&spoilt.stored(end(&good)), &clean.stored(end(&good)));
            prop_assert_eq!(left, [""; 0], "{:?}", fix);
            for (row, wanted) in archive(&spoilt).iter().zip(archive(&clean)) {
                for (sensor, value) in row.values.changes_from(&wanted.values) {
                    let gap = value.zip(wanted.values.get(sensor)).map(|(a, b)| (a - b).abs());
                    prop_assert!(gap.is_some_and(|gap| gap < 1e-6), "{fix:?} {sensor} at {}", row.time);
                }
            }
            store.undo_fix(None, &spoilt.settings).unwrap();
            prop_assert_eq!(differences(&spoilt.stored(end(&good)), &before), [""; 0]);
            prop_assert_eq!(archive(&spoilt), rows);
        }
    }
}
