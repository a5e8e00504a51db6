//! The Citizen Weather Observer Program: an APRS weather report, through an APRS-IS server.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::Arc;
use std::time::Duration;

use crate::config::{Reader, Secret, Settings, settings};
use crate::hub::Area;
use crate::publish::checklist::Checklist;
use crate::publish::destination::{Destination, Outcome, Sender};
use crate::publish::plan::{Kind, Plan, plan};
use crate::publish::schedule::{Moment, Pace};
use crate::publish::{Fault, net};
use crate::report::aprs;
use crate::store::outbox::{Keep, Message};
use crate::time::{Datelike, Timelike};
use crate::weather::{Quantity, Snapshot};

const VERSION: &str = env!("CARGO_PKG_VERSION");
/// Bytes read from a server, which has two short lines to say.
const ANSWER_LIMIT: u64 = 8 << 10;
/// CWOP asks for this long between the packet and hanging up.
const LINGER: Duration = Duration::from_secs(3);

settings! {
    SETTINGS;
    ["APRS", Publishing, "CWOP"]
    /// Send readings to the Citizen Weather Observer Program.
    ENABLED: bool = "Enabled", "Send readings", switch(false);
    /// Your call sign, or the ID that CWOP gave you, such as CW1234.
    ID: String = "ID", "Call sign", text();
    /// The passcode of a licensed call sign. Other stations have none, which is written -1.
    PASSCODE: Secret = "pass", "Passcode", secret().encrypted();
    /// The servers to try, in order, with commas between.
    SERVERS: String = "server", "Servers", text().default("cwop.aprs.net, cwop.aprs.net:23");
    /// The port of a server that is written without one.
    PORT: u16 = "port", "Port", whole(1, 65_535).default("14580");
    /// How often a reading is sent. CWOP asks for no more than one in 5 minutes.
    INTERVAL: u32 = "Interval", "Every", whole(0, 1440).unit("minutes").default("9");
    /// A reading that is older than this is not sent.
    STALE: u32 = "StaleMinutes", "Oldest reading", whole(1, 60).unit("minutes").default("10");
    /// Send solar radiation too.
    SOLAR: bool = "SendSR", "Send solar radiation", switch(false);
    /// Leave out the humidity below -10 °C, where cheap sensors are wrong.
    CUTOFF: bool = "APRSHumidityCutoff", "No humidity in hard frost", switch(false);
}

pub const CWOP: Kind = Kind { settings: &[SETTINGS], plan: read };

#[derive(Clone)]
struct Cwop {
    id: String,
    /// Empty for a station without a radio licence.
    passcode: Secret,
    servers: Vec<(String, u16)>,
    seconds: u32,
    stale: u32,
    solar: bool,
    humidity_cutoff: bool,
}

fn read(reader: &Reader, _: &Settings) -> Vec<Plan> {
    let mut list = Checklist::new(reader, "APRS");
    let id = list.required(&ID).to_ascii_uppercase();
    if !id.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-') {
        list.object(&ID, "must be a call sign like CW1234");
    }
    let (names, port) = (reader.get(&SERVERS), reader.get(&PORT));
    let server = |server: &str| match server.rsplit_once(':') {
        Some((host, port)) => Some((host.trim_matches(['[', ']']).to_owned(), port.parse().ok()?)),
        None => Some((server.to_owned(), port)),
    };
    let servers: Option<Vec<_>> =
        names.split([',', ';', ' ']).filter(|name| !name.is_empty()).map(server).collect();
    if servers.as_ref().is_none_or(Vec::is_empty) {
        list.object(&SERVERS, "must be a list like cwop.aprs.net:14580, cwop.aprs.net:23");
    }
    let cwop = Cwop {
        id,
        passcode: Some(list.secret(&PASSCODE)).filter(|it| it.expose() != "-1").unwrap_or_default(),
        servers: servers.unwrap_or_default(),
        seconds: reader.get(&INTERVAL).max(5) * 60,
        stale: reader.get(&STALE) * 60,
        solar: reader.get(&SOLAR),
        humidity_cutoff: reader.get(&CUTOFF),
    };
    let wanted = list.finish(reader.get(&ENABLED), cwop);
    plan(Area::Network, "CWOP", wanted, |it, _, _| Ok(destination(it)))
}

