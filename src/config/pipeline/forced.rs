//! The switches that MX sets for a type of station, whatever Cumulus.ini says.

use super::Pipeline;

/// A switch of [`Pipeline`], with the position that it is held in.
#[derive(Clone, Copy)]
enum Forced {
    OwnAverage(bool),
    AverageOfSpeeds(bool),
    SpeedAsLatest(bool),
    DewPoint(bool),
    WindChill(bool),
}

/// By Cumulus's `Type`, from the constructor of each of MX 5.1's stations.
fn of_type(number: i64) -> &'static [Forced] {
    use Forced::*;
    match number {
        // The Vantage consoles, and uploads in Wunderground's form.
        0 | 1 | 13 => &[WindChill(true)],
        // Fine Offset.
        5 | 7 => &[DewPoint(true), WindChill(true)],
        // A WeatherLink Live's broadcasts hold no average.
        11 => &[OwnAverage(true), AverageOfSpeeds(false)],
        // Ecowitt's speed is of the last few seconds, and its gust is the peak of a longer time.
        12 | 22 => &[OwnAverage(true), AverageOfSpeeds(true), SpeedAsLatest(true), DewPoint(true)],
        14 => &[
            OwnAverage(true),
            AverageOfSpeeds(true),
            SpeedAsLatest(true),
            DewPoint(true),
            WindChill(true),
        ],
        18 => &[
            OwnAverage(true),
            AverageOfSpeeds(true),
            SpeedAsLatest(false),
            DewPoint(false),
            WindChill(true),
        ],
        // Ambient, and Tempest.
        15 => &[OwnAverage(true)],
        16 => &[OwnAverage(true), DewPoint(true), WindChill(true)],
        // Davis's cloud reports too seldom for an average to be made from it.
        19 | 20 => &[
            OwnAverage(false),
            AverageOfSpeeds(true),
            SpeedAsLatest(true),
            DewPoint(false),
            WindChill(false),
        ],
        _ => &[],
    }
}

pub(super) fn apply(rules: &mut Pipeline, station_type: i64) {
    for forced in of_type(station_type) {
        match *forced {
            Forced::OwnAverage(on) => rules.wind.own_average = on,
            Forced::AverageOfSpeeds(on) => rules.wind.average_of_speeds = on,
            Forced::SpeedAsLatest(on) => rules.wind.speed_as_latest = on,
            Forced::DewPoint(on) => rules.calculated.dew_point = on,
            Forced::WindChill(on) => rules.calculated.wind_chill = on,
        }
    }
}
