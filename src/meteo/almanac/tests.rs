use super::*;
use crate::time::{DAY, Timelike};

fn tromso(date: &str) -> (Almanac, Zone) {
    let zone = Zone::named("Europe/Oslo").unwrap();
    (Almanac::new(date.parse().unwrap(), 69.65, 18.96, &zone), zone)
}

#[test]
fn times_are_within_a_minute_of_pyephem() {
    for line in include_str!("../../../tests/fixtures/almanac/pyephem.tsv").lines().skip(1) {
        let cells: Vec<&str> = line.split('\t').collect();
        let zone = Zone::named(cells[0]).unwrap();
        let [latitude, longitude] = [1, 2].map(|index| cells[index].parse().unwrap());
        let almanac = Almanac::new(cells[3].parse().unwrap(), latitude, longitude, &zone);
        let passages = [&almanac.sun, &almanac.twilight, &almanac.moon];
        for (time, expected) in passages.iter().flat_map(|p| [p.rise, p.set]).zip(&cells[4..]) {
            let minute =
                time.map(|time| zone.local(time.plus(30)).num_seconds_from_midnight() / 60);
            let expected = expected
                .split_once(':')
                .map(|(h, m)| h.parse::<u32>().unwrap() * 60 + m.parse::<u32>().unwrap());
            assert_eq!(minute.is_some(), expected.is_some(), "{line}");
            assert!(minute.unwrap_or(0).abs_diff(expected.unwrap_or(0)) <= 1, "{minute:?} {line}");
        }
        let moon = Moon::at(zone.parse(&format!("{}T12:00", cells[3])).unwrap());
        assert!((moon.percent().abs() - cells[10].parse::<f64>().unwrap()).abs() < 1.0, "{line}");
    }
}

#[test]
fn tromso_has_a_polar_night_and_a_polar_day() {
    let (winter, zone) = tromso("2026-12-21");
    assert_eq!((winter.sun.rise, winter.sun.seconds, winter.tomorrow_change), (None, 0, 0));
    let at = |text| zone.parse(text).unwrap();
    assert!(winter.is_dawn(at("2026-12-21T10:00")) && winter.is_dusk(at("2026-12-21T13:00")));
    assert!(!winter.is_dusk(at("2026-12-21T15:00")));
    let (summer, _) = tromso("2026-06-21");
    assert_eq!((summer.sun.set, summer.sun.seconds, summer.twilight.seconds), (None, DAY, DAY));
    assert!(summer.sun.is_up(at("2026-06-21T00:45")));
}

#[test]
fn a_sunset_after_midnight_comes_before_the_sunrise() {
    let (may, zone) = tromso("2026-05-17");
    let (rise, set) = (may.sun.rise.unwrap(), may.sun.set.unwrap());
    assert!(set < rise);
    assert!((may.sun.seconds - (DAY - rise.since(set) as i64)).abs() <= 1);
    assert!(may.sun.is_up(zone.parse("2026-05-17T23:59").unwrap()) && !may.sun.is_up(set.plus(60)));
}

#[test]
fn each_pole_has_one_sunrise_a_year() {
    for latitude in [90.0, -90.0] {
        let days = (0..365).map(|n| MetDay::new(2025, 1, 1).unwrap().plus(n));
        let rises =
            days.filter_map(|day| Almanac::new(day.0, latitude, 0.0, &Zone::utc()).sun.rise);
        assert_eq!(rises.count(), 1);
    }
}

#[test]
fn the_ends_of_time_and_a_skipped_date_are_harmless() {
    let samoa = Zone::named("Pacific/Apia").unwrap();
    for date in [Date::MIN, Date::MAX, "2011-12-30".parse().unwrap()] {
        assert!((0..=DAY).contains(&Almanac::new(date, -13.8, -171.8, &samoa).sun.seconds));
    }
}

/// The ages are counted from almanacs' new moons, such as 2024-12-30 22:27 UTC, to the last whole
/// ten minutes. The percentages and phases are Cumulus's.
#[test]
fn the_moon_matches_almanacs_and_cumulus() {
    for (time, age, percent, phase) in [
        ("2024-03-31T21:00:10Z", 21.50, -63.55, 5),
        ("2024-04-09T07:10:10Z", 0.53, 0.44, 1),
        ("2024-10-31T23:20:10Z", 29.19, -0.28, 7),
        ("2025-01-09T14:30:10Z", 9.67, 78.11, 3),
    ] {
        let moon = Moon::at(Zone::utc().parse(time).unwrap());
        assert!((moon.age - age).abs() < 0.011, "{time} {moon:?}");
        assert!((moon.percent() - percent).abs() < 0.02, "{time} {}", moon.percent());
        assert_eq!(moon.phase(), phase, "{time}");
    }
}

/// The worked example of NREL's Solar Position Algorithm, less its refraction.
#[test]
fn the_sun_is_where_nrel_puts_it() {
    let time = Zone::utc().parse("2003-10-17T12:30:30-07:00").unwrap();
    let sun = SunPosition::at(time, 39.742_476, -105.178_6);
    assert!((sun.elevation - 39.872).abs() < 0.01, "{sun:?}");
    assert!((sun.distance - 0.996_542).abs() < 1e-4, "{sun:?}");
}

#[test]
fn refined_estimates_are_what_an_hourly_search_finds_at_every_latitude() {
    for (latitude, day) in (-30..=30).flat_map(|at| (0..73).map(move |day| (at * 3, day * 5))) {
        let (date, latitude) = (MetDay::new(2025, 1, 1).unwrap().plus(day), f64::from(latitude));
        let (start, longitude) = (Zone::utc().midnight(date.0), latitude * 2.0);
        let track = Track::new(sun::place, start, start.plus(DAY), latitude, longitude);
        let searched = track.passage(track.horizon(), &[]);
        let refined = Almanac::new(date.0, latitude, longitude, &Zone::utc()).sun;
        for (one, other) in [(searched.rise, refined.rise), (searched.set, refined.set)] {
            let [one, other] = [one, other].map(|time| time.map_or(0, Timestamp::seconds));
            assert!(one.abs_diff(other) <= 1, "{date} at {latitude}");
        }
    }
}
