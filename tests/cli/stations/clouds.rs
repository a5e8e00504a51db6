//! Made-up weather, and the devices and clouds that tell of it, each in its own form and units.

use std::ops::RangeInclusive;
use std::time::{SystemTime, UNIX_EPOCH};

use chrono::{DateTime, NaiveDateTime};
use serde_json::{Value, json};

use super::stand_in::{Request, ok};

pub const DAY: i64 = 86_400;
/// Seconds between records.
pub const STEP: i64 = 600;
pub const KEYS: [&str; 2] = ["FIRST-K3Y", "SECOND-K3Y"];

/// Weather that stands still from an hour before `now`, in a zone where that is about noon.
#[derive(Clone, Copy)]
pub struct Weather {
    pub now: i64,
    /// Seconds ahead of UTC.
    offset: i64,
}

/// The end of an interval, its temperature and gust, its rain, and the year's rain.
pub struct Sample {
    pub time: i64,
    pub celsius: f64,
    pub gust: f64,
    pub rain: f64,
    pub total: f64,
}

pub fn seconds() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_secs() as i64
}

impl Weather {
    pub fn new() -> Self {
        let now = seconds() / STEP * STEP;
        Self { now, offset: (12 - now % DAY / 3600) * 3600 }
    }

    pub fn zone(self) -> String {
        format!("Etc/GMT{:+}", -self.offset / 3600)
    }

    pub fn local(self, time: i64) -> NaiveDateTime {
        DateTime::from_timestamp(time + self.offset, 0).unwrap().naive_utc()
    }

    pub fn sample(self, time: i64) -> Sample {
        let step = |time: i64| (time.min(self.now - 3600) - self.now + 4 * DAY) / STEP;
        // Showers of two hours, every seven.
        let tips = |step: i64| step / 42 * 12 + (step % 42).min(12);
        let (now, before) = (step(time), step(time - STEP));
        Sample {
            time,
            celsius: (100.0 + (now as f64 / 17.0).sin() * (40.0 + now as f64 / 10.0)).round()
                / 10.0,
            gust: (30 + now * 7 % 211) as f64 / 10.0,
            rain: (tips(now) - tips(before)) as f64 / 5.0,
            total: (1000 + tips(now)) as f64 / 5.0,
        }
    }

    /// Those that end within a span, and have ended.
    pub fn samples(self, span: RangeInclusive<i64>) -> impl Iterator<Item = Sample> {
        let all = (self.now - 3 * DAY..=self.now).step_by(STEP as usize);
        all.filter(move |time| span.contains(time)).map(move |time| self.sample(time))
    }

    pub fn upload(self) -> String {
        let Sample { celsius, gust, total, .. } = self.sample(self.now);
        format!(
            "tempf={}&windgustmph={}&yearlyrainin={}",
            celsius * 1.8 + 32.0,
            gust / 0.44704,
            total / 25.4
        )
    }

    /// An Ecowitt gateway that is set to °F and km/h, with an SD card.
    pub fn gateway(self, request: &Request) -> (u16, String) {
        let months = || {
            let mut months: Vec<_> = self
                .samples(0..=self.now)
                .map(|it| self.local(it.time).format("%Y%m").to_string())
                .collect();
            months.dedup();
            months
        };
        let latest = self.sample(self.now);
        match &request.path[1..] {
            "get_version" => ok(json!({"version": "Version: GW3000A_V1.0.9"})),
            "get_livedata_info" => ok(json!({
                "common_list": [
                    {"id": "0x02", "val": (latest.celsius * 1.8 + 32.0).to_string(), "unit": "F"},
                    {"id": "0x0C", "val": format!("{} km/h", latest.gust * 3.6)}],
                "piezoRain": [{"id": "0x13", "val": format!("{} mm", latest.total)}]})),
            "get_sensors_info" => ok(
                json!([{"type": "48", "id": "1242D", "batt": "1", "rssi": "-76", "signal": "4"}]),
            ),
            "get_sdmmc_info" => {
                let files: Vec<_> =
                    months().iter().map(|it| json!({"name": format!("{it}A.csv")})).collect();
                ok(json!({"info": {"Interval": (STEP / 60).to_string()}, "file_list": files}))
            }
            name if name.ends_with("A.csv") => {
                let head = "Time,Timestamp,Outdoor Temperature(°F),Gust(km/h),Yearly Rain(mm),Piezo Yearly Rain(mm)\r\n";
                let line = |Sample { time, celsius, gust, total, .. }| {
                    let (local, warmth) = (self.local(time), celsius * 1.8 + 32.0);
                    let line = format!(
                        "{},{},{warmth},{},0.0,{total}\r\n",
                        local.format("%Y-%m-%d %H:%M"),
                        time + 17,
                        gust * 3.6
                    );
                    (local.format("%Y%m").to_string() == name[..6]).then_some(line)
                };
                ok(head.to_owned()
                    + &self.samples(0..=self.now).filter_map(line).collect::<String>())
            }
            _ => (404, String::new()),
        }
    }

