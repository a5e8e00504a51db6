//! Records from a station's logger, and how they join live readings.

use super::{Bench, at, live, logged, rain};
use crate::store::Table;
use crate::weather::Quantity::*;
use crate::weather::{Logged, Reading};

#[test]
fn rain_stamped_at_rollover_is_counted_once_in_the_day_that_ends() {
    let caught_up =
        [logged(-300, &[(Rain, 0.0)]), logged(0, &[(Rain, 0.2)]), logged(300, &[(Rain, 0.0)])];
    let heard = [(-300, 5.0), (0, 5.2), (300, 5.2)]
        .map(|(time, count)| live(time, &[(RainCounter, count)]));
    for readings in [caught_up, heard] {
        let mut bench = Bench::new("");
        readings.into_iter().for_each(|reading| bench.take(reading));
        assert_eq!(rain(&bench.recorder.snapshot(at(301))), ["0.2", "0.0"]);
        assert_eq!(rain(&bench.stored(at(301))), ["0.2", "0.0"]);
    }
}

#[test]
fn rain_that_the_logger_and_the_counter_both_tell_of_counts_once() {
    let mut bench = Bench::new("");
    for (time, count) in [(600, 10.0), (630, 10.2), (700, 10.4), (730, 10.6)] {
        bench.recorder.take(live(time, &[(RainCounter, count)]), at(time));
    }
    bench.restart();
    for reading in [
        logged(900, &[(Rain, 1.0)]),
        logged(1200, &[(Rain, 2.0)]),
        live(1290, &[(RainCounter, 13.4)]),
    ] {
        bench.recorder.take(reading, at(1290));
    }
    bench.recorder.tick(at(1320));
    assert_eq!(rain(&bench.stored(at(1320)))[1], "3.4");
}

#[test]
fn a_record_of_a_minute_that_the_clock_has_closed_leaves_its_row_alone() {
    let mut bench = Bench::new("");
    bench.take(live(1100, &[(RainCounter, 10.0), (Temperature, 5.0)]));
    bench.take(live(1190, &[(RainCounter, 10.4), (Temperature, 5.0)]));
    bench.recorder.tick(at(1200));
    bench.restart();
    let archived = |bench: &Bench| bench.store().rows(Table::Archive, at(0)..=at(1200)).unwrap();
    let before = archived(&bench);
    assert_eq!(before.len(), 1);
    bench.recorder.take(logged(1200, &[(Rain, 0.6), (Temperature, 5.1)]), at(1290));
    bench.take(live(1290, &[(RainCounter, 10.6)]));
    bench.recorder.tick(at(1320));
    assert_eq!(archived(&bench), before);
    assert_eq!(rain(&bench.stored(at(1320)))[1], "0.6");
}

#[test]
fn a_logger_that_sends_everything_again_adds_only_what_is_new() {
    let mut bench = Bench::new("DataLogInterval=1");
    let record = |step: i64| logged(step * 300, &[(Rain, 0.2)]);
    (1..=4).for_each(|step| bench.take(record(step)));
    bench.restart();
    (1..=6).for_each(|step| bench.recorder.take(record(step), at(1800)));
    bench.recorder.flush().unwrap();
    assert_eq!(rain(&bench.stored(at(1800)))[1], "1.2");
    assert_eq!(bench.store().rows(Table::Archive, at(0)..=at(1800)).unwrap().len(), 6);
}

#[test]
fn a_record_dated_2036_is_set_aside_and_later_ones_are_taken() {
    let mut bench = Bench::new("");
    for time in [300, 11 * 366 * 86_400, 600] {
        bench.recorder.take(logged(time, &[(Rain, 0.2)]), at(600));
    }
    bench.recorder.flush().unwrap();
    assert_eq!(rain(&bench.stored(at(600)))[1], "0.4");
    assert!(bench.store().rejected(at(0)..=at(600)).unwrap()[0].reason.contains("dated 2036"));
}

#[test]
fn a_loggers_extremes_count_unless_they_are_absurd() {
    let mut bench = Bench::new("");
    let mut record = logged(300, &[(Temperature, 10.0), (WindSpeed, 3.0)]);
    let extremes = record.logged.as_mut().unwrap();
    extremes.highs = [(Temperature, 45.0), (WindGust, 12.0)].into_iter().collect();
    extremes.lows.set(Temperature, 9.1);
    bench.take(record);
    let today = bench.recorder.snapshot(at(300)).today;
    let extremes = [today.high(Temperature), today.low(Temperature), today.high(WindGust)];
    assert_eq!(extremes.map(|it| it.unwrap().value), [10.0, 9.1, 12.0]);
}

#[test]
fn a_device_beside_the_station_neither_hides_its_silence_nor_blocks_its_logger() {
    let mut bench = Bench::new("");
    bench.take(live(60, &[(Temperature, 5.0)]));
    bench.take(Reading { beside: true, ..live(1800, &[(AirLinkPm25, 7.0)]) });
    let current = bench.recorder.snapshot(at(1800)).current;
    assert!(current.stopped);
    assert_eq!(
        (current.values.get(Temperature), current.values.get(AirLinkPm25)),
        (None, Some(7.0))
    );
    bench.recorder.take(logged(600, &[(Rain, 0.2)]), at(1800));
    assert_eq!(rain(&bench.recorder.snapshot(at(1800)))[1], "0.2");
}

#[test]
fn a_gust_is_in_the_archive_row_that_it_blew_in_and_not_in_the_next() {
    let mut bench = Bench::new("DataLogInterval=2");
    for minute in 1..=30 {
        bench.take(live(minute * 60 - 30, &[(WindLatest, if minute == 9 { 20.0 } else { 2.0 })]));
    }
    for (minute, gust) in (31..=40).zip([9.0].into_iter().chain([3.0; 9])) {
        let logged = Some(Box::new(Logged { seconds: 60, ..Logged::default() }));
        bench.take(Reading { logged, ..live(minute * 60, &[(WindGust, gust)]) });
    }
    let rows = bench.store().rows(Table::Archive, at(0)..=at(2400)).unwrap();
    let gusts: Vec<_> = rows.iter().filter_map(|row| row.values.get(WindGust)).collect();
    assert_eq!(gusts, [20.0, 2.0, 2.0, 9.0]);
}
