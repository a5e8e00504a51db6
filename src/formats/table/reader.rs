//! Opens a table, and settles what each column holds: by its heading, its maker and its values.

use super::choice;
use super::header::{self, Header};
use super::names::{named_zone, recognise};
use super::profile::Profile;
use super::role::Role;
use super::source::{Command, Source};
use super::survey::Survey;
use super::times::Times;
use super::understanding::Basis;
use super::units::Evidence;
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::formats::text::{DateOrder, Stamp};
use crate::formats::{GivenUnits, Hints};
use crate::time::Zone;
use crate::units::{Measure, Units};
use crate::weather::Quantity;

/// Rows that are held, to compare the cells of one with each other.
const SAMPLE: usize = 300;

pub struct Table<'a> {
    pub source: Source,
    pub header: Header,
    /// What its wall-clock times are in.
    pub zone: Zone,
    /// What only the owner can answer. The table must not be read until there are none.
    pub questions: Vec<String>,
    /// Whether its day's total of rain is known to start again with each date, and only then.
    pub restarts_with_date: bool,
    pub(super) settings: &'a Settings,
    pub(super) times: Times,
    pub(super) profiles: Vec<Profile>,
    /// `None` if no cell shows it.
    pub(super) decimal_mark: Option<char>,
    /// For columns and cells that name none.
    pub(super) units: Units,
    /// The columns that leave their unit open, and where it is from.
    pub(super) unnamed: Vec<(usize, Measure, Basis)>,
    /// The columns whose headings alone do not give their meaning.
    pub(super) inferred: Vec<usize>,
}

/// Fails if a `--column` gives a meaning that is not known.
pub fn check_meanings(hints: &Hints) -> Result<()> {
    let advice =
        "write a sensor and its unit, like temperature_f or rain_today_mm, or time, or skip";
    match hints.columns.iter().find(|(_, it)| it != "skip" && recognise(it).is_none()) {
        Some((_, it)) => Err(Error::new(format_args!("--column: `{it}` is not known; {advice}"))),
        None => Ok(()),
    }
}

impl<'a> Table<'a> {
    /// Fails if it is no table of weather.
    pub fn open(source: Source, hints: &Hints, settings: &'a Settings) -> Result<Self> {
        let (lines, read) = source.first_lines(header::MOST_LINES + SAMPLE);
        let header =
            Header::find(&source.path, &lines[..lines.len().min(header::MOST_LINES)], hints);
        let header = header.map_err(|lacking| read.err().unwrap_or(lacking))?;
        let below = lines.iter().filter(|(number, _)| *number > header.line).take(SAMPLE);
        let sample: Vec<_> = below.map(|(_, line)| header.split.cells(line)).collect();
        let mut table = Self {
            zone: settings.zone().clone(),
            questions: Vec::new(),
            restarts_with_date: false,
            times: Times::new(&header),
            profiles: Vec::new(),
            decimal_mark: None,
            units: settings.units,
            unnamed: Vec::new(),
            inferred: Vec::new(),
            source,
            settings,
            header,
        };
        // `feed` goes through the whole file only if its start leaves something open.
        let is_plain = |row: &Vec<&str>| table.times.stamp(row).is_none_or(Stamp::is_plain);
        let whole = table.source.command == Command::Import
            || !sample.iter().all(is_plain)
            || (0..table.header.columns.len()).any(|at| table.is_plain_rain(at));
        let mut survey = Survey::of(&table.source, whole, &table.header, &table.times, &sample);
        (table.profiles, table.decimal_mark) =
            (std::mem::take(&mut survey.profiles), survey.decimal_mark);
        table.settle_times(&survey, whole, hints);
        table.inferred = choice::choose(&mut table.header, &table.profiles, survey.is_timed);
        if whole && survey.is_timed {
            table.settle_rain(&survey);
        }
        table.settle_units(&sample, hints.units);
        Ok(table)
    }

    fn ask(&mut self, line: usize, question: String) {
        self.questions.push(Error::line(&self.source.path, line.max(1), question).to_string());
    }

