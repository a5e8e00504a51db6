//! Searching for stations, on loopback alone.

use std::net::{SocketAddr, UdpSocket};
use std::thread;
use std::time::Duration;

use serde_json::json;

use super::clouds::Weather;
use super::stand_in::{StandIn, ok};
use super::{expect, station};

/// Answers each datagram with some.
fn responder(answers: impl Fn(&[u8]) -> Vec<Vec<u8>> + Send + 'static) -> SocketAddr {
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    let (address, mut buffer) = (socket.local_addr().unwrap(), [0; 512]);
    thread::spawn(move || {
        while let Ok((count, asker)) = socket.recv_from(&mut buffer) {
            answers(&buffer[..count]).iter().for_each(|it| drop(socket.send_to(it, asker)));
        }
    });
    address
}

fn gateways() -> SocketAddr {
    let name = b"\x1AGW3000A-WIFI05AB <V1.0.9>";
    let answer = [
        &[0xFF, 0xFF, 0x12, 0, 43, 1, 2, 3, 4, 5, 0xAB, 127, 0, 0, 1, 0xAF, 0xC8],
        &name[..],
        &[0],
    ];
    let answer = answer.concat();
    responder(move |_| vec![b"noise".to_vec(), answer.clone()])
}

/// Devices that answer a question for their service by mDNS: each one's name and port.
fn davis(devices: Vec<(&'static str, u16)>) -> SocketAddr {
    responder(move |question| {
        let asks_for = |name: &str| {
            String::from_utf8_lossy(question).contains(name.split('-').next().unwrap())
        };
        let answer = |(name, port): &(&str, u16)| {
            // A pointer to the instance, whose name goes on at the question's, and then its port.
            let mut answer = question.to_vec();
            (answer[2], answer[7]) = (0x84, 2);
            answer.extend([0xC0, 12, 0, 12, 0, 1, 0, 0, 0, 10, 0, name.len() as u8 + 3]);
            let at = answer.len() as u8;
            answer.extend([&[name.len() as u8], name.as_bytes(), &[0xC0, 12]].concat());
            answer.extend([0xC0, at, 0, 33, 0, 1, 0, 0, 0, 10, 0, 8, 0, 0, 0, 0]);
            [&answer[..], &port.to_be_bytes(), &[0xC0, at]].concat()
        };
        devices.iter().filter(|(name, _)| asks_for(name)).map(answer).collect()
    })
}

#[test]
fn each_kind_of_station_on_the_network_is_found_with_its_settings() {
    let http = StandIn::new(|it| Weather::new().gateway(it)).address;
    let mdns = davis(vec![("weatherlinklive-700002", 80), ("airlink-100123", 8080)]);
    let port = UdpSocket::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let station = station(&format!(
        "WeatherFlowTcpPort={port}\n[GW1000]\nIPAddress={http}\nDiscoveryAddress={}\n[WLL]\nDiscoveryAddress={mdns}",
        gateways()
    ));
    let found = thread::scope(|scope| {
        let (search, hub) = (
            scope.spawn(|| station.run(&["station", "find"])),
            UdpSocket::bind("127.0.0.1:0").unwrap(),
        );
        while !search.is_finished() {
            let wind = json!({"type": "rapid_wind", "serial_number": "ST-1", "hub_sn": "HB-1", "ob": [1, 2, 3]});
            hub.send_to(wind.to_string().as_bytes(), ("127.0.0.1", port)).unwrap();
            thread::sleep(Duration::from_millis(100));
        }
        search.join().unwrap()
    });
    for device in [
        "Davis weatherlinklive-700002 at 127.0.0.1\n  [Station] Type=11\n  [Station] VP2IPAddr=127.0.0.1\n",
        "  [AirLink] Out-IPAddress=127.0.0.1:8080\n  [AirLink] Out-Hostname=airlink-100123\n",
        "Tempest hub HB-1 at 127.0.0.1\n  [Station] Type=16\n",
        &format!(
            "Ecowitt GW3000A-WIFI05AB V1.0.9 at 127.0.0.1\n  [Station] Type=22\n  [GW1000] IPAddress={http}\n  [GW1000] MACAddress=0102030405AB\n"
        ),
    ] {
        assert_eq!(found.matches(device).count(), 1, "{device} in {found}");
    }
}

#[test]
fn davis_devices_without_addresses_are_found_and_an_airlink_is_known_by_its_name() {
    let live = StandIn::new(|it| Weather::new().weatherlink(it, false)).address.port();
    let [ours, other] = [8.5, 99.0].map(|dust| {
        let conditions =
            json!({"data": {"conditions": [{"data_structure_type": 6, "pm_2p5": dust}]}});
        StandIn::new(move |_| ok(&conditions)).address.port()
    });
    let mdns = davis(vec![
        ("weatherlinklive-700002", live),
        ("airlink-100001", other),
        ("airlink-100002", ours),
    ]);
    let station = station(&format!(
        "Type=11\n[WLL]\nDiscoveryAddress={mdns}\n[AirLink]\nDiscoveryAddress={mdns}\nOut-Enabled=1\n\
         Out-IPAddress=127.0.0.1:{}\nOut-Hostname=airlink-100002",
        mdns.port()
    ));
    expect(&station.serve(), "<#stationtype> <#AirLinkPm2p5Out>", "WeatherLink Live 8.5");
}
