//! The settings that several drivers share.

use std::net::Ipv4Addr;

use crate::config::{Reader, settings};

settings! {
    pub SETTINGS;
    ["Station", Station, "The station"]
    /// The kind of station, by Cumulus's numbers. 17 is a simulator, for trying webtag out.
    pub TYPE: i32 = "Type", "Type", whole(-1, i32::MAX as i64).default("-1").example("17");
    /// Your own words for the station, which `<#stationtype>` prints.
    pub MODEL: String = "Model", "Model", text().usually("the station's own");
    /// Fetch what the station's logger, memory card or cloud recorded while webtag was not reading
    /// it. A new station folder gets all that a console's logger holds.
    pub USE_LOGGER: bool = "UseDataLogger", "Catch up after a stop", switch(true);
    /// The address of this computer on which a station's broadcasts are heard. Leave it alone
    /// unless you have several networks. On Linux only the default hears broadcasts.
    LISTEN: String = "ListenAddress", "Hear broadcasts on", like("an address like 192.168.1.5")
        .default("0.0.0.0").when("", "Type", &["11", "12", "16", "22"]);
    ["Solar", Station, "The station", when("Station", "Type", &["7", "12", "22"])]
    /// Some stations measure light in lux. This is the solar radiation that one lux stands for.
    pub WATTS_PER_LUX: f64 = "LuxToWM2", "Radiation in a lux", between(0.0001, 1.0).unit("W/m²")
        .default("0.0079");
}

/// The interface on which UDP is heard and sent.
pub fn interface(reader: &Reader) -> Ipv4Addr {
    reader.parsed(&LISTEN, |text| text.parse().ok()).unwrap_or(Ipv4Addr::UNSPECIFIED)
}
