//! MySQL and MariaDB: MX's three tables, and the owner's own statements.

#![cfg_attr(not(feature = "mysql"), allow(dead_code))]

#[cfg(feature = "mysql")]
mod columns;
#[cfg(feature = "mysql")]
mod server;
#[cfg(feature = "mysql")]
mod statement;
#[cfg(feature = "mysql")]
mod uploader;

use super::checklist::{Checklist, database_rows};
use super::plan::{Kind, Plan, if_built_with, plan};
use super::schedule::{MINUTES, PLACES, When, every_minutes};
use crate::config::{Reader, Secret, Settings, settings};
use crate::hub::Area;
use crate::remote::{Database, Security};

const TABLES: [&str; 3] = ["Realtime", "Monthly", "Dayfile"];

settings! {
    SETTINGS;
    ["MySQL", Publishing, "MySQL"]
    /// The name or address of the MySQL or MariaDB server.
    HOST: String = "Host", "Server", text().default("127.0.0.1");
    /// The port on which that server listens.
    PORT: u16 = "Port", "Port", whole(1, 65_535).default("3306");
    /// The user name at that server.
    USER: Secret = "User", "User name", secret().encrypted();
    /// The password that goes with that user name.
    PASSWORD: Secret = "Pass", "Password", secret().encrypted();
    /// Fill this table. Realtime gets a row each realtime interval, Monthly one each log interval,
    /// and Dayfile one for each finished day.
    FILL: bool = "{}MySqlEnabled", "Fill the table", switch(false).each(&TABLES);
    /// The name of that table on the server. It is created if it is missing.
    TABLE: String = "{}Table", "Table's name", text().each(&TABLES).usually("Realtime, Monthly or Dayfile");
    /// Add no more than one realtime row a minute.
    ONE_A_MINUTE: bool = "RealtimeMySql1MinLimit", "One realtime row a minute", switch(false);
    /// How long realtime rows are kept, such as `7 DAY`.
    RETENTION: String = "RealtimeRetention", "Keep realtime rows for", like("a time like 7 DAY").usually("for ever");
    /// Your corrections replace the rows on the server. More than 10,000 at once only fill gaps.
    UPDATE: bool = "UpdateOnEdit", "Send corrections", switch(true);
    ["MySQL", Publishing, "Your own MySQL statements"]
    /// Run the statements of this schedule.
    RUN: bool = "CustomMySql{}Enabled", "Run the statements", switch(false)
        .each(&["Seconds", "Minutes", "Timed", "Rollover", "StartUp"]);
    /// How often the statements that go by seconds are run.
    SECONDS: u32 = "CustomMySqlSecondsInterval", "Every", whole(1, 86_400).unit("seconds").default("10");
    /// The minutes between runs of the statements that go by minutes.
    ALL_MINUTES: i32 = "CustomMySqlMinutesIntervalIndex", "Minutes", choice_from(-1, MINUTES).default("6");
    ["MySQL", Publishing, "Your own MySQL statements", each(PLACES)]
    /// A statement, which may hold tags, to run every so many seconds.
    BY_SECONDS: String = "CustomMySqlSecondsCommandString{}", "By seconds", text();
    /// A statement, which may hold tags, to run every so many minutes.
    BY_MINUTES: String = "CustomMySqlMinutesCommandString{}", "By minutes", text();
    /// The minutes between runs of that one statement.
    OWN_MINUTES: i32 = "CustomMySqlMinutesIntervalIdx{}", "Its minutes", choice_from(-1, MINUTES).default("-1");
    /// A statement, which may hold tags, to run from a time of day.
    TIMED: String = "CustomMySqlTimedCommandString{}", "Timed", text();
    /// The time of day from which that statement's runs are counted.
    START: String = "CustomMySqlTimedStartTime{}", "From", like("a time like 06:30").default("00:00");
    /// How often that statement is run.
    PERIOD: u32 = "CustomMySqlTimedInterval{}", "Every", whole(1, 1440).unit("minutes").default("1440");
    /// A statement to run when the day ends. Today's tags still hold the day that is ending.
    AT_ROLLOVER: String = "CustomMySqlRolloverCommandString{}", "At rollover", text();
    /// A statement to run when webtag starts, and when its settings are read again.
    AT_START: String = "CustomMySqlStartUpCommandString{}", "At start", text();
}

