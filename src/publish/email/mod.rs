//! Alarm e-mail.

#![cfg_attr(not(feature = "email"), allow(dead_code))]

#[cfg(feature = "email")]
mod smtp;

use super::checklist::{Checklist, trust_rows};
use super::plan::{Kind, Plan, if_built_with, plan};
use crate::config::{Reader, Secret, Settings, settings};
use crate::hub::Area;
use crate::remote::{Login, Trust};

settings! {
    SETTINGS;
    ["SMTP", Alarms, "Alarm e-mail"]
    /// Send an e-mail when an alarm goes on, for the alarms that ask for one.
    ENABLED: bool = "Enabled", "Send e-mail", switch(false);
    /// Your e-mail provider's server for outgoing mail, such as smtp.example.org.
    HOST: String = "ServerName", "Mail server", text();
    /// That server's port. The usual ones are 587 and 465.
    PORT: u16 = "Port", "Port", whole(1, 65_535).default("587");
    /// Switch this off for a server that needs no user name and password.
    LOG_IN: bool = "RequiresAuthentication", "Log in", switch(true);
    /// Your user name at that server, which is often your address.
    USER: Secret = "User", "User name", secret().encrypted();
    /// The password that goes with it. Some providers make you create a separate one for programs.
    PASSWORD: Secret = "Password", "Password", secret().encrypted();
    /// How the connection is encrypted. Automatic never sends a password unencrypted.
    SECURITY: usize = "SSLOption", "Encryption", default("1")
        .choice(&["None", "Automatic", "TLS from the first byte", "STARTTLS", "STARTTLS if offered"]);
    ["Alarms", Alarms, "Alarm e-mail"]
    /// The address that the e-mail comes from.
    FROM: String = "FromEmail", "From", text();
    /// The addresses that it goes to, with `;` between them.
    TO: String = "DestEmail", "To", text();
    /// Hide the recipients from each other.
    BLIND: bool = "UseBCC", "Blind copies", switch(false);
}

pub const EMAIL: Kind =
    Kind { settings: &[SETTINGS, &trust_rows("SMTP", "Alarm e-mail")], plan: read };

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum SmtpSecurity {
    None,
    /// TLS from the first byte.
    Tls,
    StartTls,
    StartTlsIfOffered,
}

#[derive(Debug, Clone, PartialEq)]
struct Email {
    /// No user is no authentication.
    login: Login,
    security: SmtpSecurity,
    trust: Trust,
    from: String,
    to: Vec<String>,
    blind_copies: bool,
}

fn read(reader: &Reader, _: &Settings) -> Vec<Plan> {
    use SmtpSecurity::*;
    let mut list = Checklist::new(reader, "SMTP");
    let host = list.required(&HOST);
    let mut login = list.login(host, reader.get(&PORT), [USER, PASSWORD]);
    if !reader.get(&LOG_IN) {
        login.user.clear();
    }
    let automatic = match (login.port, login.user.is_empty()) {
        (465, _) => Tls,
        (_, true) => StartTlsIfOffered,
        (_, false) => StartTls,
    };
    let to = list.required(&TO);
    let to = to.split([';', ',']).map(str::trim).filter(|address| !address.is_empty());
    let email = Email {
        login,
        security: [None, automatic, Tls, StartTls, StartTlsIfOffered][reader.get(&SECURITY)],
        trust: list.trust(),
        from: list.required(&FROM),
        to: to.map(str::to_owned).collect(),
        blind_copies: reader.get(&BLIND),
    };
    let wanted = list.finish(reader.get(&ENABLED), email);
    plan(Area::Other, "E-mail", wanted, if_built_with!("email", smtp::destination))
}
