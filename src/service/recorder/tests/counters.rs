//! Rain counters that leave and return, stick, disagree, or go unheard.

use super::{Bench, at, live, rain};
use crate::config::alarms::Alarm;
use crate::time::{DAY, HOUR, MINUTE, Timestamp};
use crate::weather::Quantity::{self, *};
use crate::weather::fix::Fix;
use crate::weather::{Day, summarise};

const NOON: i64 = 12 * 60;
/// A counter that is absent from a reading.
const GONE: f64 = f64::NAN;

/// Each run is its first minute of 2025, how many minutes it lasts, and what the sensors say.
fn played<const N: usize>(sensors: [Quantity; N], runs: &[(i64, i64, [f64; N])]) -> Bench {
    let mut bench = Bench::new("[Alarms]\nDataSpikeAlarmSet=1");
    play(&mut bench, sensors, runs);
    bench
}

fn play<const N: usize>(bench: &mut Bench, sensors: [Quantity; N], runs: &[(i64, i64, [f64; N])]) {
    for (first, minutes, values) in runs {
        let values: Vec<_> = sensors.into_iter().zip(*values).collect();
        for minute in *first..first + minutes {
            bench.recorder.take(live(minute * MINUTE, &values), at(minute * MINUTE));
        }
    }
    bench.recorder.flush().unwrap();
}

impl Bench {
    fn end(&self) -> Timestamp {
        self.recorder.newest().unwrap()
    }

    /// Yesterday's and today's, on which the service and the database must agree.
    fn rain(&mut self) -> [String; 2] {
        let end = self.end().plus(1);
        assert_eq!(rain(&self.recorder.snapshot(end)), rain(&self.stored(end)));
        rain(&self.stored(end))
    }

    /// The highest rate and hour of any day, as stored and as the rows give them.
    fn records(&self) -> [f64; 2] {
        let (store, all) = (self.store(), Timestamp::MIN..=Timestamp::MAX);
        let highest = |days: &[Day]| {
            [RainRate, RainHour].map(|quantity| {
                days.iter().filter_map(|day| day.high(quantity)).fold(0.0, |a, b| b.value.max(a))
            })
        };
        let rebuilt = summarise(&store.finest_rows(all).unwrap(), &self.settings);
        let today = self.settings.calendar.day_at(self.end());
        let stored = highest(&store.days(today.plus(-30)..=today).unwrap());
        assert_eq!(stored, highest(&rebuilt.into_values().collect::<Vec<_>>()));
        stored
    }

    fn is_alarmed(&mut self) -> bool {
        self.recorder.snapshot(self.end()).current.alarms.is_on(Alarm::Spike)
    }

    fn notices(&self) -> String {
        self.recorder.pipeline.notices(self.end()).concat()
    }
}

#[test]
fn a_counter_that_leaves_and_returns_has_counted_nothing() {
    // What it stands at, where it goes, for how many minutes, and the silence before it is back.
    for (stood, went, minutes, silence) in [
        (400.0, 0.0, 2, 120),
        (30.0, 0.0, 120, 0),
        (30.0, 0.0, 2, 600),
        (4.0, 0.0, 120, 0),
        (400.0, 3.0, 5, 0),
        (400.0, 380.0, 120, 0),
        (400.0, 430.0, 1, 0),
        (400.0, 430.0, 2, 0),
        (400.0, 430.0, 120, 30),
        (400.0, 404.0, 3, 0),
        (400.0, 401.0, 3, 0),
        (3.0, 900.0, 5, 0),
    ] {
        for counter in [RainCounter, DayRainCounter] {
            let back = 100 + minutes + silence;
            let runs = [(95, 5, [stood]), (100, minutes, [went]), (back, 15, [stood])];
            let mut bench = played([counter], &runs);
            assert_eq!(bench.rain()[1], "0.0", "{counter:?} {runs:?}");
            assert_eq!(bench.records(), [0.0; 2], "{counter:?} {runs:?}");
            assert_eq!(bench.stored(bench.end()).current.last_tip, None, "{counter:?} {runs:?}");
            play(&mut bench, [counter], &[(back + 15, 1, [stood + 0.2])]);
            assert_eq!(bench.rain()[1], "0.2", "{counter:?} {runs:?}");
        }
    }
}

