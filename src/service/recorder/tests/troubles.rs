//! Wrong clocks, locks, full disks and kills.

use super::{Bench, at, live, rain};
use crate::config::alarms::Alarm;
use crate::store::{Store, Table};
use crate::time::DAY;
use crate::weather::Quantity::*;

/// A tip every minute.
fn drizzle(bench: &mut Bench, minutes: std::ops::Range<i64>) {
    minutes.for_each(|minute| bench.take(live(minute * 60 + 60, &[(Rain, 0.2)])));
}

#[test]
fn a_locked_database_keeps_readings_in_memory_and_says_so() {
    let mut bench = Bench::new("");
    let other = bench.store();
    let hold = |_: &Store| {
        drizzle(&mut bench, 0..2);
        Ok(())
    };
    other.write(hold).unwrap();
    assert!(bench.troubles().contains("locked; readings are kept in memory"));
    assert_eq!(rain(&bench.recorder.snapshot(at(120)))[1], "0.4");
    bench.recorder.tick(at(130));
    assert_eq!((bench.troubles().as_str(), &*rain(&bench.stored(at(130)))[1]), ("", "0.4"));
}

#[test]
fn a_full_disk_keeps_readings_in_memory_and_says_so() {
    let mut bench = Bench::new("");
    bench.recorder.store.limit_pages(1);
    drizzle(&mut bench, 0..200);
    assert!(bench.troubles().contains("the disk is full; readings are kept in memory"));
    bench.recorder.store.limit_pages(1_000_000);
    drizzle(&mut bench, 200..201);
    assert_eq!(bench.troubles(), "");
    assert_eq!(rain(&bench.stored(at(201 * 60)))[1], "40.2");
    assert_eq!(bench.store().rows(Table::Minute, at(0)..=at(DAY)).unwrap().len(), 201);
}

#[test]
fn a_kill_loses_only_the_time_since_the_last_save() {
    for (settings, kept) in [("", 13 * 60), ("[Data]\nSaveMinutes=10", 10 * 60)] {
        let mut bench = Bench::new(settings);
        (1..84).for_each(|step| bench.take(live(step * 10, &[(RainCounter, step as f64)])));
        bench.kill();
        assert_eq!(bench.recorder.newest(), Some(at(kept)));
        // The counter still holds the rain of the lost readings.
        bench.take(live(900, &[(RainCounter, 84.0)]));
        bench.take(live(960, &[(RainCounter, 84.0)]));
        assert_eq!(rain(&bench.recorder.snapshot(at(960)))[1], "83.0");
    }
}

#[test]
fn silence_and_a_new_record_raise_their_alarms() {
    let mut bench = Bench::new("");
    for (time, temperature) in [(-3600, 5.0), (60, 6.0), (120, 6.0)] {
        bench.take(live(time, &[(Temperature, temperature)]));
        bench.recorder.snapshot(at(time));
    }
    let alarms = |bench: &mut Bench, time| {
        bench.recorder.tick(at(time));
        bench.recorder.snapshot(at(time)).current.alarms.clone()
    };
    assert_eq!(alarms(&mut bench, 180).get(Alarm::NewRecord).unwrap().detail, "high temperature");
    assert!(!alarms(&mut bench, 1200).is_on(Alarm::DataStopped));
    assert!(alarms(&mut bench, 1260).is_on(Alarm::DataStopped));
}
