//! Weather Underground.

use super::account::{self, CATCH_UP, ID, Network, SOLAR, UV};
use crate::config::{Reader, Setting, Settings, settings};
use crate::publish::checklist::Checklist;
use crate::publish::plan::{Kind, Plan};
use crate::units::Unit::{Fahrenheit, Fixed, MilesPerHour};
use crate::weather::Quantity::*;

const SECTION: &str = "Wunderground";
const URL: &str = "https://weatherstation.wunderground.com/weatherstation/updateweatherstation.php";
const RAPID_URL: &str = "https://rtupdate.wunderground.com/weatherstation/updateweatherstation.php";
const RAPID_SECONDS: u32 = 5;

settings! {
    SETTINGS;
    [SECTION, Publishing, SECTION]
    /// Send a reading every 5 seconds. An outage is then not caught up with.
    RAPID_FIRE: bool = "RapidFire", "Rapid fire", switch(false);
    /// Send the average wind in place of the latest.
    AVERAGE: bool = "SendAverage", "Send the average wind", switch(false);
    /// Send the indoor temperature and humidity too.
    INDOOR: bool = "SendIndoor", "Send indoor readings", switch(false);
    /// Send this soil temperature too.
    SOIL: bool = "SendSoilTemp{}", "Send soil temperature", switch(false).numbered(1, 4);
    /// Send this soil moisture too.
    MOISTURE: bool = "SendSoilMoisture{}", "Send soil moisture", switch(false).numbered(1, 4);
    /// Send this leaf wetness too.
    LEAF: bool = "SendLeafWetness{}", "Send leaf wetness", switch(false).numbered(1, 2);
    /// The number of the extra thermometer to send in this place. 0 is none.
    EXTRA: usize = "SendExtraTemp{}", "Send extra temperature", whole(0, 16).numbered(1, 4).default("0");
    /// Send PM2.5 and PM10, from the sensor that `PrimaryAqSensor` names.
    AIR_QUALITY: bool = "SendAirQuality", "Send air quality", switch(false);
    ["Station", Publishing, SECTION]
    /// The air quality sensor whose readings are sent, from 1 to 4. Any other number is the outdoor AirLink.
    AIR_SENSOR: usize = "PrimaryAqSensor", "Air quality sensor", whole(-1, 9).default("-1");
}

pub const WUNDERGROUND: Kind = Kind { settings: &[&account::rows::<8>(SECTION), SETTINGS], plan };

fn plan(reader: &Reader, _: &Settings) -> Vec<Plan> {
    let reader = &reader.within(SECTION);
    let switched = |switch: Setting<bool>, count: usize| -> Vec<_> {
        (1..=count).map(|number| number * usize::from(reader.at(number).get(&switch))).collect()
    };
    let (soil, moisture, leaves) = (switched(SOIL, 4), switched(MOISTURE, 4), switched(LEAF, 2));
    let extra: Vec<_> = (1..=4).map(|place| reader.at(place).get(&EXTRA)).collect();
    let [rapid, average, indoor, air, uv, solar] =
        [RAPID_FIRE, AVERAGE, INDOOR, AIR_QUALITY, UV, SOLAR].map(|it| reader.get(&it));
    // MX's numbers. Its others are indoors, which is of no use to a network.
    let particles = match reader.get(&AIR_SENSOR) {
        number @ 1..=4 => [Pm25, Pm10].map(|size| size.channel(number)),
        _ => [AirLinkPm25, AirLinkPm10].map(|size| size.channel(2)),
    };
    let mut network = Network::new(if rapid { RAPID_URL } else { URL }, move |query| {
        let seen = query.seen;
        query.time_and_wind(average);
        query.value("windspdmph_avg2m", seen.two_minute_wind.0, MilesPerHour, 1);
        query.value("winddir_avg2m", seen.two_minute_wind.1, Fixed, 0);
        query.air_and_rain(seen.values.get(RainHour), 2);
        query.sun("UV", [uv, solar]);
        if indoor {
            query.level("indoortempf", IndoorTemperature, Fahrenheit, 1);
            query.level("indoorhumidity", IndoorHumidity, Fixed, 0);
        }
        query.numbered(("soiltemp", "f"), 1, SoilTemperature, &soil);
        query.numbered(("soilmoisture", ""), 1, SoilMoisture, &moisture);
        query.numbered(("leafwetness", ""), 1, LeafWetness, &leaves);
        query.numbered(("temp", "f"), 2, ExtraTemperature, &extra);
        for (name, sensor) in ["AqPM2.5", "AqPM10"].into_iter().zip(particles).filter(|_| air) {
            query.value(name, sensor.and_then(|it| seen.values.get(it)), Fixed, 1);
        }
        query.software();
        query.add("action", "updateraw");
        if rapid {
            query.add("realtime", 1);
            query.add("rtfreq", RAPID_SECONDS);
        }
    });
    network.catch_up = reader.get(&CATCH_UP) && !rapid;
    network.rapid_fire = rapid.then_some(RAPID_SECONDS);
    network.plan(Checklist::new(reader, SECTION), &ID)
}
