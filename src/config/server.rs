//! `[Server]`: where HTTP listens, and who may change things.

use std::net::{IpAddr, Ipv4Addr};
use std::path::PathBuf;

use super::{Reader, Secret, settings};

settings! {
    pub SETTINGS;
    ["Server", System, "The web server", file_only()]
    /// Which computers can reach the pages and the dashboard. 127.0.0.1 is this one alone, and
    /// 0.0.0.0 lets in the others on your network, including stations that upload. The server speaks
    /// plain HTTP, so put a proxy with TLS in front of it before you open it to the internet.
    pub BIND: String = "Bind", "Listen on", like("an address like 0.0.0.0").default("127.0.0.1")
        .example("127.0.0.1");
    /// The number after the colon in the address of the pages. `run --port` overrides it.
    PORT: u16 = "Port", "Port", whole(0, 65_535).default("8998").example("8998");
    /// The dashboard asks for this before it changes anything or shows settings. With none, nobody
    /// can. `webtag init` makes one.
    pub TOKEN: Secret = "Token", "Dashboard token", secret().example("");
    ["Program", System, "A trial"]
    /// `webtag trial` writes here the Cumulus folder that it runs beside. `webtag run` does not
    /// start in such a folder.
    pub TRIAL_OF: PathBuf = "TrialOf", "Trial of", path();
}

#[derive(Debug, Clone, PartialEq)]
pub struct Server {
    pub bind: IpAddr,
    pub port: u16,
    /// With none, no route changes anything or shows settings.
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