#[test]
fn a_counter_that_goes_wrong_twice_over_has_counted_nothing() {
    for values in [
        [400.0, 0.0, 800.0, 0.0],
        [795.0, 0.0, 800.0, 0.0],
        [400.0, 430.0, 0.0, 400.0],
        [400.0, 430.0, 0.0, 0.0],
        [400.0, 200.0, 0.0, 400.0],
        [4.0, 0.0, 804.0, 4.0],
    ] {
        let runs: Vec<_> = (0..).zip(values).map(|(step, it)| (NOON + step * 3, 3, [it])).collect();
        assert_eq!(played([RainCounter], &runs).rain()[1], "0.0", "{values:?}");
    }
}

#[test]
fn a_loggers_rain_is_not_counted_again_when_the_counter_returns() {
    let mut bench = played([RainCounter], &[(10, 3, [30.0])]);
    (4..9).for_each(|step| bench.take(super::logged(step * 300, &[(Rain, 1.0)])));
    play(&mut bench, [RainCounter], &[(41, 10, [0.0]), (51, 3, [35.2])]);
    assert_eq!(bench.rain()[1], "5.2");
}

#[test]
fn rain_that_fell_while_a_counter_was_away_counts_once() {
    let mut bench =
        played([RainCounter], &[(NOON, 5, [30.0]), (725, 120, [0.0]), (845, 2, [38.0])]);
    assert_eq!((&*bench.rain()[1], bench.records()), ("8.0", [0.0; 2]));
}

#[test]
fn a_counter_that_is_absent_is_stood_in_for() {
    for fell in [0.0, 1.2] {
        let runs = [
            (NOON, 5, [25.0, 0.0]),
            (725, 60, [GONE, 0.0]),
            (785, 60, [GONE, fell]),
            (845, 5, [25.0 + fell, fell]),
        ];
        let mut bench = played([RainCounter, DayRainCounter], &runs);
        assert_eq!((bench.rain()[1].clone(), bench.is_alarmed()), (format!("{fell:.1}"), false));
    }
}

#[test]
fn a_stuck_total_is_outvoted_and_named_until_it_counts_again() {
    let counters = [RainCounter, DayRainCounter];
    let runs: Vec<_> = (0..11).map(|tips| (NOON + tips, 1, [6000.0, 0.2 * tips as f64])).collect();
    let mut bench = played(counters, &runs);
    assert_eq!(bench.rain()[1], "2.0");
    assert!(bench.notices().contains("rain total is stuck at 6000.0 mm"), "{}", bench.notices());
    play(&mut bench, counters, &[(740, 1, [6002.2, 2.2]), (741, 1, [6002.4, 2.4])]);
    assert_eq!((&*bench.rain()[1], &*bench.notices()), ("2.4", ""));
}

#[test]
fn a_total_that_is_typed_into_the_console_is_not_rain() {
    let counters = [RainCounter, MonthRainCounter, DayRainCounter];
    for typed in [[130.0, 20.0, 1.0], [100.0, 50.0, 1.0], [100.0, 20.0, 31.0]] {
        let after = typed.map(|total| total + 0.2);
        let runs = [(NOON, 5, [100.0, 20.0, 1.0]), (725, 5, typed), (730, 1, after)];
        assert_eq!(played(counters, &runs).rain()[1], "0.2", "{typed:?}");
    }
}

#[test]
fn a_cloudburst_that_every_counter_shows_is_believed() {
    let runs = [0.0, 0.0, 7.0, 15.0, 22.0, 22.4].into_iter().zip(NOON..);
    let runs: Vec<_> = runs.map(|(fell, minute)| (minute, 1, [80.0 + fell, fell])).collect();
    let mut bench = played([RainCounter, DayRainCounter], &runs);
    assert_eq!((&*bench.rain()[1], bench.records()[1], bench.is_alarmed()), ("22.4", 22.4, false));
}

