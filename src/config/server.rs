//! `[Server]`: where HTTP listens, and who may change things.

use std::net::{IpAddr, Ipv4Addr};
use std::path::PathBuf;

use super::{Reader, Secret, settings};

settings! {
    pub SETTINGS;
    ["Server", System, "The web server"]
    /// Which computers can reach the pages and the dashboard. 127.0.0.1 is this one alone, and
    /// 0.0.0.0 lets in the others on your network, including stations that upload. The server speaks
    /// plain HTTP, so put a proxy with TLS in front of it before you open it to the internet. A change
    /// takes effect when webtag next starts.
    pub BIND: String = "Bind", "Listen on", like("an address like 0.0.0.0").default("127.0.0.1")
        .offering(|| vec![("127.0.0.1".into(), "this computer alone"), ("0.0.0.0".into(), "every computer on the network")])
        .example("127.0.0.1");
    /// The number after the colon in the address of the pages. `run --port` overrides it. A change
    /// takes effect when webtag next starts.
    PORT: u16 = "Port", "Port", whole(0, 65_535).default("8998").example("8998");
    /// Scripts send this to change things or read settings. It also signs you in to the dashboard.
    /// `webtag init` makes one.
    pub TOKEN: Secret = "Token", "Token for scripts", secret().file_only().example("");
    /// The dashboard's password, in a form from which it cannot be read back. Set it in the dashboard
    /// or with `webtag password`.
    pub PASSWORD_HASH: Secret = "PasswordHash", "Password's hash", secret().file_only();
    ["Program", System, "A trial"]
    /// `webtag trial` writes here the Cumulus folder that it runs beside. `webtag run` does not
    /// start in such a folder.
    pub TRIAL_OF: PathBuf = "TrialOf", "Trial of", path();
}

#[derive(Debug, Clone, PartialEq)]
pub struct Server {
    pub bind: IpAddr,
    pub port: u16,
    /// What a script sends in place of signing in.
    pub token: Secret,
}

impl Server {
    pub fn read(reader: &Reader) -> Self {
        let own = IpAddr::from(Ipv4Addr::LOCALHOST);
        let address = |text: &str| if text == "localhost" { Some(own) } else { text.parse().ok() };
        Self {
            bind: reader.parsed(&BIND, address).unwrap_or(own),
            port: reader.get(&PORT),
            token: reader.get(&TOKEN),
        }
    }
}
