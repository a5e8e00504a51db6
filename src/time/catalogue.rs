//! The names of time zones. Their rules come from `rules`, which may know newer names too.

use chrono_tz::TZ_VARIANTS;

use crate::text::closest;

const REGIONS: [&str; 10] = [
    "Africa/",
    "America/",
    "Antarctica/",
    "Arctic/",
    "Asia/",
    "Atlantic/",
    "Australia/",
    "Europe/",
    "Indian/",
    "Pacific/",
];

/// The zones to choose from, in alphabetical order: those named after a place, and UTC.
pub fn zone_names() -> impl Iterator<Item = &'static str> {
    let is_place = |name: &&str| REGIONS.iter().any(|region| name.starts_with(region));
    TZ_VARIANTS.iter().map(|zone| zone.name()).filter(is_place).chain(["UTC"])
}

/// The proper spelling of a name in any letter case.
pub fn listed(name: &str) -> Option<&'static str> {
    TZ_VARIANTS.iter().map(|zone| zone.name()).find(|known| known.eq_ignore_ascii_case(name))
}

/// The zone that a mistyped name, or a city alone, probably means.
pub fn probably(typed: &str) -> Option<&'static str> {
    let typed = typed.trim().replace(' ', "_");
    let by_city = closest(city(&typed), zone_names().map(city));
    zone_names().find(|name| Some(city(name)) == by_city)
}

fn city(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}

#[test]
fn a_slip_or_a_city_leads_to_its_zone_and_every_listed_zone_has_rules() {
    for (typed, meant) in [
        ("Europe/Lodnon", Some("Europe/London")),
        ("Eruope/Berlin", Some("Europe/Berlin")),
        ("new york", Some("America/New_York")),
        ("Mars/Olympus", None),
    ] {
        assert_eq!(probably(typed), meant);
    }
    assert!(zone_names().all(|name| super::Zone::named(name).is_ok()));
}
