//! The monthly report: a line a day.

use super::figures::{self, COOLING, Days, GUST, HEATING, HIGH, LOW, MEAN, PrintedDay, RAIN, time};
use super::style::{Sheet, Style, Table};
use crate::config::Settings;
use crate::time::{Datelike, MetDay};
use crate::units::Measure;

const HEADINGS: &str = "                                      Heat  Cool        Avg
    Mean                              Deg   Deg         Wind                 Dom
Day Temp  High   Time   Low    Time   Days  Days  Rain  Speed High   Time    Dir";
const DAY_WIDTHS: [usize; 13] = [2, 6, 6, 8, 6, 8, 6, 6, 6, 6, 6, 8, 6];
const SUMMARY_WIDTHS: [usize; 12] = [8, 6, 6, 8, 6, 8, 6, 6, 6, 6, 6, 8];
const RULE: usize = 82;

pub fn sheet(first: MetDay, days: &[PrintedDay], settings: &Settings) -> Sheet {
    let (style, month) = (Style::new(settings), settings.locale.short_month(first.month()));
    let mut sheet =
        style.sheet(&format!("Monthly Climatological Summary for {month}"), first.year());
    sheet.word("MONTH", month);
    let [degrees, rain, wind] =
        [Measure::Temperature, Measure::Rain, Measure::Wind].map(|measure| style.unit(measure));
    sheet.line(format_args!(
        "{:18}Temperature ({degrees}), Rain ({rain}), Wind Speed ({wind})\n",
        ""
    ));
    sheet.line(HEADINGS);
    sheet.rule(RULE);
    let rows: Vec<_> = days.iter().map(|day| row(day, &style)).collect();
    rows.iter().for_each(|row| sheet.cells("", &DAY_WIDTHS, row));
    sheet.rule(RULE);
    let summary = summary(Days(days), &style);
    sheet.cells("", &SUMMARY_WIDTHS, &summary);
    sheet.tables.push(Table { name: "TABLE", rows, summary });
    sheet.line("");
    counts(&mut sheet, Days(days), &style);
    sheet
}

fn row(day: &PrintedDay, style: &Style) -> Vec<String> {
    vec![
        format!("{:02}", day.date.0.day()),
        style.tenths(day.mean),
        style.tenths(HIGH(day)),
        style.time(time(day.high)),
        style.tenths(LOW(day)),
        style.time(time(day.low)),
        style.tenths(day.heating),
        style.tenths(day.cooling),
        style.rain(day.rain),
        style.speed(day.speed.mean()),
        style.tenths(GUST(day)),
        style.time(time(day.gust)),
        style.compass(day.wind.bearing()),
    ]
}

fn summary(days: Days, style: &Style) -> Vec<String> {
    let winds = days.0.iter().map(|day| (day.wind.bearing(), day.speed.mean()));
    let mut cells = vec![style.tenths(days.tally(MEAN).mean())];
    cells.extend(style.on_day(days.tally(HIGH).high, 1));
    cells.extend(style.on_day(days.tally(LOW).low, 1));
    cells.extend([HEATING, COOLING].map(|pick| style.tenths(days.tally(pick).total())));
    cells.extend([style.rain(days.tally(RAIN).total()), style.speed(days.speed().mean())]);
    cells.extend(style.most_on_day(days.tally(GUST).high, 1));
    cells.push(style.compass(figures::dominant(winds)));
    cells
}

fn counts(sheet: &mut Sheet, days: Days, style: &Style) {
    let tests = [
        ("Max >=", "MAXTEMPCOUNT1"),
        ("Max <=", "MAXTEMPCOUNT2"),
        ("Min <=", "MINTEMPCOUNT1"),
        ("Min <=", "MINTEMPCOUNT2"),
    ];
    let limits = style.temperature_limits;
    for (((test, name), limit), count) in
        tests.into_iter().zip(limits).zip(days.temperature_counts(limits))
    {
        sheet.cells(test, &[6, 3], &[style.tenths(limit), count.to_string()]);
        sheet.word(name, count);
    }
    let [most, day] = style.most_on_day(days.tally(RAIN).high, style.settings.units.decimals.rain);
    sheet.line(format_args!("Max Rain: {most} on day {day}"));
    sheet.word("MAXRAIN", most);
    sheet.word("MAXRAINDAY", day);
    let counts = days.rain_counts(style.rain_limits);
    let wet = [0, 1, 2].map(|index| {
        sheet.word(&format!("RAINDAYS{}", index + 1), counts[index]);
        let limit = style.rain(style.rain_limits[index]);
        format!("{} (>= {limit} {})", counts[index], style.unit(Measure::Rain))
    });
    sheet.line(format_args!("Days of Rain: {}", wet.join("  ")));
    let method =
        if style.settings.noaa.simple_degree_days { "(High+Low)/2" } else { "Integration" };
    let bases = style.bases(sheet);
    sheet.line(format_args!("{bases}  Method: {method}"));
}
