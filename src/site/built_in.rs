//! The files that need no template: MX's data files and the plot images.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::{Arc, Weak};

use super::Output;
use crate::config::Cadence;
use crate::error::Result;
use crate::folder;
use crate::hub::{Area, Health};
use crate::report::{FILES, plot};
use crate::template::catalogue::Catalogue;
use crate::weather::{Diary, History, Snapshot};

#[derive(Default)]
pub struct BuiltIns {
    /// What the end-of-day files were last made from.
    days: (Weak<History>, Weak<Diary>),
    /// The period that each file was last made in, if it has periods of its own.
    made: HashMap<String, Option<i64>>,
}

impl BuiltIns {
    /// Leaves out the names that are `taken` by the owner's templates.
    pub fn pass(
        &mut self,
        cadence: Cadence,
        snapshot: &Snapshot,
        health: &Health,
        taken: impl Fn(&str) -> bool,
    ) -> Vec<Output> {
        let (settings, snapshot) = (&*snapshot.settings, &*public(snapshot));
        let web = settings.folder.web();
        let days = (Arc::downgrade(&snapshot.history), Arc::downgrade(&snapshot.diary));
        let new_days = !(days.0.ptr_eq(&self.days.0) && days.1.ptr_eq(&self.days.1));
        let local = snapshot.now.seconds() + i64::from(settings.zone().offset(snapshot.now));
        let mut is_due = |name: &str, seconds: i64| {
            let period = local.checked_div_euclid(seconds);
            self.made.insert(name.to_owned(), period) != Some(period)
                || period.is_none()
                || new_days
        };
        let mut pass = Pass { outputs: Vec::new(), outcome: Ok(()) };
        for file in FILES.iter().filter(|file| !taken(file.name)) {
            let daily = file.cadence == Cadence::EndOfDay;
            if file.cadence == cadence || (daily && cadence == Cadence::Interval) {
                let minutes = if file.is_chart() { settings.site.graph_minutes } else { 0 };
                let due = if daily { new_days } else { is_due(file.name, i64::from(minutes) * 60) };
                let make = || Ok(file.make(snapshot).map(String::into_bytes));
                pass.add(Output::web(&web, file.name), due, make);
            }
        }
        if cadence == Cadence::Interval && settings.site.plots {
            let catalogue = Catalogue::of_site(settings);
            for image in plot::images().filter(|image| !taken(&image.name())) {
                let due = is_due(&image.name(), image.seconds());
                pass.add(Output::web(&web, &image.name()), due, || {
                    image.make_in(&catalogue, snapshot).map(Some)
                });
            }
        }
        if cadence == Cadence::Interval {
            self.days = if pass.outcome.is_ok() { days } else { Default::default() };
        }
        let name = if cadence == Cadence::Realtime { "realtime files" } else { "data files" };
        health.report(Area::Template, name, &pass.outcome);
        pass.outputs
    }
}

/// Without the present indoor readings, if the owner withholds them.
fn public(snapshot: &Snapshot) -> Cow<'_, Snapshot> {
    let mut public = Cow::Borrowed(snapshot);
    if snapshot.settings.default_site.withholds_indoor {
        for (sensor, _) in snapshot.current.values.iter().filter(|(it, _)| it.is_indoor()) {
            Arc::make_mut(&mut public.to_mut().current).values.set(sensor, None);
        }
    }
    public
}

struct Pass {
    outputs: Vec<Output>,
    /// The first failure.
    outcome: Result<()>,
}

impl Pass {
    fn add(&mut self, output: Output, due: bool, make: impl Fn() -> Result<Option<Vec<u8>>>) {
        let exists = || match make()? {
            Some(bytes) => folder::replace(&output.local, &bytes).map(|_| true),
            None => Ok(false),
        };
        match if due { exists() } else { Ok(output.local.exists()) } {
            Ok(true) => self.outputs.push(output),
            Err(cause) if self.outcome.is_ok() => self.outcome = Err(cause),
            _ => {}
        }
    }
}
