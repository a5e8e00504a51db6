//! The AirLink, a particle sensor that runs beside any station.

use std::time::Duration;

use super::device::{AIRLINK_SERVICE, Device};
use super::payload;
use crate::config::settings;
use crate::error::Result;
use crate::station::driver::{Companion, Driver};
use crate::station::net::{self, Address};
use crate::station::outlet::Outlet;
use crate::units::Unit;
use crate::weather::Quantity::{self, *};
use crate::weather::{Reading, Sensor, Values};

/// Its averages change once a minute.
const POLL: Duration = Duration::from_secs(30);
/// Seconds after which the particle sensor's last report is stale.
const STALE: f64 = 300.0;

const PARTICLES: [(Quantity, &str); 15] = [
    (AirLinkPm1, "pm_1"),
    (AirLinkPm25, "pm_2p5"),
    (AirLinkPm25Hour, "pm_2p5_last_1_hour"),
    (AirLinkPm25ThreeHours, "pm_2p5_last_3_hours"),
    (AirLinkPm25Day, "pm_2p5_last_24_hours"),
    (AirLinkPm25Nowcast, "pm_2p5_nowcast"),
    (AirLinkPm10, "pm_10"),
    (AirLinkPm10Hour, "pm_10_last_1_hour"),
    (AirLinkPm10ThreeHours, "pm_10_last_3_hours"),
    (AirLinkPm10Day, "pm_10_last_24_hours"),
    (AirLinkPm10Nowcast, "pm_10_nowcast"),
    (AirLinkCoverHour, "pct_pm_data_last_1_hour"),
    (AirLinkCoverThreeHours, "pct_pm_data_last_3_hours"),
    (AirLinkCoverDay, "pct_pm_data_last_24_hours"),
    (AirLinkCoverNowcast, "pct_pm_data_nowcast"),
];

/// The values of an answer, on channel 1 for indoors or 2 for outdoors.
pub fn decode(bytes: &[u8], channel: u8) -> Option<Values> {
    let message = payload(bytes)?;
    let record = &message["conditions"][0];
    record["data_structure_type"].as_u64().filter(|kind| matches!(kind, 5 | 6))?;
    let mut values = Values::new();
    let mut set = |quantity, value| values.set(Sensor { quantity, channel }, value);
    set(AirLinkTemperature, record["temp"].as_f64().map(|it| Unit::Fahrenheit.to_base(it)));
    set(AirLinkHumidity, record["hum"].as_f64());
    let times = message["ts"].as_f64().zip(record["last_report_time"].as_f64());
    if times.is_none_or(|(now, last)| now - last < STALE) {
        for (quantity, name) in PARTICLES {
            // The first firmware wrote `pm_10p0`.
            let older = || record[name.replace("pm_10", "pm_10p0")].as_f64();
            set(quantity, record[name].as_f64().or_else(older));
        }
    }
    Some(values)
}

settings! {
    SETTINGS;
    ["AirLink", Station, "Davis AirLink", each(&["In", "Out"])]
    /// Read an AirLink that is indoors, or one that is outdoors. They run beside any station.
    pub ENABLED: bool = "{}-Enabled", "Read the AirLink", switch(false);
    /// The AirLink's address on your network.
    pub ADDRESS: String = "{}-IPAddress", "AirLink's address", like(net::ADDRESS);
    /// The AirLink's name on your network, such as airlink-100123. By this it is found when it has no
    /// address here, or has moved.
    pub HOST_NAME: String = "{}-Hostname", "AirLink's name", like(net::ADDRESS);
}

pub const AIRLINK: Companion = Companion {
    settings: SETTINGS,
    open: |reader| {
        let open = |(channel, side, name, setting)| {
            let reader = reader.within("AirLink").at(side);
            let [address, host] = [ADDRESS, HOST_NAME].map(|it| Address::read(&reader, &it, 80));
            let mut device =
                Device::read(&reader, AIRLINK_SERVICE, address.or(host.clone()), setting);
            device.name_end = host.and_then(|it| Some(it.host.split('.').next()?.to_owned()));
            // With one of two switched off at the wall, the other must not be taken for it.
            device.has_twin = ["In", "Out"].iter().all(|it| reader.at(it).get(&ENABLED));
            let driver: Box<dyn Driver> = Box::new(AirLink { channel, device });
            reader.get(&ENABLED).then_some((name, driver))
        };
        let indoors = (1, "In", "indoor AirLink", "[AirLink] In-IPAddress");
        let outdoors = (2, "Out", "outdoor AirLink", "[AirLink] Out-IPAddress");
        [indoors, outdoors].into_iter().filter_map(open).collect()
    },
};

struct AirLink {
    channel: u8,
    device: Device,
}

impl Driver for AirLink {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        loop {
            let answer = self.device.find_and_get("/v1/current_conditions")?;
            let Some(values) = decode(&answer, self.channel) else {
                outlet.bad_packet();
                return Err(self.device.stranger("is no AirLink"));
            };
            self.device.recognise(
                payload(&answer).unwrap_or_default()["did"].as_str().unwrap_or_default(),
            );
            if !(outlet.send(Reading { values, ..Reading::new(outlet.now()) })
                && outlet.sleep(POLL))
            {
                return Ok(());
            }
        }
    }
}

#[test]
fn either_firmware_is_read_and_a_stalled_sensor_is_not() {
    let answer = |last: u32| {
        let record =
            format!(r#""data_structure_type":5,"temp":50,"pm_10p0":7.5,"last_report_time":{last}"#);
        decode(format!(r#"{{"data":{{"ts":1000,"conditions":[{{{record}}}]}}}}"#).as_bytes(), 1)
            .unwrap()
    };
    assert_eq!(answer(990), Values::from_iter([(AirLinkTemperature, 10.0), (AirLinkPm10, 7.5)]));
    assert_eq!(answer(100), Values::from_iter([(AirLinkTemperature, 10.0)]));
}
