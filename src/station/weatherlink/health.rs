//! What only WeatherLink's cloud knows of Davis's devices: their signals, firmware and uptimes.

use std::time::Duration;

use super::cloud::Account;
use super::{airlink, cloud_data};
use crate::config::{Reader, Secret, settings};
use crate::error::Result;
use crate::station::common::TYPE;
use crate::station::driver::{Companion, Driver};
use crate::station::outlet::Outlet;
use crate::station::polled;
use crate::time::HOUR;
use crate::weather::Reading;

/// As often as the devices report it.
const POLL: Duration = Duration::from_secs(15 * 60);

settings! {
    SETTINGS;
    ["AirLink", Station, "Davis AirLink"]
    /// The v2 API Key of the weatherlink.com account that has the AirLink. It brings the AirLink's
    /// firmware, signal and uptimes.
    KEY: Secret = "WLv2ApiKey", "API key", secret().encrypted().usually("that of `[WLL]`");
    /// The API Secret of that account.
    SECRET: Secret = "WLv2ApiSecret", "API secret", secret().encrypted();
    /// The AirLink's station number at weatherlink.com, if it is a station of its own there.
    ID: u64 = "{}-WLStationId", "AirLink's station number", whole(1, i64::MAX).each(&["In", "Out"])
        .unset(|it| it < 1.0).usually("the main station's");
}

pub const HEALTH: Companion = Companion {
    settings: SETTINGS,
    open: |reader| {
        let has_station = [11, 19, 20].contains(&reader.get(&TYPE));
        let station = Some(Account::read(reader)).filter(|it| it.is_set && has_station);
        let sides = [(1, "In"), (2, "Out")].into_iter();
        let airlinks: Vec<_> =
            sides.filter_map(|(channel, side)| AirLink::read(&reader.at(side), channel)).collect();
        let is_wanted = station.is_some() || !airlinks.is_empty();
        if is_wanted {
            vec![("WeatherLink account", Box::new(Health { station, airlinks }))]
        } else {
            Vec::new()
        }
    },
};

struct Health {
    station: Option<Account>,
    airlinks: Vec<AirLink>,
}

struct AirLink {
    channel: u8,
    account: Account,
    /// Its address, if another AirLink may be in the same answer.
    address: Option<String>,
}

impl AirLink {
    fn read(reader: &Reader, channel: u8) -> Option<Self> {
        let mut account = Account::read(reader);
        if let (Some(key), secret) = (reader.given(&KEY), reader.get(&SECRET)) {
            (account.section, account.keys, account.is_set) = ("AirLink", [key, secret], true);
        }
        let own = reader.given(&ID).map(|id| id.to_string());
        let has_twin =
            own.is_none() && ["In", "Out"].iter().all(|it| reader.at(it).get(&airlink::ENABLED));
        account.station = own.or(account.station);
        let address = has_twin.then(|| reader.get(&airlink::ADDRESS));
        (account.is_set && reader.get(&airlink::ENABLED)).then_some(Self {
            channel,
            account,
            address,
        })
    }
}

impl Driver for Health {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        polled::repeat(outlet, POLL, |outlet| {
            let mut reading = Reading::new(outlet.now());
            if let Some(account) = &mut self.station {
                // A WeatherLink Live's reception is in its archive alone, which not every plan has.
                if let Ok(archive) = account.historic(reading.time.plus(-HOUR)..reading.time) {
                    cloud_data::health(&archive, &mut reading.facts);
                }
                cloud_data::health(&account.current()?, &mut reading.facts);
            }
            for AirLink { channel, account, address } in &mut self.airlinks {
                let channel =
                    |host: &str| address.as_ref().is_none_or(|it| it == host).then_some(*channel);
                cloud_data::airlink_health(&account.current()?, channel, &mut reading.facts);
            }
            outlet.send(reading);
            outlet.succeeded();
            Ok(())
        })
    }
}
