//! Filling MX's three tables, and running the owner's statements.

use std::sync::Arc;

use super::MySql;
use super::columns::{self, Cell, SoFar};
use super::server::Server;
use super::statement::{self, literal};
use crate::config::Settings;
use crate::error::Result;
use crate::publish::destination::{Destination, Outcome, Sender};
use crate::publish::mirror::{self, Mirror, Replica};
use crate::publish::schedule::{Moment, Timer, When};
use crate::publish::tagged::Tagged;
use crate::publish::{Fault, Shared};
use crate::remote::mysql::quoted;
use crate::store::mirror::{Batch, Source, date_key, key_date};
use crate::store::outbox::{Keep, Message};
use crate::time::{Date, MetDay, Timestamp};
use crate::weather::{Day, Row, Snapshot};

/// The subject of a realtime row. That of a statement is its setting.
const REALTIME: &str = "realtime table";

pub(super) fn destination(own: &MySql, settings: &Settings, store: &Shared) -> Result<Destination> {
    let (mut statements, mut timers, mut flaws) = (Vec::new(), Vec::new(), Vec::new());
    for statement in &own.statements {
        match Tagged::neutral(&statement.key, &statement.sql, settings) {
            Ok(sql) => {
                statements.push((statement.key.clone(), sql));
                timers.push(Timer::new(statement.when));
            }
            Err(flaw) => flaws.push(flaw.to_string()),
        }
    }
    let statements = Arc::new(statements);
    let tables = [(Source::Archive, &own.monthly), (Source::Days, &own.dayfile)];
    let tables: Vec<_> =
        tables.into_iter().filter_map(|(it, name)| Some((it, name.clone()?))).collect();
    let mirror = Mirror::new(format!("mysql://{}", own.database), store, false);
    let mirrors = mirror.noted(&tables);
    let sender = Uploader {
        own: own.clone(),
        server: Server::new(&own.database),
        store: store.clone(),
        statements: Arc::clone(&statements),
        tables: tables.clone(),
        mirror,
    };
    let seconds = (settings.site.realtime_millis / 1000).max(if own.one_a_minute { 60 } else { 1 });
    let mut realtime = own.realtime.as_ref().map(|_| Timer::new(When::every(seconds)));
    let mut reminders = mirror::reminders(tables);
    let maker = move |moment: &Moment| {
        let mut messages = reminders(moment);
        if let Some(then) = realtime.as_mut().and_then(|timer| timer.due(moment)) {
            let values: Vec<_> = columns::realtime(&then).into_iter().map(|cell| cell.2).collect();
            messages.push(Message::new(
                Keep::Every,
                REALTIME,
                serde_json::json!(values).to_string(),
            ));
        }
        for ((key, sql), timer) in statements.iter().zip(&mut timers) {
            let sql = timer.due(moment).map(|then| statement::fill(sql, &sql.values(&then)));
            messages.extend(sql.map(|sql| Message::new(Keep::Every, key, sql)));
        }
        messages
    };
    Ok(Destination {
        flaws,
        mirrors,
        ..Destination::new(maker, sender, &[&own.database.login.password])
    })
}

struct Uploader {
    own: MySql,
    server: Server,
    store: Shared,
    statements: Arc<Vec<(String, Tagged)>>,
    tables: Vec<(Source, String)>,
    mirror: Mirror,
}

impl Uploader {
    fn realtime(&mut self, values: &str, snapshot: &Snapshot) -> Result<Outcome, Fault> {
        let Some(table) = &self.own.realtime else { return Ok(Outcome::Skipped) };
        let values: Vec<Option<String>> = serde_json::from_str(values).map_err(Fault::refused)?;
        let cells = columns::realtime(snapshot).into_iter().zip(values);
        let row: Vec<Cell> = cells.map(|((name, kind, _), value)| (name, kind, value)).collect();
        let time = literal(row.first().ok_or_else(|| Fault::refused("it is empty"))?.2.as_deref());
        self.server.insert(table, &[row], false)?;
        if let Some(retention) = &self.own.retention {
            let table = quoted(table);
            self.server.run(&format!(
                "DELETE FROM {table} WHERE LogDateTime < {time} - INTERVAL {retention}"
            ))?;
        }
        Ok(Outcome::Sent)
    }
}

