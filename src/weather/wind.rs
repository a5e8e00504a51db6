//! The latest wind readings, and what is worked out from them.

use std::collections::VecDeque;

use super::Quantity::*;
use super::{Values, WindVector};
use crate::config::pipeline::Wind;
use crate::time::{HOUR, MINUTE, Timestamp};

/// One reading of the wind, in m/s.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct WindSample {
    pub time: Timestamp,
    pub gust: f64,
    /// The sustained speed, or what stands in for it in averages.
    pub speed: f64,
    /// Degrees, with north as 360; 0 for a calm or no vane.
    pub bearing: f64,
    /// The gust as a vector, which each of the next few hundred averages needs.
    push: WindVector,
}

impl WindSample {
    pub fn new(time: Timestamp, gust: f64, speed: f64, bearing: f64) -> Self {
        let mut push = WindVector::default();
        push.add(bearing, gust);
        Self { time, gust, speed, bearing, push }
    }

    pub(super) fn of(values: &Values, time: Timestamp, rules: &Wind) -> Option<Self> {
        let gust = values.get(WindLatest).or(values.get(WindSpeed))?;
        let speed = values.get(WindSpeed).filter(|_| rules.average_of_speeds).unwrap_or(gust);
        Some(Self::new(time, gust, speed, values.get(WindBearing).unwrap_or(0.0)))
    }
}

/// The last [`WindSamples::MOST`] readings, oldest first.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct WindSamples(VecDeque<WindSample>);

impl WindSamples {
    /// As many as Cumulus keeps for its rose.
    pub const MOST: usize = 3600;

    pub fn push(&mut self, sample: WindSample) {
        if self.0.len() == Self::MOST {
            self.0.pop_front();
        }
        self.0.push_back(sample);
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &WindSample> + ExactSizeIterator {
        self.0.iter()
    }

    /// The readings at or after `time`, newest first.
    pub fn since(&self, time: Timestamp) -> impl Iterator<Item = &WindSample> {
        self.0.iter().rev().take_while(move |sample| sample.time >= time)
    }

    /// Adds the average, the peak and the mean bearing to a station's own wind values. A logger's
    /// record has its own average and peak.
    pub(super) fn describe(&self, values: &mut Values, rules: &Wind, is_record: bool) {
        let (speed, latest) = (values.get(WindSpeed), values.get(WindLatest));
        let Some(last) = self.0.back().filter(|_| speed.or(latest).is_some()) else { return };
        let back = |seconds: i64| last.time.plus(-seconds);
        values.set(
            WindLatest,
            if rules.speed_as_latest { speed.or(latest) } else { latest.or(speed) },
        );
        if speed.is_none() || (rules.own_average && !is_record) {
            values.set(WindSpeed, self.average(back(rules.average_seconds)));
        }
        let peak = if is_record { Some(last.gust) } else { self.peak(back(rules.gust_seconds)) };
        // A station's own peak is of ten minutes, which is too long for an owner who asks for less.
        let is_too_long = !is_record && latest.is_some() && rules.gust_seconds < 10 * MINUTE;
        if peak > values.get(WindGust) || is_too_long {
            values.set(WindGust, peak);
        }
        if let (None, Some(latest)) = (values.get(WindAverageBearing), values.get(WindBearing)) {
            let is_calm = rules.zero_when_calm && values.get(WindSpeed) == Some(0.0);
            let mean =
                if is_record { Some(latest) } else { self.bearing(back(rules.bearing_seconds)) };
            values.set(WindAverageBearing, mean.filter(|_| !is_calm).unwrap_or(0.0));
        }
    }

    /// The mean speed since `time`.
    pub fn average(&self, time: Timestamp) -> Option<f64> {
        let (sum, count) = self.since(time).fold((0.0, 0.0), |(s, n), it| (s + it.speed, n + 1.0));
        (count > 0.0).then(|| sum / count)
    }

    /// The highest gust since `time`.
    pub fn peak(&self, time: Timestamp) -> Option<f64> {
        self.since(time).map(|sample| sample.gust).reduce(f64::max)
    }

    /// The mean bearing after `time`, weighted by the gusts, in whole degrees.
    pub fn bearing(&self, time: Timestamp) -> Option<f64> {
        mean_bearing(self.pointing_after(time))
    }

    /// The same over the hour before `end`, as Cumulus has it for its forecast. It keeps only 720
    /// readings for that, which is half an hour of a Davis station's.
    pub fn hour_bearing(&self, end: Timestamp) -> Option<f64> {
        let hour = self.since(end.floor(MINUTE).plus(-HOUR)).skip_while(|sample| sample.time > end);
        mean_bearing(hour.take(720).filter(|sample| sample.bearing > 0.0))
    }

    /// The furthest bearings anticlockwise and clockwise of the mean, after `time`.
    pub fn bearing_range(&self, time: Timestamp) -> Option<(f64, f64)> {
        let mean = self.bearing(time)?;
        let turn = |bearing: &f64| (bearing - mean + 180.0).rem_euclid(360.0);
        let bearings = || self.pointing_after(time).map(|sample| sample.bearing);
        let by_turn = |a: &f64, b: &f64| turn(a).total_cmp(&turn(b));
        bearings().min_by(by_turn).zip(bearings().max_by(by_turn))
    }

    /// The gusts added up by compass point, clockwise from north, in the first `points` places.
    pub fn rose(&self, points: usize) -> [f64; 16] {
        let (mut sums, points) = ([0.0; 16], points.clamp(1, 16));
        for sample in self.0.iter().filter(|sample| sample.bearing > 0.0) {
            sums[(sample.bearing / 360.0 * points as f64).round() as usize % points] += sample.gust;
        }
        sums
    }

    fn pointing_after(&self, time: Timestamp) -> impl Iterator<Item = &WindSample> {
        self.since(time).filter(move |sample| sample.time > time && sample.bearing > 0.0)
    }
}

fn mean_bearing<'a>(samples: impl Iterator<Item = &'a WindSample>) -> Option<f64> {
    let mut sum = WindVector::default();
    for sample in samples {
        sum.east += sample.push.east;
        sum.north += sample.push.north;
    }
    sum.bearing().map(|degrees| if degrees < 0.5 { 360.0 } else { degrees.round() })
}

#[test]
fn bearings_either_side_of_north_average_to_north() {
    let mut samples = WindSamples::default();
    for (second, bearing) in [(1, 180.0), (2, 350.0), (3, 10.0), (4, 0.0)] {
        let time = Timestamp::from_seconds(second);
        samples.push(WindSample::new(time, 4.0, 2.0, bearing));
    }
    let after = Timestamp::from_seconds(1);
    assert_eq!(samples.bearing(after), Some(360.0));
    assert_eq!(samples.bearing_range(after), Some((350.0, 10.0)));
    assert_eq!(samples.rose(8)[..5], [8.0, 0.0, 0.0, 0.0, 4.0]);
}
