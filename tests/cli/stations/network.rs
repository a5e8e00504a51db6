//! The stations that are polled or overheard on the network, played on loopback.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpListener, UdpSocket};
use std::thread;

use serde_json::{Value, json};

use super::{expect, station, watch};
use crate::support::{Service, wait_for};

/// A device that gives one answer on each connection.
fn device(mut answer: impl FnMut(&[u8]) -> Vec<u8> + Send + 'static) -> SocketAddr {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let mut request = [0; 2048];
            let count = stream.read(&mut request).unwrap_or(0);
            let _ = stream.write_all(&answer(&request[..count]));
        }
    });
    address
}

fn davis_answer(data: &Value) -> Vec<u8> {
    let body = json!({"data": data, "error": null}).to_string();
    format!("HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{body}", body.len()).into_bytes()
}

fn udp() -> (UdpSocket, u16) {
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    let port = socket.local_addr().unwrap().port();
    (socket, port)
}

/// Repeats datagrams until they show, since nothing says when the service has begun to listen.
fn send_until(service: &Service, port: u16, messages: &[String], template: &str, expected: &str) {
    let (socket, _) = udp();
    wait_for(expected, || {
        for message in messages {
            socket.send_to(message.as_bytes(), ("127.0.0.1", port)).unwrap();
        }
        (service.post("/api/tags/process.txt", template).body == expected).then_some(())
    });
}

#[test]
fn a_weatherlink_live_is_polled_and_overheard_with_an_airlink_beside_it() {
    let port = udp().1;
    let suite = |device: &str, mph: u8| {
        let record = json!({"data_structure_type": 1, "txid": 1, "wind_speed_last": mph});
        json!({"did": device, "ts": 5, "conditions": [record]})
    };
    let live = device(move |request| {
        let mut conditions = suite("A", 0);
        conditions["conditions"][0]["temp"] = 50.into();
        let broadcasts = json!({"broadcast_port": port, "duration": 1200});
        davis_answer(if request.starts_with(b"GET /v1/real_time?") {
            &broadcasts
        } else {
            &conditions
        })
    });
    let air = device(|_| {
        davis_answer(&json!({"conditions": [{"data_structure_type": 6, "pm_2p5": 8.5}]}))
    });
    let station = station(&format!(
        "Type=11\nVP2IPAddr={live}\n[AirLink]\nOut-Enabled=1\nOut-IPAddress={air}"
    ));
    let service = station.serve();
    let messages = [suite("a neighbour's", 30).to_string(), "{".into(), suite("A", 10).to_string()];
    send_until(&service, port, &messages, "<#temp> <#wgust> <#AirLinkPm2p5Out>", "10.0 4.5 8.5");
}

#[test]
fn a_tempest_is_overheard_and_each_message_counts_once() {
    let port = udp().1;
    let station = station(&format!("Type=16\nWeatherFlowTcpPort={port}\nWeatherFlowSerialNo=ST-1"));
    let service = station.serve();
    let observation = |serial: &str, time: u32, rain: f64| {
        let list = json!([time, 1, 2, 3, 90, 3, 1000, 12.5, 70, 900, 1, 8, rain, 1, 0, 0, 2.6, 1]);
        json!({"serial_number": serial, "type": "obs_st", "obs": [list]}).to_string()
    };
    let messages = ["noise".into(), observation("ST-2", 60, 3.0), observation("ST-1", 60, 0.4)];
    send_until(&service, port, &messages, "<#temp> <#rhour>", "12.5 0.4");
    let messages = [observation("ST-1", 60, 0.4), observation("ST-1", 120, 0.1)];
    send_until(&service, port, &messages, "<#rhour> <#rrate>", "0.5 6.0");
}

/// A gateway with a piezo gauge, whose first live data is damaged.
fn gateway() -> SocketAddr {
    let mut polls = 0;
    device(move |request| {
        let command = request[2];
        let data: &[u8] = match command {
            0x50 => b"\x0EGW2000A_V3.1.5",
            0x27 => &[0x02, 0, 125, 0x15, 0, 0x0F, 0x42, 0x40],
            0x57 => &[0x80, 0, 12, 0x83, 0, 0, 0, 5, 0x86, 0, 0, 0x03, 0xE8],
            _ => &[48, 0, 0, 0, 1, 110, 4],
        };
        let length = data.len() as u8;
        let head =
            if command == 0x50 { vec![command, length + 3] } else { vec![command, 0, length + 4] };
        polls += u8::from(command == 0x27);
        let damage = u8::from(command == 0x27 && polls == 1);
        let sum = head.iter().chain(data).fold(damage, |sum, byte| sum.wrapping_add(*byte));
        [&[0xFF, 0xFF], &head[..], data, &[sum]].concat()
    })
}

#[test]
fn a_gateway_that_has_moved_is_found_by_its_mac_address_and_polled() {
    let (port, (finder, finder_port)) = (gateway().port(), udp());
    thread::spawn(move || {
        let mut request = [0; 16];
        let (count, asker) = finder.recv_from(&mut request).unwrap();
        assert_eq!(request[..count], [0xFF, 0xFF, 0x12, 0, 4, 0x16]);
        for (last, port) in [(0xAA, finder_port), (0xBB, port)] {
            let head = [0xFF, 0xFF, 0x12, 0, 17, 1, 2, 3, 4, 5, last, 127, 0, 0, 1];
            finder.send_to(&[&head[..], &port.to_be_bytes(), &[0, 0]].concat(), asker).unwrap();
        }
    });
    let former = device(|_| Vec::new());
    let station = station(&format!(
        "Type=12\n[GW1000]\nIPAddress={former}\nMACAddress=01:02:03:04:05:bb\n\
         DiscoveryAddress=127.0.0.1:{finder_port}"
    ));
    let reading = &watch(&station, "2025-01-01", 1)[0];
    let values = json!({"temperature": 12.5, "rain_rate": 1.2, "solar": 790.0, "rain_counter": 100.0, "light": 100_000.0});
    assert_eq!(reading["values"], values);
    assert_eq!(reading["totals"], json!({"day_rain_counter": 0.5}));
    assert_eq!(
        [&reading["facts"]["Model"], &reading["facts"]["LowBatteries"]],
        ["GW2000A", "WS90"]
    );
}

#[test]
fn a_device_that_is_something_else_is_named_and_the_station_carries_on() {
    let stranger = device(|_| davis_answer(&json!({"hello": 1})));
    let station = station(&format!("Type=14\n[AirLink]\nIn-Enabled=1\nIn-IPAddress={stranger}"));
    let service = station.serve();
    let message = "is no AirLink; check [AirLink] In-IPAddress";
    wait_for(message, || service.log().contains(message).then_some(()));
    service.post("/station/ecowitt", "tempf=50");
    expect(&service, "<#temp>", "10.0");
}
