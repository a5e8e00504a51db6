//! The WeatherLink Live: everything by HTTP, and wind and rain in between by its broadcasts.

use std::net::{Ipv4Addr, UdpSocket};
use std::time::{Duration, Instant};

use super::conditions::{self, Conditions};
use super::device::{Device, LIVE_SERVICE};
use super::payload;
use super::transmitters::{self, Transmitters};
use crate::error::{Error, Result};
use crate::station::common;
use crate::station::davis::options::ADDRESS;
use crate::station::driver::{Driver, Needs, StationType};
use crate::station::net::{self, Address};
use crate::station::outlet::Outlet;
use crate::time::Timestamp;
use crate::weather::{Fact, Reading};

const CONDITIONS: &str = "/v1/current_conditions";
/// As often as Davis allows.
const POLL: Duration = Duration::from_secs(10);
/// Seconds of broadcasts that are asked for, and polls between requests. The device forgets a
/// request when it restarts.
const BROADCAST_SECONDS: u32 = 1200;
const RENEWAL_POLLS: u64 = 30;
/// Polls in a row that may fail, as they do while another program is asking.
const FAILURE_LIMIT: u8 = 3;

pub const LIVE: StationType = StationType {
    number: 11,
    name: "Davis WeatherLink Live",
    settings: transmitters::SETTINGS,
    needs: Needs::Settings(&[ADDRESS.row]),
    open: |reader| {
        let address = Address::read(reader, &ADDRESS, 80);
        let device =
            Device::read(&reader.within("WLL"), LIVE_SERVICE, address, "[Station] VP2IPAddr");
        Box::new(Live {
            device,
            interface: common::interface(reader),
            roles: Transmitters::read(reader),
        })
    },
    history: super::cloud::history,
};

struct Live {
    device: Device,
    interface: Ipv4Addr,
    roles: Transmitters,
}

struct Session<'a> {
    live: &'a mut Live,
    outlet: &'a mut Outlet,
    socket: Option<UdpSocket>,
    /// The serial number and time of the last message.
    last: Option<(String, i64)>,
    /// Broadcasts that were sound, and that were not.
    counts: [u64; 2],
}

impl Driver for Live {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        outlet.caught_up();
        let first = self.device.find_and_get(CONDITIONS)?;
        let mut session = Session { live: self, outlet, socket: None, last: None, counts: [0; 2] };
        session.take(&first)?;
        let mut failures = 0;
        for count in 0_u64.. {
            if count % RENEWAL_POLLS == 0
                && let Err(cause) = session.ask_for_broadcasts()
                && count == 0
            {
                tracing::warn!("wind and rain come every 10 seconds, not every 2.5: {cause}");
            }
            session.listen();
            if !session.outlet.is_open() {
                break;
            }
            match session.live.device.get(CONDITIONS).and_then(|answer| session.take(&answer)) {
                Ok(()) => failures = 0,
                Err(cause) if failures + 1 == FAILURE_LIMIT => return Err(cause),
                Err(_) => failures += 1,
            }
        }
        Ok(())
    }
}

impl Session<'_> {
    fn take(&mut self, answer: &[u8]) -> Result<()> {
        let Some(mut conditions) =
            conditions::decode(answer, &self.live.roles, &self.outlet.settings())
        else {
            self.outlet.bad_packet();
            return Err(self.stranger());
        };
        self.live.device.recognise(&conditions.device);
        conditions.facts.set(Fact::Model, "WeatherLink Live");
        conditions.facts.set(Fact::MulticastGood, self.counts[0]);
        conditions.facts.set(Fact::MulticastBad, self.counts[1]);
        self.send(conditions);
        Ok(())
    }

    fn ask_for_broadcasts(&mut self) -> Result<()> {
        let answer =
            self.live.device.get(&format!("/v1/real_time?duration={BROADCAST_SECONDS}"))?;
        let port =
            payload(&answer).and_then(|it| u16::try_from(it["broadcast_port"].as_u64()?).ok());
        let port = port.ok_or_else(|| self.stranger())?;
        if self.socket.is_none() {
            self.socket = Some(net::listen(self.live.interface, port)?);
        }
        Ok(())
    }

    /// Passes on broadcasts until the next poll is due.
    fn listen(&mut self) {
        let (started, mut buffer) = (Instant::now(), [0; net::DATAGRAM_LIMIT]);
        while started.elapsed() < POLL && self.outlet.is_open() {
            match self.socket.as_ref().map(|socket| socket.recv(&mut buffer)) {
                Some(Ok(count)) => self.hear(&buffer[..count]),
                Some(Err(cause)) if net::is_timeout(&cause) => {}
                _ => drop(self.outlet.sleep(POLL.saturating_sub(started.elapsed()))),
            }
        }
    }

    fn hear(&mut self, bytes: &[u8]) {
        let Some(conditions) = conditions::decode(bytes, &self.live.roles, &self.outlet.settings())
        else {
            self.counts[1] += 1;
            return self.outlet.bad_packet();
        };
        // Another device may broadcast too, and a broadcast that waited behind a poll would take
        // the rain total backwards.
        let is_next = |(device, stamp): &(String, i64)| {
            *device == conditions.device && *stamp <= conditions.stamp
        };
        if self.last.as_ref().is_some_and(is_next) {
            self.counts[0] += 1;
            self.send(conditions);
        }
    }

    fn send(&mut self, conditions: Conditions) {
        let Conditions { device, stamp, values, facts } = conditions;
        self.last = Some((device, stamp));
        self.outlet.timekeeper().station_says(Timestamp::from_seconds(stamp));
        self.outlet.send(Reading { values, facts, ..Reading::new(self.outlet.now()) });
    }

    fn stranger(&self) -> Error {
        self.live.device.stranger("does not answer as a WeatherLink Live does")
    }
}
