//! A template that makes a file for each day, month or year.
//!
//! A ledger in `data/` says what each finished period's file was made from, so that it is made
//! again only when that changes, even across a restart.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::sync::{Arc, Weak};

use super::{Output, encode};
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::folder;
use crate::logic::{Logic, MAX_STEPS, history};
use crate::time::{Datelike, MetDay, Timestamp};
use crate::weather::history::Period;
use crate::weather::{Diary, History, Snapshot};

/// Over fifty years of days.
const MAX_FILES: usize = 20_000;
/// The work after which a pass leaves the older files to the next, so that other pages stay fresh.
const STEPS_A_PASS: u64 = 10 * MAX_STEPS;
/// What it costs to write a file, in steps.
const FILE_STEPS: u64 = 10_000;
const LEDGER_LIMIT: u64 = 16 << 20;

pub struct Dated {
    /// Its path under `web/`, with `YYYY`, `MM` and `DD` in it.
    pattern: String,
    each: fn(MetDay) -> Period,
    /// A fingerprint of the template and the settings.
    recipe: u64,
    ledger: PathBuf,
    /// What each file was made from, by its name; 0 for a period that was still running.
    made: BTreeMap<String, u64>,
    /// Each period with its file, its fingerprint and its end, newest first.
    wanted: Vec<(Period, String, u64, Timestamp)>,
    /// What `wanted` was worked out from.
    from: (Weak<History>, Weak<Diary>),
    /// Whether the last pass left files to the next.
    pub is_behind: bool,
}

fn hashed(what: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    what.hash(&mut hasher);
    hasher.finish()
}

impl Dated {
    /// `template` changes when the template or any file that it uses does.
    pub fn new(
        pattern: &str,
        each: fn(MetDay) -> Period,
        template: u64,
        settings: &Settings,
    ) -> Self {
        let files = [settings.folder.settings(), settings.folder.strings()]
            .map(|path| folder::read_limited(&path, LEDGER_LIMIT).ok());
        let recipe = hashed((
            template,
            files,
            settings.locale.tag(),
            settings.zone().name(),
            env!("CARGO_PKG_VERSION"),
        ));
        let name: String = form_urlencoded::byte_serialize(pattern.as_bytes()).collect();
        let ledger = settings.folder.data().join("dated").join(name + ".json");
        let bytes = folder::read_limited(&ledger, LEDGER_LIMIT).unwrap_or_default();
        // A ledger that is lost or damaged only means that every file is made again.
        let made = serde_json::from_slice(&bytes).unwrap_or_default();
        let (wanted, from, is_behind) = Default::default();
        Self { pattern: pattern.to_owned(), each, recipe, ledger, made, wanted, from, is_behind }
    }

    /// Lists the files that there are, with the first failure. Leaves alone the names that are
    /// `taken` by other templates.
    pub fn pass(
        &mut self,
        logic: &Logic,
        snapshot: &Snapshot,
        taken: impl Fn(&str) -> bool,
    ) -> (Vec<Output>, Result<()>) {
        let (web, before) = (snapshot.settings.folder.web(), self.made.clone());
        let mut outcome = self.plan(snapshot);
        let (mut outputs, mut steps) = (Vec::new(), 0);
        // While the database cannot be read, finished periods stay as they are.
        let stored = history::Scene::new(snapshot).stored_until().unwrap_or(Timestamp::MAX);
        self.is_behind = false;
        for (period, name, data, end) in self.wanted.iter().filter(|it| !taken(&it.1)) {
            let (output, is_running) = (Output::web(&web, name), period.holds(snapshot.today.date));
            let (mark, mut exists) = (
                if is_running { 0 } else { hashed((self.recipe, data, stored.min(*end))) },
                output.local.exists(),
            );
            let is_due = is_running || !exists || self.made.get(name) != Some(&mark);
            if is_due && steps >= STEPS_A_PASS {
                self.is_behind = outcome.is_ok();
            } else if is_due {
                let made = logic
                    .render(snapshot, Some(*period))
                    .map_err(|fault| Error::new(format_args!("{name}: {}", fault.summary())));
                // One period's failure holds up no other, but a template that always fails soon stops.
                steps += made.as_ref().map_or(MAX_STEPS, |made| made.steps + FILE_STEPS);
                let written = made.and_then(|made| {
                    folder::replace(&output.local, &encode(&made.text, snapshot.settings.site.utf8))
                });
                if written.is_ok() {
                    self.made.insert(name.clone(), mark);
                    exists = true;
                }
                outcome = outcome.and(written.map(drop));
            }
            outputs.extend(exists.then_some(output));
        }
        if self.made != before {
            let saved =
                folder::replace(&self.ledger, &serde_json::to_vec(&self.made).unwrap_or_default());
            outcome = outcome.and(saved.map(drop));
        }
        (outputs, outcome)
    }

    fn plan(&mut self, snapshot: &Snapshot) -> Result<()> {
        let from = (Arc::downgrade(&snapshot.history), Arc::downgrade(&snapshot.diary));
        if from.0.ptr_eq(&self.from.0) && from.1.ptr_eq(&self.from.1) {
            return Ok(());
        }
        let mut periods: Vec<_> =
            snapshot.days(Period::AllTime).map(|day| (self.each)(day.date)).collect();
        periods.dedup();
        let file = |period: &Period| {
            (
                *period,
                self.name(period.first_day()),
                history::fingerprint(snapshot, *period),
                period.edges(&snapshot.settings.calendar).1,
            )
        };
        self.wanted = periods.iter().rev().take(MAX_FILES).map(file).collect();
        if periods.len() > MAX_FILES {
            return Err(Error::new(format_args!(
                "a template may make {MAX_FILES} files at most, so the oldest are not made; make one for each month"
            )));
        }
        self.from = from;
        Ok(())
    }

    fn name(&self, day: MetDay) -> String {
        let name = self.pattern.replace("YYYY", &format!("{:04}", day.year()));
        if self.pattern.contains("MM") {
            name.replace("MM", &format!("{:02}", day.month()))
                .replace("DD", &format!("{:02}", day.0.day()))
        } else {
            name
        }
    }
}
