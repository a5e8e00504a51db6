//! Takes one destination's messages to its server, backs off when that fails, and reports.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use super::destination::{Outcome, Sender};
use super::{Fault, Queue};
use crate::config::Secret;
use crate::hub::{Area, Health, caught};
use crate::store::outbox::{Keep, Message};
use crate::time::{DAY, MINUTE, Timestamp};
use crate::weather::Snapshot;

/// Hosts lock out an address that retries a wrong password much faster than this.
const FIRST_PAUSE: Duration = Duration::from_secs(5);
const LONGEST_PAUSE: Duration = Duration::from_secs(300);
/// Seconds until a message that is owed, and was refused, is offered again.
const SECOND_CHANCE: i64 = 15 * MINUTE;

/// What to do before the next step.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Next {
    Continue,
    /// Wait for a message.
    Idle,
    /// Leave the server alone for so long, whatever comes.
    BackOff(Duration),
}

pub struct Courier {
    pub area: Area,
    pub name: String,
    pub queue: Arc<Queue>,
    pub(super) sender: Box<dyn Sender>,
    pub(super) secrets: Vec<Secret>,
    pub(super) flaws: Vec<String>,
    /// When and why each subject was last refused. Others' successes must not hide it.
    pub(super) refusals: BTreeMap<String, (Timestamp, String)>,
    /// The last pause, while the server is down.
    pub(super) pause: Option<Duration>,
    pub(super) tells_of_alarms: bool,
}

impl Courier {
    /// Deals with one message.
    pub fn step(&mut self, snapshot: &Snapshot, health: &Health) -> Next {
        if !self.tells_of_alarms && !health.clock_is_trusted() {
            return Next::BackOff(Duration::from_secs(1));
        }
        let next = self.deliver(snapshot, health).unwrap_or_else(|fault| {
            health.failed(self.area, &self.name, fault.public(&self.secrets));
            let pause = self.pause.map_or(FIRST_PAUSE, |last| LONGEST_PAUSE.min(last * 2));
            Next::BackOff(*self.pause.insert(pause))
        });
        let (queued, dropped) = self.queue.counts();
        health.gauge(self.area, &self.name, "queued", queued + u64::from(self.sender.backlog()));
        if dropped > 0 {
            health.gauge(self.area, &self.name, "dropped", dropped);
        }
        next
    }

    fn deliver(&mut self, snapshot: &Snapshot, health: &Health) -> Result<Next, Fault> {
        let now = snapshot.now;
        let Some((id, message)) = self.queue.next(now)? else {
            self.sender.idle();
            return Ok(Next::Idle);
        };
        let (subject, keep) = (message.subject.clone(), message.keep);
        if now > message.expires {
            health.count(self.area, &self.name, "expired");
            return Ok(self.queue.remove(id, keep).map(|()| Next::Continue)?);
        }
        // A message that makes its sender panic would do so again, and hold up all the others.
        let outcome = caught(|| self.sender.send(&message, snapshot));
        let outcome = outcome.unwrap_or_else(|cause| Err(Fault::refused(cause)));
        match &outcome {
            Err(Fault::Down(cause)) => return Err(Fault::down(cause)),
            Err(refusal) => {
                let cause = refusal.clone().during(&subject).public(&self.secrets);
                self.refusals.insert(subject, (now, cause));
                health.count(self.area, &self.name, "refused");
                if keep == Keep::Owed && now.plus(SECOND_CHANCE) < message.expires {
                    self.queue.push(Message { due: now.plus(SECOND_CHANCE), ..message });
                }
            }
            Ok(Outcome::Skipped) => {}
            Ok(Outcome::Sent) => drop(self.refusals.remove(&subject)),
            #[cfg(any(feature = "mysql", feature = "postgres"))]
            Ok(Outcome::Unfinished) => {
                self.refusals.remove(&subject);
                self.queue.push(message);
            }
        }
        if outcome != Ok(Outcome::Skipped) {
            self.pause = None;
            // A file that is no longer made would otherwise be complained of for ever.
            self.refusals.retain(|_, (time, _)| now < time.plus(DAY + MINUTE));
            let refusals = self.refusals.values().map(|(_, cause)| cause);
            match self.flaws.iter().chain(refusals).next() {
                Some(cause) => health.failed(self.area, &self.name, cause),
                None => health.succeeded(self.area, &self.name),
            }
        }
        self.queue.remove(id, keep)?;
        Ok(Next::Continue)
    }
}
