//! `webtag export`

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Subcommand;

use super::Context;
use crate::error::{Context as _, Error, Result};
use crate::export::table::Table;
use crate::export::text::{Csv, Json};
use crate::export::{self, Source, Written, cumulus, weewx};
use crate::formats::weewx::System;
use crate::store::Store;
use crate::time::{Date, Datelike, MetDay};

/// Write the station's data for Cumulus MX, weewx or a spreadsheet
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webtag export csv june.csv --from 2024-06-01 --to 2024-06-30")]
pub struct Args {
    #[command(subcommand)]
    format: Format,
    /// The first day [default: the oldest]
    #[arg(long, global = true, value_name = "YYYY-MM-DD", value_parser = day)]
    from: Option<MetDay>,
    /// The last day [default: today]
    #[arg(long, global = true, value_name = "YYYY-MM-DD", value_parser = day)]
    to: Option<MetDay>,
}

#[derive(Subcommand)]
enum Format {
    /// A folder that Cumulus MX 5 opens: settings, dayfile, logs, record files and diary
    #[command(after_help = "Example:\n  webtag export cumulus ../for-mx")]
    Cumulus {
        /// A new or empty folder
        folder: PathBuf,
    },
    /// A weewx archive in SQLite, with its daily summaries
    #[command(after_help = "Example:\n  webtag export weewx weewx.sdb --units metricwx")]
    Weewx {
        /// A new file
        file: PathBuf,
        /// The target_unit of weewx.conf
        #[arg(long, value_enum, ignore_case = true, default_value = "us")]
        units: System,
    },
    /// One table, with commas between its cells
    #[command(after_help = "Example:\n  webtag export csv days.csv --table days")]
    Csv(TableArgs),
    /// One table, as an array of objects
    #[command(after_help = "Example:\n  webtag export json --from 2024-06-01")]
    Json(TableArgs),
}

#[derive(clap::Args)]
struct TableArgs {
    /// A new file [default: standard output]
    file: Option<PathBuf>,
    /// What to write
    #[arg(long, value_enum, default_value = "rows")]
    table: Table,
}

fn day(text: &str) -> Result<MetDay, &'static str> {
    let date = text.parse::<Date>().ok().filter(|date| (1000..=9998).contains(&date.year()));
    date.map(MetDay).ok_or("write a date like 2024-06-30")
}

pub fn run(context: &Context, args: Args) -> Result<ExitCode> {
    let settings = context.settings()?;
    let database = settings.folder.database();
    if !database.exists() {
        return Err(Error::file(
            &database,
            "not found, so there is nothing to export; see `webtag import`",
        ));
    }
    let from = args.from.or(MetDay::new(1000, 1, 1)).unwrap_or_default();
    let to = args.to.unwrap_or_else(|| settings.calendar.day_at(context.clock.now()));
    if from > to {
        return Err(Error::new(format_args!("--from {from} is after the last day, {to}")));
    }
    // One view of the file, so that a running service cannot make the parts disagree.
    Store::open(&database)?.read(|store| {
        let source = Source::new(store, &settings, from..=to)?;
        match &args.format {
            Format::Cumulus { folder } => whole(folder, |draft| cumulus::write(&source, draft)),
            Format::Weewx { file, units } => {
                whole(file, |draft| weewx::write(&source, *units, draft))
            }
            Format::Csv(it) => table(it, |out| it.table.write(&source, &mut Csv::new(out))),
            Format::Json(it) => table(it, |out| it.table.write(&source, &mut Json::new(out))),
        }
    })?;
    Ok(ExitCode::SUCCESS)
}

fn whole(path: &Path, make: impl FnOnce(&Path) -> Result<Written>) -> Result<()> {
    let Written { rows, days, notes } = export::create(path, make)?;
    tracing::info!("wrote {days} days and {rows} rows to {}", path.display());
    notes.iter().for_each(|note| tracing::warn!("{note}"));
    Ok(())
}

fn table(args: &TableArgs, write: impl FnOnce(&mut dyn Write) -> Result<usize>) -> Result<()> {
    let lines = match args.file.as_deref().filter(|path| *path != Path::new("-")) {
        None => {
            let mut out = BufWriter::new(Stdout { closed: false });
            let written = write(&mut out);
            if out.get_ref().closed {
                return Ok(());
            }
            written?
        }
        Some(path) => export::create(path, |draft| {
            write(&mut BufWriter::new(File::create(draft).in_file(path)?)).in_file(path)
        })?,
    };
    if lines == 0 {
        tracing::warn!("that table has nothing for these days");
    }
    Ok(())
}

/// Notes that its reader has gone, as `head` does, which is no error.
struct Stdout {
    closed: bool,
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = io::stdout().write_all(bytes).map(|()| bytes.len());
        written.inspect_err(|cause| self.closed = cause.kind() == io::ErrorKind::BrokenPipe)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
