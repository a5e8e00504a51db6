//! Clocks that are wrong, and are put right.

use super::rig::{Logger, Rig};
use super::{at, live, logged};
use crate::config::alarms::Alarm;
use crate::hub::Doubt;
use crate::store::Table;
use crate::time::{DAY, Date, HOUR, MINUTE, MetDay, Timestamp};
use crate::weather::Quantity::{self, *};
use crate::weather::{Reading, Row};

const YEAR: i64 = 365 * DAY;

/// A reading each minute, from a counter that gains `rain` in each.
fn minutes(rig: &mut Rig, count: i64, counter: &mut f64, rain: f64) {
    for _ in 0..count {
        rig.pass(MINUTE);
        *counter += rain;
        rig.send(live(0, &[(Temperature, 10.0), (RainCounter, *counter)]));
    }
}

/// A station that has recorded a dry hour, up to 02:00, and its counter.
fn established() -> (Rig, f64) {
    let (mut rig, mut counter) = (Rig::new("", at(HOUR), 0), 100.0);
    minutes(&mut rig, 60, &mut counter, 0.0);
    rig.recorder.flush().unwrap();
    (rig, counter)
}

fn rows(rig: &mut Rig, table: Table) -> Vec<Row> {
    rig.recorder.flush().unwrap();
    rig.store().rows(table, Timestamp::MIN..=Timestamp::MAX).unwrap()
}

/// A quantity's sum and its high, over all days. Nothing may be dated outside the true time.
#[track_caller]
fn all_time(rig: &mut Rig, quantity: Quantity) -> (String, f64) {
    let (first, last) = (at(0), rig.true_time().ceil(MINUTE));
    for table in [Table::Minute, Table::Archive] {
        assert!(rows(rig, table).iter().all(|row| (first..=last).contains(&row.time)));
    }
    let days = rig.store().days(MetDay(Date::MIN)..=MetDay(Date::MAX)).unwrap();
    let calendar = &rig.settings.calendar;
    assert!(
        days.iter()
            .all(|it| (calendar.day_at(first).plus(-1)..=calendar.day_at(last)).contains(&it.date))
    );
    let stats = || days.iter().filter_map(|day| day.stat(quantity));
    let high = stats().filter_map(|stat| stat.high()).fold(0.0, |most, high| high.value.max(most));
    (format!("{:.1}", stats().map(|stat| stat.sum).sum::<f64>()), high)
}

fn is_alarmed(rig: &mut Rig) -> bool {
    rig.recorder.snapshot(rig.health.timekeeper.now()).current.alarms.is_on(Alarm::DataAtRisk)
}

#[test]
fn a_clock_a_year_ahead_for_minutes_or_for_hours_loses_nothing() {
    for (wrong_minutes, has_time_server) in [(10, false), (10, true), (200, false), (200, true)] {
        let (mut rig, mut counter) = established();
        rig.set_time_server(has_time_server);
        minutes(&mut rig, 1, &mut counter, 0.0);
        rig.set_clock_error(YEAR);
        minutes(&mut rig, 10, &mut counter, 1.2);
        assert!(!rig.health.clock_is_trusted() && is_alarmed(&mut rig));
        minutes(&mut rig, wrong_minutes - 10, &mut counter, 0.0);
        rig.set_clock_error(0);
        minutes(&mut rig, 5, &mut counter, 0.0);
        assert!(rig.health.clock_is_trusted() && !is_alarmed(&mut rig));
        assert_eq!(all_time(&mut rig, Rain).0, "12.0");
        assert_eq!(rows(&mut rig, Table::Minute).len() as i64, 66 + wrong_minutes);
    }
}

#[test]
fn a_start_a_year_ahead_prunes_nothing_and_is_taken_back() {
    let (rig, mut counter) = established();
    rig.set_clock_error(YEAR);
    let mut rig = rig.restart();
    minutes(&mut rig, 10, &mut counter, 1.2);
    rig.set_clock_error(0);
    minutes(&mut rig, 2, &mut counter, 0.0);
    assert_eq!(all_time(&mut rig, Rain).0, "12.0");
    assert_eq!(rows(&mut rig, Table::Minute).len(), 72);
    assert_eq!(rig.store().rejected(Timestamp::MIN..=Timestamp::MAX).unwrap(), []);
}

#[test]
fn rows_that_an_earlier_run_left_in_the_future_are_set_aside() {
    let (rig, mut counter) = established();
    rig.set_clock_error(YEAR);
    let mut rig = rig.restart();
    minutes(&mut rig, 10, &mut counter, 0.0);
    rig.set_clock_error(0);
    let mut rig = rig.restart();
    minutes(&mut rig, 5, &mut counter, 0.0);
    minutes(&mut rig, 5, &mut counter, 0.2);
    assert_eq!(all_time(&mut rig, Rain).0, "1.0");
    assert!(rig.health.dangers().unwrap().contains("webtag fix undo"));
    assert_eq!(rig.store().fixes().unwrap().len(), 1);
}