#[test]
fn a_lagging_answer_and_the_end_of_a_day_raise_no_alarm() {
    let mut bench = Bench::new("[Alarms]\nDataSpikeAlarmSet=1");
    for (step, total) in [100.0, 100.2, 100.6, 100.0, 100.2, 100.6, 100.8].into_iter().enumerate() {
        bench.take(live(600 + step as i64 * 3, &[(RainCounter, total)]));
    }
    play(&mut bench, [RainCounter], &[(11, 1, [100.8])]);
    assert_eq!((&*bench.rain()[1], bench.is_alarmed()), ("0.8", false));

    for counter in [RainCounter, DayRainCounter] {
        let runs = [(-9, 2, [0.0]), (-7, 1, [4.0]), (-6, 7, [8.0]), (1, 9, [0.0]), (10, 1, [0.2])];
        let mut bench = played([counter], &runs);
        assert_eq!((bench.rain(), bench.is_alarmed()), (["8.0", "0.2"].map(String::from), false));
    }
}

#[test]
fn after_an_outage_the_station_says_what_is_todays() {
    let sensors = [RainCounter, DayRainCounter, DayGust, WindLatest];
    let outage = |hours: i64| {
        let before = (NOON - hours * 60 - 4, 5, [100.0, 3.0, 9.0, 2.0]);
        played(sensors, &[before, (NOON, 1, [125.3, 20.3, 21.5, 2.0])])
    };
    let gust = |bench: &Bench| bench.stored(bench.end()).today.high(WindGust).unwrap().value;
    let mut bench = outage(34);
    assert_eq!((bench.rain(), gust(&bench)), (["5.0", "20.3"].map(String::from), 21.5));
    assert_eq!((bench.records(), &*bench.notices()), ([0.0; 2], ""));
    assert!(!bench.recorder.snapshot(bench.end()).current.raining);

    let mut bench = outage(7 * 24);
    assert_eq!((bench.rain(), bench.records()), (["0.0", "20.3"].map(String::from), [0.0; 2]));
    assert!(bench.notices().starts_with("5.0 mm of rain fell between 2024-12-25 and 2024-12-31"));

    // That first reading is provisional too.
    play(&mut bench, sensors, &[(NOON + 1, 3, [107.0, 2.0, 6.0, 2.0])]);
    assert_eq!((&*bench.rain()[1], gust(&bench)), ("2.0", 2.0));
}

#[test]
fn a_console_whose_day_starts_at_nine_does_not_give_its_rain_twice() {
    let runs =
        [(530, 10, [4.0]), (540, 5, [0.0]), (545, 1, [3.0]), (1300, 2, [3.0]), (1500, 1, [4.0])];
    assert_eq!(played([DayRainCounter], &runs).rain(), ["3.0", "1.0"]);
}

#[test]
fn a_daily_counter_takes_over_from_rows_that_came_without_it() {
    let mut bench = played([Rain], &[(60, 5, [0.4])]);
    play(&mut bench, [RainCounter, DayRainCounter], &[(NOON, 2, [300.0, 7.0])]);
    assert_eq!((&*bench.rain()[1], bench.records()[1]), ("7.0", 2.0));
}

#[test]
fn rain_of_unknown_time_sets_no_rate_or_hour_through_a_restart_and_a_fix() {
    // Hours of silence, and a jump with no silence, as under a clock that stood still.
    for heard in [60, NOON - 5] {
        let mut bench = played([RainCounter], &[(heard, 5, [10.0]), (NOON, 3, [45.0])]);
        bench.restart();
        play(&mut bench, [RainCounter], &[(723, 10, [45.2])]);
        assert_eq!((&*bench.rain()[1], bench.records()), ("35.2", [2.4, 0.2]));
        assert_eq!(bench.stored(bench.end()).current.values.get(RainHour), Some(0.2));
        let fix = Fix::DayRain { date: bench.settings.calendar.day_at(at(HOUR)), rain: 70.4 };
        bench.store().fix(&fix, &bench.settings, at(DAY)).unwrap();
        assert_eq!(bench.records(), [4.8, 0.4]);

        let archive = bench.store().rows(crate::store::Table::Archive, at(0)..=at(DAY)).unwrap();
        let day = summarise(&archive, &bench.settings).into_values().next().unwrap();
        assert!(day.total(Rain) == Some(70.4) && day.high(RainHour).unwrap().value <= 0.4);
    }
}

#[test]
fn a_short_silence_or_a_slow_station_gives_the_mean_rate() {
    let runs: Vec<_> = (0..9).map(|step| (NOON + step * 10, 1, [step as f64 * 2.0])).collect();
    assert_eq!(played([RainCounter], &runs).records(), [12.0, 12.0]);
}
