//! What a correction does to a day, and how that is taken back.
//!
//! A stored day knows more than its rows: extremes that fell between them, and the figures of a
//! day file. So it is not made again. It changes by as much as its rows do.

use std::ops::RangeInclusive;

use super::Edit;
use crate::config::Settings;
use crate::time::{DAY, HOUR, Timestamp};
use crate::weather::Quantity::{
    MidnightTemperature, NineAmTemperature, Rain24Hours, RainHour, RainRate, WindGust,
};
use crate::weather::pipeline::tidy;
use crate::weather::{Day, Extreme, Nature, Sensor, Stat, own_calendar};

/// The stored day after an edit, given what its rows made of it `before` and `after`.
pub fn mend(stored: &Day, before: &Day, after: &Day, edit: &Edit, settings: &Settings) -> Day {
    let affected = edit.affected();
    let mut day = shifted(stored, before, after);
    for sensor in sensors([stored, after]) {
        let [held, old, new] = [stored, before, after].map(|day| stat(day, sensor));
        let is_affected = affected.contains(&sensor);
        let calendar = own_calendar(sensor.quantity, &settings.calendar);
        let calendar = calendar.as_ref().unwrap_or(&settings.calendar);
        let covers = |time| edit.doubted.contains(&time);
        if is_affected
            && edit.is_gap
            && covers(calendar.start(day.date).plus(1))
            && covers(calendar.end(day.date))
        {
            day.remove(sensor);
            continue;
        }
        let lingers = match sensor.quantity {
            RainRate if sensor != edit.sensor => HOUR / 4,
            RainHour => HOUR,
            Rain24Hours => DAY + HOUR,
            _ => 0,
        };
        let is_itself = sensor == edit.sensor
            || matches!(sensor.quantity, MidnightTemperature | NineAmTemperature | WindGust);
        let settle = |side: fn(&Stat) -> Option<Extreme>, sign: f64| {
            let (held, old, new) = (side(&held), side(&old), side(&new));
            let changed = old.map(|it| it.value) != new.map(|it| it.value);
            let is_doubted = |it: &Extreme| {
                let lingering = *edit.doubted.start()..=edit.doubted.end().plus(lingers);
                (is_affected && covers(it.time) && (lingers == 0 || changed))
                    || (changed
                        && (old.map(|old| old.value) == Some(it.value)
                            || (is_affected && lingering.contains(&it.time))))
            };
            match held.filter(is_doubted) {
                Some(wrong) => {
                    let value =
                        edit.value.filter(|_| is_itself && is_affected && covers(wrong.time));
                    further(new, value.map(|value| Extreme { value, ..wrong }), sign)
                }
                None => further(held, new.filter(|_| old != new), sign),
            }
        };
        let mut mended = stat(&day, sensor);
        mended.set_high(settle(Stat::high, 1.0));
        mended.set_low(settle(Stat::low, -1.0));
        put(&mut day, sensor, mended);
    }
    if day.high(WindGust).map(|it| it.time) != stored.high(WindGust).map(|it| it.time)
        || (before.gust_bearing != after.gust_bearing && before.gust_bearing == stored.gust_bearing)
    {
        day.gust_bearing = after.gust_bearing;
    }
    day
}

/// The stored day once the rows of a span are gone, given what its rows made of it with them and
/// without.
pub fn without(stored: &Day, before: &Day, after: &Day, span: &RangeInclusive<Timestamp>) -> Day {
    let mut day = shifted(stored, before, after);
    for (sensor, held) in stored.stats() {
        let [old, new] = [before, after].map(|day| stat(day, *sensor));
        let settle = |side: fn(&Stat) -> Option<Extreme>| {
            // The rain of the last 24 hours also loses what fell before its own time.
            let has_moved = side(&old).map(|it| it.value) != side(&new).map(|it| it.value);
            let is_window = [RainHour, Rain24Hours].contains(&sensor.quantity);
            let is_gone = |it: &Extreme| span.contains(&it.time) || (is_window && has_moved);
            side(held).filter(|it| !is_gone(it)).or(side(held).and(side(&new)))
        };
        let mut left = stat(&day, *sensor);
        left.set_high(settle(Stat::high));
        left.set_low(settle(Stat::low));
        put(&mut day, *sensor, left);
    }
    if day.high(WindGust) != stored.high(WindGust) {
        day.gust_bearing = after.gust_bearing;
    }
    day
}