/// A console with a right clock, in whose logger 0.2 mm fell each five minutes from 02:00 to 08:00.
struct Console;

impl Logger for Console {
    fn time(&self, true_time: Timestamp) -> Option<Timestamp> {
        Some(true_time)
    }

    fn records(
        &self,
        after: Option<Timestamp>,
        true_time: Timestamp,
        _: Timestamp,
    ) -> Vec<Reading> {
        let rain = |step| if step <= 96 { 0.2 } else { 0.0 };
        let all =
            (25..200).map(|step| logged(step * 300, &[(Temperature, 10.0), (Rain, rain(step))]));
        all.filter(|record| Some(record.time) > after && record.time <= true_time).collect()
    }
}

#[test]
fn a_stale_boot_counts_the_loggers_rain_once_and_leaves_the_console_alone() {
    // The last is corrected only after the wait for it has ended.
    for (reboots, stale_minutes) in [(true, 2), (false, 2), (false, 40)] {
        let (mut rig, mut counter) = established();
        rig.logger = Some(Box::new(Console));
        rig.pass(6 * HOUR);
        counter += 14.4;
        rig.set_clock_error(-6 * HOUR);
        if reboots {
            rig.boot();
        }
        let mut rig = rig.restart();
        minutes(&mut rig, stale_minutes, &mut counter, 0.0);
        assert!(!rig.health.timekeeper.may_set_station());
        rig.set_clock_error(0);
        minutes(&mut rig, 5, &mut counter, 0.0);
        assert!(rig.health.timekeeper.may_set_station());
        assert_eq!(all_time(&mut rig, Rain).0, "14.4");
        assert!(all_time(&mut rig, RainRate).1 <= 2.5);
    }
}

#[test]
fn a_stale_boot_with_no_logger_sets_no_rain_record() {
    for (reboots, stale_minutes) in [(true, 2), (false, 2), (true, 300)] {
        let (rig, mut counter) = established();
        rig.pass(7 * DAY);
        counter += 35.0;
        rig.set_clock_error(-7 * DAY);
        if reboots {
            rig.boot();
        }
        let mut rig = rig.restart();
        let doubt = rig.health.timekeeper.doubt();
        assert_eq!(doubt, reboots.then_some(Doubt::Booting));
        minutes(&mut rig, stale_minutes, &mut counter, 0.0);
        rig.set_clock_error(0);
        minutes(&mut rig, 65, &mut counter, 0.0);
        assert_eq!([RainRate, RainHour].map(|it| all_time(&mut rig, it).1), [0.0; 2]);
        let late =
            rows(&mut rig, Table::Minute).iter().filter(|row| row.time > at(7 * DAY)).count();
        assert_eq!(late as i64, stale_minutes + 65);
    }
}

#[test]
fn a_new_stations_first_minutes_in_1970_get_their_true_time() {
    let (mut rig, mut counter) = (Rig::new("", at(HOUR), -at(HOUR).seconds()), 50.0);
    minutes(&mut rig, 5, &mut counter, 0.0);
    assert!(rig.health.dangers().unwrap().contains("before 2020"));
    assert_eq!(rows(&mut rig, Table::Minute), []);
    rig.set_clock_error(0);
    minutes(&mut rig, 5, &mut counter, 0.2);
    assert_eq!(all_time(&mut rig, Rain).0, "1.0");
    assert_eq!(rows(&mut rig, Table::Minute)[0].time, at(HOUR + MINUTE));
}

#[test]
fn a_clock_that_is_behind_waits_and_says_why() {
    let (rig, mut counter) = established();
    rig.set_clock_error(-HOUR);
    let mut rig = rig.restart();
    minutes(&mut rig, 3, &mut counter, 0.2);
    let said = rig.health.dangers().unwrap();
    assert!(said.contains("the clock is behind the newest reading, of 2025-01-01T02:00"), "{said}");
    rig.set_clock_error(0);
    minutes(&mut rig, 1, &mut counter, 0.2);
    assert_eq!((rig.health.dangers(), &*all_time(&mut rig, Rain).0), (None, "0.8"));
    assert_eq!(rows(&mut rig, Table::Minute).len(), 64);
}

#[test]
fn a_computer_that_slept_has_no_wrong_clock() {
    let (mut rig, mut counter) = established();
    rig.pass(3 * DAY);
    minutes(&mut rig, 1, &mut counter, 0.0);
    assert!(rig.health.clock_is_trusted());
    assert_eq!(rows(&mut rig, Table::Minute)[59].time, at(2 * HOUR));
}
