use std::sync::Arc;

use super::drawing::{Drawing, Shape};
use super::*;
use crate::config::Settings;
use crate::time::{DAY, Timestamp};
use crate::weather::{Quantity, Row};

const NOW: i64 = 1_750_000_200;

/// A station with a row for each minute of the last week that `value` gives a number for.
fn station(settings: &str, quantity: Quantity, value: impl Fn(i64) -> Option<f64>) -> Snapshot {
    let now = Timestamp::from_seconds(NOW);
    let row = |ago: i64| {
        let values = [(quantity, value(ago)?)].into_iter().collect();
        Some(Row { time: now.plus(-ago * MINUTE), seconds: 60, values })
    };
    let recent = Arc::new((0..7 * DAY / MINUTE).rev().filter_map(row).collect());
    Snapshot { recent, ..Snapshot::empty(Arc::new(Settings::from_text(settings)), now) }
}

fn subject(name: &str) -> &'static Subject {
    SUBJECTS.iter().find(|subject| subject.name == name).unwrap()
}

fn draw(snapshot: &Snapshot, hours: i64, name: &str) -> Drawing {
    chart::draw(
        snapshot,
        Period::last_hours(snapshot.now, hours),
        "",
        subject(name),
        Wording::default(),
    )
}

fn words(drawing: &Drawing) -> Vec<&str> {
    let texts = drawing.marks.iter().filter_map(|mark| match &mark.shape {
        Shape::Text { text, .. } => Some(text.as_str()),
        _ => None,
    });
    texts.collect()
}

#[test]
fn an_absent_sensors_images_never_change() {
    let snapshot = station("", Quantity::Pressure, |_| Some(1000.0));
    let later = snapshot.at(snapshot.now.plus(HOUR));
    for image in images().filter(|image| image.name().contains("solar")) {
        assert_eq!(image.make(&snapshot).unwrap(), image.make(&later).unwrap());
    }
    assert!(words(&draw(&snapshot, 24, "solar")).contains(&"No readings"));
}

#[test]
fn the_axes_follow_the_units_and_locale() {
    let settings = "PressureUnit=2\n[Program]\nLocale=de-DE";
    let snapshot = station(settings, Quantity::Pressure, |ago| Some(1013.0 + (ago % 3) as f64));
    let drawing = draw(&snapshot, 168, "pressure");
    let words = words(&drawing);
    assert!(words.contains(&"Pressure in") && words.contains(&"29,95"), "{words:?}");
    assert!(words.iter().any(|word| word.starts_with("Di")), "{words:?}");
}

#[test]
fn names_that_the_font_lacks_become_numbers() {
    let snapshot = station("[Program]\nLocale=el-GR", Quantity::Humidity, |_| Some(50.0));
    let drawing = draw(&snapshot, 168, "humidity");
    assert!(words(&drawing).iter().all(|word| font::covers(word)));
    assert!(words(&drawing).contains(&"14"));
}

#[test]
fn a_line_breaks_where_the_station_was_off() {
    let reading = |ago| (!(300..420).contains(&ago)).then_some(12.0);
    let snapshot = station("", Quantity::Temperature, reading);
    let drawing = draw(&snapshot, 24, "temperature");
    let line = &drawing.marks.last().unwrap().shape;
    assert!(matches!(line, Shape::Lines(runs, _) if runs.len() == 2));
}

#[test]
fn the_bars_hold_all_the_rain_once() {
    let snapshot = station("TimeZone=Asia/Kolkata", Quantity::Rain, |_| Some(0.25));
    let bars =
        samples::gather(&snapshot, Period::last_hours(snapshot.now, 24), subject("rain").recent[0]);
    assert_eq!(bars.iter().map(|bar| bar.value).sum::<f64>(), 0.25 * 1440.0);
    assert_eq!(bars[1].start.seconds() % HOUR, 30 * MINUTE);
}

#[test]
fn absurd_values_still_make_every_image() {
    let snapshot =
        station("", Quantity::Temperature, |ago| Some([1e300, -1e300][ago as usize / 9 % 2]));
    for image in images().filter(|image| image.name().contains("temperature")) {
        let bytes = image.make(&snapshot).unwrap();
        assert!(
            bytes.starts_with(b"\x89PNG") || !String::from_utf8(bytes).unwrap().contains("NaN")
        );
    }
}

#[test]
fn the_lit_side_of_the_moon_depends_on_the_hemisphere() {
    let right_is_lit = |percent, southern| {
        let bytes = raster::png(&moon::draw(percent, southern)).unwrap();
        let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
        let mut pixels = vec![0; 128 * 128 * 4];
        reader.next_frame(&mut pixels).unwrap();
        pixels[(64 * 128 + 110) * 4] > pixels[(64 * 128 + 18) * 4]
    };
    assert!(right_is_lit(40.0, false) && right_is_lit(-40.0, true));
    assert!(!right_is_lit(-40.0, false) && !right_is_lit(40.0, true));
}
