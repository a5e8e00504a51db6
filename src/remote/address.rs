//! A database server and how to get into it, from the settings or from a URL.

use percent_encoding::percent_decode_str;

use crate::config::Secret;
use crate::error::{Error, Result};
use crate::remote::account::{Database, Login, Security, Trust};

/// Reads `scheme://user:password@host:port/database?sslmode=…&sslrootcert=…`, and gives any other
/// parameters. With no password in it, that in the environment variable is used. No error repeats
/// any of it.
pub fn parse(url: &str, port: u16, variable: &str) -> Result<(Database, Vec<(String, String)>)> {
    let (scheme, rest) = url.split_once("://").unwrap_or(("", url));
    let malformed =
        || Error::new(format_args!("write the address as {scheme}://USER@HOST:PORT/DATABASE"));
    let decode = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
    // From the last `@`, so that a password needs no escapes.
    let (account, rest) = rest.rsplit_once('@').ok_or_else(malformed)?;
    let (user, password) = match account.split_once(':') {
        Some((user, password)) => (user, decode(password)),
        None => (account, std::env::var(variable).unwrap_or_default()),
    };
    let (rest, query) = rest.split_once('?').unwrap_or((rest, ""));
    let (server, name) =
        rest.split_once('/').filter(|(_, name)| !name.is_empty()).ok_or_else(malformed)?;
    let (host, port) = match server.rsplit_once(':').filter(|(_, port)| !port.ends_with(']')) {
        Some((host, port)) => (host, port.parse().map_err(|_| malformed())?),
        None => (server, port),
    };
    let host =
        Some(host.trim_matches(['[', ']'])).filter(|it| !it.is_empty()).ok_or_else(malformed)?;
    let mut database = Database {
        login: Login {
            host: host.to_owned(),
            port,
            user: decode(user),
            password: Secret::new(password),
        },
        name: decode(name),
        security: Security::for_host(host),
        trust: Trust::default(),
    };
    let mut others = Vec::new();
    for (key, value) in form_urlencoded::parse(query.as_bytes()).into_owned() {
        match key.as_str() {
            "sslrootcert" => database.trust.file = Some(value.into()),
            "sslmode" => {
                let unknown =
                    || Error::new("sslmode must be disable, prefer, require or verify-full");
                database.security = Security::named(&value).ok_or_else(unknown)?;
            }
            _ => others.push((key, value)),
        }
    }
    Ok((database, others))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_password_is_read_with_or_without_escapes_and_is_in_no_error() {
        for password in ["a&b#c d@/", "a%26b%23c%20d%40%2F"] {
            let url = format!("mysql://me:{password}@[::1]/wx?sslmode=disable&station=A+b");
            let (database, others) = parse(&url, 3306, "").unwrap();
            assert_eq!(database.to_string(), "::1:3306/wx");
            assert_eq!(database.login.password.expose(), "a&b#c d@/");
            assert_eq!((database.security, &*others[0].1), (Security::Plain, "A b"));
        }
        let error = parse("mysql://me:secret@host", 3306, "").unwrap_err();
        assert_eq!(error.to_string(), "write the address as mysql://USER@HOST:PORT/DATABASE");
    }
}
