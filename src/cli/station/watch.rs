//! `webtag station watch`

use std::io::{self, Write};
use std::sync::Arc;

use serde_json::{Map, Value, json};

use crate::cli::Context;
use crate::config::Settings;
use crate::error::{Context as _, Error, Result};
use crate::hub::{Event, Hub};
use crate::service::drivers;
use crate::station;
use crate::units::round;
use crate::weather::pipeline::rain_counters;
use crate::weather::{Quantity, Reading, Snapshot, Values};

/// Print what the station sends, a line of JSON for each reading, and store nothing
///
/// Values are in °C, hPa, m/s and mm, before any calibration.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webtag station watch --since 2024-06-01 --count 1")]
pub struct Args {
    /// Begin with the logger's records after this time
    #[arg(long, value_name = "TIME")]
    since: Option<String>,
    /// Stop after so many live readings
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    count: Option<u64>,
}

pub fn run(context: &Context, settings: Arc<Settings>, args: &Args) -> Result<()> {
    station::chosen(&settings)?;
    if station::upload::expected(&settings.reader()).is_some() {
        let advice = "this station uploads to the server, so use `webtag run` and `webtag status`";
        return Err(Error::new(advice));
    }
    let now = context.clock.now();
    let since = args.since.as_ref().map(|text| settings.zone().parse(text).context("--since"));
    let since = since.transpose()?.unwrap_or(now);
    let zone = settings.zone().clone();
    let (hub, inbox) = Hub::new(Snapshot::empty(settings, now), context.clock.clone());
    let drivers = drivers::watch(&hub, since);
    let mut live = 0;
    for event in inbox {
        let Event::Reading(reading) = event else { continue };
        live += u64::from(reading.logged.is_none() && !reading.values.is_empty());
        let line = describe(&reading, zone.iso(reading.time));
        if writeln!(io::stdout(), "{line}").is_err() || Some(live) == args.count {
            break;
        }
    }
    drivers.stop();
    Ok(())
}

fn describe(reading: &Reading, time: String) -> Value {
    let object = |values: &Values| -> Map<_, _> {
        values.iter().map(|(sensor, value)| (sensor.to_string(), round(value, 4).into())).collect()
    };
    let (mut values, mut totals) = (reading.values.clone(), Values::new());
    for quantity in rain_counters().skip(1).chain([Quantity::DayGust]) {
        totals.set(quantity, values.get(quantity));
        values.set(quantity, None);
    }
    let mut line = json!({"time": time, "values": object(&values)});
    // The station's own figures for the day and longer, which only check ours.
    if !totals.is_empty() {
        line["totals"] = object(&totals).into();
    }
    if let Some(logged) = &reading.logged {
        line["seconds"] = logged.seconds.into();
        line["highs"] = object(&logged.highs).into();
        line["lows"] = object(&logged.lows).into();
    }
    for (fact, text) in reading.facts.iter() {
        line["facts"][format!("{fact:?}")] = text.into();
    }
    line
}
