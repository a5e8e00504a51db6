//! Dates and times in any spelling.

use chrono::TimeDelta;

use crate::locale::Locale;
use crate::text;
use crate::time::{DAY, Date, HOUR, LocalTime, MINUTE, Timestamp, Zone};

/// A date, and perhaps a time, as it was written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Stamp {
    pub date: WrittenDate,
    pub clock: Option<Clock>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum WrittenDate {
    Plain(Date),
    /// Such as `01/02/03`, which takes the file's order to read.
    Numbers([u32; 3]),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum DateOrder {
    /// Day, month, year; also spelt day-first
    #[value(alias = "day-first")]
    Dmy,
    /// Month, day, year; also spelt month-first
    #[value(alias = "month-first")]
    Mdy,
    /// Year, month, day
    Ymd,
}

/// A time of day.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Clock {
    /// Since midnight, up to 24:00.
    pub seconds: i64,
    /// What `when` leaves out, since only a live reading is timed so finely.
    pub millis: u16,
    /// Seconds east of UTC, if that was written.
    pub offset: Option<i64>,
}

/// What a stamp means.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum When {
    Date(Date),
    Local(LocalTime),
    Instant(Timestamp),
}

impl Stamp {
    pub fn read(text: &str) -> Option<Self> {
        /// Room for a weekday, a month and a zone in words.
        const LONGEST: usize = 64;
        let text = Some(text.trim()).filter(|text| text.len() <= LONGEST)?;
        // Looking for a month among the words of a heading would load every language.
        if text.bytes().filter(u8::is_ascii_digit).count() < 3 {
            return None;
        } else if let Some(stamp) = from_number(text) {
            return Some(stamp);
        }
        let (date, rest) = date(text)?;
        let rest = rest.trim_start_matches(['T', 't', '.', ',', '_', ' ', '\u{a0}']);
        let rest = rest.strip_prefix("at ").unwrap_or(rest);
        Some(Self { date, clock: if rest.is_empty() { None } else { Some(clock(rest)?) } })
    }

    /// Whether its date can be read only one way.
    pub fn is_plain(self) -> bool {
        matches!(self.date, WrittenDate::Plain(_))
    }

    /// `None` if there is no such date.
    pub fn when(self, order: DateOrder) -> Option<When> {
        let date = self.date.in_order(order)?;
        let Some(Clock { seconds, offset, .. }) = self.clock else { return Some(When::Date(date)) };
        let local = LocalTime::from(date).checked_add_signed(TimeDelta::try_seconds(seconds)?)?;
        Some(offset.map_or(When::Local(local), |offset| {
            When::Instant(Timestamp::from_utc(local).plus(-offset))
        }))
    }
}

impl When {
    /// `previous` tells which pass of a repeated hour a local time is in. A date is its midnight.
    pub fn instant(self, zone: &Zone, previous: Option<Timestamp>) -> Timestamp {
        match self {
            Self::Date(date) => zone.midnight(date),
            Self::Local(local) => zone.instant_after(local, previous),
            Self::Instant(time) => time,
        }
    }

    /// The date on the wall calendar.
    pub fn date(self, zone: &Zone) -> Date {
        match self {
            Self::Date(date) => date,
            Self::Local(local) => local.date(),
            Self::Instant(time) => zone.date(time),
        }
    }
}

impl WrittenDate {
    pub fn in_order(self, order: DateOrder) -> Option<Date> {
        match (self, order) {
            (Self::Plain(date), _) => Some(date),
            (Self::Numbers([day, month, year]), DateOrder::Dmy)
            | (Self::Numbers([month, day, year]), DateOrder::Mdy)
            | (Self::Numbers([year, month, day]), DateOrder::Ymd) => ymd(year, month, day),
        }
    }
}

fn ymd(year: u32, month: u32, day: u32) -> Option<Date> {
    let year = match year {
        0..70 => year + 2000,
        70..100 => year + 1900,
        1000..=9999 => year,
        _ => return None,
    };
    Date::from_ymd_opt(year as i32, month, day)
}

