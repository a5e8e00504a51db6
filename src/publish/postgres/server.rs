//! Keeping the server's tables in step with ours.

use serde_json::{Value, json};

use super::Postgres;
use crate::config::Settings;
use crate::error::Result;
use crate::publish::destination::{Destination, Outcome, Sender};
use crate::publish::mirror::{self, Mirror, Replica};
use crate::publish::{Fault, Shared, net};
use crate::remote::postgres::{Connection, layout, shares};
use crate::store::mirror::{Batch, Source, key_date};
use crate::store::outbox::Message;
use crate::store::{Store, Table};
use crate::time::Timestamp;
use crate::weather::Snapshot;

const SOURCES: [Source; 4] = [Source::Archive, Source::Days, Source::Diary, Source::Records];

pub(super) fn destination(
    own: &Postgres,
    settings: &Settings,
    store: &Shared,
) -> Result<Destination> {
    let tables = SOURCES.map(|source| (source, table(source))).to_vec();
    let mirror = Mirror::new(format!("postgres://{} {}", own.database, own.station), store, true);
    let mirrors = mirror.noted(&tables);
    // Neither need be in the file, and the computer that imports may have others.
    let implied = [
        ("Station", "TimeZone", settings.zone().name()),
        ("Program", "Locale", settings.locale.tag()),
    ];
    let entries = settings.ini.entries().iter().filter(|it| !it.value.is_empty());
    let written = entries.filter_map(|it| {
        let section =
            ["Station", "NOAA"].into_iter().find(|name| name.eq_ignore_ascii_case(&it.section))?;
        shares(section, &it.key).then_some((
            section,
            it.key.as_str(),
            settings.ini.get(section, &it.key)?,
        ))
    });
    let settings = json!(written.chain(implied).collect::<Vec<_>>()).to_string();
    let server = Server { own: own.clone(), settings, store: store.clone(), connection: None };
    let secrets = [&own.database.login.password];
    Ok(Destination {
        mirrors,
        ..Destination::new(mirror::reminders(tables), Uploader { server, mirror }, &secrets)
    })
}

fn table(source: Source) -> String {
    format!("webtag_{}", source.name())
}

struct Uploader {
    server: Server,
    mirror: Mirror,
}

impl Sender for Uploader {
    fn send(&mut self, message: &Message, _: &Snapshot) -> Result<Outcome, Fault> {
        let source = SOURCES.into_iter().find(|source| source.name() == message.body);
        source.map_or(Ok(Outcome::Skipped), |it| {
            self.mirror.advance(&mut self.server, it, Timestamp::MAX)
        })
    }

    fn test(&mut self, _: &Snapshot) -> Result<String, Fault> {
        let Server { own, settings, .. } = &self.server;
        // Closing the connection takes back what this did.
        enrol(&Connection::open(&own.database)?, &own.station, settings)?;
        Ok(format!("connected to {}, and may write there", own.database))
    }

    fn backlog(&self) -> u32 {
        self.mirror.backlog()
    }
}

struct Server {
    own: Postgres,
    /// As JSON.
    settings: String,
    store: Shared,
    connection: Option<Connection>,
}

/// Begins a transaction that makes the tables, if there are none, and describes the station.
fn enrol(connection: &Connection, station: &str, settings: &str) -> Result<()> {
    connection.script("BEGIN; SET TimeZone = 'UTC'")?;
    // Only the first station needs the right to create tables.
    if !connection.query("SELECT WHERE to_regclass('webtag_station') IS NULL", &[])?.is_empty() {
        connection.script("SELECT pg_advisory_xact_lock(hashtext('webtag'))")?;
        connection.script(layout::SCHEMA)?;
    }
    let describe = "INSERT INTO webtag_station VALUES ($1, $2::text::jsonb)
                    ON CONFLICT (station) DO UPDATE SET settings = excluded.settings";
    connection.query(describe, &[&station, &settings]).map(drop)
}

impl Server {
    /// Any failure ends the connection, and with it the transaction.
    fn connected<T>(&mut self, work: impl Fn(&Connection, &str) -> Result<T>) -> Result<T, Fault> {
        let open = || {
            let connection = Connection::open(&self.own.database)?;
            enrol(&connection, &self.own.station, &self.settings)?;
            connection.script("COMMIT")?;
            Ok(connection)
        };
        net::reusing(&mut self.connection, open, |connection| {
            Ok(work(connection, &self.own.station)?)
        })
    }
}

impl Replica for Server {
    fn newest(&mut self, source: Source) -> Result<Option<Timestamp>, Fault> {
        let key = match source {
            Source::Archive => "extract(epoch FROM max(time))",
            Source::Days | Source::Diary => "extract(epoch FROM max(date))",
            Source::Records => "max(0)",
        };
        let select = format!("SELECT {key}::bigint FROM {} WHERE station = $1", table(source));
        let found = self.connected(|connection, station| connection.query(&select, &[&station]))?;
        Ok(found.first().and_then(|row| row.try_get(0).ok()).map(Timestamp::from_seconds))
    }

    fn write(&mut self, source: Source, batch: &Batch) -> Result<(), Fault> {
        let mut rows = self.store.lock().read(|store| rows(store, source, &batch.keys))?;
        rows.iter_mut().for_each(|row| row["station"] = self.own.station.as_str().into());
        let (rows, table) = (Value::from(rows).to_string(), table(source));
        let keys: Vec<_> = batch.keys.iter().map(|key| key.seconds()).collect();
        // Only these keys: a station that starts afresh must not wipe the history that it lost.
        let these = match source {
            Source::Archive => "time = ANY (ARRAY (SELECT to_timestamp(unnest($2::bigint[]))))",
            Source::Days | Source::Diary => {
                "date = ANY (ARRAY (SELECT to_timestamp(unnest($2::bigint[]))::date))"
            }
            Source::Records => "0 = ANY ($2::bigint[])",
        };
        let delete = format!("DELETE FROM {table} WHERE station = $1 AND {these}");
        let insert = format!(
            "INSERT INTO {table} SELECT * FROM json_populate_recordset(NULL::{table}, $1::text::json)"
        );
        self.connected(|connection, station| {
            connection.script("BEGIN")?;
            connection.query(&delete, &[&station, &keys])?;
            connection.query(&insert, &[&rows])?;
            connection.script("COMMIT")
        })
    }
}

fn rows(store: &Store, source: Source, keys: &[Timestamp]) -> Result<Vec<Value>> {
    let mut rows = Vec::new();
    let diary = if source == Source::Diary { store.diary()? } else { Default::default() };
    for key in keys {
        let date = key_date(*key);
        match source {
            Source::Archive => {
                rows.extend(store.rows(Table::Archive, *key..=*key)?.iter().map(layout::from_row))
            }
            Source::Days => rows.extend(store.day(date)?.as_ref().map(layout::from_day)),
            Source::Diary => {
                rows.extend(diary.get(&date.0).map(|entry| layout::from_entry(date.0, entry)))
            }
            Source::Records => {
                rows.extend(store.imported_records()?.iter().map(layout::from_record))
            }
        }
    }
    Ok(rows)
}
