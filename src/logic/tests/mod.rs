mod agreement;
mod language;
mod questions;

use std::sync::Arc;

use super::Logic;
use crate::report::sample;
use crate::template::{self, Diagnostic};
use crate::weather::Snapshot;

/// Forty days up to 15:00 on Sunday, 10 March 2024, each from 0 °C to 11.5 with 12 mm of rain.
fn station(settings: &str) -> Snapshot {
    let settings =
        format!("TimeZone=UTC\nLocName=Bob's \"Hill\" </script> {{{{ 7*7 }}}}\n{settings}");
    sample::station(&settings, "2024-03-10T15:00", 40, |_| true)
}

/// The first file is the page.
fn compile(snapshot: &Snapshot, files: &[(&'static str, &str)]) -> Logic {
    let owned: Vec<_> = files.iter().map(|(name, text)| (*name, (*text).to_owned())).collect();
    let loader = move |name: &str| {
        owned
            .iter()
            .find(|file| file.0 == name)
            .map(|file| file.1.clone())
            .ok_or_else(template::absent)
    };
    Logic::compile(files[0].0, files[0].1, &snapshot.settings, Arc::new(loader))
}

#[track_caller]
fn made(snapshot: &Snapshot, files: &[(&'static str, &str)]) -> String {
    let logic = compile(snapshot, files);
    let text = logic.render(snapshot, None).unwrap_or_else(|fault| panic!("{fault}")).text;
    assert_eq!(logic.diagnostics(), []);
    text
}

/// Each line is a template, `==>`, and what it prints.
#[track_caller]
fn expect(snapshot: &Snapshot, name: &'static str, lines: &str) {
    for (template, expected) in lines.lines().map(|line| line.trim().split_once(" ==> ").unwrap()) {
        assert_eq!(made(snapshot, &[(name, template)]), expected, "{template}");
    }
}

#[track_caller]
fn failure(snapshot: &Snapshot, text: &str) -> Diagnostic {
    match compile(snapshot, &[("page.htm.j2", text)]).render(snapshot, None) {
        Ok(made) => panic!("{text} gave {:.200}", made.text),
        Err(fault) => *fault,
    }
}
