//! Who we are to a server, and how far it is trusted.

use std::fmt;
use std::path::PathBuf;

use crate::config::Secret;

/// A server, and who we are to it.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Login {
    pub host: String,
    pub port: u16,
    pub user: String,
    pub password: Secret,
}

/// Which certificates to accept besides those of the public authorities.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Trust {
    /// A PEM file of the owner's own authority, or of the server's certificate itself.
    pub file: Option<PathBuf>,
    pub anything: bool,
}

/// How far a connection to a database is protected.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Security {
    Plain,
    /// Encrypted if the server can, whoever it is.
    Preferred,
    /// Encrypted, whoever the server is.
    Required,
    Verified,
}

impl Security {
    /// By the names of PostgreSQL's `sslmode`, or the numbers that MX saves.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "0" | "disable" => Self::Plain,
            "1" | "prefer" => Self::Preferred,
            "2" | "require" => Self::Required,
            "3" | "4" | "verify-ca" | "verify-full" => Self::Verified,
            _ => return None,
        })
    }

    /// The default: nothing can listen in on this computer's own server.
    pub fn for_host(host: &str) -> Self {
        let loopback = host.parse::<std::net::IpAddr>().is_ok_and(|address| address.is_loopback());
        if loopback || host == "localhost" { Self::Preferred } else { Self::Verified }
    }
}

/// One database on a server.
#[derive(Debug, Clone, PartialEq)]
pub struct Database {
    pub login: Login,
    pub name: String,
    pub security: Security,
    pub trust: Trust,
}

impl fmt::Display for Database {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}/{}", self.login.host, self.login.port, self.name)
    }
}
