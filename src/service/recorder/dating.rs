//! Giving readings their true time.
//!
//! While the clock is plainly wrong, readings are held. While it is only unproven they are
//! recorded, but also kept, with a checkpoint from before them. When the clock is then corrected,
//! the recorder goes back to the checkpoint and takes them again at their true times.

use super::Recorder;
use super::journal::Journal;
use crate::error::Result;
use crate::export::cumulus::correcting;
use crate::hub::{Area, Doubt, Health, Recorded, Verdict};
use crate::store::{Checkpoint, Store};
use crate::time::{DAY, MINUTE, Timestamp, roughly};
use crate::weather::fix::Fix;
use crate::weather::pipeline::Rejected;
use crate::weather::{Pipeline, Quantity, Reading};

/// The part, as `status` names it.
const CLOCK: &str = "clock";
/// The name in the store of the boot in which the service last recorded.
const BOOT: &str = "boot";

/// Rows in the future are set aside only if they are a short run...
const LONGEST_STRAY: i64 = 7 * DAY;
/// ...and, with no other clock to say so, further ahead than a power cut leaves a computer behind.
const FAR_AHEAD: i64 = 60 * DAY;

#[derive(Default)]
pub struct Dating {
    journal: Journal,
    /// The recorder as it stood before the journal's first reading.
    before: Option<Box<(Pipeline, Checkpoint)>>,
    /// A checkpoint that the store has yet to go back to.
    unstored_return: Option<Checkpoint>,
    unstored_boot: Option<String>,
    /// What the history said at the start.
    start: Recorded,
    doubt: Option<Doubt>,
    is_provisional: bool,
    /// Whether readings are held, or have been since the last look at the clock.
    is_holding: bool,
    /// The time of the logger's last record.
    logged: Option<Timestamp>,
    /// The minute in which rows in the future were last looked for.
    searched: Option<Timestamp>,
}

impl Dating {
    pub fn new(store: &Store, newest: Option<Timestamp>, boot: Option<String>) -> Self {
        let last = store.state(BOOT).ok().flatten();
        let unstored_boot = boot.filter(|boot| Some(boot) != last.as_ref());
        let rebooted = last.is_some() && unstored_boot.is_some();
        let start = Recorded { at_start: newest, rebooted, ..Recorded::default() };
        Self { unstored_boot, start, ..Self::default() }
    }

    /// Comes first in each save's transaction. Returns the time up to which rows are surely dated.
    pub fn write(&mut self, store: &Store, pipeline: &Pipeline) -> Result<Timestamp> {
        self.unstored_return.iter().try_for_each(|checkpoint| store.return_to(checkpoint))?;
        let withdrawn = pipeline.unsaved().withdrawn.iter().map(|it| *it.times.start()).min();
        if let Some((before, from)) = self.before.as_mut().zip(withdrawn) {
            before.1.keep_rows(store, from)?;
        }
        if let Some(boot) = self.unstored_boot.as_ref().filter(|_| !self.is_holding) {
            store.put_state(BOOT, boot)?;
        }
        Ok(match (self.doubt, &self.before) {
            (Some(_), _) => Timestamp::MIN,
            (None, Some(before)) => before.0.newest().unwrap_or(Timestamp::MIN),
            (None, None) => Timestamp::MAX,
        })
    }

    pub fn mark_written(&mut self) {
        self.unstored_return = None;
        self.unstored_boot.take_if(|_| !self.is_holding);
    }

    /// Lets what has been recorded stand. Going back would also undo another program's changes.
    pub fn settle(&mut self) {
        self.before = None;
        self.journal.forget_given();
    }
}

