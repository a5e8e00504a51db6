//! A day's other rain figures, where it has no rows to work them out from.

use crate::time::{HOUR, Timestamp};
use crate::weather::Quantity::{self, Rain, Rain24Hours, RainHour, RainRate};
use crate::weather::pipeline::tidy;
use crate::weather::{Day, Extreme};

/// Scales the highest rate and wettest hour down with the rain, as rows would be scaled. They stay
/// no lower than what the day's `rows` show, which may come from the evening before.
pub fn thin_rain(day: &mut Day, share: f64, rows: Option<&Day>) {
    for quantity in [RainRate, RainHour] {
        let floor = rows.and_then(|rows| rows.high(quantity)).map_or(0.0, |it| it.value);
        let high = day.high(quantity).map_or(0.0, |it| it.value);
        lower(day, quantity, tidy(high * share).max(floor));
    }
}

/// Holds the wettest hour and 24 hours of a day that began at `start` to the rain that fell in it
/// and in the day before.
pub fn cap_rain(day: &mut Day, start: Timestamp, day_before: f64) {
    let own = day.total(Rain).unwrap_or(0.0);
    let reaches_back = day.high(RainHour).is_some_and(|high| high.time < start.plus(HOUR));
    lower(day, RainHour, own + if reaches_back { day_before } else { 0.0 });
    lower(day, Rain24Hours, own + day_before);
}

fn lower(day: &mut Day, quantity: Quantity, most: f64) {
    let Some(stat) = day.stat(quantity).copied() else { return };
    // Less than any gauge's tip is only rounding.
    let held =
        |it: Extreme| if it.value > most + 0.05 { Extreme { value: most, ..it } } else { it };
    day.stat_mut(quantity).set_high(stat.high().map(held));
    day.stat_mut(quantity).set_low(stat.low().map(held));
}
