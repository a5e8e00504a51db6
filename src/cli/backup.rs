//! `webtag backup`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::Context;
use crate::config::Settings;
use crate::error::{Context as _, Error, Result};
use crate::service::lock::Lock;
use crate::store::Store;
use crate::store::backup::{Backup, Restore, backup_folder, backups};
use crate::time::Timestamp;
use crate::{backup, publish};

/// Make a safe copy of the history or of the whole station, or put one back
///
/// A copy can be made while the service is running, which also makes one each day.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  webtag backup --station /media/usb\n  webtag backup --restore\n  \
                        webtag --dir ~/station backup --restore /media/usb/webtag-station-2024-06-01T120000.zip"
)]
pub struct Args {
    /// The copy, or the folder for it [default: data/backups]
    path: Option<PathBuf>,
    /// Write the whole station as one .zip file: history, settings, keys, templates and reports
    #[arg(long, conflicts_with_all = ["restore", "list"])]
    station: bool,
    /// Send the whole station now, to where [Backup] in Cumulus.ini says
    #[arg(long, conflicts_with_all = ["path", "station", "restore", "list"])]
    send: bool,
    /// Put a backup in the database's place, keeping that file and carrying over every later
    /// reading; or bring a whole station into an empty folder [default: the best backup]
    #[arg(long)]
    restore: bool,
    /// Carry over nothing that was recorded after the backup
    #[arg(long, requires = "restore")]
    exact: bool,
    /// List the backups in data/backups, the best last
    #[arg(long, conflicts_with_all = ["path", "restore"])]
    list: bool,
    /// Say in the list what each backup holds
    #[arg(long, requires = "list")]
    long: bool,
}

pub fn run(context: &Context, args: Args) -> Result<ExitCode> {
    let (now, path) = (context.clock.now(), args.path.as_deref());
    let lines = if args.restore {
        let restored = match path.filter(|path| backup::is_station_file(path)) {
            Some(file) => {
                let _lock = Lock::take(&context.folder)?;
                backup::restore(file, &context.folder, &context.overrides, args.exact, now)?
            }
            None => {
                let settings = context.settings()?;
                let _lock = Lock::take(&context.folder)?;
                Restore { backup: path, exact: args.exact }.run(&settings, now)?
            }
        };
        vec![restored.to_string()]
    } else if args.list {
        let settings = context.settings()?;
        let line = |backup: &Backup| match args.long {
            true => format!("{}\t{}", backup.path.display(), holds(backup, &settings, now)),
            false => backup.path.display().to_string(),
        };
        backups(&context.folder.database(), now).iter().map(line).collect()
    } else if args.send {
        publish::offsite::send_now(&*context.settings()?, now)?
    } else {
        vec![copy(&*context.settings()?, path, args.station, now)?.display().to_string()]
    };
    context.print(lines.into_iter().map(|line| line + "\n").collect::<String>())?;
    Ok(ExitCode::SUCCESS)
}

fn copy(
    settings: &Settings,
    path: Option<&Path>,
    station: bool,
    now: Timestamp,
) -> Result<PathBuf> {
    let database = settings.folder.database();
    let is_zip = path.and_then(Path::extension).is_some_and(|it| it.eq_ignore_ascii_case("zip"));
    let station = station || is_zip;
    let stamp = format!("{:?}", settings.zone().local(now.floor(1))).replace(':', "");
    let name =
        if station { backup::file_name(settings, now) } else { format!("webtag-{stamp}.db") };
    let to = match path {
        Some(path) if path.is_dir() || path.to_string_lossy().ends_with('/') => path.join(name),
        // A mistyped name of a USB stick would leave the copy on the card.
        Some(path) if station && !is_zip => {
            return Err(Error::file(
                path,
                "there is no such folder; name one that exists, or a file that ends in .zip",
            ));
        }
        Some(path) => path.to_owned(),
        None => backup_folder(&database).join(name),
    };
    if !station && !database.exists() && !Store::is_lost(&database) {
        return Err(Error::file(&database, "there is no database to back up yet"));
    }
    if to.exists() {
        return Err(Error::file(&to, "this file exists already, and a backup replaces nothing"));
    }
    if station {
        let written = backup::write(settings, &to, None, now)?;
        written.notes.iter().for_each(|note| tracing::warn!("{note}"));
        written.draft.place().in_file(&to)?;
        tracing::info!("it holds your passwords, so keep it private");
    } else {
        Store::open(&database)?.back_up(&to)?;
    }
    Ok(to)
}

fn holds(backup: &Backup, settings: &Settings, now: Timestamp) -> String {
    match &backup.holdings {
        Ok(held) => {
            held.oldest().zip(held.newest(now)).map_or("no readings".into(), |(first, last)| {
                format!("from {} to {}", first.utc().date(), settings.zone().iso(last))
            })
        }
        Err(cause) => cause.to_string(),
    }
}