impl Recorder {
    /// Takes a reading from the running station, now or when its time is known.
    pub fn receive(&mut self, reading: Reading, health: &Health) {
        let now = health.timekeeper.now();
        self.dating.is_holding |= health.timekeeper.doubt().is_some_and(Doubt::holds_readings);
        if let Some(logged) = &reading.logged {
            // The logger is read again when the wait is over.
            if !self.dating.is_holding {
                self.give_held(reading.time.plus(-i64::from(logged.seconds)), now);
                if logged.is_counted_back {
                    self.keep_checkpoint(reading.time);
                }
                self.dating.logged = Some(reading.time);
                self.take(reading, now);
            }
        } else if self.dating.is_holding || self.dating.journal.owed() > 0 {
            self.dating.journal.hold(reading);
        } else {
            if self.keep_checkpoint(reading.time) {
                self.dating.journal.note(reading.clone());
            }
            self.take(reading, now);
        }
        if self.dating.journal.is_full() {
            self.make_room(now);
        }
    }

    /// Weighs the clock, and acts on it. Call it before each batch of readings. If it returns the
    /// milliseconds by which the time has moved, which may be none, the station's logger must be
    /// read again from [`Recorder::newest`] before [`Recorder::release`].
    pub fn check_clock(&mut self, health: &Health) -> Option<i64> {
        let mut verdict = self.review(health);
        let (moved, now) = (verdict.moved, health.timekeeper.now());
        if let Some(millis) = moved {
            self.go_back(millis, now);
            verdict = Verdict { moved, ..self.review(health) };
        }
        if let Some(Doubt::Behind(newest)) = verdict.doubt
            && self.dating.searched.replace(now.floor(MINUTE)) != Some(now.floor(MINUTE))
        {
            match self.set_future_aside(newest, verdict.is_vouched_for, now) {
                Ok(()) => verdict = self.review(health),
                Err(cause) => tracing::warn!("{cause}"),
            }
        }
        self.dating.is_provisional = verdict.is_provisional;
        if !verdict.is_provisional {
            self.dating.settle();
        }
        self.tell_of(verdict.doubt, health, now);
        let holds = verdict.doubt.is_some_and(Doubt::holds_readings);
        let was_holding = std::mem::replace(&mut self.dating.is_holding, holds);
        moved.or((was_holding && !holds).then_some(0))
    }

    /// Takes the readings that were held, unless they must still wait.
    pub fn release(&mut self, now: Timestamp) {
        if !self.dating.is_holding {
            self.give_held(Timestamp::MAX, now);
        }
    }

    /// How many readings are waiting for their time.
    pub fn held(&self) -> usize {
        self.dating.journal.owed()
    }

    fn review(&self, health: &Health) -> Verdict {
        let newest = self.newest();
        let firm = self.dating.before.as_ref().map_or(newest, |before| before.0.newest());
        health.timekeeper.review(Recorded { newest, firm, ..self.dating.start })
    }

    fn tell_of(&mut self, doubt: Option<Doubt>, health: &Health, now: Timestamp) {
        let before = std::mem::replace(&mut self.dating.doubt, doubt);
        if before.map(Doubt::kind) == doubt.map(Doubt::kind) {
            return;
        }
        let words = |routine: bool| {
            let doubt = doubt.filter(|doubt| doubt.is_routine() == routine)?;
            Some(doubt.explain(self.settings.zone(), now))
        };
        health.notice(Area::Service, CLOCK, words(true));
        health.danger(CLOCK, words(false));
        if doubt.is_none() {
            tracing::info!("{CLOCK}: it is trusted again");
        }
    }

    /// Returns whether there is a checkpoint, which it makes if the time may yet change.
    fn keep_checkpoint(&mut self, next: Timestamp) -> bool {
        if self.dating.is_provisional && self.dating.before.is_none() {
            let made = self.dating.unstored_return.clone();
            let made = made
                .map_or_else(|| self.store.checkpoint(&self.pipeline, &self.settings, next), Ok);
            self.dating.journal.forget_given();
            self.dating.before = made.ok().map(|made| Box::new((self.pipeline.clone(), made)));
        }
        self.dating.before.is_some()
    }

