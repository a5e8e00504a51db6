//! How the depth under a laser becomes new snow. Depths are in millimetres.

use crate::config::{Reader, settings};
use crate::time::MINUTE;
use crate::units::Measure::LaserDistance;

settings! {
    pub SETTINGS;
    ["Station", Readings, "Snow under a laser"]
    /// The laser whose depth and new snow are written into the diary each day, at the hour at which
    /// snow is measured. With 0, none is.
    AUTOMATED: u8 = "SnowAutomated", "Laser for the diary", whole(0, 4).default("0");
    /// The least rise under a laser that counts as new snow.
    LEAST: f64 = "EWsnowMinInc", "Least new snow",
        between(0.0, 100.0).measured(LaserDistance).default("2").imperial("0.2");
    /// A snow sensor's depth that rises by this much at once is not counted as snow.
    MOST: f64 = "EWsnowdiff", "Most new snow at once",
        between(0.0, 999.0).measured(LaserDistance).default("50").imperial("2");
    /// A snow sensor's depth is first replaced by the middle value of this many minutes.
    MEDIAN: i64 = "SnowMedianMins", "Middle value over", whole(1, 30).unit("minutes").default("10");
    /// The smoothed depth then follows that value with this delay.
    DELAY: f64 = "SnowEmaTimeMins", "Smoothing", between(0.01, 30.0).unit("minutes").default("12");
    /// The most that the smoothed depth is pulled by in a minute. The default lets through about
    /// 12 cm of snow a day, so raise it where more can fall.
    PULL: f64 = "SnowClipDelta", "Largest pull",
        between(0.0, 999.0).measured(LaserDistance).default("1").imperial("0.04");

    ["Laser", Readings, "Snow under a laser"]
    /// This laser measures snow, so its depth is smoothed before its rises are counted.
    IS_FOR_SNOW: bool = "IsSnowSensor{}", "Measures snow",
        switch(false).numbered(1, 4).usually("1 for the diary's laser");
    /// The distance from this laser to the bare ground. With it, the depth is worked out from the
    /// distance that the laser measures.
    GROUND: f64 = "LaserDepthOffset{}", "Height above the ground",
        number().measured(LaserDistance).numbered(1, 4).unset(|it| it <= -1.0);
    /// The laser whose new snow Cumulus writes in its extra log. With 0, none.
    PRIMARY: u8 = "PrimarySnowSensor", "Main snow laser", whole(0, 4).usually("the diary's laser");
}

#[derive(Debug, Clone, PartialEq)]
pub struct Snow {
    /// Lasers' numbers, or 0 for none.
    pub for_diary: usize,
    pub primary: usize,
    /// By laser: whether its depth is smoothed, and how far it is from the ground.
    pub lasers: [(bool, Option<f64>); 4],
    pub least: f64,
    pub most: f64,
    pub median_seconds: i64,
    pub delay_minutes: f64,
    pub pull: f64,
}

impl Snow {
    pub fn read(reader: &Reader) -> Self {
        let for_diary = reader.get(&AUTOMATED);
        let laser = |number: u8| {
            let laser = reader.at(number);
            (laser.given(&IS_FOR_SNOW).unwrap_or(number == for_diary), laser.given(&GROUND))
        };
        Self {
            for_diary: for_diary.into(),
            primary: reader.given(&PRIMARY).unwrap_or(for_diary).into(),
            lasers: [1, 2, 3, 4].map(laser),
            least: reader.get(&LEAST),
            most: reader.get(&MOST),
            median_seconds: reader.get(&MEDIAN) * MINUTE,
            delay_minutes: reader.get(&DELAY),
            pull: reader.get(&PULL),
        }
    }
}
