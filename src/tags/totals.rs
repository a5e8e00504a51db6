//! Totals and means of weeks, months, years and seasons.

use super::HISTORY;
use super::days::mean_temperature;
use super::periods::{CALENDAR_MONTH, MONTH, Relative, YEAR};
use super::table::{Table, WHOLE, shape_of};
use crate::template::Shape;
use crate::time::Datelike;
use crate::weather::Quantity::{self, *};
use crate::weather::history::Figure::{Low, Total};
use crate::weather::history::{MonthSummary, Period, Tally};
use crate::weather::{Day, Snapshot, Stat};

type OfMonth<T> = fn(&MonthSummary) -> T;

const USUAL_MEANS: &[(&str, &str, OfMonth<Stat>)] = &[
    ("MonthAvgTemp", "mean", |month| month.daily_means),
    ("MonthAvgTempHigh", "daily high", |month| month.daily_highs),
    ("MonthAvgTempLow", "daily low", |month| month.daily_lows),
];

const USUAL_TOTALS: &[(&str, Quantity, &str)] = &[
    ("Rainfall", Rain, "rain"),
    ("WindRun", WindRun, "wind run"),
    ("SunHours", Sunshine, "sunshine"),
    ("ET", Evapotranspiration, "evapotranspiration"),
    ("ChillHrs", ChillHours, "chill hours"),
];

const COUNTS: &[(&str, &str, OfMonth<u32>)] =
    &[("Dry", "dry", |month| month.dry_days), ("Wet", "wet", |month| month.wet_days)];

pub fn declare(table: &mut Table) {
    table.subject("Totals and means", HISTORY);
    so_far(table);
    chosen(table);
    table.subject("Averages by month", HISTORY);
    usual(table);
}

/// As Cumulus adds up its dayfile and today's tag, with 0 for no days if the station has the sensor.
fn logged_sum(s: &Snapshot, quantity: Quantity, period: Period) -> Option<f64> {
    let over = |period: Period| s.history.stat(quantity, period.days(), &Day::default()).total();
    let today = s.day_total(quantity, 0);
    let parts = [over(period), today.filter(|_| period.holds(s.today.date))];
    let none = || today.or_else(|| over(Period::AllTime)).map(|_| 0.0);
    parts.into_iter().flatten().reduce(|a, b| a + b).or_else(none)
}

/// MX has no figure at all for a month of a year that has not begun.
fn month_sum(s: &Snapshot, quantity: Quantity, month: Period) -> Option<f64> {
    logged_sum(s, quantity, month).filter(|_| month.first_day().year() <= s.almanac.date.year())
}

fn so_far(table: &mut Table) {
    table.number("rweek", "Rain this week", shape_of(Rain), |s| {
        s.value(Total(Rain), Period::week_of(s.today.date, s.settings.station.week_start))
    });
    table.number("rmonth", "Rain this month", shape_of(Rain), |s| {
        s.value(Total(Rain), Period::month_of(s.today.date))
    });
    table.number("ryear", "Rain this year, from `RainSeasonStart`", shape_of(Rain), |s| {
        s.history.season_rain(&s.settings.station, &s.today).or_else(|| s.day_total(Rain, 0))
    });
    let about = "Evapotranspiration this year";
    table.number("AnnualET", about, shape_of(Evapotranspiration), move |s| {
        s.value(Total(Evapotranspiration), Period::Year(s.today.date.year()))
    });
    for (name, ago, until) in [("chillhours", 0, ""), ("Ychillhours", 1, ", up to yesterday")] {
        let about = ["Chill hours this season", until];
        table.number(name, about, shape_of(ChillHours).places(1), move |s| {
            let last = s.today.date.plus(-ago);
            let first = last.season_start(s.settings.station.chill_season_start);
            s.value(Total(ChillHours), Period::Days(first, last))
        });
    }
    table.number("ConsecutiveRainDays", "Wet days in a row, up to yesterday", WHOLE, |s| {
        Some(s.history.wet_days().into())
    });
    table.number("ConsecutiveDryDays", "Dry days in a row, up to yesterday", WHOLE, |s| {
        Some(s.history.dry_days().into())
    });
}

