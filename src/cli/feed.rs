//! `webtag feed`

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use super::Context;
use crate::error::{Error, Result};
use crate::export;
use crate::formats::Hints;
use crate::service::cumulus_files;
use crate::service::feed::{self, Fed};
use crate::service::lock::Lock;
use crate::service::recorder::Recorder;
use crate::store::Store;

/// Play a CSV file of readings through the live pipeline
///
/// One column is `time`. The others are named with their unit, such as temperature_c,
/// wind_gust_mph or rain_counter_mm, and any may be absent or empty.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webtag feed readings.csv")]
pub struct Args {
    /// The readings, oldest first
    file: PathBuf,
    #[command(flatten)]
    hints: Hints,
}

pub fn run(context: &Context, args: Args) -> Result<ExitCode> {
    let (settings, now) = (context.settings()?, context.clock.now());
    let _lock = Lock::take(&settings.folder)?;
    crate::catalogue::tidy(&settings.folder);
    if settings.pipeline.cumulus_files {
        cumulus_files::catch_up(&settings, now);
    }
    let mut recorder = Recorder::open(Arc::clone(&settings), now)?;
    let Fed { taken, known, faults } =
        feed::play(&mut recorder, &args.file, &args.hints, &settings, now)?;
    if taken + known == 0 && faults > 0 {
        return Err(Error::file(&args.file, "no row could be read"));
    }
    if settings.pipeline.cumulus_files {
        export::cumulus::update(&settings, &Store::open(&settings.folder.database())?, None, now)?;
    }
    if known > 0 {
        tracing::warn!("{known} rows were skipped, being no later than what was stored before");
    }
    let faults =
        if faults > 0 { format!("; {faults} rows or cells left out") } else { String::new() };
    context.print(format!("{taken} readings taken{faults}\n"))?;
    Ok(ExitCode::SUCCESS)
}
