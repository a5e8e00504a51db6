//! `webtag trial`

use std::net::{IpAddr, SocketAddr};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use super::Context;
use crate::config::Cadence;
use crate::error::{Error, Result};
use crate::folder::Folder;
use crate::hub::Health;
use crate::import;
use crate::service::lock::Lock;
use crate::service::trial::Trial;
use crate::site::{Site, defaults};
use crate::trial;

/// The port that Cumulus MX listens on.
const MX_PORT: u16 = 8998;

/// Try webtag beside a running Cumulus, and see whether you can switch
///
/// It reads Cumulus's folder and follows its logs, and makes your pages in the folder that --dir
/// names. It never writes to Cumulus's folder, opens the station, sends anything or starts a program.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webtag --dir ~/webtag-trial trial ~/CumulusMX")]
pub struct Args {
    /// The folder that Cumulus runs in
    #[arg(value_name = "CUMULUS_FOLDER")]
    source: PathBuf,
    /// The port for the pages and the dashboard; 0 takes any free one
    #[arg(long, value_name = "N", default_value_t = 8999)]
    port: u16,
    /// The address to listen on; 0.0.0.0 lets other computers see the trial
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1")]
    bind: IpAddr,
    /// Make the pages, print the verdict and stop; exit 1 if there is something to look at first
    #[arg(long)]
    once: bool,
}

pub fn run(context: &Context, args: Args) -> Result<ExitCode> {
    if args.port == MX_PORT {
        return Err(Error::new("port 8998 is Cumulus MX's own; choose another with --port"));
    }
    let (folder, source, now) = (&context.folder, Folder::new(&args.source), context.clock.now());
    let overrides = &trial::claim(folder, &source, &context.overrides)?;
    let theirs = trial::source_settings(&source, overrides)?;
    import::check_takeover(&theirs, overrides, now)?;
    let lock = Lock::take(folder)?;
    trial::prepare(folder, &theirs, overrides, SocketAddr::new(args.bind, args.port))?;
    let settings = context.settings()?;
    let summary = super::import::with_progress(|progress| {
        import::cumulus_history(&settings, &theirs.folder, now, progress)
    })?;
    summary.warnings.iter().for_each(|warning| tracing::warn!("{warning}"));
    if summary.is_empty() {
        return Err(Error::file(
            &args.source,
            "Cumulus has logged nothing here that could be imported",
        ));
    }
    context.print(format!("{summary}\n\n"))?;
    if defaults::wanted(&settings) {
        defaults::install(folder)?;
    }
    let trial = Trial { settings, theirs, clock: context.clock.clone() };
    if !args.once {
        trial.run(lock, |verdict| context.print(verdict.to_string()))?;
        return Ok(ExitCode::SUCCESS);
    }
    let snapshot = trial.snapshot()?;
    let mut site = Site::new(&trial.settings, &Arc::new(Health::new(context.clock.clone())));
    for cadence in [Cadence::Realtime, Cadence::EndOfDay, Cadence::Interval] {
        site.pass(cadence, &snapshot);
    }
    let verdict = trial.judge(&snapshot)?;
    context.print(verdict.to_string())?;
    Ok(if verdict.can_switch { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
