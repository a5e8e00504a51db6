//! How the average wind, the peak gust and the mean bearing are made.

use crate::config::{Reader, settings};
use crate::time::MINUTE;

settings! {
    pub SETTINGS;
    ["Station", Readings, "Wind"]
    /// Work out the average wind from the readings, even if the station sends one. As in MX, this and
    /// the next two are decided for you with an Ecowitt, and in part with a WeatherLink Live, an Ambient
    /// or a Tempest.
    OWN_AVERAGE: bool = "Wind10MinAverage", "Work out the average", switch(false);
    /// Make that average from the station's sustained speeds, and not from its gusts.
    OF_SPEEDS: bool = "UseSpeedForAvgCalc", "Average the speeds", switch(false);
    /// Show the station's sustained speed as the latest wind, and not its gust.
    SPEED_AS_LATEST: bool = "UseSpeedForLatest", "Speed as the latest wind", switch(false);
    /// Give the bearing as 0 in a calm, and not as the way that the vane points.
    ZERO_WHEN_CALM: bool = "UseZeroBearing", "No bearing in a calm", switch(false);
    /// The time over which the average wind, the peak gust and the mean bearing are taken.
    SPAN: i64 = "{}Minutes", "Taken over",
        whole(1, 120).each(&["AvgSpeed", "PeakGust", "AvgBearing"]).unit("minutes").default("10");
    ["Display", Readings, "Wind"]
    /// How many directions the wind rose has.
    ROSE: usize = "NumWindRosePoints", "Points of the wind rose", words(&[("8", "8"), ("16", "16")]).default("16");
}

#[derive(Debug, Clone, PartialEq)]
pub struct Wind {
    pub own_average: bool,
    pub average_of_speeds: bool,
    pub speed_as_latest: bool,
    pub zero_when_calm: bool,
    pub average_seconds: i64,
    pub gust_seconds: i64,
    pub bearing_seconds: i64,
    pub rose_points: usize,
}

impl Wind {
    pub(super) fn read(reader: &Reader) -> Self {
        let seconds = |name| reader.at(name).get(&SPAN) * MINUTE;
        Self {
            own_average: reader.get(&OWN_AVERAGE),
            average_of_speeds: reader.get(&OF_SPEEDS),
            speed_as_latest: reader.get(&SPEED_AS_LATEST),
            zero_when_calm: reader.get(&ZERO_WHEN_CALM),
            average_seconds: seconds("AvgSpeed"),
            gust_seconds: seconds("PeakGust"),
            bearing_seconds: seconds("AvgBearing"),
            rose_points: [8, 16][reader.get(&ROSE)],
        }
    }

    /// The longest of the three spans.
    pub fn memory_seconds(&self) -> i64 {
        self.average_seconds.max(self.gust_seconds).max(self.bearing_seconds)
    }
}
