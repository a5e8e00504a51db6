//! Getting an Ecowitt's or Ambient's uploads here, and on to other programs.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Mutex, mpsc};
use std::thread;

use serde_json::{Value, json};

use super::stand_in::{StandIn, ok};
use super::{expect, station};
use crate::support::wait_for;

#[test]
fn a_gateway_is_set_to_upload_here_once_and_keeps_its_other_services() {
    let all = Mutex::new(
        json!({"Customized": "disable", "wu_key": "kept", "ecowitt_path": "/data/report/"}),
    );
    let gateway = StandIn::new(move |request| {
        if request.path == "/set_ws_settings" {
            *all.lock().unwrap() = serde_json::from_str(&request.body).unwrap();
        }
        ok(all.lock().unwrap())
    });
    let station = station(&format!(
        "Type=14\n[Server]\nPort=8123\n[GW1000]\nSetCustomServer=1\nEcowittGwAddr={}\nEcowittLocalAddr=127.0.0.1:8123",
        gateway.address
    ));
    for reads in [2, 3] {
        let _service = station.serve();
        wait_for("the gateway to be read", || {
            (gateway.asked("get_ws").len() == reads).then_some(())
        });
    }
    let [set] = &gateway.asked("set_ws")[..] else { panic!("it was not set just once") };
    let expected = json!({"Customized": "enable", "wu_key": "kept", "Protocol": "ecowitt", "ecowitt_ip": "127.0.0.1",
        "ecowitt_port": "8123", "ecowitt_path": "/station/ecowitt", "ecowitt_upload": "15"});
    assert_eq!(serde_json::from_str::<Value>(&set.body).unwrap(), expected);
}

#[test]
fn a_gw1000_is_set_by_its_own_protocol() {
    let (listener, (told, written)) = (TcpListener::bind("127.0.0.1:0").unwrap(), mpsc::channel());
    let station = station(&format!(
        "Type=14\n[GW1000]\nSetCustomServer=1\nEcowittGwAddr={}\nEcowittLocalAddr=127.0.0.1:8123\nEcowittCustomInterval=61",
        listener.local_addr().unwrap()
    ));
    thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let mut request = [0; 2048];
            let count = stream.read(&mut request).unwrap();
            let data: &[u8] = match request[..3] {
                [0xFF, 0xFF, 0x2A] => b"\x02ID\x01P\x03old\x00\x50\x00\x3C\x01\x00",
                [0xFF, 0xFF, 0x51] => b"\x01/\x03/wu",
                [0xFF, 0xFF, _] => {
                    told.send(request[2..count - 1].to_vec()).map_or(&[1], |()| &[0])
                }
                _ => continue,
            };
            let body = [&[request[2], data.len() as u8 + 3], data].concat();
            let sum = body.iter().fold(0_u8, |sum, byte| sum.wrapping_add(*byte));
            stream.write_all(&[&[0xFF, 0xFF], &body[..], &[sum]].concat()).unwrap();
        }
    });
    let _service = station.serve();
    let next = || wait_for("a change", || written.try_recv().ok());
    assert_eq!(next(), b"\x2B\x18\x02ID\x01P\x09127.0.0.1\x1F\xBB\x00\x3C\x00\x01");
    assert_eq!(next(), b"\x52\x18\x10/station/ecowitt\x03/wu");
}

#[test]
fn uploads_are_passed_on_whole_and_a_program_that_fails_is_named() {
    let (good, bad) = (StandIn::new(|_| ok("")), StandIn::new(|_| (500, String::new())));
    let station = station(&format!(
        "Type=14\n[GW1000]\nForwarder0=http://{}/hook/S3CRET\nForwarder3=http://{}/in",
        bad.address, good.address
    ));
    let (service, upload) = (station.serve(), "PASSKEY=A&tempf=50&dateutc=now&novel=a+b%21");
    service.post("/station/ecowitt", upload);
    assert_eq!(wait_for("the copy", || good.asked("/in").pop()).body, upload);
    wait_for("the failure", || {
        service.log().contains("said 500; check [GW1000] Forwarder0").then_some(())
    });
    assert!(!service.log().contains("S3CRET"));
}

#[test]
fn the_factory_path_is_taken_and_a_mistyped_one_is_named_with_the_right_one() {
    let station = station("Type=14");
    let service = station.serve();
    for path in ["/station/ecowit", "/weather/"] {
        assert_eq!(service.post(path, "PASSKEY=S3CRET&tempf=41").status, 404);
        let named = format!(
            "uploads to {path}, where it is not read; in its app, set the protocol to Ecowitt and the path to /station/ecowitt"
        );
        assert!(service.get("/api/status").body.contains(&named), "{path}");
    }
    service.get("/report/PASSKEY=S3CRET&tempf=41");
    assert!(!(service.get("/api/status").body + &service.log()).contains("S3CRET"));
    assert_eq!(service.post("/data/report/", "tempf=50").body, "success");
    expect(&service, "<#temp>", "10.0");
}

#[test]
fn an_ambient_request_line_is_mended() {
    let station = station("Type=15\nUploadKey=AB:CD");
    let service = station.serve();
    for (number, start) in [
        "/station/ambient?&PASSKEY=AB:CD\n",
        "/data/report/&PASSKEY=AB:CD\r\n",
        "/data/report?MAC=AB:CD&dateutc=now or so",
    ]
    .into_iter()
    .enumerate()
    {
        let (mut stream, mut answer) =
            (TcpStream::connect(("127.0.0.1", service.port)).unwrap(), String::new());
        write!(stream, "GET {start}").unwrap();
        write!(stream, "&stationtype=AMBWeatherV4.3.4&humidity=5{number} HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n").unwrap();
        stream.read_to_string(&mut answer).unwrap();
        assert!(answer.ends_with("success"), "{start}: {answer}");
        expect(&service, "<#hum>", &format!("5{number}"));
    }
}
