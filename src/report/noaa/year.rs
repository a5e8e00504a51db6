//! The yearly report: tables of temperature, rain and wind, each with a line a month.

use super::figures::{self, COOLING, Days, GUST, HEATING, HIGH, LOW, MEAN, PrintedDay, RAIN};
use super::style::{Sheet, Style, Table};
use crate::units::{Measure, truncate};
use crate::weather::{Quantity, Snapshot, WindVector};

/// A month that has a finished day.
struct Month<'a> {
    /// From 1.
    number: u32,
    days: Days<'a>,
    normal_temperature: Option<f64>,
    normal_rain: Option<f64>,
    /// In base units.
    speed: Option<f64>,
    bearing: Option<f64>,
}

impl<'a> Month<'a> {
    fn new(days: &'a [PrintedDay], snapshot: &Snapshot) -> Option<Self> {
        let (units, noaa) = (&snapshot.settings.units, &snapshot.settings.noaa);
        let date = days.first()?.date;
        let normal = |normals: &[Option<f64>; 12], measure| {
            normals[date.month() as usize - 1].map(|normal| units.show(measure, normal))
        };
        let mut speed = Days(days).speed();
        let mut winds: Vec<WindVector> = days.iter().map(|day| day.wind).collect();
        // Cumulus takes this table's wind from the month's log, which has today in it too.
        let today = &snapshot.today;
        if today.date.month_start() == date.month_start() {
            speed.merge(&today.stat(Quantity::WindSpeed).copied().unwrap_or_default());
            winds.push(today.wind);
        }
        let winds = winds.iter().map(|wind| (wind.bearing(), Some(wind.east.hypot(wind.north))));
        Some(Self {
            number: date.month(),
            days: Days(days),
            normal_temperature: normal(&noaa.normal_temperature, Measure::Temperature),
            normal_rain: normal(&noaa.normal_rain, Measure::Rain),
            speed: speed.mean(),
            bearing: figures::dominant(winds),
        })
    }

    fn length(&self) -> f64 {
        self.days.0.len() as f64
    }
}

/// How one table is set out.
struct Layout {
    name: &'static str,
    rule: usize,
    widths: &'static [usize],
    summary_widths: &'static [usize],
    /// Whether a month with no data has a line.
    empty_months: bool,
}

const TEMPERATURE: Layout = Layout {
    name: "TEMPTABLE",
    rule: 84,
    widths: &[3, 6, 6, 6, 6, 6, 6, 6, 4, 6, 5, 5, 5, 5, 5],
    summary_widths: &[12, 6, 6, 6, 6, 6, 6, 4, 6, 5, 5, 5, 5, 5],
    empty_months: true,
};
const PRECIPITATION: Layout = Layout {
    name: "RAINTABLE",
    rule: 45,
    widths: &[3, 6, 6, 6, 4, 6, 5, 5],
    summary_widths: &[12, 6, 6, 5, 5, 5, 5],
    empty_months: false,
};
const WIND: Layout = Layout {
    name: "WINDTABLE",
    rule: 30,
    widths: &[3, 6, 6, 5, 6],
    summary_widths: &[12, 6, 5, 6],
    empty_months: true,
};

struct Year<'a> {
    number: i32,
    days: Days<'a>,
    months: Vec<Month<'a>>,
    style: Style<'a>,
}

pub fn sheet(number: i32, days: &[PrintedDay], snapshot: &Snapshot) -> Sheet {
    let months = days.chunk_by(|a, b| a.date.month() == b.date.month());
    let year = Year {
        number,
        days: Days(days),
        months: months.filter_map(|days| Month::new(days, snapshot)).collect(),
        style: Style::new(&snapshot.settings),
    };
    let mut sheet = year.style.sheet("Annual Climatological Summary for", number);
    year.temperature(&mut sheet);
    year.rain(&mut sheet);
    year.wind(&mut sheet);
    sheet
}

/// A departure from the normal. With no normal Cumulus prints this, in any locale.
fn departure(value: Option<f64>, write: impl Fn(f64) -> String) -> String {
    value.map_or("0.0".into(), write)
}

/// The mean of values that each come with a weight.
fn weighted(values: impl Iterator<Item = (f64, f64)>) -> Option<f64> {
    let sums = values.map(|(value, weight)| (value * weight, weight));
    sums.reduce(|a, b| (a.0 + b.0, a.1 + b.1)).map(|(sum, weight)| sum / weight)
}

