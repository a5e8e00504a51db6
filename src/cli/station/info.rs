//! `webtag station info`

use chrono::Month;

use crate::cli::Context;
use crate::config::Settings;
use crate::error::Result;
use crate::station::davis::Options;
use crate::units::{Measure, Unit, fixed};
use crate::weather::Fact;

pub fn run(context: &Context, settings: &Settings) -> Result<()> {
    let mut console = super::console(settings)?;
    let setup = console.setup()?;
    let firmware = console.firmware(!Options::read(&settings.reader()).is_first_model)?;
    let (barometer, reception) = (console.barometer()?, console.reception()?);
    let clock = console.time()?.map_or("not set".to_owned(), |shown| {
        let ahead = (shown - settings.zone().local(context.clock.now())).num_seconds();
        format!("{shown} ({ahead:+} s from this computer's)")
    });
    let count = |fact| reception.get(fact).unwrap_or("-");
    let transmitters: Vec<_> =
        setup.transmitters.iter().map(|(number, kind)| format!("{number} {kind}")).collect();
    let rows = [
        ("Model", setup.model().to_owned()),
        ("Firmware", firmware.unwrap_or("unknown".into())),
        ("Clock", clock),
        ("Summer time", if setup.automatic_summer_time { "automatic" } else { "manual" }.into()),
        ("Interval", format!("{} minutes", setup.interval_minutes)),
        ("Position", format!("{:.1}, {:.1}", setup.latitude, setup.longitude)),
        ("Altitude", altitude(setup.altitude_feet, settings)),
        ("Barometer", pressure(barometer.reading, settings)),
        ("Correction", pressure(barometer.correction, settings)),
        ("Bucket", setup.hardware.bucket.to_string()),
        ("Rain year", format!("from {}", month(setup.rain_year_month))),
        ("Wind cups", if setup.large_wind_cups { "large" } else { "small" }.into()),
        ("Transmitters", transmitters.join(", ")),
        (
            "Packets today",
            format!(
                "{} received, {} missed, {} damaged, {} resynchronisations",
                count(Fact::PacketsReceived),
                count(Fact::PacketsMissed),
                count(Fact::CrcErrors),
                count(Fact::Resynchronisations)
            ),
        ),
    ];
    context.print(rows.map(|(name, value)| format!("{name:<15}{value}\n")).concat())
}

/// Feet, in the owner's unit.
pub fn altitude(feet: f64, settings: &Settings) -> String {
    let unit = settings.station.altitude_unit;
    format!("{} {}", fixed(unit.express(Unit::Foot.to_base(feet)), 0), unit.label())
}

/// Inches of mercury, in the owner's unit.
pub fn pressure(inches: f64, settings: &Settings) -> String {
    let (units, measure) = (&settings.units, Measure::Pressure);
    let shown = units.show(measure, Unit::InchOfMercury.to_base(inches));
    format!("{} {}", fixed(shown, units.places(measure)), units.label(measure))
}

pub fn month(number: u8) -> &'static str {
    Month::try_from(number).map_or("no month", |month| month.name())
}