pub const MYSQL: Kind = Kind { settings: &[SETTINGS, &database_rows("MySQL")], plan: read };

#[derive(Debug, Clone, PartialEq)]
struct MySql {
    database: Database,
    /// The names of the tables that are filled.
    realtime: Option<String>,
    monthly: Option<String>,
    dayfile: Option<String>,
    /// How long realtime rows are kept, as an SQL interval such as `7 DAY`.
    retention: Option<String>,
    one_a_minute: bool,
    update_on_edit: bool,
    statements: Vec<Statement>,
}

/// SQL with tags in it.
#[derive(Debug, Clone, PartialEq)]
struct Statement {
    /// The setting that holds it.
    key: String,
    sql: String,
    when: When,
}

fn read(reader: &Reader, _: &Settings) -> Vec<Plan> {
    let mut list = Checklist::new(reader, "MySQL");
    let [realtime, monthly, dayfile] = TABLES.map(|kind| {
        let name = reader.at(kind).given(&TABLE).unwrap_or(kind.to_owned());
        reader.at(kind).get(&FILL).then_some(name)
    });
    let tables = realtime.is_some() || monthly.is_some() || dayfile.is_some();
    let login = list.login(reader.get(&HOST), reader.get(&PORT), [USER, PASSWORD]);
    let mysql = MySql {
        database: list.database(login, Security::Preferred),
        realtime,
        monthly,
        dayfile,
        retention: reader.parsed(&RETENTION, retention),
        one_a_minute: reader.get(&ONE_A_MINUTE),
        update_on_edit: reader.get(&UPDATE),
        statements: statements(reader),
    };
    let wanted = list.finish(tables || !mysql.statements.is_empty(), mysql);
    plan(Area::SharedDatabase, "MySQL", wanted, if_built_with!("mysql", uploader::destination))
}

fn retention(text: &str) -> Option<String> {
    const UNITS: [&str; 7] = ["MINUTE", "HOUR", "DAY", "WEEK", "MONTH", "QUARTER", "YEAR"];
    let (count, unit) = text.split_once(' ')?;
    let (count, unit): (u32, _) = (count.parse().ok()?, unit.trim().to_ascii_uppercase());
    let unit = unit.trim_end_matches('S');
    (count > 0 && UNITS.contains(&unit)).then(|| format!("{count} {unit}"))
}

fn statements(reader: &Reader) -> Vec<Statement> {
    let minutes = every_minutes(reader.get(&ALL_MINUTES)).unwrap_or(When::every(600));
    let mut statements = Vec::new();
    for place in PLACES.iter().map(|place| reader.at(place)) {
        let offset = place.parsed(&START, after_midnight).unwrap_or(0);
        for (schedule, sql, when) in [
            ("Seconds", BY_SECONDS, When::every(reader.get(&SECONDS))),
            ("Minutes", BY_MINUTES, every_minutes(place.get(&OWN_MINUTES)).unwrap_or(minutes)),
            ("Timed", TIMED, When::Every { seconds: place.get(&PERIOD) * 60, offset }),
            ("Rollover", AT_ROLLOVER, When::Rollover),
            ("StartUp", AT_START, When::Start),
        ] {
            let (key, is_on) = (place.name(&sql).1, reader.at(schedule).get(&RUN));
            let sql = place.given(&sql).filter(|_| is_on);
            statements.extend(sql.map(|sql| Statement { key, sql, when }));
        }
    }
    statements
}

fn after_midnight(time: &str) -> Option<u32> {
    let (hour, minute) = time.split_once([':', '.'])?;
    let (hour, minute): (u32, u32) = (hour.parse().ok()?, minute.parse().ok()?);
    (hour < 24 && minute < 60).then(|| (hour * 60 + minute) * 60)
}
