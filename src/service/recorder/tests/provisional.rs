//! First readings, readings after a gap, and sensors that stick.

use super::{Bench, at, live, rain};
use crate::time::{DAY, HOUR, MINUTE};
use crate::weather::Quantity::{self, *};

fn range(bench: &Bench, quantity: Quantity) -> [f64; 2] {
    let today = bench.stored(bench.recorder.newest().unwrap()).today;
    [today.low(quantity), today.high(quantity)].map(|it| (it.unwrap().value * 10.0).round() / 10.0)
}

fn temperatures(readings: &[(i64, f64)]) -> Bench {
    let mut bench = Bench::new("");
    for (minute, temperature) in readings {
        bench.take(live(HOUR + minute * MINUTE, &[(Temperature, *temperature)]));
    }
    bench.recorder.flush().unwrap();
    bench
}

#[test]
fn an_odd_first_reading_is_shown_at_once_and_dropped_when_later_ones_disagree() {
    for (pace, total) in [(5, 35.0), (60, 35.0), (300, 8.0)] {
        let mut bench = Bench::new("");
        let reading = |step: i64, [temperature, pressure, counter]: [f64; 3]| {
            let air = [(Temperature, temperature), (Humidity, 60.0), (Pressure, pressure)];
            live(HOUR + step * pace, &[&air[..], &[(RainCounter, counter)]].concat())
        };
        bench.take(reading(0, [-40.0, 900.0, 0.0]));
        assert_eq!(bench.recorder.snapshot(at(HOUR)).current.values.get(Temperature), Some(-40.0));
        bench.restart();
        (1..3).for_each(|step| bench.take(reading(step, [15.0, 1013.0, total])));
        let shown = bench.recorder.snapshot(at(HOUR + 2 * pace));
        assert_eq!(shown.current.values.get(Temperature), Some(15.0));
        assert_eq!(shown.today.low(Temperature).unwrap().value, 15.0);
        (3..20).for_each(|step| bench.take(reading(step, [15.0, 1013.0, total])));
        bench.recorder.flush().unwrap();

        let ranges = [Temperature, MidnightTemperature, DewPoint, Pressure];
        assert_eq!(ranges.map(|it| range(&bench, it)), [15.0, 15.0, 7.3, 1013.0].map(|it| [it; 2]));
        let stored = bench.stored(at(DAY - 1));
        assert_eq!((stored.today.mean(Temperature), &*rain(&stored)[1]), (Some(15.0), "0.0"));
        let rejected = bench.store().rejected(at(HOUR)..=at(HOUR)).unwrap();
        let values: Vec<_> = rejected.iter().filter_map(|it| it.value).collect();
        assert!([-40.0, 900.0, 0.0].iter().all(|it| values.contains(it)), "{rejected:?}");
        assert_eq!(bench.store().fixes().unwrap(), []);
    }
}

#[test]
fn one_odd_reading_after_an_outage_is_dropped() {
    for usual in [15.0, -8.0] {
        let bench = temperatures(&[(0, usual), (1, usual), (241, -17.8), (242, usual)]);
        assert_eq!(range(&bench, Temperature), [usual; 2]);
    }
}

#[test]
fn a_sensor_that_leaves_for_some_minutes_and_returns_sets_no_record() {
    let value = |minute| if (20..26).contains(&minute) { -17.8 } else { 15.0 };
    let readings: Vec<_> = (0..30).map(|minute| (minute, value(minute))).collect();
    assert_eq!(range(&temperatures(&readings), Temperature), [15.0; 2]);
}

#[test]
fn real_changes_keep_what_came_before_them() {
    let front = temperatures(&[(0, 20.0), (1, 12.0), (2, 12.0), (3, 12.0)]);
    assert_eq!(range(&front, Temperature), [12.0, 20.0]);
    let morning = temperatures(&[(0, 2.0), (1, 2.0), (400, 24.0), (401, 24.0), (402, 24.1)]);
    assert_eq!(range(&morning, Temperature), [2.0, 24.1]);
    let spike = temperatures(&[(0, 12.0), (1, 40.0), (2, 12.1), (3, 12.2)]);
    assert_eq!(range(&spike, Temperature), [12.0, 12.2]);
    let chinook = (0..40).map(|minute| (minute, if minute < 20 { -20.0 } else { 7.0 }));
    assert_eq!(range(&temperatures(&chinook.collect::<Vec<_>>()), Temperature), [-20.0, 7.0]);
}

#[test]
fn a_sensor_that_repeats_one_value_is_named_until_it_moves() {
    let mut bench = Bench::new("");
    let mut hear = |hour: i64, temperature| {
        let calm = [(Temperature, temperature), (Humidity, 100.0), (Solar, 0.0), (Rain, 0.0)];
        bench.take(live(hour * HOUR, &calm));
        bench.health.parts().into_values().filter_map(|part| part.notice).collect::<Vec<_>>()
    };
    let said: Vec<_> = (0..=72).map(|hour| hear(hour, 12.3)).collect();
    assert!(said[23].is_empty() && said[72].len() == 1, "{:?}", said[72]);
    assert!(
        said[72][0].starts_with("temperature seems stuck: it has been 12.3 °C for over 24 hours")
    );
    assert_eq!(said[72][0].matches("seems stuck").count(), 1);
    assert_eq!(hear(73, 12.4), [""; 0]);
}

#[test]
fn a_hurricanes_gust_needs_a_gale_around_it() {
    for (wind, gust, highest) in [(2.0, 72.0, 3.0), (2.0, 45.0, 45.0), (30.0, 72.0, 72.0)] {
        let mut bench = Bench::new("");
        for (minute, gust) in (1..).zip([wind + 1.0, gust, wind + 1.0]) {
            bench.take(live(minute * MINUTE, &[(WindSpeed, wind), (WindLatest, gust)]));
        }
        assert_eq!(bench.recorder.snapshot(at(HOUR)).today.high(WindGust).unwrap().value, highest);
    }
}
