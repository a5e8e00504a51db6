//! A service that was off for two days, with each source that can fill the gap.

use std::net::UdpSocket;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{LazyLock, mpsc};

use serde_json::json;

use super::clouds::{DAY, KEYS, Sample, Weather, seconds};
use super::stand_in::{StandIn, ok};
use super::{expect, station};
use crate::support::{Service, Station, wait_for};

static WEATHER: LazyLock<Weather> = LazyLock::new(Weather::new);
/// What the days come to when nothing is missed.
static UNBROKEN: LazyLock<String> = LazyLock::new(|| days(&recorded("", WEATHER.now)));

/// A station that has recorded the weather until some time.
fn recorded(settings: &str, until: i64) -> Station {
    let station =
        station(&format!("Latitude=40\n{settings}\n[Station]\nTimeZone={}", WEATHER.zone()));
    let line = |Sample { time, celsius, gust, total, .. }| {
        format!("{},{celsius},{gust},{total}\n", WEATHER.local(time))
    };
    let lines: String = WEATHER.samples(0..=until).map(line).collect();
    station
        .write("before.csv", format!("time,temperature_c,wind_latest_ms,rain_counter_mm\n{lines}"));
    station.run(&["feed", "before.csv"]);
    station
}

fn broken(settings: &str) -> Station {
    recorded(settings, WEATHER.now - 2 * DAY)
}

fn days(station: &Station) -> String {
    let template = "{% for d in last(days=3).days %}{{ d.rain.total }} {{ d.rain_hour.high }} \
        {{ d.temperature.high }} {{ d.temperature.low }} {{ d.wind_gust.high }}\n{% endfor %}";
    station.write("days.txt.j2", template);
    station.run(&["render", "days.txt.j2"])
}

/// Runs the service, with `nudge` for a station that must be played, until it has healed the gap.
fn heals(settings: &str, nudge: impl Fn(&Service)) -> (Service, Station) {
    let station = broken(settings);
    let service = station.serve();
    wait_for("the gap to be filled", || {
        nudge(&service);
        let log = service.log();
        assert!(!log.contains("cannot be had"), "{log}");
        log.contains("filled in").then_some(())
    });
    assert_eq!(days(&station), *UNBROKEN, "{}", service.log());
    assert!(UNBROKEN.lines().count() == 3 && !UNBROKEN.contains('-'), "{}", *UNBROKEN);
    let told = service.log() + &service.get("/api/status").body;
    assert!(!told.contains("K3Y") && !told.contains("no readings for"), "{told}");
    (service, station)
}

fn ecowitt_keys(cloud: &StandIn) -> String {
    let [first, second] = KEYS;
    format!(
        "[GW1000]\nEcowittAppKey={first}\nEcowittUserKey={second}\nEcowittMacAddress=01-02-03-04-05-ab\nCloudURL=http://{}",
        cloud.address
    )
}

fn davis_keys(cloud: &StandIn) -> String {
    format!(
        "[WLL]\nWLv2ApiKey={}\nWLv2ApiSecret={}\nWLStationId=-1\nCloudURL=http://{}/",
        KEYS[0], KEYS[1], cloud.address
    )
}

#[test]
fn a_gateways_sd_card_heals_it() {
    let address = StandIn::new(|it| WEATHER.gateway(it)).address;
    let settings = format!(
        "Type=22\n[GW1000]\nIPAddress={address}\nEcowittUseSdcard=1\nSdCardPort={}\n[Data]\nCumulusFiles=1",
        address.port()
    );
    let (service, station) = heals(&settings, |_| {});
    let yesterday = WEATHER.local(WEATHER.now - DAY);
    let log = format!("data/{}log.txt", yesterday.format("%Y%m"));
    let line = yesterday.format("%d/%m/%y %H:%M").to_string();
    wait_for("Cumulus's log to have the gap", || station.read(&log).contains(&line).then_some(()));
    expect(&service, "<#stationtype> <#LowBatteryList> <#EcowittRssi>", "GW3000A WS90 WS90=-76");
}

#[test]
fn ecowitts_cloud_heals_a_station_that_uploads() {
    let (cloud, (once, first)) = (StandIn::new(|it| WEATHER.ecowitt(it)), mpsc::channel());
    once.send(()).unwrap();
    let upload = |service: &Service| {
        first.try_iter().for_each(|()| drop(service.post("/station/ecowitt", &WEATHER.upload())))
    };
    let (service, _station) = heals(&format!("Type=14\n{}", ecowitt_keys(&cloud)), upload);
    let cameras = "<#EcowittCameraUrl> <#EcowittVideoUrl mac=0a:0b> <#EcowittVideoUrl mac=1>";
    expect(&service, cameras, "https://example.org/a.jpg https://example.org/a.mp4 ");
}

