//! What the service says about itself in a snapshot.

use crate::folder::{Folder, Stamp};
use crate::hub::{Area, Health};
use crate::store::conditions;
use crate::time::Timestamp;
use crate::weather::Program;

pub struct Watcher {
    program: Program,
    /// The file that `conditions` is from.
    stamp: Option<Stamp>,
    /// The failures at the last look.
    errors: Vec<String>,
}

impl Watcher {
    pub fn new(started: Timestamp) -> Self {
        let program = Program { started: Some(started), ..Program::default() };
        Self { program, stamp: None, errors: Vec::new() }
    }

    /// Follows a correction of the clock.
    pub fn shift(&mut self, millis: i64) {
        let errors = self.program.latest_error.iter_mut().map(|(time, _)| time);
        for time in errors.chain(&mut self.program.started) {
            *time = Timestamp::from_millis(time.millis() + millis);
        }
    }

    pub fn look(&mut self, folder: &Folder, health: Option<&Health>, now: Timestamp) -> Program {
        let stamp = Stamp::of(&folder.conditions());
        if std::mem::replace(&mut self.stamp, stamp) != stamp {
            self.program.conditions = conditions(folder);
        }
        let before = std::mem::take(&mut self.errors);
        for ((area, name), part) in health.map(Health::parts).unwrap_or_default() {
            if area == Area::SharedDatabase {
                self.program.database_upload = self.program.database_upload.max(part.last_success);
            }
            self.errors.extend(part.error.map(|error| format!("{name}: {error}")));
        }
        if let Some(new) = self.errors.iter().find(|error| !before.contains(error)) {
            self.program.latest_error = Some((now, new.clone()));
        }
        self.program.failing = !self.errors.is_empty();
        self.program.clone()
    }
}