    pub fn ecowitt(self, request: &Request) -> (u16, String) {
        let field = |name: &str| request.fields.get(name).map_or("", String::as_str);
        let time = |name| {
            NaiveDateTime::parse_from_str(field(name), "%Y-%m-%d %H:%M:%S")
                .unwrap()
                .and_utc()
                .timestamp()
                - self.offset
        };
        type Figure = fn(&Sample) -> f64;
        let groups = |entry: &dyn Fn(&str, Figure) -> Value| {
            json!({
                "outdoor": {"temperature": entry("℃", |it| it.celsius)},
                "wind": {"wind_gust": entry("m/s", |it| it.gust)},
                "rainfall": {"yearly": entry("mm", |it| it.total)}})
        };
        let data = match (&*request.path, field("call_back")) {
            _ if [field("application_key"), field("api_key")] != KEYS => {
                return ok(
                    json!({"code": 40_011, "msg": format!("Illegal {}", field("api_key")), "data": []}),
                );
            }
            ("/device/list", _) => json!({"totalPage": 1, "list": [{"type": 2, "mac": "0A:0B"}]}),
            (_, "camera") => json!({"camera": {"photo": {"url": "https://example.org/a.jpg"}}}),
            (_, "camera.video") => {
                json!({"camera": {"20250101": {"video": "https://example.org/a.mp4"}}})
            }
            _ if field("mac") != "01:02:03:04:05:AB" => {
                return ok(json!({"code": 40_012, "data": []}));
            }
            ("/device/real_time", _) => groups(
                &|unit, of| json!({"time": seconds().to_string(), "unit": unit, "value": of(&self.sample(self.now)).to_string()}),
            ),
            _ if time("end_date") - time("start_date") > DAY => {
                return ok(json!({"code": 40_000, "data": []}));
            }
            // Five minutes each, and stamped with their start.
            _ => groups(&|unit, of| {
                let stamps = (time("start_date") / 300 * 300..=time("end_date")).step_by(300);
                let entry = |stamp: i64| {
                    (
                        stamp.to_string(),
                        of(&self.sample((stamp + 300) / STEP * STEP)).to_string().into(),
                    )
                };
                json!({"unit": unit, "list": stamps.map(entry).collect::<serde_json::Map<_, _>>()})
            }),
        };
        ok(json!({"code": 0, "msg": "success", "data": data}))
    }

    /// A WeatherLink Live, and the cloud of one or of a Vantage.
    pub fn weatherlink(self, request: &Request, is_vantage: bool) -> (u16, String) {
        let field = |name: &str| request.fields.get(name).map_or("", String::as_str);
        let latest = self.sample(self.now);
        let (warmth, mph) =
            (|it: &Sample| it.celsius * 1.8 + 32.0, |it: &Sample| it.gust / 0.44704);
        let sensors = match &*request.path {
            "/v1/current_conditions" => {
                let suite = json!({"data_structure_type": 1, "txid": 1, "temp": warmth(&latest),
                    "wind_speed_last": mph(&latest), "rain_size": 2, "rainfall_year": latest.total * 5.0});
                return ok(
                    json!({"data": {"did": "001D0A700002", "ts": seconds(), "conditions": [suite]}}),
                );
            }
            _ if [field("api-key"), field("x-api-secret")] != KEYS => {
                return (401, field("api-key").to_owned());
            }
            "/stations" => {
                return ok(json!({"stations": [{"station_id": 7, "station_name": "Hill"}]}));
            }
            "/current/7" if is_vantage => {
                json!([{"data_structure_type": 2, "data": [{"ts": seconds(),
                "temp_out": warmth(&latest), "wind_speed": mph(&latest), "rain_year_mm": latest.total}]}])
            }
            "/current/7" => json!([
                {"data_structure_type": 15, "data": [{"ts": 0, "wifi_rssi": -55}]},
                {"data_structure_type": 10, "data": [{"ts": seconds(), "tx_id": 1, "temp": warmth(&latest),
                    "wind_speed_last": mph(&latest), "rainfall_year_mm": latest.total}]}]),
            "/historic/7" => {
                let [start, end] = ["start-timestamp", "end-timestamp"]
                    .map(|it| field(it).parse::<i64>().unwrap());
                if end - start > DAY {
                    return (400, String::new());
                }
                let record = |it: Sample| {
                    json!({"ts": it.time, "tx_id": 1, "arch_int": STEP, "rssi": -70,
                    (if is_vantage { "temp_out" } else { "temp_last" }): warmth(&it),
                    "wind_speed_hi": mph(&it), "rainfall_mm": it.rain})
                };
                let data: Vec<_> = self.samples(start + 1..=end).map(record).collect();
                json!([{"data_structure_type": if is_vantage { 4 } else { 11 }, "data": data}])
            }
            _ => return (404, String::new()),
        };
        ok(json!({"sensors": sensors}))
    }

    pub fn observation(Sample { time, celsius, gust, rain, .. }: Sample) -> Value {
        json!([
            time - 4,
            0,
            1,
            gust,
            90,
            3,
            1000,
            celsius,
            70,
            900,
            1,
            8,
            rain,
            1,
            0,
            0,
            2.6,
            STEP / 60
        ])
    }

    pub fn tempest(self, request: &Request) -> (u16, String) {
        let (field, status) = (|name: &str| &request.fields[name], json!({"status_code": 0}));
        match &*request.path {
            _ if field("token") != KEYS[0] => {
                (401, json!({"status": {"status_code": 401}}).to_string())
            }
            "/stations" => {
                let devices = json!([{"device_id": 1, "device_type": "HB", "serial_number": "HB-1"},
                    {"device_id": 2, "device_type": "ST", "serial_number": "ST-1"}]);
                ok(json!({"status": status, "stations": [{"devices": devices}]}))
            }
            "/observations/device/2" => {
                let [start, end] =
                    ["time_start", "time_end"].map(|it| field(it).parse::<i64>().unwrap() + 4);
                let all: Vec<_> = self.samples(start..=end).map(Self::observation).collect();
                ok(
                    json!({"status": status, "type": "obs_st", "bucket_step_minutes": 1, "obs": all}),
                )
            }
            _ => (404, String::new()),
        }
    }
}