    fn go_back(&mut self, millis: i64, now: Timestamp) {
        if let Some(before) = self.dating.before.take() {
            let (pipeline, checkpoint) = *before;
            self.past.iter_mut().for_each(|past| checkpoint.restore(past));
            (self.pipeline, self.dating.unstored_return) = (pipeline, Some(checkpoint));
            (self.unsaved, self.shown, self.dating.logged) = (true, None, None);
            self.try_save(now);
        } else {
            self.dating.journal.forget_given();
        }
        self.dating.journal.shift(millis);
        self.watcher.shift(millis);
        self.changed = true;
        tracing::warn!(
            "{CLOCK}: it has been put {} by {}, and so have the {} readings taken under it",
            if millis < 0 { "back" } else { "forward" },
            roughly(millis.unsigned_abs() / 1000),
            self.held()
        );
    }

    /// Takes the held readings up to a time. Those that fall in time which is already recorded
    /// cannot be used.
    fn give_held(&mut self, until: Timestamp, now: Timestamp) {
        let Some(next) = self.dating.journal.next_time() else { return };
        self.keep_checkpoint(next);
        let recorded = self.newest();
        let mut unused = Vec::new();
        while let Some(reading) = self.dating.journal.give(until) {
            if Some(reading.time) > recorded {
                self.take(reading, now);
            } else if Some(reading.time) > self.dating.logged {
                unused.push(reading);
            }
        }
        self.reject_unused(&unused, now);
    }

    /// A full journal gives up what has been recorded, or else the oldest day that has not.
    fn make_room(&mut self, now: Timestamp) {
        self.dating.settle();
        if self.dating.journal.is_full() {
            let oldest = std::iter::from_fn(|| self.dating.journal.give(Timestamp::MAX));
            let unused: Vec<_> = oldest.take((DAY / MINUTE) as usize).collect();
            self.dating.settle();
            self.reject_unused(&unused, self.newest().unwrap_or(now));
        }
    }

    fn reject_unused(&mut self, unused: &[Reading], time: Timestamp) {
        if !unused.is_empty() {
            let rain = unused.iter().filter_map(|it| it.values.get(Quantity::Rain)).sum();
            let reason = format!("{} readings were taken while the clock was behind", unused.len());
            self.reject_misdated(rain, reason, time);
        }
    }

    fn reject_misdated(&mut self, rain: f64, reason: String, time: Timestamp) {
        let value = (rain > 0.0).then_some(rain);
        let sensor = value.map(|_| Quantity::Rain.into());
        self.pipeline.reject(Rejected { time, sensor, value, reason });
        self.unsaved = true;
    }

    /// Removes rows that an earlier run dated in the future, by a correction that can be undone.
    fn set_future_aside(
        &mut self,
        newest: Timestamp,
        is_vouched_for: bool,
        now: Timestamp,
    ) -> Result<()> {
        if newest <= now.plus(DAY) {
            return Ok(());
        }
        self.save()?;
        let is_stray = |first: Timestamp, follow_others: bool| {
            let is_far = follow_others && first > now.plus(FAR_AHEAD);
            newest <= first.plus(LONGEST_STRAY) && (is_vouched_for || is_far)
        };
        let later = self.store.rows_after(now)?;
        let Some(later) = later.filter(|it| is_stray(it.first, it.follow_others)) else {
            return Ok(());
        };
        let cut = || self.store.fix(&Fix::Cut { from: now }, &self.settings, now).map(drop);
        // Cumulus's files lose those lines too, but recording does not depend on that.
        if let Err(cause) = correcting(&self.store, &self.settings, now, cut) {
            tracing::warn!("{cause}");
            self.store.rows_after(now)?.map_or(Ok(()), |_| cut())?;
        }
        self.refresh(now);
        self.dating.start.at_start = self.newest();
        let zone = self.settings.zone();
        let span = format!("from {} to {}", zone.iso(later.first), zone.iso(newest));
        self.reject_misdated(later.rain, format!("set aside: rows dated {span}"), now);
        let text = format!(
            "the rows dated {span} were made under a wrong clock, and are set aside so that \
             recording can go on. If their dates were right, set the clock and run `webtag fix undo`"
        );
        self.report_loss("misdated rows", text, now);
        Ok(())
    }
}
