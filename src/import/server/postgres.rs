//! A station that another webtag mirrors into PostgreSQL.

use std::path::Path;

use serde_json::Value;

use crate::config::{Settings, edit};
use crate::error::{Context, Error, Result};
use crate::formats::Place;
use crate::import::{Claim, Intake};
use crate::remote::address;
use crate::remote::postgres::{Connection, layout};
use crate::time::{Date, MetDay};

/// Rows asked for at a time.
const PAGE: u32 = 2000;

struct Mirror {
    connection: Connection,
    /// For messages.
    name: String,
    station: String,
    settings: String,
    /// Only so many of the last days are wanted.
    days: Option<u16>,
}

pub fn settings(address: &str) -> Result<String> {
    Mirror::open(address).map(|mirror| mirror.settings)
}

pub fn read(address: &str, intake: &mut Intake) -> Result<()> {
    let mirror = Mirror::open(address)?;
    let (place, calendar) = (Place::file(Path::new(&mirror.name)), &intake.settings.calendar);
    let today = calendar.day_at(intake.options.now);
    let first = mirror
        .days
        .map_or(MetDay(Date::default()).plus(-50_000), |days| today.plus(1 - i64::from(days)));
    if Settings::from_text(&mirror.settings).calendar == *calendar {
        let days = format!(
            "SELECT to_json(it) FROM webtag_day it WHERE station = $1 AND date >= '{first}'"
        );
        mirror.each(&days, layout::to_day, intake, |mut day, intake| {
            let end = calendar.end(day.date);
            for (sensor, stat) in day.stats().to_vec() {
                let mut extremes = [stat.low(), stat.high()].into_iter().flatten();
                if !extremes.all(|it| intake.allows(sensor, it.value, it.time, place)) {
                    day.remove(sensor);
                }
            }
            if intake.is_in_time(calendar.start(day.date.plus(-1)), place) {
                let mut claim = Claim::new(day.date, end, calendar);
                claim.day = day;
                intake.claim(claim);
            }
            Ok(())
        })?;
    } else {
        let why =
            "its days have another zone or rollover, so they are summed up again from its rows";
        intake.notes.about(Path::new(&mirror.name), why);
    }
    let (start, mut earliest) = (calendar.start(first), None);
    let rows = format!(
        "SELECT to_json(it) FROM (SELECT *, extract(epoch FROM time)::bigint AS unix FROM webtag_archive
         WHERE station = $1 AND time > '{start}' AND isfinite(time)) it ORDER BY time"
    );
    mirror.each(&rows, layout::to_row, intake, |row, intake| {
        let earliest = *earliest.get_or_insert(row.time);
        (intake.progress)(
            "rows",
            row.time.since(earliest) as u64,
            intake.options.now.since(earliest) as u64,
        );
        intake.row(row, place)
    })?;
    let diary = mirror.all("webtag_diary", layout::to_entry, intake)?;
    intake.diary(diary.into_iter().collect())?;
    let records = mirror.all("webtag_imported_record", layout::to_record, intake)?;
    intake.records(records)
}

impl Mirror {
    fn open(address: &str) -> Result<Self> {
        let (database, parameters) = address::parse(address, 5432, "PGPASSWORD")?;
        let (mut wanted, mut days) = (None, None);
        for (key, value) in parameters {
            match key.as_str() {
                "station" => wanted = Some(value),
                "days" => days = Some(value.parse().context("days")?),
                _ => {
                    return Err(Error::new(
                        "the address takes only station, days, sslmode and sslrootcert",
                    ));
                }
            }
        }
        let connection = Connection::open(&database)?;
        // One view of a station that goes on writing.
        connection.script("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY").context(&database)?;
        let select = "SELECT station, settings::text FROM webtag_station ORDER BY 1";
        let mut stations = Vec::<(String, String)>::new();
        for row in connection.query(select, &[]).context(&database)? {
            stations.push((row.try_get(0).context(&database)?, row.try_get(1).context(&database)?));
        }
        let chosen = match (&wanted, &stations[..]) {
            (None, [only]) => Some(only),
            _ => stations.iter().find(|(name, _)| Some(name) == wanted.as_ref()),
        };
        let Some((station, settings)) = chosen.cloned() else {
            let names: Vec<_> = stations.iter().take(50).map(|(name, _)| name.as_str()).collect();
            let names = names.join(", ");
            return Err(Error::new(format_args!(
                "{database}: end the address with ?station= and one of: {names}"
            )));
        };
        let name = format!("{database} {station}");
        let listed: Vec<(String, String, String)> =
            serde_json::from_str(&settings).context(&name)?;
        let shared =
            listed.iter().filter(|(section, key, _)| crate::remote::postgres::shares(section, key));
        let shared: Vec<_> =
            shared.take(500).map(|(section, key, value)| (&**section, &**key, &**value)).collect();
        Ok(Self {
            connection,
            settings: edit::edited("", &shared).context(&name)?,
            name,
            station,
            days,
        })
    }

    /// Hands over the station's rows that a query gives as JSON, holding one page at a time.
    fn each<T>(
        &self,
        select: &str,
        decode: fn(&Value) -> Option<T>,
        intake: &mut Intake,
        mut take: impl FnMut(T, &mut Intake) -> Result<()>,
    ) -> Result<()> {
        let declare =
            format!("DECLARE page NO SCROLL CURSOR FOR SELECT to_json::text FROM ({select}) found");
        self.connection.query(&declare, &[&self.station]).context(&self.name)?;
        loop {
            let page = self
                .connection
                .query(&format!("FETCH {PAGE} FROM page"), &[])
                .context(&self.name)?;
            if page.is_empty() {
                return self.connection.script("CLOSE page").context(&self.name);
            }
            for row in page {
                let text: &str = row.try_get(0).context(&self.name)?;
                match serde_json::from_str(text).ok().and_then(|object| decode(&object)) {
                    Some(decoded) => take(decoded, intake)?,
                    None => intake.notes.skip(
                        Place::file(Path::new(&self.name)),
                        format_args!("{text:.100} is damaged"),
                    ),
                }
            }
        }
    }

    fn all<T>(
        &self,
        table: &str,
        decode: fn(&Value) -> Option<T>,
        intake: &mut Intake,
    ) -> Result<Vec<T>> {
        let (select, mut all) =
            (format!("SELECT to_json(it) FROM {table} it WHERE station = $1"), Vec::new());
        self.each(&select, decode, intake, |one, _| {
            all.push(one);
            Ok(())
        })?;
        Ok(all)
    }
}