impl Year<'_> {
    fn table(
        &self,
        sheet: &mut Sheet,
        layout: &Layout,
        cells: impl Fn(&Month) -> Vec<String>,
        summary: Vec<String>,
    ) {
        let mut rows = Vec::new();
        sheet.rule(layout.rule);
        for number in 1..=12 {
            let month = self.months.iter().find(|month| month.number == number);
            if month.is_some() || layout.empty_months {
                let row =
                    [vec![number.to_string()], month.map(&cells).unwrap_or_default()].concat();
                sheet.cells(&format!(" {:02}", self.number % 100), layout.widths, &row);
                rows.push(row);
            }
        }
        sheet.rule(layout.rule);
        let summary = if self.months.is_empty() { Vec::new() } else { summary };
        sheet.cells("", layout.summary_widths, &summary);
        sheet.tables.push(Table { name: layout.name, rows, summary });
    }

    fn temperature(&self, sheet: &mut Sheet) {
        let style = &self.style;
        let bases = style.bases(sheet);
        sheet.line(format_args!(
            "{:18}Temperature ({}), {bases}",
            "",
            style.unit(Measure::Temperature)
        ));
        sheet.line(
            "                          Dep.  Heat  Cool                       Max  Max  Min  Min",
        );
        sheet.line(
            "        Mean  Mean        From  Deg   Deg                        >=   <=   <=   <=",
        );
        sheet.cells(
            " YR MO  Max   Min   Mean  Norm  Days  Days  Hi  Date  Low  Date",
            &[5, 5, 5, 6],
            &style.temperature_limits.map(|limit| style.tenths(limit)),
        );
        let line = |days: Days, above_normal, is_year: bool| {
            let mut cells =
                Vec::from([HIGH, LOW, MEAN].map(|pick| style.tenths(days.tally(pick).mean())));
            cells.push(departure(above_normal, |degrees| style.tenths(degrees)));
            for total in [HEATING, COOLING].map(|pick| days.tally(pick).total()) {
                // Cumulus rounds a month's degree days half to even, and cuts the year's.
                let whole = if is_year { truncate } else { f64::round_ties_even };
                cells.push(style.number(total.map(whole), 0));
            }
            for best in [days.tally(HIGH).high, days.tally(LOW).low] {
                cells.extend(if is_year { style.in_month(best, 1) } else { style.on_day(best, 1) });
            }
            cells.extend(days.temperature_counts(style.temperature_limits).map(|n| n.to_string()));
            cells
        };
        let pair = |month: &Month| month.days.tally(MEAN).mean().zip(month.normal_temperature);
        let paired = || self.months.iter().filter_map(|month| Some((pair(month)?, month.length())));
        let mean = weighted(paired().map(|((mean, _), days)| (mean, days)));
        let normal = weighted(paired().map(|((_, normal), _)| (normal, 1.0)));
        let above = |(mean, normal): (f64, f64)| mean - normal;
        let summary = line(self.days, mean.zip(normal).map(above), true);
        self.table(
            sheet,
            &TEMPERATURE,
            |month| line(month.days, pair(month).map(above), false),
            summary,
        );
    }

    fn rain(&self, sheet: &mut Sheet) {
        let style = &self.style;
        sheet.line(format_args!("\n{:32}Precipitation ({})\n", "", style.unit(Measure::Rain)));
        sheet.line("              Dep.   Max        Days of Rain");
        sheet.line("              From   Obs.           >=");
        let limits = style.rain_limits.map(|limit| style.rain(limit));
        sheet.cells(" YR MO Total  Norm   Day Date", &[5, 5, 5], &limits);
        let line = |days: Days, above_normal, wettest: [String; 2]| {
            let mut cells = vec![
                style.rain(days.tally(RAIN).total()),
                departure(above_normal, |rain| style.rain(rain)),
            ];
            cells.extend(wettest);
            cells.extend(days.rain_counts(style.rain_limits).map(|count| count.to_string()));
            cells
        };
        let places = style.settings.units.decimals.rain;
        let above = |month: &Month| Some(month.days.tally(RAIN).total()? - month.normal_rain?);
        let year_above = self.months.iter().filter_map(above).reduce(|sum, rain| sum + rain);
        let summary =
            line(self.days, year_above, style.most_in_month(self.days.tally(RAIN).high, places));
        let cells = |month: &Month| {
            line(month.days, above(month), style.most_on_day(month.days.tally(RAIN).high, places))
        };
        self.table(sheet, &PRECIPITATION, cells, summary);
    }

    fn wind(&self, sheet: &mut Sheet) {
        let style = &self.style;
        sheet.line(format_args!("\n{:32}Wind Speed ({})", "", style.unit(Measure::Wind)));
        sheet.line("                          Dom");
        sheet.line(" YR MO   Avg.  Hi   Date  Dir");
        let line = |speed, [gust, when]: [String; 2], bearing| {
            vec![style.speed(speed), gust, when, style.compass(bearing)]
        };
        let months = || self.months.iter();
        let runs =
            months().map(|month| (month.bearing, month.speed.map(|speed| speed * month.length())));
        let summary = line(
            weighted(months().filter_map(|month| Some((month.speed?, month.length())))),
            style.most_in_month(self.days.tally(GUST).high, 1),
            figures::dominant(runs),
        );
        let cells = |month: &Month| {
            line(month.speed, style.most_on_day(month.days.tally(GUST).high, 1), month.bearing)
        };
        self.table(sheet, &WIND, cells, summary);
    }
}
