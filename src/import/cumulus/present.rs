//! What today.ini knows of the present that no row holds: the last lightning, and settled snow.

use super::inis::DataIni;
use crate::import::Intake;
use crate::time::Timestamp;
use crate::units::Measure;
use crate::weather::Fact;
use crate::weather::Quantity::LaserDepth;
use crate::weather::pipeline::Handover;

pub fn read(file: &DataIni, now: Timestamp, intake: &mut Intake) -> Handover {
    let mut handover = Handover { time: now, ..Handover::default() };
    let mut number = |section, key: &str, measure| {
        file.number(section, key, intake).map(|(shown, _)| file.stored(measure, shown))
    };
    // Before any strike the time is 1 January of the year 1, or of 1900, and the distance -1.
    let strike = file.time("Lightning", "LastStrike").filter(|(time, _)| time.seconds() > 0);
    if let Some((time, _)) = strike {
        handover.facts.set(Fact::LastLightning, time.seconds());
        if let Some(km) = number("Lightning", "Distance", Measure::Distance).filter(|it| *it >= 0.0)
        {
            handover.facts.set(Fact::LastLightningDistance, km);
        }
    }
    for laser in LaserDepth.sensors() {
        let key = format!("LastLaserDepth{}", laser.channel);
        handover.snow_depths.set(laser, number("Snow", &key, Measure::LaserDistance));
    }
    handover
}
