//! Where the ticks of the two axes go, and what they say.

use super::font;
use super::subjects::Fit;
use super::wording::Wording;
use crate::config::Settings;
use crate::time::{DAY, Date, Datelike, Timestamp};
use crate::units::{Measure, fixed, push_fixed};

/// The most gaps between value ticks, before the ends are rounded outwards.
const GAPS: f64 = 5.0;

/// Values in the owner's unit, lowest first. The first and last are the ends of the axis.
pub fn value_ticks(
    settings: &Settings,
    measure: Measure,
    fit: Fit,
    (low, high): (f64, f64),
    wording: Wording,
) -> Vec<(f64, String)> {
    let (low, high) = match fit {
        Fit::Compass => {
            let name = |quarter: u8| {
                let own = settings.strings.compass_point(f64::from(quarter) * 90.0);
                let english = ["N", "E", "S", "W", "N"][usize::from(quarter)];
                if wording.can_write(own) { own } else { english }.to_owned()
            };
            return (0..5).map(|quarter| (f64::from(quarter) * 90.0, name(quarter))).collect();
        }
        Fit::FromZero(least) => (0.0, high.max(least)),
        Fit::Around(least) => {
            let room = (least - (high - low)).max(0.0) / 2.0;
            (low - room, high + room)
        }
    };
    let (low, high) = (settings.units.show(measure, low), settings.units.show(measure, high));
    let (step, places) = round_step((high - low) / GAPS);
    let first = (low / step + 1e-9).floor();
    let gaps = ((high / step - 1e-9).ceil() - first).clamp(1.0, GAPS + 2.0) as u8;
    let tick = |index: u8| {
        let (value, mut label) = ((first + f64::from(index)) * step, String::new());
        push_fixed(&mut label, value, places, settings.locale.decimal());
        (value, if font::covers(&label) { label } else { fixed(value, places) })
    };
    (0..=gaps).map(tick).collect()
}

/// The least of 1, 2 or 5 times a power of ten that is no less than `rough`, and its decimals.
fn round_step(rough: f64) -> (f64, u8) {
    let power = 10_f64.powf(rough.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|times| times * power);
    let step = steps.into_iter().find(|step| *step >= rough * (1.0 - 1e-9)).unwrap_or(power * 10.0);
    (step, (-step.log10() - 1e-9).ceil().clamp(0.0, 6.0) as u8)
}

/// Instants of the station's own clock and calendar between two edges.
pub fn time_ticks(
    settings: &Settings,
    (left, right): (Timestamp, Timestamp),
    wording: Wording,
) -> Vec<(Timestamp, String)> {
    let (zone, locale) = (settings.zone(), settings.date_locale());
    // The font has no letters for some languages' names, but everyone reads numbers.
    let name = |name: &str, number: u32| {
        if wording.can_write(name) { name.to_owned() } else { number.to_string() }
    };
    let month = |date: Date| name(locale.short_month(date.month()), date.month());
    let clock = |hour: u32| {
        let half = locale.am_pm()[usize::from(hour >= 12)];
        match settings.is_12_hour() && wording.can_write(half) {
            true => format!("{} {half}", (hour + 11) % 12 + 1),
            false => format!("{hour:02}{}00", locale.time_separator()),
        }
    };
    let (last, days) = (zone.date(right), right.since(left) as i64 / DAY);
    let hours = (right.since(left) as usize).div_ceil(6 * 3600).clamp(1, 4);
    let mut ticks = Vec::new();
    for date in zone.date(left).iter_days().take_while(|date| *date <= last) {
        let label = match days {
            ..=1 => {
                ticks.extend((0..24).step_by(hours).filter_map(|hour| {
                    Some((zone.instant(date.and_hms_opt(hour, 0, 0)?), clock(hour)))
                }));
                continue;
            }
            2..=10 => name(locale.short_weekday(date.weekday().num_days_from_sunday()), date.day()),
            ..=62 if date.day() == 1 => month(date),
            ..=62 if date.day() % 5 == 0 && date.day() < 30 => date.day().to_string(),
            // About a dozen labels fit.
            1100.. if date.ordinal() == 1 && i64::from(date.year()) % (days / 3300 + 1) == 0 => {
                date.year().to_string()
            }
            400..1100 if date.ordinal() == 1 => date.year().to_string(),
            400.. if days >= 1100 || date.month() % 3 != 1 => continue,
            _ if date.day() == 1 => month(date).chars().take(4).collect(),
            _ => continue,
        };
        ticks.push((zone.midnight(date), label));
    }
    ticks.retain(|(time, _)| (left..=right).contains(time));
    ticks
}
