//! The records in Cumulus's record files against those that webtag shows.

use super::verdict::{Section, counted};
use crate::error::Result;
use crate::store::Store;
use crate::units::push_fixed;
use crate::weather::Snapshot;
use crate::weather::history::{ImportedRecord, NOISE, Period, Record};

const BEATEN: &str = "Cumulus's dayfile or logs have a day that beats the record in its record file, as \
    after a record was edited and its day was not. If that day is wrong, correct it with `webtag fix` after you switch.";
const DISOWNED: &str = "Cumulus's dayfile or logs do not bear out the record in its record file, as \
    after a day was edited and the record was not. webtag goes by the days.";

pub fn compare(store: &Store, snapshot: &Snapshot) -> Result<Section> {
    let (mut section, settings) = (Section::new("Records"), &*snapshot.settings);
    let imported = store.imported_records()?;
    for &ImportedRecord { period, kind, record: theirs, checked, rounding } in &imported {
        let ours = snapshot.history.record(kind, period, &snapshot.today);
        let shown = |record: Record| {
            let (measure, mut out) = (kind.measure(), String::new());
            let (value, places) =
                (settings.units.show(measure, record.value), settings.units.places(measure));
            push_fixed(&mut out, value, places, settings.locale.decimal());
            out
        };
        // Cumulus may have last saved the file before the day that beat it was over.
        let agrees = |ours: &Record| {
            shown(*ours) == shown(theirs)
                || (ours.value - theirs.value).abs() <= rounding + NOISE
                || ours.day >= settings.calendar.day_at(checked)
                    && kind.beats(ours.value, theirs.value)
        };
        if ours.as_ref().is_some_and(agrees) {
            continue;
        }
        let reason = ours.and_then(|ours| match kind.beats(ours.value, theirs.value) {
            true => Some(BEATEN),
            false => snapshot.day(theirs.day).map(|_| DISOWNED),
        });
        let said = |record: Record| format!("{} on {}", shown(record), record.day.0);
        let (name, ours) = (kind.name().replace('_', " "), ours.map_or("none".into(), said));
        let finding =
            format!("{}, {name}: Cumulus has {}, and webtag {ours}", named(period), said(theirs));
        section.differs(reason, finding);
    }
    Ok(Section { extent: counted(imported.len(), "record") + " compared", ..section })
}

fn named(period: Period) -> String {
    match period.numbers() {
        (0, 0) => "All time".into(),
        (0, month) => format!("Month {month} of any year"),
        (year, 0) => year.to_string(),
        (year, month) => format!("{year}-{month:02}"),
    }
}
