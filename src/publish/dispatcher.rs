//! Fills every destination's queue.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::destination::{Destination, Maker};
use super::schedule::{Moment, Pass};
use super::{Courier, Queue, Shared, configured};
use crate::error::Result;
use crate::hub::{Area, Health};
use crate::store::Store;
use crate::weather::Snapshot;

pub struct Dispatcher {
    /// Each with its queue, and whether it tells of alarms.
    makers: Vec<(Maker, Arc<Queue>, bool)>,
    /// Every part that it reports on, working or not.
    pub parts: Vec<(Area, String)>,
    previous: Snapshot,
    /// The last snapshot under a trusted clock, and the newest pass of each kind since then.
    trusted: Option<Snapshot>,
    held: Vec<Pass>,
}

impl Dispatcher {
    /// Sets up the destinations in a snapshot's settings. Alarms that are on in it are not news.
    pub fn open(snapshot: Snapshot, store: Store, health: &Health) -> Result<(Self, Vec<Courier>)> {
        let store = Shared::new(store);
        let all = configured(&snapshot.settings, &store);
        let trusted = health.clock_is_trusted().then(|| snapshot.clone());
        let (makers, parts, held) = Default::default();
        let mut dispatcher = Self { makers, parts, previous: snapshot, trusted, held };
        let (mut couriers, mut mirrored) = (Vec::new(), Vec::new());
        // A password that is missing for a day must not cost the corrections that are owed.
        let mut mirrors_known = true;
        for (area, name, built) in all {
            dispatcher.parts.push((area, name.clone()));
            let Ok(built) = built.inspect_err(|cause| health.failed(area, &name, cause)) else {
                mirrors_known &= area != Area::SharedDatabase;
                continue;
            };
            let Destination { maker, sender, secrets, flaws, mirrors, tells_of_alarms } = built;
            flaws.iter().rev().for_each(|flaw| health.failed(area, &name, flaw));
            mirrored.extend(mirrors);
            let queue = Arc::new(Queue::open(&name, &store)?);
            dispatcher.makers.push((maker, Arc::clone(&queue), tells_of_alarms));
            let (refusals, pause) = (BTreeMap::new(), None);
            couriers.push(Courier {
                area,
                name,
                queue,
                sender,
                secrets,
                flaws,
                refusals,
                pause,
                tells_of_alarms,
            });
        }
        if mirrors_known {
            store.lock().keep_mirrors(&mirrored)?;
        }
        Ok((dispatcher, couriers))
    }

    /// Queues what has fallen due since the last call.
    pub fn tick(&mut self, snapshot: Snapshot, passes: &[Pass]) {
        self.hold(passes);
        let passes = std::mem::take(&mut self.held);
        let trusted = self.trusted.replace(snapshot.clone());
        for (maker, queue, tells_of_alarms) in &mut self.makers {
            let previous = if *tells_of_alarms { Some(&self.previous) } else { trusted.as_ref() };
            let previous = previous.unwrap_or(&snapshot);
            fill(maker, queue, &Moment { snapshot: &snapshot, previous, passes: &passes });
        }
        self.previous = snapshot;
    }

    /// In place of `tick` while the clock is in doubt: queues only what alarms call for.
    pub fn tick_alarms(&mut self, snapshot: Snapshot, passes: &[Pass]) {
        self.hold(passes);
        let moment = Moment { snapshot: &snapshot, previous: &self.previous, passes: &[] };
        for (maker, queue, _) in self.makers.iter_mut().filter(|(.., tells)| *tells) {
            fill(maker, queue, &moment);
        }
        self.previous = snapshot;
    }

    fn hold(&mut self, passes: &[Pass]) {
        self.held.retain(|(held, _)| passes.iter().all(|(cadence, _)| cadence != held));
        self.held.extend_from_slice(passes);
    }
}

fn fill(maker: &mut Maker, queue: &Queue, moment: &Moment) {
    maker(moment).into_iter().for_each(|message| queue.push(message));
    if let Err(cause) = queue.settle(moment.snapshot.now) {
        // The messages are still in memory, and the recorder reports the database's state.
        tracing::debug!("storing what is owed: {cause}");
    }
}
