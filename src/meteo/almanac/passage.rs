//! When a body crosses a height in the course of one date.

use super::sky::{Place, height_sine, signed, sin};
use crate::time::{DAY, HOUR, Timestamp};

/// Seconds that an estimate is seldom out by, outside the polar circles.
const MARGIN: f64 = 120.0;

/// A body's time above a height, within one date.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Passage {
    /// Absent if it does not come up on this date. The first, if it does so twice.
    pub rise: Option<Timestamp>,
    /// Absent if it does not go down on this date. The last, if it does so twice. It may be
    /// before `rise`.
    pub set: Option<Timestamp>,
    /// How long it is up: 86,400 in a polar day and 0 in a polar night.
    pub seconds: i64,
    starts_up: bool,
    crossings: Vec<Timestamp>,
    /// When it is due south, or north, and highest.
    highest: Timestamp,
}

impl Passage {
    /// Whether it is up at an instant of this date.
    pub fn is_up(&self, time: Timestamp) -> bool {
        let crossed = self.crossings.iter().filter(|crossing| **crossing <= time).count();
        self.starts_up == crossed.is_multiple_of(2)
    }

    pub(super) fn is_climbing(&self, time: Timestamp) -> bool {
        (time.seconds() - self.highest.seconds()).rem_euclid(DAY) >= DAY / 2
    }
}

/// A body's path through one date. The series are summed for its start, middle and end only, and
/// parabolas through those are right to a second of arc or two.
pub(super) struct Track {
    start: Timestamp,
    seconds: f64,
    latitude: f64,
    /// Local, and rising through the date with no wrap.
    hour_angles: [f64; 3],
    declinations: [f64; 3],
    horizon: f64,
}

impl Track {
    pub fn new(
        place: fn(Timestamp) -> Place,
        start: Timestamp,
        end: Timestamp,
        latitude: f64,
        longitude: f64,
    ) -> Self {
        // Samoa skipped a whole date.
        let seconds = end.since(start).max(2.0);
        let places = [0.0, 0.5, 1.0].map(|part| (part, place(start.plus((part * seconds) as i64))));
        let first = signed(places[0].1.hour_angle + longitude);
        let hour_angles = places.map(|(part, place)| {
            let expected = first + 360.0 * part * seconds / DAY as f64;
            expected + signed(place.hour_angle + longitude - expected)
        });
        let declinations = places.map(|(_, place)| place.declination);
        Self { start, seconds, latitude, hour_angles, declinations, horizon: places[1].1.horizon }
    }

    /// The height of the body's centre as it rises and sets.
    pub fn horizon(&self) -> f64 {
        self.horizon
    }

    fn height_sine(&self, second: f64) -> f64 {
        let x = 2.0 * second / self.seconds - 1.0;
        let at = |[a, b, c]: [f64; 3]| b + x * (c - a) / 2.0 + x * x * ((a + c) / 2.0 - b);
        height_sine(self.latitude, at(self.declinations), at(self.hour_angles))
    }

    /// The second at which the hour angle has this value.
    fn reaches(&self, hour_angle: f64) -> f64 {
        let [first, _, last] = self.hour_angles;
        self.seconds * (hour_angle - first) / (last - first)
    }

    /// Seconds between which the body crosses a height at most once. These are its highest and
    /// lowest points, without which an Arctic day of ten minutes would be missed, and either side
    /// of each estimate, or every hour if there is none.
    fn steps(&self, estimates: &[Timestamp]) -> Vec<f64> {
        let hours = (1..=48).map(|hour| (hour * HOUR) as f64).filter(|_| estimates.is_empty());
        let around = |it: &Timestamp| [-MARGIN, MARGIN].map(|side| it.since(self.start) + side);
        let meridians = (0..=4).map(|half_turns| self.reaches(f64::from(half_turns) * 180.0));
        let all = hours.chain(estimates.iter().flat_map(around)).chain(meridians);
        let mut steps: Vec<f64> = all.filter(|it| (0.0..self.seconds).contains(it)).collect();
        steps.push(self.seconds);
        steps.sort_by(f64::total_cmp);
        steps
    }

    /// Refines `estimates` of the crossings, and finds any that they miss.
    pub fn passage(&self, height: f64, estimates: &[Timestamp]) -> Passage {
        let limit = sin(height);
        let is_up = |second| self.height_sine(second) > limit;
        let instant = |second: f64| self.start.plus(second.round() as i64);
        let mut up = is_up(0.0);
        let highest = instant(self.reaches(0.0));
        let mut passage = Passage { starts_up: up, highest, ..Passage::default() };
        let (mut before, mut came_up, mut total) = (0.0, 0.0, 0.0);
        for step in self.steps(estimates) {
            if is_up(step) != up {
                let (mut early, mut late) = (before, step);
                while late - early > 0.25 {
                    let middle = f64::midpoint(early, late);
                    *(if is_up(middle) == up { &mut early } else { &mut late }) = middle;
                }
                let time = instant(late.min(self.seconds - 1.0));
                if up {
                    total += late - came_up;
                    passage.set = Some(time);
                } else {
                    came_up = late;
                    passage.rise.get_or_insert(time);
                }
                passage.crossings.push(time);
                up = !up;
            }
            before = step;
        }
        // A polar day is 24 hours long even when the clocks change.
        let end = if passage.crossings.is_empty() { DAY as f64 } else { self.seconds };
        passage.seconds = (total + if up { end - came_up } else { 0.0 }).round() as i64;
        passage
    }
}
