//! From running totals, such as today's rain, to what each row gained.

/// One amount as a log shows it: the day's total so far, a counter that runs on, or both.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Totals {
    pub today: Option<f64>,
    pub counter: Option<f64>,
}

/// How a row stands to the one before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    SameDay,
    /// The day's total has started again since.
    NextDay,
    /// The same, after an outage: the counter may hold other days' rain too.
    AfterOutage,
}

/// The most rain in so many hours, with some to spare for a console that hands over a backlog.
pub fn most_rain(hours: f64) -> f64 {
    (150.0 + 450.0 * hours).min(2000.0)
}

/// Follows one amount from row to row.
#[derive(Debug, Clone, Copy, Default)]
pub struct Running {
    before: Option<Totals>,
    /// The last row, if it did not fit. Should the next follow on from it, it was a real reset.
    odd: Option<Totals>,
}

impl Running {
    /// What was gained, where more than `most` would be a fault.
    pub fn gain(&mut self, now: Totals, step: Step, most: f64) -> Option<f64> {
        now.today.or(now.counter)?;
        let fits = |gain: &f64| (0.0..=most).contains(gain);
        let since = |before: Totals| {
            let rise = |of: fn(Totals) -> Option<f64>| Some(of(now)? - of(before)?).filter(fits);
            // The day's total is calibrated and survives a reset of the counter, so it comes first.
            match step {
                Step::SameDay => rise(|it| it.today).or(rise(|it| it.counter)),
                _ => rise(|it| it.counter).or(now.today.filter(fits)),
            }
        };
        let gain = match self.before.filter(|_| step != Step::AfterOutage) {
            Some(before) => since(before).or_else(|| since(self.odd?)),
            None => Some(now.today.filter(fits).unwrap_or(0.0)),
        };
        *self = match gain {
            Some(_) => Self { before: Some(now), odd: None },
            None => Self { odd: Some(now), ..*self },
        };
        // Subtraction leaves noise, which would show in an export.
        Some(gain.map_or(0.0, |gain| (gain * 1e9).round() / 1e9))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn total(counters: &[f64]) -> f64 {
        let mut running = Running::default();
        let mut gain = |counter| running.gain(Totals { today: None, counter }, Step::SameDay, 50.0);
        crate::units::round(counters.iter().filter_map(|counter| gain(Some(*counter))).sum(), 6)
    }

    #[test]
    fn resets_spikes_and_dips_bring_no_rain() {
        assert_eq!(total(&[100.0, 100.2, 100.4, 0.0, 0.2, 0.4]), 0.8);
        assert_eq!(total(&[100.0, 100.2, 900.0, 100.2, 100.4]), 0.4);
        assert_eq!(total(&[10.0, 0.0, 10.0, 10.2]), 0.2);
    }

    #[test]
    fn the_counter_carries_rain_over_a_rollover_but_not_over_an_outage() {
        let mut running = Running::default();
        let rows = [
            (1.0, 51.0, Step::SameDay),
            (0.0, 51.5, Step::NextDay),
            (2.0, 80.0, Step::AfterOutage),
        ];
        let gains = rows.map(|(today, counter, step)| {
            running.gain(Totals { today: Some(today), counter: Some(counter) }, step, 50.0)
        });
        assert_eq!(gains, [1.0, 0.5, 2.0].map(Some));
    }
}
