//! Questions about periods, for templates and for `webtag query`. Knows no template language.

mod climate;
mod parts;
pub mod rose;
mod view;

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

pub use climate::End;
pub use parts::Step;
pub use view::{View, main_figure};

use crate::error::{Error, Result};
use crate::store::{Store, Table};
use crate::template::{DateFormat, Style};
use crate::time::{MetDay, Timestamp};
use crate::weather::history::Period;
use crate::weather::{Sensor, Snapshot, Stat};

/// What one file or query may do, where looking at one day or row is 1.
const MAX_WORK: u64 = 40_000_000;
/// What it costs to make a period, which bounds their number and so their memory.
const PERIOD_COST: u64 = 40;
/// Rows that one file or query may read from the database: over two years of five-minute rows.
pub const MAX_ROWS: u64 = 250_000;

/// The station at one instant, with an account of the work that is done on it.
pub struct Scene {
    pub snapshot: Arc<Snapshot>,
    pub style: Style,
    work: AtomicU64,
    rows_read: AtomicU64,
    store: Mutex<Option<Store>>,
    /// The minutes that each sensor's usual day covers.
    usual_minutes: Mutex<HashMap<Sensor, f32>>,
    sensors: Mutex<HashMap<String, Sensor>>,
    /// The snapshot with facts about the computer, once a tag has asked for them.
    pub with_system: OnceLock<Snapshot>,
    pub formats: Mutex<HashMap<String, Arc<DateFormat>>>,
}

pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Scene {
    pub fn new(snapshot: &Snapshot) -> Arc<Self> {
        let (work, rows_read, store, usual_minutes, sensors, with_system, formats) =
            Default::default();
        let (style, snapshot) = (Style::new(&snapshot.settings), Arc::new(snapshot.clone()));
        Arc::new(Self {
            snapshot,
            style,
            work,
            rows_read,
            store,
            usual_minutes,
            sensors,
            with_system,
            formats,
        })
    }

    pub fn charge(&self, work: u64) -> Result<()> {
        if self.work.fetch_add(work, Ordering::Relaxed) + work > MAX_WORK {
            return Err(Error::new(
                "this asks too much of the history; use shorter periods, or fewer",
            ));
        }
        Ok(())
    }

    /// The work so far, in what take about as long as a template's steps.
    pub fn steps(&self) -> u64 {
        self.work.load(Ordering::Relaxed) / 10
    }

    /// By any name that `Stat` takes.
    pub fn sensor(&self, name: &str) -> Option<Sensor> {
        let mut known = locked(&self.sensors);
        known.get(name).copied().or_else(|| {
            let sensor = crate::tags::sensor_named(name)?;
            known.insert(name.to_owned(), sensor);
            Some(sensor)
        })
    }

    fn read<T>(&self, work: impl FnOnce(&Store) -> Result<T>) -> Result<T> {
        let mut held = locked(&self.store);
        let store = match held.take() {
            Some(store) => store,
            None => Store::open_read_only(&self.snapshot.settings.folder.database())?,
        };
        work(held.insert(store))
    }

    /// The time of the newest archive row. Rows are saved a little after their day has them, so
    /// whatever is kept of a period's rows must be worked out again if this moves within it.
    pub fn stored_until(&self) -> Result<Timestamp> {
        let span = self.read(|store| store.span(Table::Archive))?;
        Ok(span.map_or(Timestamp::MIN, |span| *span.end()))
    }

    fn count_row(&self) -> Result<()> {
        if self.rows_read.fetch_add(1, Ordering::Relaxed) >= MAX_ROWS {
            return Err(Error::new(format_args!(
                "at most {MAX_ROWS} rows can be read at once; use days, or a shorter period"
            )));
        }
        self.charge(PERIOD_COST)
    }

    /// The first day with a summary.
    pub fn first_day(&self) -> MetDay {
        self.snapshot.history.days().first().map_or(self.snapshot.today.date, |day| day.date)
    }
}

/// Changes when the days, diary or channels of a period do, and is the same after a restart.
pub fn fingerprint(snapshot: &Snapshot, period: Period) -> u64 {
    let mut hasher = DefaultHasher::new();
    let add = |stat: &Stat, hasher: &mut DefaultHasher| {
        [stat.low(), stat.high()]
            .map(|it| it.map(|it| (it.value.to_bits(), it.time.seconds())))
            .hash(hasher);
        // Sums that were added up in another order differ in their last digits.
        ((stat.sum as f32).to_bits(), stat.count).hash(hasher);
    };
    for day in snapshot.days(period) {
        (day.date, [day.wind.east, day.wind.north].map(|it| (it as f32).to_bits()))
            .hash(&mut hasher);
        for (sensor, stat) in day.stats() {
            sensor.hash(&mut hasher);
            add(stat, &mut hasher);
        }
    }
    for track in snapshot.channels.tracks.values() {
        let stat = track.gather(period, &snapshot.history);
        if stat.count > 0 {
            add(&stat, &mut hasher);
        }
    }
    for entry in
        snapshot.diary.range(period.first_day().0..).take_while(|it| period.holds(MetDay(*it.0)))
    {
        format!("{entry:?}").hash(&mut hasher);
    }
    hasher.finish()
}
