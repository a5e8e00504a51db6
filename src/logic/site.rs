//! `site`, which holds the settings that pages need, and `published`.

use minijinja::{Environment, Value};

use super::Outcome;
use super::source::Sources;
use super::values::{OfSensor, view_of};
use crate::config::Settings;
use crate::config::default_site::is_whole;
use crate::config::locale::TimeFormat;
use crate::locale::{Locale, Pattern};
use crate::report::graphs;
use crate::template::built_in;
use crate::units::{Measure, round};
use crate::weather::{Quantity, Sensor};

/// The names within `site`, so that `check` can tell a misspelt one.
pub fn names(site: &Value) -> Vec<String> {
    let keys = site.try_iter().into_iter().flatten().filter(|_| site.as_str().is_none());
    let with_inner = |key: Value| {
        let inner = site.get_item(&key).ok().filter(|it| it.kind() == site.kind());
        inner.iter().flat_map(names).chain([key.to_string()]).collect::<Vec<_>>()
    };
    keys.flat_map(with_inner).collect()
}

/// `lang` is the language that the pages' words are really in.
pub fn declare(environment: &mut Environment, sources: &Sources, lang: &str) {
    let settings = &*sources.settings;
    let (site, locale) = (&settings.default_site, settings.date_locale());
    let root = if site.folder.is_empty() { "" } else { "../" };
    let picture = |name: &str| match name.is_empty() || is_whole(name) || name.starts_with('/') {
        true => name.to_owned(),
        false => format!("{root}{name}"),
    };
    let switch = sources.read(built_in::SWITCH).ok().flatten().unwrap_or_default();
    let links = site.links.iter().map(|(words, to)| Value::from(vec![words.clone(), to.clone()]));
    let name = if site.name.is_empty() { &settings.station.name } else { &site.name };
    let compass =
        [0.0, 90.0, 180.0, 270.0].map(|it| Value::from(settings.strings.compass_point(it)));
    let is_metric = settings.units.label(Measure::Rain) == "mm"
        && settings.ini.get("Station", "CloudBaseInFeet").is_none_or(str::is_empty);
    let cloud_unit = if is_metric { "m" } else { settings.units.label(Measure::CloudBase) };
    let values: [(&str, Value); 21] = [
        ("name", name.as_str().into()),
        ("lang", lang.into()),
        ("charset", if settings.site.utf8 { "utf-8" } else { "iso-8859-1" }.into()),
        ("root", root.into()),
        ("address", site.address.as_str().into()),
        ("colour", site.colour.as_str().into()),
        ("accent", site.accent.as_str().into()),
        ("photo", picture(&site.photo).into()),
        ("webcam", picture(&site.webcam).into()),
        ("links", links.collect()),
        ("left_out", built_in::left_out(&switch).into()),
        ("has_diary", site.shows_diary.into()),
        ("has_images", settings.site.plots.into()),
        ("zone", settings.zone().name().into()),
        ("date_locale", locale.tag().into()),
        ("decimal", settings.locale.decimal().to_string().into()),
        ("is_12_hour", settings.is_12_hour().into()),
        ("compass", compass.into_iter().collect()),
        ("cloud_unit", cloud_unit.into()),
        ("formats", formats(locale, settings.site.time_format)),
        ("thresholds", thresholds(settings)),
    ];
    environment.add_global("site", Value::from_pairs(values));
    environment.add_function("published", published);
}

/// The locale's own patterns, cut down to what fits in a card.
fn formats(locale: &Locale, clock: TimeFormat) -> Value {
    let long = locale.pattern(Pattern::LongDate).replace("dddd", "");
    let short = |pattern: &str| pattern.trim_matches([',', ' ']).replace("MMMM", "MMM");
    let [time, seconds] = clock.formats().map(str::to_owned);
    let (date, day_month) = (short(&long), short(locale.pattern(Pattern::MonthDay)));
    Value::from_pairs([
        ("time", time),
        ("seconds", seconds),
        ("date", date),
        ("day_month", day_month),
    ])
}

/// In the station's units.
fn thresholds(settings: &Settings) -> Value {
    let shown = |measure| move |value| round(settings.units.show(measure, value), 6);
    let (noaa, rain) = (&settings.noaa, shown(Measure::Rain));
    let temperatures = noaa.temperature_limits.map(shown(Measure::Temperature));
    let temperatures = ["hot_day", "cold_day", "frost", "hard_frost"].into_iter().zip(temperatures);
    let rains =
        ["some_rain", "more_rain", "heavy_rain"].into_iter().zip(noaa.rain_limits.map(rain));
    let wet = ("rain_day", rain(settings.station.rain_day_threshold));
    Value::from_pairs(temperatures.chain(rains).chain([wet]))
}

/// A period's sensors, without those that the owner keeps private.
fn published(period: &Value) -> Outcome {
    let view = view_of(period)?;
    let settings = &view.scene.snapshot.settings;
    let mut sensors = view.sensors()?;
    // A day has a dominant bearing, but no summary of its bearings.
    if let Some(at) = sensors.iter().position(|it| it.quantity == Quantity::WindSpeed)
        && !sensors.contains(&Quantity::WindAverageBearing.into())
    {
        sensors.insert(at + 1, Quantity::WindAverageBearing.into());
    }
    let is_shown = |sensor: &Sensor| match sensor.is_indoor() {
        true => settings.default_site.shows_indoor,
        false => !graphs::is_private(settings, *sensor),
    };
    let shown = sensors.into_iter().filter(is_shown).map(|it| OfSensor(view.clone(), it));
    Ok(shown.map(Value::from_object).collect())
}