/// Takes back a change from `before` to `after`, keeping what the day has gained since.
pub fn unmend(present: &Day, before: &Day, after: &Day) -> Day {
    if present == after {
        return before.clone();
    }
    let mut day = shifted(present, after, before);
    for sensor in sensors([present, before]) {
        let [now, old, new] = [present, before, after].map(|day| stat(day, sensor));
        let restore = |side: fn(&Stat) -> Option<Extreme>, sign| {
            further(side(&old), side(&now).filter(|now| Some(*now) != side(&new)), sign)
        };
        let mut restored = stat(&day, sensor);
        restored.set_high(restore(Stat::high, 1.0));
        restored.set_low(restore(Stat::low, -1.0));
        put(&mut day, sensor, restored);
    }
    if day.high(WindGust) == before.high(WindGust) {
        day.gust_bearing = before.gust_bearing;
    }
    day
}

/// Offers a day the extremes that another reached after a time, which may lie between rows.
pub fn offer_later_extremes(day: &mut Day, other: &Day, after: Timestamp) {
    let gust = day.high(WindGust);
    for (sensor, offered) in other.stats() {
        let later = |extreme: Option<Extreme>| extreme.filter(|it| it.time > after);
        let mut held = stat(day, *sensor);
        held.set_high(further(held.high(), later(offered.high()), 1.0));
        held.set_low(further(held.low(), later(offered.low()), -1.0));
        put(day, *sensor, held);
    }
    if day.high(WindGust) != gust {
        day.gust_bearing = other.gust_bearing;
    }
}

/// A day whose sums have moved by as much as those of `from` do to become `to`.
pub(super) fn shifted(day: &Day, from: &Day, to: &Day) -> Day {
    let mut day = day.clone();
    day.wind.east += to.wind.east - from.wind.east;
    day.wind.north += to.wind.north - from.wind.north;
    for sensor in sensors([from, to]) {
        let [mut sums, from, to] = [&day, from, to].map(|day| stat(day, sensor));
        // A day file gives some sensors no mean, though their rows do.
        if (from.sum, from.count) == (to.sum, to.count) || (sums.count == 0 && from.count > 0) {
            continue;
        }
        sums.sum += to.sum - from.sum;
        sums.weight = (sums.weight + to.weight - from.weight).max(0.0);
        // A day may have been added up from more rows than are left, or from none.
        let is_emptied = to.count == 0 && sums.weight < 1.0;
        let count = sums.count.saturating_add(to.count).saturating_sub(from.count).max(1);
        sums.count = if is_emptied { 0 } else { count };
        if is_emptied {
            (sums.sum, sums.weight) = (0.0, 0.0);
        } else if sensor.quantity.nature() == Nature::Amount {
            sums.sum = tidy(sums.sum).max(0.0);
        }
        put(&mut day, sensor, sums);
    }
    day
}

/// The higher of two extremes, or with a `sign` of -1 the lower. Of equals, the earlier.
pub(super) fn further(a: Option<Extreme>, b: Option<Extreme>, sign: f64) -> Option<Extreme> {
    let order = |a: &Extreme, b: &Extreme| {
        (a.value * sign + 0.0).total_cmp(&(b.value * sign + 0.0)).then(b.time.cmp(&a.time))
    };
    a.into_iter().chain(b).max_by(order)
}

pub(super) fn sensors(days: [&Day; 2]) -> std::collections::BTreeSet<Sensor> {
    days.iter().flat_map(|day| day.stats()).map(|(sensor, _)| *sensor).collect()
}

pub(super) fn stat(day: &Day, sensor: Sensor) -> Stat {
    day.stat(sensor).copied().unwrap_or_default()
}

pub(super) fn put(day: &mut Day, sensor: Sensor, stat: Stat) {
    if stat == Stat::EMPTY {
        day.remove(sensor);
    } else {
        *day.stat_mut(sensor) = stat;
    }
}
