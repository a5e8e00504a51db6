//! A weewx archive in MySQL or MariaDB.

use std::path::Path;

use mysql::prelude::Queryable;
use mysql::{Conn, Value};

use crate::error::{Context, Error, Result};
use crate::import::Intake;
use crate::import::weewx;
use crate::import::weewx::archive::{Archive, Take};
use crate::remote::address;
use crate::remote::mysql::{columns, connect, explain, quoted};

struct Server {
    connection: Conn,
    /// For messages.
    name: String,
}

pub fn read(address: &str, intake: &mut Intake) -> Result<()> {
    let (database, parameters) = address::parse(address, 3306, "MYSQL_PWD")?;
    if !parameters.is_empty() {
        return Err(Error::new("the address takes only sslmode and sslrootcert"));
    }
    let name = database.to_string();
    let mut server = Server { connection: connect(&database)?, name: name.clone() };
    // Rows are stored as they come, which on a slow card can keep the server waiting.
    let begun =
        server.connection.query_drop("SET net_write_timeout = 3600; START TRANSACTION READ ONLY");
    begun.map_err(|cause| explain(&cause)).context(&name)?;
    weewx::read(&mut server, Path::new(&name), intake)
}

impl Archive for Server {
    fn columns(&mut self, table: &str) -> Result<Vec<String>> {
        columns(&mut self.connection, table).map_err(|cause| explain(&cause)).context(&self.name)
    }

    fn each(&mut self, table: &str, columns: &[&str], take: Take) -> Result<()> {
        let failed =
            |cause| Error::new(format_args!("{}: {table}: {}", self.name, explain(&cause)));
        let list: Vec<_> = columns.iter().map(|column| quoted(column)).collect();
        let select = format!("SELECT {} FROM {} ORDER BY 1", list.join(","), quoted(table));
        for row in self.connection.exec_iter(select, ()).map_err(failed)? {
            let row = row.map_err(failed)?;
            take(&(0..row.len()).map(|index| number(row.as_ref(index)?)).collect::<Vec<_>>())?;
        }
        Ok(())
    }

    fn first_row(&mut self, select: &str) -> Option<Vec<Option<f64>>> {
        let row: Option<mysql::Row> = self.connection.query_first(select).ok()?;
        let Some(row) = row else { return Some(Vec::new()) };
        Some((0..row.len()).map(|index| number(row.as_ref(index)?)).collect())
    }
}

fn number(value: &Value) -> Option<f64> {
    match value {
        Value::Int(whole) => Some(*whole as f64),
        Value::UInt(whole) => Some(*whole as f64),
        Value::Double(number) => Some(*number),
        // By way of its digits, so that 0.1 does not become 0.10000000149.
        Value::Float(number) => number.to_string().parse().ok(),
        Value::Bytes(decimal) => std::str::from_utf8(decimal).ok()?.parse().ok(),
        _ => None,
    }
}
