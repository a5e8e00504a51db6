//! today.ini and yesterday.ini: the day that was going on, and the one before it unrounded.

use super::dayfile::{LastDay, chill_hours};
use super::inis::{DataIni, bare};
use super::lines::is_placeholder;
use crate::formats::cumulus::inis::DAY_KEYS;
use crate::formats::text::{clock, time_in};
use crate::import::{Claim, Intake};
use crate::time::{Calendar, MetDay, Timestamp};
use crate::units::Measure;
use crate::weather::history::Figure::{self, High, Low, Total};
use crate::weather::{Extreme, Quantity, Quantity::*, WindVector, own_calendar};

/// When Cumulus last wrote today.ini.
pub fn written(today: &DataIni) -> Option<Timestamp> {
    today.time("General", "Timestamp").map(|(time, _)| time)
}

/// Claims the day that `now` is in. `rain` is that day's, if a later file than the logs has it.
pub fn read_today(
    file: &DataIni,
    now: Timestamp,
    rain: Option<f64>,
    last: Option<LastDay>,
    intake: &mut Intake,
) {
    let (calendar, units) = (&file.source.calendar, &file.source.units);
    let date = calendar.day_at(now);
    if last.is_some_and(|last| last.date >= date) {
        return intake.notes.about(file.ini.path(), "skipped: the dayfile is newer");
    }
    for (day, figure, stated) in figures(file, now, 0, intake) {
        claim(day, now, calendar, intake).state(figure, stated);
    }
    let mut number = |section, key| file.number(section, key, intake).map(|(number, _)| number);
    let mean =
        number("Temp", "Total").zip(number("Temp", "Samples")).filter(|(_, count)| *count > 2.0);
    let evaporation = number("ET", "Annual")
        .zip(number("ET", "Startofday"))
        .filter(|(year, start)| *year > 0.0 && *start >= 0.0);
    let last_tip = file.time("Rain", "LastTip").map(|(time, _)| time);
    let season_chill = number("Temp", "ChillHours");
    let sums = [
        (Temperature, mean.map(|(total, count)| units.store(Measure::Temperature, total / count))),
        (
            Evapotranspiration,
            evaporation.map(|(year, start)| units.store(Measure::Rain, year - start)),
        ),
        (Rain, rain.or(last_tip.filter(|tip| *tip < calendar.start(date)).map(|_| 0.0))),
        (ChillHours, season_chill.and_then(|total| chill_hours(date, total, last))),
    ];
    let [east, north] = ["DominantWindBearingX", "DominantWindBearingY"].map(|key| {
        units.store(Measure::Wind, number("Wind", key).filter(|sum| sum.abs() < 1e9).unwrap_or(0.0))
    });
    let [bearing, dominant] = ["Bearing", "DominantWindBearing"]
        .map(|key| number("Wind", key).filter(|bearing| (0.0..=360.0).contains(bearing)));
    last_tip.into_iter().for_each(|tip| intake.last_rain_tip(tip));
    for (quantity, value) in sums {
        if let Some(value) = value.filter(|value| intake.screen.allows(quantity, *value)) {
            claim(date, now, calendar, intake).set_sum(quantity, value);
        }
    }
    let claim = claim(date, now, calendar, intake);
    (claim.day.wind, claim.day.gust_bearing, claim.bearing) =
        (WindVector { east, north }, bearing, dominant);
}