impl Sender for Uploader {
    fn send(&mut self, message: &Message, snapshot: &Snapshot) -> Result<Outcome, Fault> {
        match self.tables.iter().find(|(source, _)| source.name() == message.body) {
            Some((source, name)) => {
                let (server, store, edits) =
                    (&mut self.server, &self.store, self.own.update_on_edit);
                let before = if *source == Source::Days {
                    date_key(snapshot.today.date)
                } else {
                    Timestamp::MAX
                };
                self.mirror.advance(
                    &mut Table { server, store, name, edits, snapshot },
                    *source,
                    before,
                )
            }
            None if message.subject == REALTIME => self.realtime(&message.body, snapshot),
            None => self.server.run(&message.body).map(|()| Outcome::Sent),
        }
    }

    fn test(&mut self, snapshot: &Snapshot) -> Result<String, Fault> {
        self.server.run("DO 0")?;
        let mut done = format!("connected to {}", self.own.database);
        for table in
            [&self.own.realtime, &self.own.monthly, &self.own.dayfile].into_iter().flatten()
        {
            let found = self.server.has_table(table).map_err(|fault| fault.during(table))?;
            done += &format!(", {table} {}", if found { "is there" } else { "will be created" });
        }
        for (key, sql) in self.statements.iter() {
            self.server
                .check(&statement::fill(sql, &sql.values(snapshot)))
                .map_err(|it| it.during(key))?;
        }
        Ok(done)
    }

    fn backlog(&self) -> u32 {
        self.mirror.backlog()
    }
}

/// The Monthly or Dayfile table.
struct Table<'a> {
    server: &'a mut Server,
    store: &'a Shared,
    name: &'a str,
    /// Whether corrections are passed on.
    edits: bool,
    snapshot: &'a Snapshot,
}

impl Table<'_> {
    /// A row with only its key.
    fn blank(&self, source: Source, key: Timestamp) -> Vec<Cell> {
        if source == Source::Days {
            return columns::dayfile(&Day::new(key_date(key)), self.snapshot);
        }
        columns::monthly(&Row { time: key, ..Row::default() }, &SoFar::default(), self.snapshot)
    }
}

impl Replica for Table<'_> {
    fn newest(&mut self, source: Source) -> Result<Option<Timestamp>, Fault> {
        let newest = self.server.newest(self.name, &self.blank(source, self.snapshot.now))?;
        Ok(newest.and_then(|text| match text.parse::<Date>() {
            Ok(date) => Some(date_key(MetDay(date))),
            Err(_) => self.snapshot.settings.zone().parse(&text.replace(' ', "T")).ok(),
        }))
    }

    fn write(&mut self, source: Source, batch: &Batch) -> Result<(), Fault> {
        let (calendar, overwrite) = (&self.snapshot.settings.calendar, batch.edited && self.edits);
        let same_day =
            |a: &Timestamp, b: &Timestamp| calendar.day_closing(*a) == calendar.day_closing(*b);
        for keys in batch.keys.chunk_by(|a, b| source == Source::Days || same_day(a, b)) {
            let mut rows = Vec::new();
            if source == Source::Days {
                for key in keys {
                    let day = self.store.lock().day(key_date(*key))?;
                    rows.extend(day.map(|day| (*key, columns::dayfile(&day, self.snapshot))));
                }
            } else {
                // A correction also changes the running totals in the rest of its day.
                let end = calendar.end(calendar.day_closing(keys[0]));
                let last = if overwrite { end } else { keys[keys.len() - 1] };
                rows = columns::monthly_rows(&self.store.lock(), keys[0]..=last, self.snapshot)?;
            }
            let (kept, rows): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
            self.server.insert(self.name, &rows, overwrite)?;
            for key in keys.iter().filter(|key| overwrite && kept.binary_search(key).is_err()) {
                let (column, _, value) = self.blank(source, *key).swap_remove(0);
                let (table, value) = (quoted(self.name), literal(value.as_deref()));
                self.server.run(&format!("DELETE FROM {table} WHERE {column} = {value}"))?;
            }
        }
        Ok(())
    }
}
