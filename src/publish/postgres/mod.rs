//! PostgreSQL: this station's history, beside that of any number of others.

#![cfg_attr(not(feature = "postgres"), allow(dead_code))]

#[cfg(feature = "postgres")]
mod server;

use super::checklist::{Checklist, database_rows};
use super::plan::{Kind, Plan, if_built_with, plan};
use crate::config::{Reader, Secret, Settings, settings};
use crate::hub::Area;
use crate::remote::{Database, Security};

settings! {
    SETTINGS;
    ["PostgreSQL", Publishing, "PostgreSQL"]
    /// Keep a copy of this station's whole history in a PostgreSQL database, which other stations
    /// may share.
    ENABLED: bool = "Enabled", "Mirror the history", switch(false);
    /// The name or address of the PostgreSQL server.
    HOST: String = "Host", "Server", text();
    /// The port on which that server listens.
    PORT: u16 = "Port", "Port", whole(1, 65_535).default("5432");
    /// The user name at that server.
    USER: Secret = "User", "User name", secret();
    /// The password that goes with that user name.
    PASSWORD: Secret = "Password", "Password", secret();
    /// This station's name in the tables. Give each station its own.
    STATION: String = "Station", "Station's name", text();
}

pub const POSTGRES: Kind = Kind { settings: &[SETTINGS, &database_rows("PostgreSQL")], plan: read };

#[derive(Clone)]
struct Postgres {
    database: Database,
    station: String,
}

fn read(reader: &Reader, _: &Settings) -> Vec<Plan> {
    let mut list = Checklist::new(reader, "PostgreSQL");
    let host = list.required(&HOST);
    let security = Security::for_host(&host);
    let login = list.login(host, reader.get(&PORT), [USER, PASSWORD]);
    let own =
        Postgres { database: list.database(login, security), station: list.required(&STATION) };
    list.required(&USER);
    let wanted = list.finish(reader.get(&ENABLED), own);
    plan(
        Area::SharedDatabase,
        "PostgreSQL",
        wanted,
        if_built_with!("postgres", server::destination),
    )
}
