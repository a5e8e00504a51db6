//! The Met Office's Weather Observations Website, and Belgium's, which carries on from it.

use super::account::{self, ID, Network, SOLAR, UV};
use crate::config::{Reader, Row, Settings, settings};
use crate::publish::checklist::Checklist;
use crate::publish::plan::{Kind, Plan};
use crate::units::Unit::InchOfMercury;
use crate::weather::Quantity::*;

/// The section, the address, and the least minutes between readings.
const BRITISH: (&str, &str, u32) = ("WOW", "https://wow.metoffice.gov.uk/automaticreading", 5);
const BELGIAN: (&str, &str, u32) = ("WOW-BE", "https://wow.meteo.be/api/v2/send", 1);

settings! {
    SETTINGS;
    ["", Publishing, ""]
    /// Send one soil temperature too.
    SOIL: bool = "SendSoilTemp", "Send soil temperature", switch(false);
    /// The number of the soil thermometer whose reading is sent.
    SOIL_SENSOR: usize = "SoilTempSensor", "Soil thermometer", whole(1, 16).default("1");
    /// Send one soil moisture too.
    MOISTURE: bool = "SendSoilMoist", "Send soil moisture", switch(false);
    /// The number of the soil moisture sensor whose reading is sent.
    MOISTURE_SENSOR: usize = "SoilMoistSensor", "Soil moisture sensor", whole(1, 16).default("1");
}

pub const WOW: Kind = Kind {
    settings: &[
        &account::rows::<7>(BRITISH.0),
        &Row::all_under::<4>(SETTINGS, BRITISH.0, BRITISH.0),
        &account::rows::<7>(BELGIAN.0),
        &Row::all_under::<4>(SETTINGS, BELGIAN.0, BELGIAN.0),
    ],
    plan,
};

fn plan(reader: &Reader, _: &Settings) -> Vec<Plan> {
    let plan = |(section, url, least_minutes)| {
        let (list, is_belgian) = (Checklist::new(reader, section), section == BELGIAN.0);
        let sun = [UV, SOLAR].map(|it| list.reader.get(&it));
        let [soil, moisture] =
            [(SOIL, SOIL_SENSOR), (MOISTURE, MOISTURE_SENSOR)].map(|(switch, sensor)| {
                usize::from(list.reader.get(&switch)) * list.reader.get(&sensor)
            });
        let network = Network::new(url, move |query| {
            let seen = query.seen;
            query.time_and_wind(true);
            // The Met Office adds up what it is sent.
            query.air_and_rain(
                if is_belgian { seen.values.get(RainRate) } else { seen.rain_in_interval },
                3,
            );
            if is_belgian {
                query.level("absbaromin", StationPressure, InchOfMercury, 3);
            }
            query.sun("UV", sun);
            query.numbered(("soiltemp", "f"), 1, SoilTemperature, &[soil]);
            query.numbered(("soilmoisture", ""), 1, SoilMoisture, &[moisture]);
            query.software();
        });
        let login = ("siteid", Some("siteAuthenticationKey"));
        Network { login, least_minutes, ..network }.plan(list, &ID)
    };
    [BRITISH, BELGIAN].into_iter().flat_map(plan).collect()
}