/// Of this month or year, or of the one that the parameters choose.
fn chosen(table: &mut Table) {
    table.taking(MONTH, "MonthRainfall", "Rain of the month", shape_of(Rain), |s, month| {
        s.value(Total(Rain), month.month(s)).into()
    });
    let about = "Rain of the calendar year";
    table.taking(YEAR, "AnnualRainfall", about, shape_of(Rain), |s, year| {
        let (year, station) = (year.year(s), &s.settings.station);
        let before = station.rain_before_records.filter(|(of, _)| Period::Year(*of) == year);
        let parts = [s.value(Total(Rain), year), before.map(|(_, rain)| rain)];
        parts.into_iter().flatten().reduce(|a, b| a + b).into()
    });
    let about = "Wind run of the month";
    table.taking(MONTH, "windrunmonth", about, shape_of(WindRun), |s, month| {
        month_sum(s, WindRun, month.month(s)).into()
    });
    let about = |period| ["Sunshine of the ", period];
    table.taking(MONTH, "SunshineHoursMonth", about("month"), shape_of(Sunshine), |s, month| {
        month_sum(s, Sunshine, month.month(s)).into()
    });
    table.taking(YEAR, "SunshineHoursYear", about("year"), shape_of(Sunshine), |s, year| {
        logged_sum(s, Sunshine, year.year(s)).into()
    });
    let about = |period| ["Mean temperature of the ", period, "'s finished days"];
    table.taking(MONTH, "MonthTempAvg", about("month"), shape_of(Temperature), |s, month| {
        mean_of_days(s, month.month(s)).into()
    });
    table.taking(YEAR, "YearTempAvg", about("year"), shape_of(Temperature), |s, year| {
        mean_of_days(s, year.year(s)).into()
    });
    for &(stem, sort, count) in COUNTS {
        let about = ["How many of the month's finished days were ", sort];
        table.taking(MONTH, ["Month", stem, "Days"], about, WHOLE, move |s, month| {
            let month = month.month(s);
            let held = s.history.months_of(month).next().map(count);
            held.or(month.holds(s.today.date).then_some(0)).map(f64::from).into()
        });
    }
}

/// The mean of the days' means, for which today's stands in until one day is finished.
fn mean_of_days(s: &Snapshot, period: Period) -> Option<f64> {
    let today = || mean_temperature(s, 0).filter(|_| period.holds(s.today.date));
    mean_over(s.history.months_of(period), |month| month.daily_means).or_else(today)
}

fn mean_over<'a>(months: impl Iterator<Item = &'a MonthSummary>, of: OfMonth<Stat>) -> Option<f64> {
    months.map(of).collect::<Stat>().mean()
}

/// Leaves out the month in which records began, unless on its 1st, and the present one.
fn whole_months(s: &Snapshot, month: Relative) -> impl Iterator<Item = &MonthSummary> {
    let first = s.history.days().first().map_or(s.today.date, |day| day.date);
    let whole = first..s.today.date.month_start();
    s.history.months_of(month.by_month(s)).filter(move |month| whole.contains(&month.start()))
}

fn usual(table: &mut Table) {
    let temperature = || shape_of(Temperature).optional();
    let about = "Mean temperature of all the days in that month of any year";
    table.taking(CALENDAR_MONTH, "ByMonthTempAvg", about, temperature(), |s, month| {
        mean_over(s.history.months_of(month.by_month(s)), |month| month.daily_means).into()
    });
    for &(name, what, figure) in USUAL_MEANS {
        let about = ["That month's usual ", what, " temperature"];
        table.taking(CALENDAR_MONTH, name, about, temperature(), move |s, month| {
            mean_over(whole_months(s, month), figure).into()
        });
    }
    for &(stem, quantity, what) in USUAL_TOTALS {
        let (name, about) = (["MonthAvgTotal", stem], ["That month's usual total of ", what]);
        table.taking(
            CALENDAR_MONTH,
            name,
            about,
            shape_of(quantity).optional(),
            move |s, month| {
                let totals = whole_months(s, month).filter_map(|month| month.total(quantity));
                super::mean(totals).into()
            },
        );
    }

    table.subject("Records by month", HISTORY);
    for &(stem, sort, count) in COUNTS {
        let most = move |s: &Snapshot, month: Relative| {
            let months = s.history.months_of(month.by_month(s));
            let gauged = months.filter(|month| month.dry_days + month.wet_days > 0);
            Tally::of(gauged.map(|month| (count(month).into(), month.start()))).high
        };
        let name = |ending| ["ByMonthMost", stem, "Days", ending];
        let about = |ending| ["Most ", sort, " days in that month of any year", ending];
        table.taking(CALENDAR_MONTH, name(""), about(""), WHOLE.optional(), move |s, month| {
            most(s, month).map(|(days, _)| days).into()
        });
        let when = Shape::time("MMMM yyyy").optional();
        table.taking(CALENDAR_MONTH, name("T"), about(": when it was"), when, move |s, month| {
            most(s, month).map(|(_, first)| first.0).into()
        });
    }
    // No record is kept of this one.
    let lowest = |s: &Snapshot, month: Relative| s.figure(Low(Humidex), month.by_month(s));
    let about = |ending| ["Lowest humidex in that month of any year", ending];
    let number = shape_of(Humidex).missing("---").optional();
    table.taking(CALENDAR_MONTH, "ByMonthHumidexL", about(""), number, move |s, month| {
        lowest(s, month).map(|(low, _)| low).into()
    });
    let when = Shape::time(super::formats::RECORD_TIME).missing("----").optional();
    let about = about(": when it was");
    table.taking(CALENDAR_MONTH, "ByMonthHumidexLT", about, when, move |s, month| {
        lowest(s, month).and_then(|(_, time)| time).into()
    });
}
