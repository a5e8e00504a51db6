//! Reading a destination's settings, with a list of what keeps it from working.

use std::path::PathBuf;

use super::plan::Wanted;
use crate::config::setting::Choices;
use crate::config::{Reader, Row, Secret, Setting, cipher, settings};
use crate::error::Error;
use crate::remote::{Database, Login, Security, Trust};

settings! {
    TRUST;
    ["", Publishing, ""]
    /// A PEM file of your own certificate authority, or of the server's certificate. It is trusted
    /// beside the public authorities.
    CERTIFICATE: PathBuf = "CertificateFile", "Certificate to trust", path();
    /// Accept any certificate. The connection is still encrypted, but an impostor would be accepted too.
    TRUST_ANY: bool = "IgnoreCertErrors", "Accept any certificate", switch(false);
}
settings! {
    DATABASE;
    ["", Publishing, ""]
    /// The name of the database on that server.
    NAME: String = "Database", "Database", text();
    /// How far the connection is protected. Only `verify-full` checks the server's certificate.
    /// MX's numbers work too.
    SECURITY: String = "SSLmode", "Encryption", like("disable, prefer, require or verify-full")
        .offering(modes).usually("prefer for MySQL or this computer, or else verify-full");
}

fn modes() -> Choices {
    ["disable", "prefer", "require", "verify-full"].map(|mode| (mode.to_owned(), mode)).into()
}

/// The rows that [`Checklist::trust`] reads.
pub const fn trust_rows(section: &'static str, topic: &'static str) -> [Row; 2] {
    Row::all_under(TRUST, section, topic)
}

/// The rows that [`Checklist::database`] reads.
pub const fn database_rows(section: &'static str) -> [Row; 3] {
    Row::all_under(&[DATABASE[0], DATABASE[1], CERTIFICATE.row], section, section)
}

pub struct Checklist<'a> {
    pub reader: Reader<'a>,
    problems: Vec<(Row, &'static str)>,
}

impl<'a> Checklist<'a> {
    /// Rows that name no section are read from this one.
    pub fn new(reader: &Reader<'a>, section: &'a str) -> Self {
        Self { reader: reader.within(section), problems: Vec::new() }
    }

    pub fn object<T>(&mut self, setting: &Setting<T>, problem: &'static str) {
        if self.problems.iter().all(|(known, _)| known.key != setting.row.key) {
            self.problems.push((setting.row, problem));
        }
    }

    /// The text of any setting, which must be there.
    pub fn required<T>(&mut self, setting: &Setting<T>) -> String {
        let text: String = self.reader.get(&Setting::new(setting.row));
        if text.is_empty() {
            self.object(setting, "is not set");
        }
        text
    }

    pub fn secret(&mut self, setting: &Setting<Secret>) -> Secret {
        let written: String = self.reader.get(&Setting::new(setting.row));
        if self.reader.is_locked(setting) {
            self.object(setting, cipher::LOCKED);
            return Secret::default();
        }
        let secret = self.reader.get(setting);
        if !written.is_empty() && secret.is_empty() {
            self.object(setting, "names a variable or file that is missing or empty");
        } else if secret.expose().contains(['\r', '\n', '\0']) {
            self.object(setting, "must be one line");
        }
        secret
    }

    /// MX encrypts user names as well as passwords.
    pub fn login(&mut self, host: String, port: u16, [user, pass]: [Setting<Secret>; 2]) -> Login {
        let user = self.secret(&user).expose().to_owned();
        Login { host, port, user, password: self.secret(&pass) }
    }

    pub fn trust(&self) -> Trust {
        Trust { file: self.reader.given(&CERTIFICATE), anything: self.reader.get(&TRUST_ANY) }
    }

    pub fn database(&mut self, login: Login, usual: Security) -> Database {
        let written = self.reader.given(&SECURITY).map(|name| Security::named(&name));
        if written == Some(None) {
            self.object(&SECURITY, "must be disable, prefer, require or verify-full");
        }
        let trust = Trust { file: self.reader.given(&CERTIFICATE), anything: false };
        let security = written.flatten().unwrap_or(usual);
        Database { login, name: self.required(&NAME), security, trust }
    }

    /// What is wrong with a destination that is off is nobody's concern.
    pub fn finish<T>(self, on: bool, settings: T) -> Wanted<T> {
        let report = |(row, problem): &(Row, &str)| {
            let setting = Setting::<T>::new(*row);
            self.reader.warn(&setting, problem);
            format!("[{}] {} {problem}", self.reader.name(&setting).0, row.key)
        };
        on.then(|| match self.problems.iter().map(report).collect::<Vec<_>>() {
            problems if problems.is_empty() => Ok(settings),
            problems => Err(Error::new(problems.join(". "))),
        })
    }
}
