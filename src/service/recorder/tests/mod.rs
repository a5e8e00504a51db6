//! The recorder on a clock that the tests control.

mod clocks;
mod counters;
mod filling;
mod logger;
mod properties;
mod provisional;
mod rig;
mod simulation;
mod troubles;

use std::path::Path;
use std::sync::Arc;

use super::Recorder;
use crate::config::Settings;
use crate::folder::Folder;
use crate::hub::Health;
use crate::store::{Needs, Store};
use crate::time::{Clock, Timestamp};
use crate::weather::{Logged, Quantity, Reading, Snapshot};

/// A station folder with a serving recorder in it.
struct Bench {
    recorder: Recorder,
    settings: Arc<Settings>,
    health: Arc<Health>,
    _dir: tempfile::TempDir,
}

impl Bench {
    fn new(settings: &str) -> Self {
        let dir = tempfile::tempdir().unwrap();
        let settings = in_folder(dir.path(), settings);
        let health = Arc::new(Health::new(Clock::new(Timestamp::default)));
        Self { recorder: open(&settings, &health), settings, health, _dir: dir }
    }

    /// Takes a reading at its own time, as the service would.
    fn take(&mut self, reading: Reading) {
        let now = reading.time;
        self.recorder.take(reading, now);
        self.recorder.tick(now);
    }

    /// Starts again with only what has been saved.
    fn kill(&mut self) {
        self.recorder = open(&self.settings, &self.health);
    }

    fn restart(&mut self) {
        self.recorder.flush().unwrap();
        self.kill();
    }

    fn store(&self) -> Store {
        Store::open(&self.settings.folder.database()).unwrap()
    }

    fn stored(&self, at: Timestamp) -> Snapshot {
        self.store().snapshot(&self.settings, at, Needs::ALL).unwrap()
    }

    fn troubles(&self) -> String {
        self.health.parts().into_values().filter_map(|part| part.error).collect()
    }
}

fn in_folder(dir: &Path, text: &str) -> Arc<Settings> {
    let settings = Settings::from_text(&format!("{text}\n[Data]\nBackups=0"));
    Arc::new(Settings { folder: Folder::new(dir), ..settings })
}

fn open(settings: &Arc<Settings>, health: &Arc<Health>) -> Recorder {
    let mut recorder = Recorder::open(Arc::clone(settings), Timestamp::default()).unwrap();
    recorder.serve(Arc::clone(health));
    recorder
}

/// Seconds from midnight UTC at the start of 2025.
fn at(seconds: i64) -> Timestamp {
    Timestamp::from_seconds(1_735_689_600 + seconds)
}

fn live(seconds: i64, values: &[(Quantity, f64)]) -> Reading {
    Reading { values: values.iter().copied().collect(), ..Reading::new(at(seconds)) }
}

/// A logger's record of five minutes.
fn logged(seconds: i64, values: &[(Quantity, f64)]) -> Reading {
    let logged = Some(Box::new(Logged { seconds: 300, ..Logged::default() }));
    Reading { logged, ..live(seconds, values) }
}

/// Yesterday's rain and today's.
fn rain(snapshot: &Snapshot) -> [String; 2] {
    [1, 0].map(|ago| format!("{:.1}", snapshot.stat(Quantity::Rain, ago).map_or(0.0, |it| it.sum)))
}
