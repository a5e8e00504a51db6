//! `webtag station fill`

use std::process::ExitCode;
use std::sync::Arc;

use crate::cli::Context;
use crate::config::Settings;
use crate::error::{Context as _, Error, Result};
use crate::export::cumulus::correcting;
use crate::service::gaps::{self, Fetch};
use crate::station;
use crate::store::Store;
use crate::time::{DAY, MINUTE};
use crate::units::{Measure, fixed};
use crate::weather::Filled;

/// Fill gaps in the history from the station's SD card or its maker's cloud
///
/// Nothing that is stored already is replaced. The service may be running, and fills the gaps of
/// the last week by itself.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webtag station fill --from 2024-06-01 --to 2024-06-05")]
pub struct Args {
    /// Begin at this date or time [default: 90 days ago]
    #[arg(long, value_name = "TIME")]
    from: Option<String>,
    /// End at this time, or with this date [default: now]
    #[arg(long, value_name = "TIME")]
    to: Option<String>,
}

pub fn run(context: &Context, settings: &Arc<Settings>, args: &Args) -> Result<ExitCode> {
    let chosen = station::chosen(settings)?;
    let mut sources = (chosen.history)(&settings.reader());
    if sources.is_empty() {
        return Err(Error::new(format_args!(
            "no SD card or cloud is set for this station ({}); see \"After an outage\" in docs/stations.md",
            chosen.name
        )));
    }
    let (now, zone) = (context.clock.now(), settings.zone());
    let time = |text: &Option<String>, flag| {
        text.as_ref().map(|it| zone.parse(it).context(flag)).transpose()
    };
    let is_date = args.to.as_ref().is_some_and(|it| !it.contains(':'));
    let to = time(&args.to, "--to")?
        .map(|to| if is_date { zone.midnight(zone.date(to.plus(DAY + DAY / 2))) } else { to });
    // A running service has not yet stored its last minutes.
    let is_running = crate::service::lock::running(&context.folder).is_some();
    let latest = now.plus(if is_running { -settings.pipeline.save_seconds - MINUTE } else { 0 });
    let span = time(&args.from, "--from")?.unwrap_or(now.plus(-90 * DAY))
        ..to.unwrap_or(latest).min(latest);
    if span.is_empty() {
        return Err(Error::new("--from must be before --to, and in the past"));
    }
    let store = Store::open(&settings.folder.database())?;
    let mut keep = |missed| correcting(&store, settings, now, || store.fill(&missed, settings));
    let pause = |time| {
        std::thread::sleep(time);
        true
    };
    let mut fetch =
        Fetch { store: &store, settings, span: span.clone(), now, pause: &pause, keep: &mut keep };
    let mut code = ExitCode::SUCCESS;
    for source in &mut sources {
        let (mut filled, units) = (Filled::default(), &settings.units);
        if let Err(cause) = fetch.from(source.as_mut(), &mut filled) {
            tracing::error!("{}: {cause}", source.name());
            code = ExitCode::FAILURE;
        }
        let rain = fixed(units.show(Measure::Rain, filled.rain), units.places(Measure::Rain));
        let unit = units.label(Measure::Rain);
        context.print(format!(
            "From {}: {} records, with {rain} {unit} of rain.\n",
            source.name(),
            filled.records
        ))?;
    }
    context.print(match gaps::describe(&store.unheard(span)?, settings) {
        Some(left) => format!("Still missing: {left}.\n"),
        None => "No gap is left in that time.\n".to_owned(),
    })?;
    Ok(code)
}
