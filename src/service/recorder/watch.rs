//! What the recorder looks at each minute: the causes of the alarms that do not come with a reading.

use super::Recorder;
use crate::config::alarms::Alarm;
use crate::hub::Area;
use crate::time::{DAY, HOUR, Timestamp};

impl Recorder {
    pub(super) fn watch(&mut self, now: Timestamp) {
        // Readings that are held have come, though the pipeline has not seen them.
        if self.held() == 0 {
            self.pipeline.watch_silence(now);
        }
        let Some(health) = &self.health else { return };
        for (alarm, area) in [
            (Alarm::HttpUpload, Area::Network),
            (Alarm::DatabaseUpload, Area::SharedDatabase),
            (Alarm::FileUpload, Area::Upload),
        ] {
            self.pipeline.watch(alarm, health.is_failing(area).then_some(""), now);
        }
        let record =
            self.shown.as_ref().and_then(|(shown, _)| shown.record_set_since(now.plus(-HOUR)));
        self.pipeline.watch(Alarm::NewRecord, record.as_deref(), now);
        for (name, _) in self.losses.extract_if(.., |(_, time)| now > time.plus(DAY)) {
            health.danger(name, None);
        }
        self.pipeline.watch(Alarm::DataAtRisk, self.dangers.as_deref(), now);
    }

    /// Raises the alarm as soon as data is in danger, and says what is amiss with the sensors.
    pub(super) fn watch_dangers(&mut self, now: Timestamp) {
        if let Some(health) = &self.health {
            let notices = Some(self.pipeline.notices(now)).filter(|notices| !notices.is_empty());
            health.notice(Area::Station, "sensors", notices.map(|notices| notices.join(". ")));
        }
        let dangers = self.health.as_ref().and_then(|health| health.dangers());
        if dangers != self.dangers {
            self.pipeline.watch(Alarm::DataAtRisk, dangers.as_deref(), now);
            (self.dangers, self.changed) = (dangers, true);
        }
    }

    /// Tells of a loss that is over, for a day.
    pub fn report_loss(&mut self, name: &'static str, text: String, now: Timestamp) {
        self.health.iter().for_each(|health| health.danger(name, Some(text.clone())));
        self.losses.retain(|(other, _)| *other != name);
        self.losses.push((name, now));
    }
}
