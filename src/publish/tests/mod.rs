//! Destinations driven by hand, on a made-up clock, against stand-ins on loopback. Real servers
//! are in tests/servers.

mod calls;
mod files;
mod networks;
mod outage;
mod settings;
mod stand_ins;

use std::fs;
use std::sync::Arc;

use super::{Courier, Dispatcher, Next, Pass};
use crate::config::{Overrides, Settings};
use crate::folder::Folder;
use crate::hub::{Health, Part};
use crate::store::Store;
use crate::time::{Clock, Timestamp, Zone};
use crate::weather::Quantity::*;
use crate::weather::{Current, Snapshot};

/// A station at 12:00:07 UTC on 1 June 2024, with a reading that has just come.
struct Rig {
    dir: tempfile::TempDir,
    snapshot: Snapshot,
    health: Health,
    dispatcher: Dispatcher,
    couriers: Vec<Courier>,
}

impl Rig {
    /// The settings start in `[Station]`.
    fn new(settings: &str) -> Self {
        let dir = tempfile::tempdir().unwrap();
        let folder = Folder::new(dir.path());
        let head =
            "[Program]\nLocale=en-GB\n[Station]\nTimeZone=UTC\nLatitude=51.5\nLongitude=-0.1275";
        fs::write(folder.settings(), format!("{head}\n{settings}")).unwrap();
        let settings = Arc::new(Settings::load(&folder, &Overrides::default()).unwrap());
        let now = Zone::utc().parse("2024-06-01T12:00:07").unwrap();
        let mut snapshot = Snapshot::empty(settings, now);
        let health = Health::new(Clock::new(Timestamp::default));
        let (dispatcher, couriers) = open(&snapshot, &health);
        let values = [
            (Temperature, 21.5),
            (Humidity, 100.0),
            (DewPoint, 21.5),
            (Pressure, 1013.2),
            (WindSpeed, 4.0),
            (WindLatest, 5.0),
            (WindGust, 9.0),
            (WindBearing, 200.0),
            (WindAverageBearing, 225.0),
            (RainHour, 0.29 * 25.4),
            (Rain24Hours, 25.4),
            (Solar, 1012.0),
            (Uv, 6.1),
        ];
        snapshot.current = Arc::new(Current {
            time: Some(now),
            values: values.into_iter().collect(),
            rain_since_midnight: Some(12.7),
            ..Current::default()
        });
        Self { dir, snapshot, health, dispatcher, couriers }
    }

    fn current(&mut self) -> &mut Current {
        Arc::make_mut(&mut self.snapshot.current)
    }

    /// Moves the clock, with the station still sending.
    fn wait(&mut self, seconds: i64) {
        self.snapshot.now = self.snapshot.now.plus(seconds);
        self.current().time = Some(self.snapshot.now);
    }

    /// Queues what is due, and sends until each destination is idle or backs off.
    fn turn(&mut self, passes: &[Pass]) -> Vec<Next> {
        self.dispatcher.tick(self.snapshot.clone(), passes);
        let drain = |courier: &mut Courier| {
            let mut steps = std::iter::repeat_with(|| courier.step(&self.snapshot, &self.health));
            steps.find(|next| *next != Next::Continue).unwrap()
        };
        self.couriers.iter_mut().map(drain).collect()
    }

    fn restart(&mut self) {
        self.couriers.iter().for_each(|courier| courier.queue.save().unwrap());
        (self.dispatcher, self.couriers) = open(&self.snapshot, &self.health);
    }

    fn part(&self, name: &str) -> Part {
        self.health.parts().into_iter().find(|((_, its), _)| its == name).unwrap().1
    }
}

fn open(snapshot: &Snapshot, health: &Health) -> (Dispatcher, Vec<Courier>) {
    let store = Store::open(&snapshot.settings.folder.database()).unwrap();
    Dispatcher::open(snapshot.clone(), store, health).unwrap()
}

#[cfg(not(feature = "mqtt"))]
#[test]
fn a_destination_that_was_left_out_of_the_build_says_so() {
    let rig = Rig::new("[MQTT]\nServer=127.0.0.1\nHomeAssistant=1");
    assert!(rig.part("MQTT").error.unwrap().contains("`mqtt` feature"));
}