#[test]
fn ecowitts_cloud_is_a_station_and_heals_itself() {
    let cloud = StandIn::new(|it| WEATHER.ecowitt(it));
    heals(&format!("Type=18\n{}", ecowitt_keys(&cloud)), |_| {});
}

#[test]
fn weatherlinks_cloud_heals_a_weatherlink_live_and_knows_its_signals() {
    let both = StandIn::new(|it| WEATHER.weatherlink(it, false));
    let (service, _station) =
        heals(&format!("Type=11\nVP2IPAddr={}\n{}", both.address, davis_keys(&both)), |_| {});
    expect(&service, "<#DavisTxRssi tx=0> <#DavisTxRssi tx=1>", "-55 -70");
}

#[test]
fn weatherlinks_cloud_is_a_station_and_heals_itself() {
    std::thread::scope(|scope| {
        for (number, is_vantage) in [(19, false), (20, true)] {
            let cloud = StandIn::new(move |it| WEATHER.weatherlink(it, is_vantage));
            scope.spawn(move || {
                drop(heals(&format!("Type={number}\n{}", davis_keys(&cloud)), |_| {}))
            });
        }
    });
}

#[test]
fn tempests_cloud_heals_it() {
    let (cloud, socket) =
        (StandIn::new(|it| WEATHER.tempest(it)), UdpSocket::bind("127.0.0.1:0").unwrap());
    let port = UdpSocket::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let settings = format!(
        "Type=16\nWeatherFlowTcpPort={port}\nWeatherFlowToken={}\nWeatherFlowURL=http://{}",
        KEYS[0], cloud.address
    );
    heals(&settings, |_| {
        let message =
            json!({"type": "obs_st", "obs": [Weather::observation(WEATHER.sample(seconds()))]});
        socket.send_to(message.to_string().as_bytes(), ("127.0.0.1", port)).unwrap();
    });
}

#[test]
fn the_command_says_why_it_stopped_and_goes_on_from_there_the_next_time() {
    let pages = AtomicU32::new(0);
    let cloud = StandIn::new(move |request| match pages.fetch_add(1, Ordering::Relaxed) {
        0 => ok(json!({"code": 0, "data": []})),
        1 => ok(json!({"code": 45_001, "msg": KEYS[1]})),
        2 => ok("<html>"),
        3 => ok(" ".repeat(9 << 20)),
        _ => WEATHER.ecowitt(request),
    });
    let station = broken(&format!("Type=14\n{}", ecowitt_keys(&cloud)));
    let from = WEATHER.local(WEATHER.now - 2 * DAY).date().to_string();
    let fill = ["station", "fill", "--from", &from];
    for cause in ["asked too often", "a damaged answer", "more than 8192 KiB"] {
        let message = station.fail(&fill);
        assert!(message.contains(cause) && !message.contains("K3Y"), "{message}");
    }
    assert!(station.run(&fill).starts_with("From Ecowitt's cloud: 57"));
    assert_eq!(days(&station), *UNBROKEN);
    assert!(station.run(&fill).contains(" records, with 0.0 mm of rain."));
    assert_eq!(days(&station), *UNBROKEN);
}

#[test]
fn a_cloud_that_hangs_delays_no_reading_and_one_that_refuses_is_named() {
    let (release, released) = mpsc::channel::<()>();
    let released = std::sync::Mutex::new(released);
    let cloud = StandIn::new(move |request| {
        let _ = released.lock().unwrap().recv();
        WEATHER.ecowitt(request)
    });
    let station = broken(&format!("Type=14\n{}\nEcowittUserKey=WR0NG", ecowitt_keys(&cloud)));
    let service = station.serve();
    service.post("/station/ecowitt", "tempf=50");
    wait_for("a request for history", || cloud.asked("history").pop());
    service.post("/station/ecowitt", "tempf=51.8");
    expect(&service, "<#temp>", "11.0");
    drop(release);
    let message =
        "from Ecowitt's cloud yet: Ecowitt's cloud does not accept [GW1000] EcowittUserKey";
    let status = wait_for(message, || {
        Some(service.get("/api/status").body).filter(|it| it.contains(message))
    });
    assert!(!(status + &service.log()).contains("WR0NG"));
}
