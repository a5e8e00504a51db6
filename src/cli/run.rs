//! `webtag run`

use std::process::ExitCode;

use super::Context;
use crate::error::{Error, Result};
use crate::service::cumulus_files;
use crate::service::lock::Lock;
use crate::site::{defaults, reports};
use crate::store::Store;
use crate::{folder, tags};
use crate::{import, service};

/// Read the station, keep its history, and write, serve and publish the site until stopped
///
/// In a Cumulus folder with no database yet, it imports the history first. Whenever Cumulus
/// has logged in the folder since webtag last ran, it takes that first.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webtag --dir ~/CumulusMX run")]
pub struct Args {
    /// The HTTP port, in place of [Server] Port; 0 takes any free one
    #[arg(long, value_name = "N")]
    pub port: Option<u16>,
    /// Record and make the pages, but upload nothing, send nothing and start no program
    #[arg(long)]
    pub no_publish: bool,
}

pub fn run(context: &Context, args: Args) -> Result<ExitCode> {
    let mut context = context.with_port(args.port);
    context.overrides.no_publish = args.no_publish;
    let mut settings = context.settings()?;
    if let Some(source) = &settings.trial_of {
        return Err(Error::file(
            context.folder.root(),
            format_args!(
                "this folder is a trial. To switch, stop Cumulus and run `webtag --dir \"{}\" run`",
                source.display()
            ),
        ));
    }
    let lock = Lock::take(&context.folder)?;
    service::backups::recover(&settings, context.clock.now())?;
    if !context.folder.database().exists() {
        import::check_takeover(&settings, &context.overrides, context.clock.now())?;
    }
    if !context.folder.database().exists() && import::holds_cumulus_data(&context.folder) {
        // The history is read in this zone, so the next start must have it too.
        context.save_flags()?;
        // First, so that a start which is cut off cannot leave it off.
        if cumulus_files::turn_on(&settings) {
            settings = context.settings()?;
        }
        import::first_start(&settings, context.clock.now())?;
    }
    if context.folder.database().exists() {
        // The recorder would do this too, but only here do the old reports learn of it.
        let regrouped = Store::open(&context.folder.database())
            .and_then(|store| reports::regroup(&store, &settings, context.clock.now()));
        regrouped.err().into_iter().for_each(|cause| tracing::debug!("{cause}"));
    }
    cumulus_files::catch_up(&settings, context.clock.now());
    if defaults::wanted(&settings) {
        defaults::install(&context.folder)?;
        tracing::info!("turned on the default site, which is made in web/");
    }
    if settings.site.list_tags {
        let file = context.folder.root().join("WebTags.txt");
        if let Err(error) = folder::replace(&file, tags::names_file().as_bytes()) {
            tracing::warn!("{error}");
        }
    }
    service::run(lock, settings, context.overrides, context.clock)?;
    Ok(ExitCode::SUCCESS)
}