/// Sharpens the dayfile's figures for the day before `now`'s, or stands in for a lost line.
pub fn read_yesterday(
    file: &DataIni,
    today: &DataIni,
    now: Timestamp,
    last: Option<LastDay>,
    intake: &mut Intake,
) {
    let calendar = &file.source.calendar;
    let date = calendar.day_at(now).plus(-1);
    // After an outage, the file is of the last day on which Cumulus ran.
    let rolled_over = file.time("General", "Date").map(|(_, date)| MetDay(date));
    if rolled_over.is_some_and(|day| day < date) || last.is_some_and(|last| last.date > date) {
        return;
    }
    let in_dayfile = last.is_some_and(|last| last.date == date);
    let figures = figures(file, now, 1, intake);
    if !in_dayfile && last.is_some_and(|last| is_of_day(&figures, last.date, intake)) {
        return;
    }
    for (day, figure, stated) in figures {
        let claim = claim(day, Timestamp::MAX, calendar, intake);
        let (held, quantity) = match figure {
            High(of) => (claim.day.high(of).map(|high| high.value), of),
            Low(of) => (claim.day.low(of).map(|low| low.value), of),
            // Reports that have been published hold the dayfile's sums, and its gust.
            Total(of) if claim.day.total(of).is_none() => (None, of),
            _ => continue,
        };
        // A greater difference is the owner's correction of the dayfile.
        let only_rounded =
            |held: f64| (held - stated.value).abs() <= file.rounding(quantity.measure());
        if held.is_none_or(|held| quantity != WindGust && only_rounded(held)) {
            claim.state(figure, stated);
        }
    }
    if !in_dayfile {
        let rain = today
            .number("Rain", "Yesterday", intake)
            .map(|(rain, _)| file.stored(Measure::Rain, rain));
        let rain = rain.filter(|rain| intake.screen.allows(Rain, *rain));
        let [gust, dominant] = ["Bearing", "DominantWindBearing"].map(|key| {
            file.number("Wind", key, intake)
                .map(|(it, _)| it)
                .filter(|it| (0.0..=360.0).contains(it))
        });
        let claim = claim(date, Timestamp::MAX, calendar, intake);
        rain.into_iter().for_each(|rain| claim.set_sum(Rain, rain));
        (claim.day.gust_bearing, claim.bearing) = (gust, dominant);
    }
}

/// Whether these are the temperatures of a day that has been claimed.
fn is_of_day(figures: &[(MetDay, Figure, Extreme)], date: MetDay, intake: &mut Intake) -> bool {
    let Some(claim) = intake.claimed(date) else { return false };
    let (high, low) = (claim.day.high(Temperature), claim.day.low(Temperature));
    [(High(Temperature), high), (Low(Temperature), low)].into_iter().all(|(wanted, held)| {
        let stated = figures.iter().find(|(_, figure, _)| *figure == wanted);
        stated
            .zip(held)
            .is_some_and(|((.., stated), held)| (stated.value - held.value).abs() < 0.051)
    })
}

fn claim<'a>(
    date: MetDay,
    until: Timestamp,
    calendar: &Calendar,
    intake: &'a mut Intake,
) -> &'a mut Claim {
    intake.claim_or(date, || Claim::new(date, until, calendar))
}

/// A file's possible figures, each with its day: some sensors' days are not the station's.
fn figures(
    file: &DataIni,
    now: Timestamp,
    days_ago: i64,
    intake: &mut Intake,
) -> Vec<(MetDay, Figure, Extreme)> {
    let station = &file.source.calendar;
    let mut read = |&(section, key, time_key, figure): &(&str, &str, &str, Figure)| {
        let (High(quantity) | Low(quantity) | Total(quantity)) = figure else { return None };
        let (shown, place) = file.number(section, key, intake)?;
        if is_placeholder(quantity.measure(), shown)
            || (shown == 0.0 && is_absent_at_zero(quantity))
        {
            return None;
        }
        let calendar = own_calendar(quantity, station).unwrap_or(station.clone());
        let date = calendar.day_at(now).plus(-days_ago);
        let seconds = || Some(clock(bare(file.ini.get(section, time_key)?))?.seconds as f64);
        let time = file
            .time(section, time_key)
            .map_or_else(|| time_in(&calendar, date, seconds()), |(time, _)| time);
        let value = file.stored(quantity.measure(), shown);
        intake.allows(quantity.into(), value, time, place).then_some((
            date,
            figure,
            Extreme { value, time },
        ))
    };
    DAY_KEYS.iter().filter_map(&mut read).collect()
}

/// If such a sensor is there after all, the rows say so.
fn is_absent_at_zero(quantity: Quantity) -> bool {
    matches!(quantity, Humidity | Solar | Uv | Sunshine | LightningStrikes)
}
