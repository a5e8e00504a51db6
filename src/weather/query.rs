//! Any [`Figure`] of any [`Period`], as it stands in a snapshot.

use super::history::{Figure, Found, Period, RecordKind, Tally};
use super::{Day, Nature, Quantity, Row, Sensor, Snapshot, Stat, WindVector};

impl Snapshot {
    /// Today counts if the period holds it. An amount's high, low and mean are those of its days'
    /// totals, or of its rows for the time between two instants.
    pub fn figure<S: Into<Sensor> + Copy>(&self, figure: Figure<S>, period: Period) -> Found {
        let sensor = figure.sensor();
        match (figure, period) {
            (_, Period::Between(..)) if figure.is_dominant() => figure.of_rows(self.rows(period)),
            (_, Period::Between(..)) => figure.of_stat(&self.gather(sensor, period)),
            _ if figure.is_dominant() => {
                let mut wind = WindVector::default();
                self.days(period).for_each(|day| wind.merge(day.wind));
                Some((wind.bearing()?, None))
            }
            (Figure::Total(_), _) => {
                let begun = || self.day_total(sensor, 0).filter(|_| period.holds(self.today.date));
                Some((self.merged(sensor, period).total().or_else(begun)?, None))
            }
            (Figure::Mean(_), _) if sensor.quantity == Quantity::Temperature => {
                Some((self.mean_temperature(period)?, None))
            }
            (Figure::Range(_), _) => {
                let [high, low] =
                    [Figure::High(sensor), Figure::Low(sensor)].map(|it| self.value(it, period));
                Some((high? - low?, None))
            }
            _ => {
                self.record(figure, period).or_else(|| figure.of_stat(&self.gather(sensor, period)))
            }
        }
    }

    pub fn value<S: Into<Sensor> + Copy>(&self, figure: Figure<S>, period: Period) -> Option<f64> {
        self.figure(figure, period).map(|(value, _)| value)
    }

    /// All that is known of a sensor over a period.
    pub fn gather(&self, sensor: Sensor, period: Period) -> Stat {
        let is_level = sensor.quantity.nature() == Nature::Level;
        let Period::Between(start, end) = period else {
            return if is_level {
                self.merged(sensor, period)
            } else {
                self.totals(sensor, period)
            };
        };
        let mut stat = Stat::of_rows(sensor, self.rows(period));
        // So that the high of the last hour is never below what the page says it is now.
        let present = self.current.values.get(sensor).zip(self.current.time);
        if let Some((value, time)) = present.filter(|it| is_level && start < it.1 && it.1 <= end) {
            stat.observe(value, time);
        }
        stat
    }

    /// A period's days that have a summary, oldest first, today among them.
    pub fn days(&self, period: Period) -> impl Iterator<Item = &Day> {
        let finished = self.history.runs(period).flat_map(|run| self.history.between(run));
        finished.chain(period.holds(self.today.date).then_some(&*self.today))
    }

    /// Those of a period's rows that the snapshot holds. `Store::rows_of` has the older ones.
    pub fn rows(&self, period: Period) -> impl Iterator<Item = &Row> {
        let (start, end) = period.edges(&self.settings.calendar);
        self.recent.since(start.plus(1)).take_while(move |row| row.time <= end)
    }

    /// The total of today, or of so many days ago. A day that has only just begun has 0 of whatever
    /// the day before ended with.
    pub fn day_total(&self, sensor: impl Into<Sensor>, ago: u32) -> Option<f64> {
        let sensor = sensor.into();
        let of = |ago| self.stat(sensor, ago)?.total();
        let begun = || ago == 0 && !self.current.values.is_empty() && of(1).is_some();
        of(ago).or_else(|| begun().then_some(0.0))
    }

    /// An extreme that is kept as a record, which may be from a day that is lost.
    fn record<S: Into<Sensor> + Copy>(&self, figure: Figure<S>, period: Period) -> Found {
        let keeps_records = matches!(
            period,
            Period::Month(..) | Period::Year(_) | Period::ByMonth(_) | Period::AllTime
        );
        let quantity = keeps_records.then_some(figure.sensor().quantity)?;
        let entered = match (figure, quantity.nature()) {
            (Figure::High(_), Nature::Level) => Figure::High(quantity),
            (Figure::High(_), Nature::Amount) => Figure::Total(quantity),
            (Figure::Low(_), Nature::Level) => Figure::Low(quantity),
            _ => return None,
        };
        let kind =
            RecordKind::ALL.iter().find(|kind| kind.figure() == entered && kind.counts_today())?;
        self.history
            .record(*kind, period, &self.today)
            .map(|record| (record.value, Some(record.time)))
    }

    /// As in a climate report, each finished day counts once, whatever its gaps. Today counts for as
    /// much of it as there is.
    fn mean_temperature(&self, period: Period) -> Option<f64> {
        let temperature = Sensor::from(Quantity::Temperature);
        let finished = Tally::of(self.history.column(Figure::Mean(temperature), period));
        let today = self.today.stat(temperature).filter(|_| period.holds(self.today.date));
        let today = today.and_then(|stat| Some((stat.mean()?, f64::from(stat.weight) / 1440.0)));
        let (mean, part) = today.unwrap_or_default();
        let days = f64::from(finished.count) + part;
        (days > 0.0).then(|| (finished.sum + mean * part) / days)
    }

    fn merged(&self, sensor: Sensor, period: Period) -> Stat {
        if let Period::Days(day, last) = period
            && day == last
        {
            let day =
                if day == self.today.date { Some(&*self.today) } else { self.history.day(day) };
            return day.and_then(|day| day.stat(sensor).copied()).unwrap_or_default();
        }
        let runs = self.history.runs(period);
        runs.map(|run| self.history.stat(sensor, run, &self.today)).collect()
    }

    /// Each day's total is one sample, so that the highest rain is that of the wettest day.
    fn totals(&self, sensor: Sensor, period: Period) -> Stat {
        let today = self.today.total(sensor).filter(|_| period.holds(self.today.date));
        let finished = self.history.column(Figure::Total(sensor), period);
        let tally = Tally::of(finished.chain(today.map(|total| (total, &*self.today))));
        let mut stat = Stat::EMPTY;
        for (value, day) in tally.low.into_iter().chain(tally.high) {
            stat.observe(value, self.settings.calendar.start(day.date));
        }
        (stat.sum, stat.count, stat.weight) = (tally.sum, tally.count, tally.count as f32);
        stat
    }
}
