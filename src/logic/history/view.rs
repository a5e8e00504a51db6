//! A period, with the rows that its figures need.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{MAX_ROWS, PERIOD_COST, Scene};
use crate::config::channels::Channel;
use crate::error::{Error, Result};
use crate::time::{DAY, MetDay, Timestamp};
use crate::weather::history::{Figure, Found, Period};
use crate::weather::{Nature, Quantity, Row, Sensor, Snapshot, Stat};

#[derive(Clone)]
pub struct View {
    pub scene: Arc<Scene>,
    pub period: Period,
    pub(super) rows: Rows,
}

#[derive(Clone)]
pub(super) enum Rows {
    /// The snapshot's own week, if any.
    Recent,
    /// A copy of the snapshot that holds older ones.
    Loaded(Arc<Snapshot>),
    /// The period is this row.
    One(Arc<Row>),
}

impl Scene {
    /// A view that is only to be divided into rows, and so needs none of its own.
    pub fn bare_view(self: &Arc<Self>, period: Period) -> View {
        View { scene: Arc::clone(self), period, rows: Rows::Recent }
    }

    pub fn view(self: &Arc<Self>, period: Period) -> Result<View> {
        self.charge(PERIOD_COST)?;
        let mut view = self.bare_view(period);
        if !(1..=9999).contains(&view.days().start().year()) {
            return Err(Error::new("that period is outside the years 1 to 9999"));
        }
        let Period::Between(start, end) = period else { return Ok(view) };
        let (s, week_ago) = (&*self.snapshot, self.snapshot.now.plus(-7 * DAY));
        if start < week_ago {
            let mut rows = Vec::new();
            let older = Period::Between(start, end.min(week_ago));
            self.read(|store| {
                store.each_row_of(older, &s.settings.calendar, |row| {
                    self.count_row().map(|()| rows.push(row))
                })
            })?;
            let recent = rows.into_iter().chain(s.rows(Period::Between(week_ago, end)).cloned());
            view.rows = Rows::Loaded(Arc::new(Snapshot {
                recent: Arc::new(recent.collect()),
                ..s.clone()
            }));
        }
        Ok(view)
    }
}

impl View {
    /// One that holds the period's rows, if it is the time between two instants.
    pub fn snapshot(&self) -> &Snapshot {
        if let Rows::Loaded(snapshot) = &self.rows { snapshot } else { &self.scene.snapshot }
    }

    pub fn row(&self) -> Option<&Row> {
        if let Rows::One(row) = &self.rows { Some(row) } else { None }
    }

    /// Its first and last days. One with no ends of its own runs from the first record to today.
    pub fn days(&self) -> RangeInclusive<MetDay> {
        let s = &self.scene.snapshot;
        match self.period {
            Period::Between(start, end) => {
                s.settings.calendar.day_at(start)..=s.settings.calendar.day_closing(end)
            }
            period if period.is_endless() => self.scene.first_day()..=s.today.date,
            period => period.days(),
        }
    }

    pub fn edges(&self) -> (Timestamp, Timestamp) {
        let bounded = if self.period.is_endless() {
            Period::Days(*self.days().start(), *self.days().end())
        } else {
            self.period
        };
        bounded.edges(&self.scene.snapshot.settings.calendar)
    }

    /// Pays for a look at each of its days or rows.
    pub fn charge(&self) -> Result<()> {
        let size = match self.period {
            Period::Between(start, end) => end.since(start) as i64 / 120,
            Period::Days(first, last) => last.since(first),
            Period::Month(..) => 30,
            Period::Year(_) | Period::Season(..) | Period::ByDate(..) => 365,
            _ => i64::MAX,
        };
        let most = if matches!(self.period, Period::Between(..)) {
            MAX_ROWS
        } else {
            self.scene.snapshot.history.days().len() as u64
        };
        self.scene.charge(10 + (size.max(0) as u64).min(most))
    }

    pub fn figure(&self, figure: Figure<Sensor>) -> Result<Found> {
        self.charge()?;
        Ok(match &self.rows {
            Rows::One(row) => figure.of_rows([&**row]),
            _ => self.snapshot().figure(figure, self.period),
        })
    }

    pub fn gather(&self, sensor: Sensor) -> Result<Stat> {
        self.charge()?;
        Ok(match &self.rows {
            Rows::One(row) => Stat::of_rows(sensor, [&**row]),
            _ => self.snapshot().gather(sensor, self.period),
        })
    }

    pub fn channel(&self, channel: &Channel) -> Result<Stat> {
        let s = &self.scene.snapshot;
        if matches!(self.period, Period::Between(start, _) if start < s.now.plus(-7 * DAY)) {
            return Err(Error::new("a channel's hours are kept for a week; ask for its days"));
        }
        self.charge()?;
        let track = s.channels.tracks.get(&*channel.id);
        Ok(track.map_or(Stat::EMPTY, |track| track.gather(self.period, &s.history)))
    }

    /// The sensors that have anything in it.
    pub fn sensors(&self) -> Result<Vec<Sensor>> {
        (0..20).try_for_each(|_| self.charge())?;
        let (s, mut found) = (self.snapshot(), std::collections::BTreeSet::new());
        match (self.row(), self.period) {
            (Some(row), _) => found.extend(row.values.iter().map(|it| it.0)),
            (_, Period::Between(..)) => {
                found.extend(s.rows(self.period).flat_map(|row| row.values.iter()).map(|it| it.0))
            }
            (_, Period::AllTime) => {
                let months = s.history.months().iter().map(|month| &month.whole);
                found.extend(months.chain([&*s.today]).flat_map(|day| day.stats()).map(|it| it.0));
            }
            _ => found.extend(s.days(self.period).flat_map(|day| day.stats()).map(|it| it.0)),
        }
        Ok(found.into_iter().collect())
    }

    pub fn has_data(&self) -> bool {
        match self.period {
            Period::Between(..) => {
                self.row().is_some() || self.snapshot().rows(self.period).next().is_some()
            }
            period => self.snapshot().days(period).any(|day| day.is_recorded()),
        }
    }
}

/// The figure that stands for a sensor when no other is named.
pub fn main_figure(sensor: Sensor) -> Figure<Sensor> {
    match sensor.quantity.nature() {
        Nature::Amount => Figure::Total(sensor),
        Nature::Level if sensor.quantity == Quantity::WindGust => Figure::High(sensor),
        Nature::Level => Figure::Mean(sensor),
    }
}
