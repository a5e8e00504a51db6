//! Hydreon's RG-11 optical rain sensor. Its relay joins two lines of a serial port.

use std::time::Duration;

use super::driver::{Companion, Driver};
use super::outlet::Outlet;
use super::serial;
use crate::config::settings;
use crate::error::{Context, Error, Result};
use crate::units::Measure;
use crate::weather::Quantity::{OpticalRain, RainSensed};
use crate::weather::{Reading, Values};

/// The relay closes for 50 ms for each tip.
const LOOK: Duration = Duration::from_millis(15);
/// Looks between readings while nothing changes: about half a minute.
const QUIET_LOOKS: u32 = 2000;

settings! {
    SETTINGS;
    ["Station", Station, "RG-11 rain sensor", each(&["", "2"])]
    /// Read an RG-11 beside the station. The keys with a 2 are for a second one.
    ENABLED: bool = "RG11Enabled{}", "Read an RG-11", switch(false);
    /// The serial port that its relay is wired to.
    PORT: String = "RG11port{}Name", "Serial port", text();
    /// How the RG-11's own switches are set: to say that it is raining, or to count tips as a gauge
    /// does. Its tips are `<#RG11RainToday>`, and are not added to the station's rain.
    COUNTS_TIPS: bool = "RG11TBRmode{}", "Mode", choice(&["It's raining", "Tipping bucket"]).default("0");
    /// The rain in one tip, as set on the RG-11.
    TIP: f64 = "RG11tipsize{}", "Rain in a tip", between(0.0, 100.0).measured(Measure::Rain).default("0");
    /// Which two lines of the port the relay joins.
    USES_DTR: bool = "RG11DTRmode{}", "Wiring", choice(&["RTS and CTS", "DTR and DSR"]).default("1");
}

pub const RG11: Companion = Companion {
    settings: SETTINGS,
    open: |reader| {
        let sensors = ["", "2"].map(|part| {
            let reader = reader.at(part);
            let tip = reader.get(&COUNTS_TIPS).then_some(reader.get(&TIP));
            let relay =
                Relay { part, tip, uses_dtr: reader.get(&USES_DTR), was_closed: None, quiet: 0 };
            let port = reader.get(&PORT);
            reader.get(&ENABLED).then_some((port, relay))
        });
        // Two may share a port, one on each pair of lines.
        let mut ports = Vec::<Port>::new();
        for (name, relay) in sensors.into_iter().flatten() {
            match ports.iter_mut().find(|port| port.name == name) {
                Some(port) => port.relays.push(relay),
                None => ports.push(Port { name, relays: vec![relay] }),
            }
        }
        ["RG-11", "second RG-11"]
            .into_iter()
            .zip(ports.into_iter().map(|port| Box::new(port) as _))
            .collect()
    },
};

struct Port {
    name: String,
    relays: Vec<Relay>,
}

struct Relay {
    /// What its keys have for their number.
    part: &'static str,
    /// The millimetres in a tip, if it counts them.
    tip: Option<f64>,
    uses_dtr: bool,
    was_closed: Option<bool>,
    quiet: u32,
}

impl Relay {
    /// What there is to tell after a look at the relay.
    fn look(&mut self, is_closed: bool) -> Option<Values> {
        let before = self.was_closed.replace(is_closed);
        self.quiet = if before == Some(is_closed) { (self.quiet + 1) % QUIET_LOOKS } else { 0 };
        let value = match self.tip {
            Some(tip) => (OpticalRain, if is_closed && before == Some(false) { tip } else { 0.0 }),
            None => (RainSensed, f64::from(is_closed)),
        };
        (self.quiet == 0).then(|| Values::from_iter([value]))
    }
}

impl Driver for Port {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        if let Some(Relay { part, .. }) = self.relays.iter().find(|relay| relay.tip == Some(0.0)) {
            return Err(Error::new(format_args!(
                "set [Station] RG11tipsize{part} to the rain in one tip"
            )));
        }
        let setting = format!("[Station] RG11port{}Name", self.relays[0].part);
        let mut port = serial::open(&self.name, 9600, &setting)?;
        serial::raise_lines(port.as_mut());
        while outlet.sleep(LOOK) {
            for relay in &mut self.relays {
                let line = if relay.uses_dtr {
                    port.read_data_set_ready()
                } else {
                    port.read_clear_to_send()
                };
                let is_closed = line.context(format_args!(
                    "cannot read the lines of {}, which {setting} names",
                    self.name
                ))?;
                if let Some(values) = relay.look(is_closed) {
                    outlet.send(Reading { values, ..Reading::new(outlet.now()) });
                }
            }
        }
        Ok(())
    }
}

#[test]
fn each_closing_is_one_tip_and_a_relay_that_starts_closed_is_none() {
    let looks = [true, true, false, true, true, true, false, true];
    let told = |tip, quantity| {
        let mut relay = Relay { part: "", tip, uses_dtr: true, was_closed: None, quiet: 0 };
        looks.iter().filter_map(|it| relay.look(*it)?.get(quantity)).collect::<Vec<_>>()
    };
    assert_eq!(told(Some(0.2), OpticalRain), [0.0, 0.0, 0.2, 0.0, 0.2]);
    assert_eq!(told(None, RainSensed), [1.0, 0.0, 1.0, 0.0, 1.0]);
}
