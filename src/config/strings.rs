//! strings.ini: the owner's translations, over the built-in English.

use std::array;

use super::ini::Ini;

/// The English strings.ini, which `init` also writes.
pub const ENGLISH: &str = include_str!("../../strings.ini");

/// Starts the last line of a translation that `init` wrote. A checksum of the rest follows it.
const MARK: &str = "; Model-written, and yours to correct. Checksum ";

/// strings.ini with each text put through `translate`.
pub fn translated<'a>(translate: impl Fn(&'a str) -> Option<&'a str>) -> String {
    let line = |line: &'a str| match line.split_once('=').filter(|_| !line.starts_with(';')) {
        Some((key, english)) => format!("{key}={}\n", translate(english).unwrap_or(english)),
        None => format!("{line}\n"),
    };
    let text: String = ENGLISH.lines().map(line).collect();
    if text == ENGLISH { text } else { format!("{text}{MARK}{}\n", checksum(&text)) }
}

/// Whether a strings.ini is just as `init` wrote it, in any language.
pub fn is_unedited(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    text == ENGLISH
        || text.rsplit_once(MARK).is_some_and(|(text, sum)| sum.trim() == checksum(text))
}

fn checksum(text: &str) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(text.as_bytes());
    format!("{:08x}", crc.sum())
}

const COMPASS: [&str; 16] = [
    "N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW",
    "NNW",
];
const BEAUFORT: [&str; 13] = [
    "Calm",
    "Lightair",
    "Lightbreeze",
    "Gentlebreeze",
    "Moderatebreeze",
    "Freshbreeze",
    "Strongbreeze",
    "Neargale",
    "Gale",
    "Stronggale",
    "Storm",
    "Violentstorm",
    "Hurricane",
];
const TRENDS: [&str; 9] = [
    "Fallingveryrapidly",
    "Fallingquickly",
    "Falling",
    "Fallingslowly",
    "Steady",
    "Risingslowly",
    "Rising",
    "Risingquickly",
    "Risingveryrapidly",
];
const MOON: [&str; 8] = [
    "Newmoon",
    "WaxingCrescent",
    "FirstQuarter",
    "WaxingGibbous",
    "Fullmoon",
    "WaningGibbous",
    "LastQuarter",
    "WaningCrescent",
];

/// Words for tags to print, looked up once so that rendering only indexes.
#[derive(Debug, Clone)]
pub struct Strings {
    /// Zambretti's 26, from settled to stormy.
    pub forecasts: [String; 26],
    pub no_forecast: String,
    pub exceptional_weather: String,
    /// Clockwise from north.
    pub compass: [String; 16],
    /// By force.
    pub beaufort: [String; 13],
    /// From falling very rapidly to rising very rapidly; steady is 4.
    pub trends: [String; 9],
    pub english_trends: [String; 9],
    /// From the new moon.
    pub moon_phases: [String; 8],
    /// With `{0}` for minutes and `{1}` for seconds.
    pub less_daylight: String,
    pub more_daylight: String,
    /// The owner's file, for sensor names and the other sections.
    pub own: Ini,
}

impl Strings {
    pub fn new(own: Ini) -> Self {
        let english = Ini::parse("strings.ini".as_ref(), ENGLISH);
        let built_in = |section: &str, key: &str| english.get(section, key).unwrap_or_default();
        let word = |section: &str, key: &str| {
            own.get(section, key)
                .filter(|text| !text.is_empty())
                .unwrap_or(built_in(section, key))
                .to_owned()
        };
        Self {
            forecasts: array::from_fn(|index| word("Forecast", &format!("forecast{}", index + 1))),
            no_forecast: word("Forecast", "notavailable"),
            exceptional_weather: word("Forecast", "exceptional"),
            compass: COMPASS.map(|key| word("Compass", key)),
            beaufort: BEAUFORT.map(|key| word("Beaufort", key)),
            trends: TRENDS.map(|key| word("Trends", key)),
            english_trends: TRENDS.map(|key| built_in("Trends", key).to_owned()),
            moon_phases: MOON.map(|key| word("MoonPhases", key)),
            less_daylight: word("Solar", "LessDaylightTomorrow"),
            more_daylight: word("Solar", "MoreDaylightTomorrow"),
            own,
        }
    }

    /// The compass point nearest to a bearing.
    pub fn compass_point(&self, bearing: f64) -> &str {
        &self.compass[((bearing.rem_euclid(360.0) + 11.25) / 22.5) as usize % 16]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_translation_replaces_only_what_it_has() {
        let strings = Strings::new(Ini::parse("strings.ini".as_ref(), "[compass]\ne=O\nNE="));
        assert_eq!(
            [90.0, 45.0, 350.0].map(|bearing| strings.compass_point(bearing)),
            ["O", "NE", "N"]
        );
        let lists =
            [&strings.forecasts[..], &strings.beaufort, &strings.trends, &strings.moon_phases];
        assert!(lists.concat().iter().all(|text| !text.is_empty()));
    }
}
