//! Passing an Ecowitt's uploads on to other programs, since it can upload to only one.

use std::collections::BTreeMap;
use std::sync::mpsc::{self, SyncSender};
use std::thread;

use super::upload::Route;
use super::web::Web;
use crate::config::{Reader, Secret, settings};
use crate::error::Error;
use crate::hub::{Area, Hub};

/// Uploads that may wait for one slow program. Later ones are dropped and counted.
const WAITING: usize = 4;

settings! {
    pub SETTINGS;
    ["GW1000", Station, "Passing uploads on"]
    /// The URL of another program, such as Home Assistant, that gets a copy of each upload from
    /// the Ecowitt station.
    FIRST: Secret = "Forwarder{}", "Pass uploads on to", secret().numbered(0, 9).when("Station", "Type", &["14"]);
    /// The same for the uploads of a second Ecowitt station.
    SECOND: Secret = "ExtraForwarder{}", "Pass a second station's on to", secret().numbered(0, 9);
    /// Pass the second station's uploads to the first one's programs instead.
    SHARED: bool = "ExtraUseMainForwarders", "The same programs for both", switch(false);
}

/// The key and URL of each program that gets a route's uploads.
pub fn addresses(reader: &Reader, route: Route) -> Vec<(String, Secret)> {
    let setting = match route.name {
        "ecowittextra" if !reader.get(&SHARED) => SECOND,
        "ecowitt" | "ecowittextra" => FIRST,
        _ => return Vec::new(),
    };
    let places = (0..=9).map(|number| reader.at(number));
    places.filter_map(|place| Some((place.name(&setting).1, place.given(&setting)?))).collect()
}

/// A thread for each program, so that a slow one delays neither the readings nor another.
#[derive(Default)]
pub struct Forwarders(BTreeMap<String, SyncSender<(Secret, Vec<u8>)>>);

impl Forwarders {
    /// Never waits.
    pub fn pass_on(&mut self, hub: &Hub, reader: &Reader, route: Route, upload: &[u8]) {
        let wanted = addresses(reader, route);
        let others = super::upload::ROUTES.into_iter().flat_map(|route| addresses(reader, route));
        let in_use: Vec<_> = others.map(|(key, _)| key).collect();
        for (gone, _) in self.0.extract_if(.., |key, _| !in_use.contains(key)) {
            hub.health.retain(Area::Network, |name| name != gone);
        }
        for (key, url) in wanted {
            let queue = self.0.entry(key.clone()).or_insert_with(|| start(hub, &key));
            if queue.try_send((url, upload.to_vec())).is_err() {
                hub.health.count(Area::Network, &key, "dropped");
            }
        }
    }
}

fn start(hub: &Hub, key: &str) -> SyncSender<(Secret, Vec<u8>)> {
    let ((queue, uploads), health, name) =
        (mpsc::sync_channel::<(Secret, Vec<u8>)>(WAITING), hub.health.clone(), key.to_owned());
    let started = thread::Builder::new().name(name.clone()).spawn(move || {
        let web = Web::device();
        for (url, upload) in uploads {
            let sent = web.post(url.expose(), "application/x-www-form-urlencoded", &upload);
            let taken = sent.and_then(|answer| match answer.status {
                200..=299 => Ok(()),
                status => Err(Error::new(format_args!(
                    "the program said {status}; check [GW1000] {name}"
                ))),
            });
            health.report(Area::Network, &name, &taken);
        }
    });
    if let Err(cause) = started {
        hub.health.failed(Area::Network, key, format_args!("cannot start a thread: {cause}"));
    }
    queue
}