    fn settle_times(&mut self, survey: &Survey, whole: bool, hints: &Hints) {
        let first = &survey.first_time;
        let is_dotted = first.trim_start_matches(char::is_numeric).starts_with('.');
        self.times.is_timed = survey.is_timed;
        self.times.order = match (hints.dates, survey.clues.order()) {
            (Some(given), _) => Some(given),
            _ if !whole => None,
            _ if is_dotted => Some(survey.clues.day_first_unless_plain()),
            (_, Ok(order)) => Some(order),
            (_, Err((line, mut advice))) => {
                if self.source.command == Command::Feed {
                    advice = format!(
                        "`{first}` may have the day or the month first; say which with --dates"
                    );
                }
                self.ask(line, advice);
                None
            }
        };
        let mut open =
            self.header.headings.iter().enumerate().filter(|(at, _)| !self.header.is_given[*at]);
        match open.find_map(|(at, it)| Some((at, named_zone(it)?.1))) {
            Some((_, Ok(zone))) => self.zone = zone,
            Some((at, Err(name))) if !name.is_empty() => {
                let option = self.header.option(at, "time");
                self.ask(self.header.line, format!("the zone `{name}` is not known; to read its times in the station's, add {option}"));
            }
            _ => {}
        }
    }

    /// Whether a column is only called rain. Our own `rain_mm` is what fell in each row.
    fn is_plain_rain(&self, at: usize) -> bool {
        self.header.columns[at].is_some_and(|it| it.role == Role::Value(Quantity::Rain.into()))
            && !self.header.is_given[at]
            && !self.header.headings[at].to_lowercase().starts_with("rain_")
    }

    fn settle_rain(&mut self, survey: &Survey) {
        let order = self.times.order.unwrap_or(DateOrder::Ymd);
        let total =
            [Role::RainToday, Role::RainTotal].iter().find_map(|it| self.header.with_role(*it));
        let has_total = total.is_some_and(|at| self.profiles[at].numbers > 0);
        for &(at, ref series) in &survey.rain {
            let Some(column) = self.header.columns[at].filter(|_| !self.header.is_given[at]) else {
                continue;
            };
            let (steps, usual) =
                (series.steps(order, &self.zone), self.header.maker.and_then(|it| it.rain));
            let role = if self.is_plain_rain(at) {
                steps.of_plain(usual)
            } else {
                steps.of_stated(column.role)
            };
            self.restarts_with_date |= role == Some(Role::RainToday) && steps.restarts_with_date;
            match role {
                Some(role) if role == column.role => {}
                Some(role) if self.header.with_role(role).is_none() => {
                    self.header.columns[at].iter_mut().for_each(|it| it.role = role);
                    self.inferred.push(at);
                }
                // Another column says the same, or says it plainly.
                Some(_) => self.header.columns[at] = None,
                None if has_total && total != Some(at) => self.header.columns[at] = None,
                None => {
                    let [each, today, counter] =
                        ["rain", "rain_today", "rain_counter"].map(|it| self.header.option(at, it));
                    let name = self.header.name(at);
                    self.ask(self.header.line, format!(
                        "the values of `{name}` leave open what kind of rain it is. Add one of:\n  {each}  if it is what fell in each row\n  {today}  if it is the day's total so far\n  {counter}  if it is a total that runs on"
                    ));
                }
            }
        }
    }

    fn settle_units(&mut self, rows: &[Vec<&str>], given: GivenUnits) {
        let evidence = Evidence { header: &self.header, profiles: &self.profiles, rows };
        let (known, station) = (evidence.evident(given), self.settings.units);
        self.units = known.over(station);
        let basis = |measure| match (given.has(measure), known.has(measure)) {
            (true, _) => Basis::Owner,
            (_, true) => Basis::Inferred,
            _ => Basis::Assumed,
        };
        self.unnamed = evidence.unnamed().into_iter().map(|(at, it)| (at, it, basis(it))).collect();
        if let Some((at, why)) = evidence.doubt(known, &station) {
            let name = self.header.name(at);
            self.ask(self.header.line, format!(
                "`{name}` names no unit, and {why}; say what they are with --units us or --units metric, or a list like --units C,hPa,m/s,mm"
            ));
        }
    }
}
