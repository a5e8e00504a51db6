//! A connection to PostgreSQL on which every request has a time-out.

pub mod layout;

use std::error::Error as _;

use tokio::runtime::{Builder, Runtime};
use tokio_postgres::config::SslMode;
use tokio_postgres::types::ToSql;
use tokio_postgres::{Client, Config, Row};
use tokio_postgres_rustls::MakeRustlsConnect;

use super::{CONNECT_TIMEOUT, TIMEOUT, tls};
use crate::error::{Context, Error, Result};
use crate::remote::account::{Database, Security, Trust};

pub struct Connection {
    client: Client,
    runtime: Runtime,
}

impl Connection {
    pub fn open(database: &Database) -> Result<Self> {
        let Database { login, name, security, trust } = database;
        let mut config = Config::new();
        config.host(&login.host).port(login.port).dbname(name).application_name("webtag");
        config.user(&login.user).password(login.password.expose()).connect_timeout(CONNECT_TIMEOUT);
        config.ssl_mode(match security {
            Security::Plain => SslMode::Disable,
            Security::Preferred => SslMode::Prefer,
            Security::Required | Security::Verified => SslMode::Require,
        });
        let trust = Trust { anything: *security != Security::Verified, ..trust.clone() };
        let secure = MakeRustlsConnect::new(tls::config(&trust)?);
        let runtime = Builder::new_current_thread().enable_all().build().context("PostgreSQL")?;
        let (client, socket) = wait(&runtime, config.connect(secure)).context(database)?;
        runtime.spawn(socket);
        Ok(Self { client, runtime })
    }

    pub fn query(&self, sql: &str, values: &[&(dyn ToSql + Sync)]) -> Result<Vec<Row>> {
        wait(&self.runtime, self.client.query(sql, values))
    }

    /// Runs statements that take no values.
    pub fn script(&self, sql: &str) -> Result<()> {
        wait(&self.runtime, self.client.batch_execute(sql))
    }
}

fn wait<T>(
    runtime: &Runtime,
    work: impl Future<Output = Result<T, tokio_postgres::Error>>,
) -> Result<T> {
    let outcome = runtime.block_on(async { tokio::time::timeout(TIMEOUT, work).await });
    outcome.map_err(|_| super::silent())?.map_err(|error| {
        match (error.as_db_error(), error.source()) {
            (Some(said), _) => Error::new(said.message()),
            (None, Some(cause)) => Error::new(format_args!("{error}: {cause}")),
            (None, None) => Error::new(error),
        }
    })
}

/// Whether a setting says where a station is or how its figures read. No other is mirrored,
/// and no other is taken from a mirror, where anyone might have written it.
pub fn shares(section: &str, key: &str) -> bool {
    let (keys, stems) = match section {
        "Program" => ("Locale", ""),
        "Station" => (
            "LocName LocDesc Latitude Longitude Altitude AltitudeInFeet TimeZone RolloverHour \
             Use10amInSummer DataLogInterval StartDate StartDateIso RainSeasonStart RainWeekStart \
             SnowSeasonStart SnowDepthHour RainDayThreshold YTDrain YTDrainyear CloudBaseInFeet \
             RoundWindSpeed",
            "Unit Decimals ChillHour",
        ),
        "NOAA" => {
            ("Name City State 12hourformat UseMinMaxAvg UseNoaaHeatCoolDays", "Threshold Comp Norm")
        }
        _ => return false,
    };
    let key = key.to_ascii_lowercase();
    let listed = keys.split_whitespace().any(|it| it.eq_ignore_ascii_case(&key))
        || stems.split_whitespace().any(|stem| key.contains(&stem.to_ascii_lowercase()));
    listed && key.bytes().all(|byte| byte.is_ascii_alphanumeric())
}
