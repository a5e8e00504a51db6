//! `webtag import`

use std::cell::Cell;
use std::path::PathBuf;
use std::process::ExitCode;

use indicatif::{ProgressBar, ProgressStyle};

use super::Context;
use crate::error::{Error, Result};
use crate::formats::Hints;
use crate::import::{self, Options, Prefer};
use crate::service::lock::Lock;

/// Brings in history from Cumulus, WeatherLink, weewx, wview, a CSV file or a spreadsheet
///
/// The format is detected, and the source is never changed. Importing twice changes nothing.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webtag --dir ~/station import ~/CumulusMX")]
pub struct Args {
    /// A folder, a file, or a mysql:// or postgres:// address
    path: PathBuf,
    /// Say what would be taken and skipped, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// What wins where the import overlaps what is stored
    #[arg(long, value_enum, default_value_t)]
    prefer: Prefer,
    /// Go on even if temperature, rain, wind or pressure seems to be in a column that is not used
    #[arg(long)]
    allow_missing: bool,
    #[command(flatten)]
    hints: Hints,
}

pub fn run(context: &Context, args: Args) -> Result<ExitCode> {
    let options = Options {
        dry_run: args.dry_run,
        prefer: args.prefer,
        hints: args.hints,
        allow_missing: args.allow_missing,
        now: context.clock.now(),
        since: None,
    };
    // A database that is there takes imports at any time, but only one process may make it.
    let is_there = args.path.exists() || args.path.to_string_lossy().contains("://");
    let makes_database = is_there && !args.dry_run && !context.folder.database().exists();
    let _lock = makes_database.then(|| Lock::take(&context.folder)).transpose()?;
    let summary = with_progress(|progress| {
        import::import(&context.folder, &context.overrides, &args.path, &options, progress)
    })?;
    summary.warnings.iter().for_each(|warning| tracing::warn!("{warning}"));
    if summary.is_empty() {
        return Err(Error::new("nothing in it could be imported"));
    }
    if !args.dry_run {
        context.save_flags()?;
    }
    let [source, own] =
        [args.path.as_path(), context.folder.root()].map(|path| path.canonicalize().ok());
    if makes_database && source == own && import::holds_cumulus_data(&context.folder) {
        crate::service::cumulus_files::turn_on(&*context.settings()?);
    }
    context.print(format!("{summary}\n"))?;
    Ok(ExitCode::SUCCESS)
}

/// Shows a bar on a terminal for as long as `work` takes.
pub fn with_progress<T>(work: impl FnOnce(import::Progress) -> T) -> T {
    let style = ProgressStyle::with_template("{msg:8} {wide_bar} {percent:>3}%");
    let bar =
        ProgressBar::new(100).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let shown = Cell::new(None);
    let progress = |stage: &'static str, done: u64, total: u64| {
        let percent = done.saturating_mul(100) / total.max(1);
        if shown.replace(Some(percent)) != Some(percent) {
            bar.set_message(stage);
            bar.set_position(percent);
        }
    };
    let outcome = work(&progress);
    bar.finish_and_clear();
    outcome
}
