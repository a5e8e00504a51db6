//! The settings that only tags read.

use super::{Reader, settings};
use crate::text;

settings! {
    pub SETTINGS;
    ["Web Site", Pages, "What pages show"]
    /// The address of a forum, for `<#forum>` to link to.
    FORUM: String = "ForumURL", "Forum", text();
    /// The addresses of up to four webcams, for `<#webcam>` to link to.
    WEBCAM: String = "WebcamURL{}", "Webcam", text().each(&WEBCAMS);
    ["Display", Pages, "What pages show"]
    /// Tell pages to show the apparent temperature in place of "feels like".
    APPARENT: bool = "UseApparent", "Apparent temperature", switch(false);
    /// Tell pages that there is solar radiation, UV or snow to show.
    SHOW: bool = "Display{}Data", "Show", switch(false).each(&["Solar", "Uv", "Snow"]);
    ["AirLink", Pages, "What pages show"]
    /// Whose scale turns particles in the air into an index of air quality.
    AIR_INDEX: usize = "AQIformula", "Air-quality index", choice(&[
        "United States", "United Kingdom", "Europe", "Europe's CAQI", "Canada", "Australia", "Netherlands", "Belgium",
    ]).default("0");
    ["Station", Pages, "What pages show"]
    /// The wet-bulb globe temperatures from which heat stress is at levels 2, 3, 4 and 5.
    HEAT_STRESS: String = "WBGTthresholds", "Levels of heat stress",
        like("four rising numbers like 25,28,30,32.5").unit("°C").default("25,28,30,32.5");
}

const WEBCAMS: [&str; 4] = ["", "1", "2", "3"];

/// A country's way of turning particles into an air-quality index.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AirIndex {
    America,
    Britain,
    Europe,
    /// Europe's CAQI.
    Cities,
    Canada,
    Australia,
    Netherlands,
    Belgium,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Tags {
    pub forum: String,
    pub webcams: [String; 4],
    pub use_apparent: bool,
    pub show_solar: bool,
    pub show_uv: bool,
    pub show_snow: bool,
    pub air_index: AirIndex,
    pub heat_stress: [f64; 4],
}

impl Tags {
    pub fn read(reader: &Reader) -> Self {
        use AirIndex::*;
        // MX saves an emptied box as `null`.
        let address = |text: String| if text == "null" { String::new() } else { text };
        let indices = [America, Britain, Europe, Cities, Canada, Australia, Netherlands, Belgium];
        Self {
            forum: address(reader.get(&FORUM)),
            webcams: WEBCAMS.map(|ending| address(reader.at(ending).get(&WEBCAM))),
            use_apparent: reader.get(&APPARENT),
            show_solar: reader.at("Solar").get(&SHOW),
            show_uv: reader.at("Uv").get(&SHOW),
            show_snow: reader.at("Snow").get(&SHOW),
            air_index: indices[reader.get(&AIR_INDEX)],
            heat_stress: reader.parsed(&HEAT_STRESS, thresholds).unwrap_or_default(),
        }
    }
}

fn thresholds(list: &str) -> Option<[f64; 4]> {
    let numbers: Option<Vec<_>> = list.split(',').map(|it| text::number(it.trim())).collect();
    numbers.filter(|numbers| numbers.is_sorted())?.try_into().ok()
}
