//! `/api/records/`: rows of a caption, a value with its unit, and a date.

use axum::extract::{Path, State};

use super::{Refusal, Reply, cells, named};
use crate::hub::Hub;
use crate::units::Measure;
use crate::weather::Snapshot;
use crate::weather::history::RecordKind::{self, *};
use crate::weather::history::{Figure, MonthSummary, Period, Tally};

#[rustfmt::skip]
const TABLES: &[(&str, &[(&str, RecordKind)])] = &[
    ("temperature.json", &[
        ("HiTemp", HighTemperature), ("LoTemp", LowTemperature),
        ("HiDewPnt", HighDewPoint), ("LoDewPnt", LowDewPoint),
        ("HiAppTemp", HighApparent), ("LoAppTemp", LowApparent),
        ("HiFeelsLike", HighFeelsLike), ("LoFeelsLike", LowFeelsLike),
        ("HiHumidex", HighHumidex), ("LoWindChill", LowWindChill), ("HiHeatInd", HighHeatIndex),
        ("HiMinTemp", HighMinimum), ("LoMaxTemp", LowMaximum),
        ("HiTempRange", HighRange), ("LoTempRange", LowRange),
        ("HiBGT", HighBlackGlobe), ("HiWBGT", HighWetBulbGlobe),
    ]),
    ("humidity.json", &[("HiHum", HighHumidity), ("LoHum", LowHumidity)]),
    ("pressure.json", &[("HiPress", HighPressure), ("LoPress", LowPressure)]),
    ("wind.json", &[("HiGust", HighGust), ("HiWindSpeed", HighWind), ("HiWindDailyRun", HighWindRun)]),
    ("rain.json", &[
        ("HiRainRate", HighRainRate), ("HiHourlyRain", HighHourlyRain),
        ("HiDailyRain", HighDailyRain), ("Hi24hRain", HighRain24Hours),
        ("HiMonthRain", HighMonthlyRain),
        ("LongDryPeriod", LongestDrySpell), ("LongWetPeriod", LongestWetSpell),
    ]),
];

/// A count of a month's days, with its captions for this month and for the record.
type Count = (fn(&MonthSummary) -> u32, &'static str, &'static str);

const COUNTS: [Count; 2] = [
    (|month| month.dry_days, "Dry days", "Most dry days"),
    (|month| month.wet_days, "Rain days", "Most rain days"),
];

pub async fn of_period(
    State(hub): State<Hub>,
    Path((period, name)): Path<(String, String)>,
) -> Reply {
    let snapshot = hub.snapshot();
    let [month, year, _, all] = Period::around(snapshot.today.date);
    let periods = [("alltime", all), ("thismonth", month), ("thisyear", year)];
    table(&snapshot, *named(&periods, &period)?, &name)
}

pub async fn by_month(
    State(hub): State<Hub>,
    Path((month, name)): Path<(String, String)>,
) -> Reply {
    let month = month.parse().ok().filter(|month| (1..=12).contains(month));
    let month = month.ok_or_else(|| Refusal::invalid("month", "from 1 to 12"))?;
    table(&hub.snapshot(), Period::ByMonth(month), &name)
}

fn table(snapshot: &Snapshot, period: Period, name: &str) -> Reply {
    let mut rows = Vec::new();
    for &(key, kind) in *named(TABLES, name)? {
        // A month's wettest month is not a record.
        if kind != HighMonthlyRain || !matches!(period, Period::Month(..)) {
            rows.push(row(snapshot, period, key, kind));
        }
        if kind == HighMonthlyRain {
            rows.extend(counts(snapshot, period));
        }
    }
    Ok(cells::table(rows))
}

fn row(snapshot: &Snapshot, period: Period, key: &str, kind: RecordKind) -> Vec<String> {
    let settings = &*snapshot.settings;
    let record = snapshot.history.record(kind, period, &snapshot.today);
    let (value, time) = record.map(|record| (record.value, record.time)).unzip();
    let unit = match kind {
        LongestDrySpell | LongestWetSpell => "days".into(),
        HighHumidex => "&nbsp;".into(),
        _ => cells::unit(settings, kind.measure()),
    };
    let format = match kind.figure() {
        Figure::High(_) | Figure::Low(_) => "f",
        Figure::MonthRain => "Y",
        _ => "D",
    };
    let value = format!("{} {unit}", cells::number(settings, kind.measure(), value));
    vec![cells::caption(settings, key), value, cells::time(settings, format, time)]
}

/// The rows of dry and wet days, which only the two kinds of month have.
fn counts(snapshot: &Snapshot, period: Period) -> Vec<Vec<String>> {
    let settings = &*snapshot.settings;
    let row = |(count, caption, record_caption): Count| {
        let months = snapshot.history.months_of(period);
        let (days, best) = Tally::of(months.map(|month| (count(month).into(), month))).high.unzip();
        let (caption, days, when) = match period {
            Period::Month(..) => (caption, days.or(Some(0.0)), String::new()),
            Period::ByMonth(_) => {
                let start = best.map(|month| settings.calendar.start(month.start()));
                (record_caption, days, cells::time(settings, "Y", start))
            }
            _ => return None,
        };
        Some(vec![caption.into(), cells::number(settings, Measure::Plain(0), days) + " days", when])
    };
    COUNTS.into_iter().filter_map(row).collect()
}
