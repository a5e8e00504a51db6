//! The monthly logs: the main one, the extra sensors' and the AirLinks'.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::config::Settings;
use crate::error::{Context, Result};
use crate::export::Source;
use crate::formats::cumulus::line::{self, Line};
use crate::formats::cumulus::logs::{Layout, Reset, totals};
use crate::time::{Calendar, Datelike, Timestamp};
use crate::weather::Quantity::{self, *};
use crate::weather::{Kept, Row, Sensor, own_calendar};

/// MX needs every field of the main log up to the latest gust, but for the indoor ones.
const LAST_REQUIRED: usize = 14;

/// When a running total next starts again.
fn next_reset(reset: Reset, time: Timestamp, quantity: Quantity, station: &Calendar) -> Timestamp {
    let quantity = if reset == Reset::Midnight { MidnightTemperature } else { quantity };
    let calendar = own_calendar(quantity, station).unwrap_or(station.clone());
    let day = calendar.day_at(time);
    match reset {
        Reset::Daily | Reset::Midnight => calendar.end(day),
        Reset::Yearly => calendar.start(day.season_start(1).plus(366).season_start(1)),
        // The counter is made from the stored rain, so that corrections hold in it too.
        Reset::Never => Timestamp::MAX,
    }
}

/// Where the logs end.
#[derive(Default)]
pub struct End {
    pub rows: usize,
    pub time: Option<Timestamp>,
    /// Sensors that no log has a column for.
    pub left_out: BTreeSet<Sensor>,
    /// For each of [`totals`], its sum and when that next starts again.
    totals: [(f64, Option<Timestamp>); 7],
}

impl End {
    /// The rain counter now and at midnight, and the year's evaporation.
    pub fn counters(&self) -> [f64; 3] {
        let total = |wanted| {
            let mut all = totals().zip(self.totals);
            all.find(|((_, of, reset), _)| (*of, *reset) == wanted).map_or(0.0, |(_, (sum, _))| sum)
        };
        let rain = total((Rain, Reset::Never));
        [rain, rain - total((Rain, Reset::Midnight)), total((Evapotranspiration, Reset::Yearly))]
    }

    /// As in MX, a row stamped at a reset adds to the old total, and shows the new one.
    fn add(&mut self, row: &Row, line: &mut Line, calendar: &Calendar) {
        for ((column, quantity, reset), (sum, until)) in totals().zip(&mut self.totals) {
            if until.is_none_or(|until| row.time > until) {
                (*sum, *until) =
                    (0.0, Some(next_reset(reset, row.time.plus(-1), quantity, calendar)));
            }
            let gain = row.values.get(quantity);
            *sum = if *until == Some(row.time) { 0.0 } else { *sum + gain.unwrap_or(0.0) };
            line.value(
                column,
                quantity,
                (gain.is_some() || quantity == Rain).then_some(*sum),
                false,
            );
        }
        (self.rows, self.time) = (self.rows + 1, Some(row.time));
    }
}

/// One kind of log, and its month that is being written.
struct Log {
    layout: Layout,
    columns: Vec<(usize, Sensor)>,
    open: Option<(PathBuf, BufWriter<File>)>,
}

impl Log {
    fn new(layout: Layout) -> Self {
        Self { layout, columns: layout.columns(), open: None }
    }

    /// `None` if the row has nothing for a log of optional sensors.
    fn line<'a>(&self, settings: &'a Settings, row: &Row) -> Option<Line<'a>> {
        let is_main = self.layout == Layout::Main;
        let has = |(sensor, _): &(Sensor, f64)| self.columns.iter().any(|(_, it)| it == sensor);
        if !is_main && !row.values.others().iter().any(has) {
            return None;
        }
        let mut line = Line::stamped(settings, self.layout.width(), row.time);
        for &(column, sensor) in &self.columns {
            let is_indoor = matches!(sensor.quantity, IndoorTemperature | IndoorHumidity);
            // Many sources have one bearing, and no latest gust.
            let value = row.values.get(sensor).or_else(|| match sensor.quantity {
                WindAverageBearing => row.values.get(WindBearing),
                WindLatest => row.values.get(WindSpeed),
                _ => None,
            });
            line.value(
                column,
                sensor.quantity,
                value,
                is_main && column <= LAST_REQUIRED && !is_indoor,
            );
        }
        Some(line)
    }

    fn append(&mut self, data: &Path, month: impl Datelike, line: Line) -> Result<()> {
        let path = data.join(self.layout.file_name(month.year(), month.month()));
        if self.open.as_ref().is_some_and(|(open, _)| *open != path) {
            self.close()?;
        }
        let (path, file) = match &mut self.open {
            Some(open) => open,
            none => {
                none.insert((path.clone(), BufWriter::new(File::create(&path).in_file(&path)?)))
            }
        };
        file.write_all((line.finish() + line::END).as_bytes()).in_file(path)
    }

    fn close(&mut self) -> Result<()> {
        self.open.take().map_or(Ok(()), |(path, mut file)| file.flush().in_file(&path))
    }
}

pub fn write(source: &Source, data: &Path) -> Result<End> {
    let (settings, mut end) = (source.settings, End::default());
    let mut logs = [Layout::Main, Layout::Extra, Layout::AirLink].map(Log::new);
    source.each_row(|row| {
        let day = settings.calendar.day_at(row.time);
        end.left_out.extend(row.values.others().iter().map(|(sensor, _)| *sensor));
        for log in &mut logs {
            let Some(mut line) = log.line(settings, &row) else { continue };
            if log.layout == Layout::Main {
                end.add(&row, &mut line, &settings.calendar);
            }
            log.append(data, day.0, line)?;
        }
        Ok(())
    })?;
    // Those before the optical gauge are worked out from the others.
    let is_logged =
        |sensor: &Sensor| logs.iter().flat_map(|log| &log.columns).any(|it| it.1 == *sensor);
    end.left_out.retain(|sensor| {
        sensor.quantity.kept() == Kept::Extra
            && ![StormRain, OpticalRain].contains(&sensor.quantity)
            && !is_logged(sensor)
    });
    logs.iter_mut().try_for_each(Log::close).map(|()| end)
}
