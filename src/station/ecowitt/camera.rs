//! The addresses of the pictures of an Ecowitt camera, which are in the cloud.

use std::time::Duration;

use super::cloud::{self, Cloud};
use crate::error::Result;
use crate::station::common::TYPE;
use crate::station::driver::{Companion, Driver};
use crate::station::outlet::Outlet;
use crate::station::polled;
use crate::time::MINUTE;
use crate::weather::{Fact, Reading};

/// As often as a camera takes a picture.
const POLL: Duration = Duration::from_secs(5 * 60);
/// A camera's `type` in the list of an account's devices.
const CAMERA: u8 = 2;
const PAGE_LIMIT: u64 = 10;

pub const CAMERAS: Companion = Companion {
    settings: &[],
    open: |reader| {
        let cloud = Cloud::read(reader);
        let is_wanted = cloud.is_set && [12, 14, 18, 22].contains(&reader.get(&TYPE));
        if is_wanted { vec![("Ecowitt account", Box::new(Cameras(cloud)))] } else { Vec::new() }
    },
};

struct Cameras(Cloud);

impl Cameras {
    /// Their MAC addresses.
    fn list(&self) -> Result<Vec<String>> {
        let mut all = Vec::new();
        for page in 1..=PAGE_LIMIT {
            let data = self.0.ask("device/list", &[("page", &page.to_string())])?;
            let cameras =
                data["list"].as_array().into_iter().flatten().filter(|it| it["type"] == CAMERA);
            all.extend(cameras.filter_map(|it| Some(it["mac"].as_str()?.to_owned())));
            if data["totalPage"].as_u64() <= Some(page) {
                break;
            }
        }
        all.truncate(3);
        Ok(all)
    }
}

impl Driver for Cameras {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        let mut known = None;
        polled::repeat(outlet, POLL, |outlet| {
            let cameras = known.take().map_or_else(|| self.list(), Ok)?;
            let (settings, mut reading) = (outlet.settings(), Reading::new(outlet.now()));
            let zone = settings.zone();
            let end = zone.midnight(zone.date(reading.time)).plus(-MINUTE);
            let [start, end] =
                [zone.midnight(zone.date(end)), end].map(|it| cloud::local(it, zone));
            let (mut photos, mut videos) = (Vec::new(), Vec::new());
            for mac in &cameras {
                let entry = |url: &serde_json::Value| {
                    Some(format!("{mac}={}", url.as_str().filter(|it| it.starts_with("http"))?))
                };
                let latest =
                    self.0.ask("device/real_time", &[("mac", mac), ("call_back", "camera")])?;
                photos.extend(entry(&latest["camera"]["photo"]["url"]));
                let query = [
                    ("mac", &**mac),
                    ("start_date", &start),
                    ("end_date", &end),
                    ("call_back", "camera.video"),
                ];
                let yesterday = self.0.ask("device/history", &query)?;
                let mut days = yesterday["camera"].as_object().into_iter().flatten();
                videos.extend(days.find_map(|(_, day)| entry(&day["video"])));
            }
            reading.facts.set(Fact::CameraPhotos, photos.join(","));
            reading.facts.set(Fact::CameraVideos, videos.join(","));
            outlet.send(reading);
            outlet.succeeded();
            known = Some(cameras);
            Ok(())
        })
    }
}