/// A spreadsheet's day number, Unix time in seconds or milliseconds, or `202403071430`.
fn from_number(text: &str) -> Option<Stamp> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let value = (digits >= 5).then(|| text::number(text))??;
    let since_1970 = |millis: f64, offset| {
        let (seconds, millis) = (millis.round() as i64 / 1000, (millis.round() % 1000.0) as u16);
        let date = Timestamp::from_seconds(seconds).utc().date();
        let clock = Clock { seconds: seconds.rem_euclid(DAY), millis, offset };
        Stamp { date: WrittenDate::Plain(date), clock: Some(clock) }
    };
    /// 1970-01-01, counted from 1899-12-30.
    const EPOCH_DAY: f64 = 25_569.0;
    match digits {
        5 if value < 80_000.0 => {
            let stamp = since_1970(((value - EPOCH_DAY) * DAY as f64).round() * 1000.0, None);
            Some(Stamp { clock: stamp.clock.filter(|_| text.len() > digits), ..stamp })
        }
        9 | 10 => Some(since_1970(value * 1000.0, Some(0))),
        13 => Some(since_1970(value, Some(0))),
        12 | 14 => Some(Stamp { date: date(&text[..8])?.0, clock: Some(clock(&text[8..])?) }),
        _ => None,
    }
}

/// The date that starts `text`, and what follows it.
fn date(text: &str) -> Option<(WrittenDate, &str)> {
    let (mut numbers, mut count, mut month, mut rest) = ([0; 3], 0, None, text);
    while count + usize::from(month.is_some()) < 3 {
        rest = rest.trim_start_matches(['/', '.', '-', ',', ' ', '\'', '\u{a0}']);
        let (digits, after) = leading(rest, |letter| letter.is_ascii_digit());
        let (word, after) = leading(after, |letter| digits.is_empty() && letter.is_alphabetic());
        match (digits.len(), word) {
            (0, "") => return None,
            // Weekdays and endings such as `th` are passed over. `Mar` may be Tuesday, so of two
            // words that could be months the later is.
            (0, word) => {
                month = (word.len() > 2).then(|| Locale::any_month_named(word)).flatten().or(month)
            }
            (8, _) if count == 0 => {
                let all: u32 = digits.parse().ok()?;
                let date = ymd(all / 10_000, all / 100 % 100, all % 100)?;
                return Some((WrittenDate::Plain(date), after));
            }
            (1..=4, _) => {
                numbers[count] = digits.parse().ok()?;
                count += 1;
            }
            _ => return None,
        }
        rest = after;
    }
    let date = match (numbers, month) {
        ([year @ (100..), day, _], Some(month)) | ([day, year, _], Some(month)) => {
            ymd(year, month, day)?
        }
        ([year @ (100..), month, day], None) => ymd(year, month, day)?,
        (numbers, None) => return Some((WrittenDate::Numbers(numbers), rest)),
    };
    Some((WrittenDate::Plain(date), rest))
}

fn leading(text: &str, wanted: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|letter| !wanted(letter)).unwrap_or(text.len()))
}

/// Reads `14:05`, `14.05.30`, `1405`, `2:05p`, `2:05:30 PM` or `14:05:30.5+01:00`.
pub fn clock(text: &str) -> Option<Clock> {
    let (figures, rest) = leading(text, |letter| letter.is_ascii_digit() || ":.h".contains(letter));
    let [hour, minute, second] = parts(figures).filter(|_| figures.len() > 2)?;
    let rest = rest.replace(['.', ' ', '\u{a0}', '\u{202f}'], "").to_ascii_lowercase();
    let (hour, zone) = match rest.split_at_checked(1) {
        Some((half @ ("a" | "p"), zone)) if hour <= 12 => {
            (hour % 12 + if half == "p" { 12 } else { 0 }, zone.trim_start_matches('m'))
        }
        _ => (hour, rest.as_str()),
    };
    let seconds = hour * HOUR + minute * MINUTE + second;
    let offset = if zone.is_empty() { None } else { Some(offset(zone)?) };
    let fraction = figures.split([':', '.']).nth(3).unwrap_or_default().bytes().chain([b'0'; 3]);
    let digits = fraction.filter(u8::is_ascii_digit).take(3);
    let millis = digits.fold(0, |sum, digit| sum * 10 + u16::from(digit - b'0'));
    (minute < 60 && second < 60 && seconds <= DAY).then_some(Clock { seconds, millis, offset })
}

