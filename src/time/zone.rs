//! Time zones.

use std::fmt;
use std::sync::Arc;

use chrono::DateTime;

use super::{DAY, Date, Datelike, LocalTime, Timestamp, catalogue, rules, windows};
use crate::error::{Error, Result};

/// A place's clock rules. Cheap to clone.
#[derive(Clone)]
pub struct Zone(Arc<(String, tz::TimeZone)>);

/// When a wall clock shows a given time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Resolved {
    Once(Timestamp),
    /// The clocks went back: the earlier and the later.
    Twice(Timestamp, Timestamp),
    /// The clocks jumped over it. Holds the instant of a clock that had not been put forward.
    Skipped(Timestamp),
}

impl Zone {
    pub fn utc() -> Self {
        Self(Arc::new(("UTC".into(), tz::TimeZone::utc())))
    }

    /// The computer's zone, or UTC if it has none.
    pub fn system() -> Self {
        let from_variable = std::env::var("TZ").ok();
        let named = from_variable.and_then(|name| Self::named(name.trim_start_matches(':')).ok());
        named
            .or_else(|| Self::named(&iana_time_zone::get_timezone().ok()?).ok())
            .unwrap_or_else(Self::utc)
    }

    /// A zone by its IANA name in any letter case, or by the Windows name that MX saves there.
    pub fn named(name: &str) -> Result<Self> {
        let name = windows::iana_name(name).or_else(|| catalogue::listed(name)).unwrap_or(name);
        let (name, rules) = rules::find(name).ok_or_else(|| {
            let cure = match catalogue::probably(name) {
                Some(meant) => format!("did you mean {meant}?"),
                None => "write one like Europe/London".into(),
            };
            Error::new(format_args!("`{name}` is not a time zone; {cure}"))
        })?;
        Ok(Self(Arc::new((name.to_owned(), rules))))
    }

    pub fn name(&self) -> &str {
        &self.0.0
    }

    /// Seconds east of UTC, and whether the database calls that daylight saving.
    fn rule(&self, time: Timestamp) -> (i32, bool) {
        let rule = self.0.1.find_local_time_type(time.seconds());
        rule.map_or((0, false), |rule| (rule.ut_offset(), rule.is_dst()))
    }

    /// Seconds that the wall clock is ahead of UTC.
    pub fn offset(&self, time: Timestamp) -> i32 {
        self.rule(time).0
    }

    /// Whether the clocks are forward for summer.
    pub fn is_summer(&self, time: Timestamp) -> bool {
        // Ireland's rules call its winter the daylight saving, so the flag alone does not tell.
        let (offset, flagged) = self.rule(time);
        (1..=3)
            .flat_map(|n| [n, -n])
            .map(|n| self.rule(time.plus(n * 91 * DAY)))
            .any(|(other, other_flagged)| other < offset && other_flagged != flagged)
    }

    /// What the wall clock shows.
    pub fn local(&self, time: Timestamp) -> LocalTime {
        time.plus(self.offset(time).into()).utc()
    }

    /// The date on the wall calendar.
    pub fn date(&self, time: Timestamp) -> Date {
        self.local(time).date()
    }

    pub fn resolve(&self, local: LocalTime) -> Resolved {
        let wall = Timestamp::from_utc(local);
        let (before, after) = (self.offset(wall.plus(-DAY)), self.offset(wall.plus(DAY)));
        let with = |offset: i32| wall.plus(-i64::from(offset));
        if before == after {
            return Resolved::Once(with(before));
        }
        match (self.offset(with(before)) == before, self.offset(with(after)) == after) {
            (true, true) => Resolved::Twice(with(before), with(after)),
            (true, false) => Resolved::Once(with(before)),
            (false, true) => Resolved::Once(with(after)),
            (false, false) => Resolved::Skipped(with(before)),
        }
    }

    /// The first instant at which the wall clock shows this, or would have.
    pub fn instant(&self, local: LocalTime) -> Timestamp {
        let (Resolved::Once(time) | Resolved::Twice(time, _) | Resolved::Skipped(time)) =
            self.resolve(local);
        time
    }