fn destination(account: &Cwop) -> Destination {
    let (own, mut pace) = (account.clone(), Pace::new(account.seconds));
    let maker = move |moment: &Moment| {
        let (snapshot, now) = (moment.snapshot, moment.snapshot.now);
        let stale = snapshot.current.time.map(|time| time.plus(own.stale.into()));
        let due = stale.filter(|stale| moment.is_live() && now <= *stale && pace.due(now));
        let message =
            |stale| Message::new(Keep::Owed, "packet", packet(&own, snapshot)).until(stale);
        due.map(message).into_iter().collect()
    };
    Destination::new(maker, account.clone(), &[&account.passcode])
}

fn packet(account: &Cwop, snapshot: &Snapshot) -> String {
    let (station, mut snapshot) = (&snapshot.settings.station, snapshot.clone());
    let frozen = snapshot.current.values.get(Quantity::Temperature).is_some_and(|it| it < -10.0);
    if account.humidity_cutoff && frozen {
        Arc::make_mut(&mut snapshot.current).values.set(Quantity::Humidity, None);
    }
    let time = snapshot.current.time.unwrap_or(snapshot.now).utc();
    let (day, hour, minute) = (time.day(), time.hour(), time.minute());
    let latitude = angle(station.latitude, 2, ['N', 'S']);
    let longitude = angle(station.longitude, 3, ['E', 'W']);
    // `/` starts a timed position from a station that takes no messages.
    let (id, weather) = (&account.id, aprs::weather(&snapshot, account.solar));
    format!(
        "{id}>APRS,TCPIP*:/{day:02}{hour:02}{minute:02}z{latitude}/{longitude}_{weather}.webtag-{VERSION}"
    )
}

/// Degrees and minutes to two places, rounded as one number so that there is no 60th minute.
fn angle(degrees: f64, width: usize, sides: [char; 2]) -> String {
    let hundredths = (degrees.abs() * 6000.0).round() as u32;
    let (whole, minutes, rest) = (hundredths / 6000, hundredths / 100 % 60, hundredths % 100);
    format!("{whole:0width$}{minutes:02}.{rest:02}{}", sides[usize::from(degrees < 0.0)])
}

impl Cwop {
    /// Does `work` on the first server that lets us in and does not fail.
    fn session(&self, work: impl Fn(&TcpStream) -> Result<(), Fault>) -> Result<String, Fault> {
        let mut causes = Vec::new();
        for (host, port) in &self.servers {
            match self.log_in(host, *port).and_then(|stream| work(&stream)) {
                Ok(()) => return Ok(format!("logged in to {host}:{port}")),
                Err(Fault::Down(cause)) => causes.push(cause),
                Err(refusal) => return Err(refusal),
            }
        }
        Err(Fault::down(causes.join("; ")))
    }

    fn log_in(&self, host: &str, port: u16) -> Result<TcpStream, Fault> {
        let stream = net::connect(host, port)?;
        let mut lines = BufReader::new((&stream).take(ANSWER_LIMIT)).split(b'\n');
        let mut line = || match lines.next() {
            Some(line) => Ok(String::from_utf8_lossy(&line.map_err(net::lost)?).into_owned()),
            None => Err(Fault::down(format_args!("{host}:{port} hung up"))),
        };
        line()?;
        let passcode = if self.passcode.is_empty() { "-1" } else { self.passcode.expose() };
        say(&stream, &format!("user {} pass {passcode} vers webtag {VERSION}", self.id))?;
        let mut answer = line()?;
        while !answer.contains("logresp") {
            answer = line()?;
        }
        if !self.passcode.is_empty() && answer.contains("unverified") {
            return Err(Fault::refused("the passcode does not belong to the call sign"));
        }
        Ok(stream)
    }
}

fn say(mut stream: &TcpStream, line: &str) -> Result<(), Fault> {
    stream.write_all(format!("{line}\r\n").as_bytes()).map_err(net::lost)
}

impl Sender for Cwop {
    fn send(&mut self, message: &Message, _: &Snapshot) -> Result<Outcome, Fault> {
        self.session(|mut stream| {
            say(stream, &message.body)?;
            // There is no receipt. Closing with anything unread would reset the connection, and
            // could lose the packet.
            let _ = stream.set_read_timeout(Some(LINGER));
            let _ = stream.read(&mut [0; 1024]);
            let _ = stream.shutdown(Shutdown::Write);
            Ok(())
        })?;
        Ok(Outcome::Sent)
    }

    fn test(&mut self, _: &Snapshot) -> Result<String, Fault> {
        self.session(|_| Ok(()))
    }
}

#[test]
fn a_position_just_short_of_a_degree_rounds_up_to_it() {
    assert_eq!(angle(51.999_99, 2, ['N', 'S']), "5200.00N");
    assert_eq!(angle(-0.1275, 3, ['E', 'W']), "00007.65W");
}