fn offset(zone: &str) -> Option<i64> {
    let zone = ["z", "utc", "gmt"].iter().find_map(|name| zone.strip_prefix(name)).unwrap_or(zone);
    let (sign, figures) = match zone.split_at_checked(1) {
        Some(("+", figures)) => (1, figures),
        Some(("-", figures)) => (-1, figures),
        _ => return zone.is_empty().then_some(0),
    };
    let [hours, minutes, _] = parts(figures)?;
    (hours <= 14 && minutes < 60).then_some(sign * (hours * HOUR + minutes * MINUTE))
}

/// Hours, minutes and seconds, with marks between them or run together.
fn parts(figures: &str) -> Option<[i64; 3]> {
    let mut each = figures.split([':', '.', 'h']).map(|part| part.parse::<u32>().map(i64::from));
    let first = each.next()?.ok()?;
    match (each.next(), figures.len()) {
        (Some(minute), _) => Some([first, minute.ok()?, each.next().unwrap_or(Ok(0)).ok()?]),
        (None, 1 | 2) => Some([first, 0, 0]),
        (None, 3 | 4) => Some([first / 100, first % 100, 0]),
        (None, 6) => Some([first / 10_000, first / 100 % 100, first % 100]),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn when(text: &str) -> Option<When> {
        Stamp::read(text)?.when(DateOrder::Dmy)
    }

    #[test]
    fn every_spelling_of_a_date() {
        let spellings = "01/03/21|1. 03. 21|01-03-21|1.3.2021.|2021-03-01|20210301|1 Mar 2021|\
                         01-Mar-21|March 1st, 2021|Monday, 1 March 2021|1. März 2021|44256";
        for text in spellings.split('|') {
            assert_eq!(when(text), Some(When::Date("2021-03-01".parse().unwrap())), "{text}");
        }
    }

    #[test]
    fn every_spelling_of_a_time() {
        let local: LocalTime = "2021-03-01T18:00:00".parse().unwrap();
        for text in
            ["1/3/21 18:00", "1.3.21 18.00", "1/3/21 6:00p", "1/3/21 6:00:00 PM", "44256,75"]
        {
            assert_eq!(when(text), Some(When::Local(local)), "{text}");
        }
        for text in ["2021-03-01T19:00:00.000+01:00", "2021-03-01 18:00 UTC", "1614621600"] {
            assert_eq!(when(text), Some(When::Instant(Timestamp::from_utc(local))), "{text}");
        }
        assert_eq!(when("28/02/21 24:00"), when("01/03/21 12:00a"));
    }

    #[test]
    fn every_usual_spelling_is_the_same_time() {
        let zone = Zone::named("Europe/Berlin").unwrap();
        for (text, order) in [
            ("2024-03-06T13:30:00Z", DateOrder::Mdy),
            ("2024-03-06 13:30 UTC", DateOrder::Mdy),
            ("2024/3/6 14:30", DateOrder::Mdy),
            ("06.03.24 14:30:00", DateOrder::Dmy),
            ("3/6/2024 2:30 PM", DateOrder::Mdy),
            ("6 Mar 2024, 14:30", DateOrder::Mdy),
            ("March 6, 2024 14:30", DateOrder::Mdy),
            ("1709731800", DateOrder::Mdy),
        ] {
            let read = Stamp::read(text).and_then(|it| it.when(order));
            let read = read.map(|when| when.instant(&zone, None));
            assert_eq!(read, zone.parse("2024-03-06T14:30").ok(), "{text}");
        }
    }

    #[test]
    fn what_is_not_a_time_is_refused() {
        for text in ["", "5.2", "31/02/21", "1/3/21 25:00", "1/3/21 10:00 EST", "Date", "1/3/21é"]
        {
            assert_eq!(when(text), None, "{text}");
        }
    }
}
