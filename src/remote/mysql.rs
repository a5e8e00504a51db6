//! A connection to MySQL or MariaDB.

use std::io::ErrorKind;

use mysql::prelude::Queryable;
use mysql::{Conn, DriverError, OptsBuilder, SslOpts};

use super::{CONNECT_TIMEOUT, TIMEOUT, tls};
use crate::error::{Context, Error, Result};
use crate::remote::account::{Database, Security};

pub fn connect(database: &Database) -> Result<Conn> {
    let Database { login, name, security, trust } = database;
    // The library would report a bad file without naming it.
    tls::own_certificates(trust)?;
    let options = OptsBuilder::new()
        .ip_or_hostname(Some(&login.host))
        .tcp_port(login.port)
        .user(Some(&login.user))
        .pass(Some(login.password.expose()))
        .db_name(Some(name))
        .prefer_socket(false)
        .tcp_connect_timeout(Some(CONNECT_TIMEOUT))
        .read_timeout(Some(TIMEOUT))
        .write_timeout(Some(TIMEOUT))
        // What is escaped for one character set and mode would not stay text in another.
        .init(vec![
            "SET NAMES utf8mb4",
            "SET autocommit = 1, sql_mode = REPLACE(@@sql_mode, 'NO_BACKSLASH_ESCAPES', '')",
        ]);
    let anyone = *security != Security::Verified;
    let secure = SslOpts::default()
        .with_root_cert_path(trust.file.clone())
        .with_danger_accept_invalid_certs(anyone)
        .with_danger_skip_domain_validation(anyone);
    let secure = Some(secure).filter(|_| *security != Security::Plain);
    let opened = match Conn::new(options.clone().ssl_opts(secure)) {
        Err(mysql::Error::DriverError(DriverError::TlsNotSupported))
            if *security == Security::Preferred =>
        {
            Conn::new(options)
        }
        opened => opened,
    };
    opened.map_err(|cause| explain(&cause)).context(database)
}

/// The names of a table's columns; none if there is no such table.
pub fn columns(connection: &mut Conn, table: &str) -> mysql::Result<Vec<String>> {
    const NO_SUCH_TABLE: u16 = 1146;
    match connection.query_iter(format!("SELECT * FROM {} LIMIT 0", quoted(table))) {
        Err(mysql::Error::MySqlError(said)) if said.code == NO_SUCH_TABLE => Ok(Vec::new()),
        found => Ok(found?.columns().as_ref().iter().map(|it| it.name_str().into()).collect()),
    }
}

/// An error without the library's wrapping.
pub fn explain(error: &mysql::Error) -> Error {
    let socket = |cause: &std::io::Error| match cause.kind() {
        ErrorKind::WouldBlock | ErrorKind::TimedOut => super::silent(),
        _ => Error::new(format_args!("the connection failed: {cause}")),
    };
    match error {
        mysql::Error::MySqlError(said) => {
            Error::new(format_args!("error {}: {}", said.code, said.message))
        }
        mysql::Error::DriverError(cause) => Error::new(cause),
        mysql::Error::IoError(cause) => socket(cause),
        mysql::Error::CodecError(cause) => {
            let inner = std::error::Error::source(cause).and_then(|inner| inner.downcast_ref());
            inner.map_or_else(|| Error::new(cause), socket)
        }
        other => Error::new(other),
    }
}

/// A name as an identifier, whatever is in it.
pub fn quoted(name: &str) -> String {
    format!("`{}`", name.replace('`', "``"))
}
