//! `/api/records/`: rows of a caption, a value with its unit, and a date.

use axum::extract::{Path, RawQuery, State};

use super::{Refusal, Reply, cells, dates, named, slowly};
use crate::hub::Hub;
use crate::units::Measure;
use crate::weather::history::RecordKind::{self, *};
use crate::weather::history::{Figure, MonthSummary, Period, Tally};
use crate::weather::{History, Snapshot};

/// A record's caption in strings.ini, and its name among those of a chosen period.
type Named = (&'static str, &'static str, RecordKind);

#[rustfmt::skip]
const TABLES: &[(&str, &[Named])] = &[
    ("temperature.json", &[
        ("HiTemp", "highTemp", HighTemperature),
        ("LoTemp", "lowTemp", LowTemperature),
        ("HiDewPnt", "highDewPoint", HighDewPoint),
        ("LoDewPnt", "lowDewPoint", LowDewPoint),
        ("HiAppTemp", "highApparentTemp", HighApparent),
        ("LoAppTemp", "lowApparentTemp", LowApparent),
        ("HiFeelsLike", "highFeelsLike", HighFeelsLike),
        ("LoFeelsLike", "lowFeelsLike", LowFeelsLike),
        ("HiHumidex", "highHumidex", HighHumidex),
        ("LoWindChill", "lowWindChill", LowWindChill),
        ("HiHeatInd", "highHeatIndex", HighHeatIndex),
        ("HiMinTemp", "highMinTemp", HighMinimum),
        ("LoMaxTemp", "lowMaxTemp", LowMaximum),
        ("HiTempRange", "highDailyTempRange", HighRange),
        ("LoTempRange", "lowDailyTempRange", LowRange),
        ("HiBGT", "highBgt", HighBlackGlobe),
        ("HiWBGT", "highWbgt", HighWetBulbGlobe),
    ]),
    ("humidity.json", &[
        ("HiHum", "highHumidity", HighHumidity),
        ("LoHum", "lowHumidity", LowHumidity),
    ]),
    ("pressure.json", &[
        ("HiPress", "highBarometer", HighPressure),
        ("LoPress", "lowBarometer", LowPressure),
    ]),
    ("wind.json", &[
        ("HiGust", "highGust", HighGust),
        ("HiWindSpeed", "highWind", HighWind),
        ("HiWindDailyRun", "highWindRun", HighWindRun),
    ]),
    ("rain.json", &[
        ("HiRainRate", "highRainRate", HighRainRate),
        ("HiHourlyRain", "highHourlyRain", HighHourlyRain),
        ("HiDailyRain", "highDailyRain", HighDailyRain),
        ("Hi24hRain", "highRain24h", HighRain24Hours),
        ("HiMonthRain", "highMonthlyRain", HighMonthlyRain),
        ("LongDryPeriod", "longestDryPeriod", LongestDrySpell),
        ("LongWetPeriod", "longestWetPeriod", LongestWetSpell),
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

/// The records among the finished days from one date to another.
pub async fn between(State(hub): State<Hub>, query: RawQuery) -> Reply {
    let first = dates::required_day(&query, "startdate")?;
    let (last, snapshot) = (dates::required_day(&query, "enddate")?, hub.snapshot());
    slowly(move || {
        let (settings, days) = (&*snapshot.settings, snapshot.history.between(first..=last));
        let those = History::new(days.to_vec(), Vec::new(), snapshot.today.date, settings);
        let mut fields = serde_json::Map::new();
        for &(_, stem, kind) in TABLES.iter().flat_map(|(_, rows)| *rows) {
            let record = those.record_before_today(kind, Period::AllTime);
            let (value, time) = record.map(|record| (record.value, record.time)).unzip();
            let (value, time) = (
                cells::number(settings, kind.measure(), value),
                cells::time(settings, time_format(kind, "MMM yyyy"), time),
            );
            fields.insert(format!("{stem}ValDayfile"), value.into());
            fields.insert(format!("{stem}TimeDayfile"), time.into());
        }
        Ok(serde_json::Value::Object(fields).to_string())
    })
    .await
}

fn time_format(kind: RecordKind, of_a_month: &str) -> &str {
    match kind.figure() {
        Figure::High(_) | Figure::Low(_) => "f",
        Figure::MonthRain => of_a_month,
        _ => "D",
    }
}

fn table(snapshot: &Snapshot, period: Period, name: &str) -> Reply {
    let mut rows = Vec::new();
    for &(key, _, kind) in *named(TABLES, name)? {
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
    let format = time_format(kind, "Y");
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
