//! A WMR928 on a pseudo-terminal.

#![cfg(unix)]

use std::io::Write;

use serialport::{SerialPort, TTYPort};

use super::station;
use crate::support::wait_for;

#[test]
fn a_wmr928_is_read_through_noise() {
    let (mut console, port) = TTYPort::pair().unwrap();
    let station = station(&format!("Type=2\nComportName={}", port.name().unwrap()));
    let service = station.serve();
    let packet = |data: &[u8]| {
        let sum = data.iter().fold(0xFE_u8, |sum, byte| sum.wrapping_add(*byte));
        [&[0xFF, 0xFF], data, &[sum]].concat()
    };
    let stream = [
        vec![0xFF, 0xFF, 3, 0, 0x99],
        packet(&[3, 0x40, 0x55, 0x80, 0x81, 0]),
        packet(&[2, 0x04, 0x12, 0x02, 0x45, 9]),
        packet(&[0, 0, 0x25, 0x32, 0x12, 0x78, 0, 5]),
        packet(&[1, 0, 0x12, 0x50, 0x34, 0x01, 0, 0, 0, 0, 1, 1, 0x24]),
        packet(&[6, 0, 0x05, 0x02, 0x40, 7, 0x90, 0xC1, 0x20, 0x13, 0x06]),
    ];
    let page = "<#temp> <#hum> <#ExtraTemp3> <#bearing> <#wlatest> <#rrate> <#intemp> <#stationpressure> <#press> <#LowBatteryList>";
    let (expected, mut last) =
        ("-5.5 81 21.2 225 12.3 12.0 20.5 1000.0 1013.2 Channel 0", String::new());
    wait_for(expected, || {
        let _ = console.write_all(&stream.concat());
        let shown = service.post("/api/tags/process.txt", page).body;
        if shown != last {
            eprintln!("now {shown}");
        }
        last = shown;
        (last == expected).then_some(())
    });
}
