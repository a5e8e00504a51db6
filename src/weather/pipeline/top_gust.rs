//! The day's top gust as the station states it, for the gusts that were missed in a silence.

use serde::{Deserialize, Serialize};

use super::spikes::{DISAGREED, PROBATION};
use super::station_day::SILENCE;
use super::{Pipeline, Rejected, Withdrawn};
use crate::time::Timestamp;
use crate::weather::Quantity::{DayGust, WindGust, WindLatest};
use crate::weather::Values;

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct TopGust {
    /// What the station last stated, and when.
    stated: Option<(f64, Timestamp)>,
    /// The last that was taken as a gust.
    taken: Option<(f64, Timestamp)>,
}

impl Pipeline {
    /// Takes the top gust out of a reading, and returns it if it blew while nobody was listening.
    pub(super) fn missed_gust(&mut self, values: &mut Values, time: Timestamp) -> Option<f64> {
        let stated = values.get(DayGust)?;
        values.set(DayGust, None);
        let gust = self.calibrated(WindGust, stated);
        if !WindGust.limits(&self.settings.pipeline.limits).contains(&gust) {
            return None;
        }
        let before = self.state.top_gust.stated.replace((stated, time));
        self.withdraw_gust(stated, time);
        let heard = self.state.time.filter(|heard| time > heard.plus(SILENCE))?;
        let day = self.state.gauge.day(self.settings.zone());
        let since = match before {
            Some(before) => {
                day.began_unseen(before, (stated, time)).or((stated > before.0).then_some(heard))?
            }
            None => day.start(time),
        };
        // Under a 9 am rollover, a gust from some time since midnight may be yesterday's.
        let calendar = &self.settings.calendar;
        if since < calendar.start(calendar.day_closing(time)) {
            return None;
        }
        self.state.top_gust.taken = Some((stated, time));
        Some(gust)
    }

    /// A day's top gust cannot fall, so one that does was wrong.
    fn withdraw_gust(&mut self, stated: f64, now: Timestamp) {
        let taken = self.state.top_gust.taken.filter(|(_, time)| now <= time.plus(PROBATION));
        let Some((gust, time)) = taken.filter(|(gust, _)| stated < *gust) else { return };
        self.state.top_gust.taken = None;
        if !self.state.gauge.day(self.settings.zone()).turns(time, now) {
            let gust = self.calibrated(WindGust, gust);
            self.reject(Rejected::new(time, WindGust.into(), gust, DISAGREED));
            self.withdraw(Withdrawn {
                sensor: WindLatest.into(),
                times: time..=time,
                amount: None,
            });
        }
    }
}
