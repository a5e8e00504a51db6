//! New snow, from the rises of the depth under a laser.
//!
//! A laser's readings jitter, and every jitter upwards would be snow. So a laser that the owner has
//! named as a snow sensor is smoothed first, by the method and the settings of Cumulus MX 5.

use serde::{Deserialize, Serialize};

use super::Pipeline;
use crate::config::Settings;
use crate::config::pipeline::Snow as Rules;
use crate::time::{Calendar, HOUR, MINUTE, Rollover, Timestamp};
use crate::units::{self, Measure};
use crate::weather::Quantity::{LaserDepth, LaserDistance, Snowfall};
use crate::weather::{DiaryEntry, Sensor, Values};

/// Millimetres in one unsmoothed step beyond which something is standing under the laser.
const MOST: f64 = 150.0;
/// Depths in the median's window: half an hour of a station that reports every five seconds.
const MOST_DEPTHS: usize = 360;

/// The depth that each laser was last settled at.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Snow(pub Values);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Smoothed {
    laser: Sensor,
    depth: f64,
    /// Oldest first.
    latest: Vec<(Timestamp, f64)>,
}

impl Smoothed {
    fn follow(&mut self, depth: f64, time: Timestamp, rules: &Rules) -> f64 {
        let waited = self.latest.last().map_or(0.0, |(last, _)| time.since(*last).max(0.0));
        self.latest.retain(|(heard, _)| *heard >= time.plus(-rules.median_seconds));
        self.latest.drain(..self.latest.len().saturating_sub(MOST_DEPTHS - 1));
        self.latest.push((time, depth));
        let mut depths: Vec<_> = self.latest.iter().map(|(_, depth)| *depth).collect();
        depths.sort_by(f64::total_cmp);
        let median = (depths[depths.len() / 2] + depths[(depths.len() - 1) / 2]) / 2.0;
        let minutes = waited / MINUTE as f64;
        let pull = (median - self.depth).clamp(-rules.pull * minutes, rules.pull * minutes);
        self.depth += pull * (1.0 - (-minutes / rules.delay_minutes).exp());
        self.depth
    }
}

/// Days that start at the hour at which snow is measured.
pub fn snow_calendar(settings: &Settings) -> Calendar {
    let minutes = settings.station.snow_depth_hour * 60;
    Calendar {
        zone: settings.zone().clone(),
        rollover: Rollover { minutes, later_in_summer: false },
    }
}

impl Pipeline {
    /// Adds the snowfall to a reading, and the depth too if it is known from the distance.
    pub(super) fn measure_snow(&mut self, values: &mut Values, time: Timestamp) {
        let (rules, state) = (&self.settings.pipeline.snow, &mut self.state);
        let lasers = values.highest_channel(LaserDepth).max(values.highest_channel(LaserDistance));
        for (laser, (is_smoothed, ground)) in LaserDepth.sensors().zip(rules.lasers).take(lasers) {
            let [distance, fall] =
                [LaserDistance, Snowfall].map(|quantity| Sensor { quantity, ..laser });
            if let Some(depth) = ground.and_then(|ground| Some(ground - values.get(distance)?)) {
                values.set(laser, depth);
            }
            let Some(mut depth) = values.get(laser).filter(|_| values.get(fall).is_none()) else {
                continue;
            };
            let settled = state.snow.0.get(laser).unwrap_or(depth);
            let mut rise = depth - settled;
            if is_smoothed {
                let known = state.smoothed.iter().position(|it| it.laser == laser);
                let index = known.unwrap_or_else(|| {
                    state.smoothed.push(Smoothed { laser, depth: settled, latest: Vec::new() });
                    state.smoothed.len() - 1
                });
                depth = state.smoothed[index].follow(depth, time, rules);
                rise = whole_digits(depth - settled, &self.settings);
            }
            let most = if is_smoothed { rules.most } else { MOST };
            let is_snow = rise > 0.0 && rise >= rules.least - 1e-9;
            let is_thaw = rise < 0.0 && (rise < -rules.least - 1e-9 || depth <= 0.0);
            state.snow.0.set(laser, if is_snow || is_thaw { depth } else { settled });
            values.set(fall, if is_snow && rise <= most { rise } else { 0.0 });
        }
    }

    /// Writes the diary's entry, if the hour for it is in the row that has just been closed.
    pub(super) fn note_snow(&mut self, before: Timestamp) {
        let Some(laser) = LaserDepth.channel(self.settings.pipeline.snow.for_diary) else { return };
        let Some(row) = self.recent.last() else { return };
        let calendar = snow_calendar(&self.settings);
        let date = calendar.day_at(row.time);
        let hour = calendar.start(date);
        let depth = row.values.get(laser).filter(|_| before < hour && row.time < hour.plus(HOUR));
        let Some(depth) = depth else { return };
        let rows = self.recent.since(calendar.start(date.plus(-1)).plus(1));
        let falls = rows.filter_map(|row| row.values.get(Sensor { quantity: Snowfall, ..laser }));
        let entry = DiaryEntry {
            note: "Automated entry".into(),
            snow_depth: Some(depth.max(0.0)),
            snow_24_hours: Some(super::tidy(falls.sum())),
            ..DiaryEntry::default()
        };
        self.unsaved.diary.push((date.0, entry));
    }
}

/// A change of depth, cut to the last digit that the owner's unit shows.
fn whole_digits(millimetres: f64, settings: &Settings) -> f64 {
    let (units, measure) = (&settings.units, Measure::LaserDistance);
    let digits = 10_f64.powi(units.places(measure).into());
    units.store(measure, units::truncate(units.show(measure, millimetres) * digits) / digits)
}