    /// For rows in the order that they were logged: in a repeated hour, the first reading of
    /// `local` that comes after `previous`.
    pub fn instant_after(&self, local: LocalTime, previous: Option<Timestamp>) -> Timestamp {
        match self.resolve(local) {
            Resolved::Twice(early, late) if previous.is_some_and(|p| early <= p && p <= late) => {
                late
            }
            Resolved::Once(time) | Resolved::Twice(time, _) | Resolved::Skipped(time) => time,
        }
    }

    /// The first instant of a date, which is 01:00 where midnight was skipped.
    pub fn midnight(&self, date: Date) -> Timestamp {
        self.instant(date.into())
    }

    /// Reads an ISO 8601 date or time, which is local unless it has an offset.
    pub fn parse(&self, text: &str) -> Result<Timestamp> {
        let text = text.trim();
        if let Ok(time) = DateTime::parse_from_rfc3339(text) {
            return Ok(Timestamp::from_millis(time.timestamp_millis()));
        }
        let iso = text.to_ascii_uppercase().replacen(' ', "T", 1);
        let with_offset = ["%Y-%m-%dT%H:%M:%S%.f%#z", "%Y-%m-%dT%H:%M%#z"]
            .iter()
            .find_map(|layout| DateTime::parse_from_str(&iso, layout).ok())
            .map(|time| Timestamp::from_millis(time.timestamp_millis()));
        let local = || {
            ["%Y-%m-%dT%H:%M:%S%.f", "%Y-%m-%dT%H:%M"]
                .iter()
                .find_map(|layout| LocalTime::parse_from_str(&iso, layout).ok())
                .or_else(|| iso.parse::<Date>().ok().map(LocalTime::from))
                .filter(|local| (1000..=9999).contains(&local.year()))
                .map(|local| self.instant(local))
        };
        with_offset.or_else(local).ok_or_else(|| {
            Error::new(format_args!("`{text}` is not a time; write it like 2024-06-01T14:30"))
        })
    }

    /// ISO 8601 with this zone's offset, to the second.
    pub fn iso(&self, time: Timestamp) -> String {
        let minutes = self.offset(time) / 60;
        let sign = if minutes < 0 { '-' } else { '+' };
        let local = self.local(time.floor(1));
        format!("{local:?}{sign}{:02}:{:02}", minutes.abs() / 60, minutes.abs() % 60)
    }
}

impl fmt::Debug for Zone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl PartialEq for Zone {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeated_hour_keeps_its_order() {
        let london = Zone::named("europe/london").unwrap();
        let mut previous = None;
        let times = ["01:30", "01:00", "01:30", "02:00"].map(|clock| {
            let local = format!("2024-10-27T{clock}:00").parse().unwrap();
            previous = Some(london.instant_after(local, previous));
            previous.unwrap().to_string()[11..16].to_owned()
        });
        assert_eq!(times, ["00:30", "01:00", "01:30", "02:00"]);
    }

    #[test]
    fn iso_times_are_local_unless_they_have_an_offset() {
        let berlin = Zone::named("W. Europe Standard Time").unwrap();
        for text in [
            "2024-06-01T14:00",
            "2024-06-01 14:00:00.0",
            "2024-06-01T12:00Z",
            "2024-06-01T13:00:00+0100",
        ] {
            assert_eq!(berlin.iso(berlin.parse(text).unwrap()), "2024-06-01T14:00:00+02:00");
        }
        assert!(berlin.parse("01/06/24").is_err());
    }

    #[test]
    fn summer_is_when_the_clocks_are_forward() {
        for (name, month) in [("Europe/Dublin", 7), ("Europe/London", 7), ("Australia/Sydney", 1)] {
            let zone = Zone::named(name).unwrap();
            let summer = zone.parse(&format!("2024-{month:02}-15")).unwrap();
            assert!(zone.is_summer(summer), "{name}");
            assert!(!zone.is_summer(summer.plus(182 * DAY)), "{name}");
        }
    }

    #[test]
    fn a_name_is_never_a_path() {
        assert!(Zone::named("../../etc/localtime").is_err());
        assert!(Zone::named("/etc/localtime").is_err());
    }
}
