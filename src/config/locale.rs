//! How numbers, dates and times are written.

use super::{Reader, settings};
use crate::locale::Locale;

settings! {
    pub SETTINGS;
    ["Program", Pages, "Numbers, dates and times"]
    /// How numbers and dates are written, such as en-US or de-DE.
    pub LOCALE: String = "Locale", "Locale", like("a locale like en-GB").usually("the computer's").example("");
    /// The mark between a number and its decimals, in place of the locale's. Use it if you had set
    /// Windows to write a point although your language has a comma.
    DECIMAL: usize = "DecimalSeparator", "Decimal mark", words(&[(".", "a point"), (",", "a comma")]).usually("the locale's");
    /// Write am and pm in small letters.
    SMALL_AM_PM: bool = "TimeAmPmLowerCase", "Small am and pm", switch(false);
    /// The clock of the times in MX's dashboard and its charts. A tag has a format of its own.
    CLOCK: usize = "TimeFormat", "Clock",
        words(&[("t", "the locale's"), ("h:mm tt", "12 hours"), ("HH:mm", "24 hours")]).default("t");
    ["Culture", Pages, "Numbers, dates and times"]
    /// Write 1.3.2024 in a locale that has 1. 3. 2024.
    TIGHT_DATES: bool = "RemoveSpaceFromDateSeparator", "No spaces in dates", switch(false);
}

/// How MX's dashboard shows a time of day.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TimeFormat {
    Local,
    TwelveHour,
    TwentyFourHour,
}

impl TimeFormat {
    pub fn read(reader: &Reader) -> Self {
        [Self::Local, Self::TwelveHour, Self::TwentyFourHour][reader.get(&CLOCK)]
    }

    /// As .NET formats: without seconds, and with them.
    pub const fn formats(self) -> [&'static str; 2] {
        match self {
            Self::Local => ["t", "T"],
            Self::TwelveHour => ["h:mm tt", "h:mm:ss tt"],
            Self::TwentyFourHour => ["HH:mm", "HH:mm:ss"],
        }
    }
}

/// The locale that was `chosen` on the command line, or else the file's, with the owner's changes.
pub fn read(reader: &Reader, chosen: Option<&Locale>) -> Locale {
    let written = reader.parsed(&LOCALE, Locale::named);
    let locale = chosen.cloned().or(written).unwrap_or_else(Locale::system);
    let decimal = reader.given(&DECIMAL).map(|mark| ['.', ','][mark]);
    locale.adjusted(decimal, reader.get(&SMALL_AM_PM), reader.get(&TIGHT_DATES))
}
