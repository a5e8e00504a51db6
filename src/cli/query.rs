//! `webtag query`

use std::io::{self, BufWriter};
use std::process::ExitCode;

use super::Context;
use crate::error::Result;
use crate::logic::history::Step;
use crate::logic::query::{Format, Query};
use crate::store::{Needs, Store};

/// Print any sensors over any period, as CSV or JSON
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  webtag query temperature rain.total --from 2024-01-01 --to 2024-12-31 --by month"
)]
pub struct Args {
    /// Sensors, or one figure of each, such as temperature or wind_gust.high_time
    #[arg(required = true, value_name = "SENSOR")]
    names: Vec<String>,
    /// The first day, or a time [default: today, or with --to the first record]
    #[arg(long, value_name = "DATE")]
    from: Option<String>,
    /// The last day, or a time [default: today]
    #[arg(long, value_name = "DATE")]
    to: Option<String>,
    /// A line for each of these [default: one line for the whole period]
    #[arg(long)]
    by: Option<Step>,
    /// How to print the table
    #[arg(long, default_value = "csv")]
    format: Format,
    /// Answer as at this time, which is local unless it has an offset
    #[arg(long, value_name = "TIME")]
    at: Option<String>,
}

pub fn run(context: &Context, args: Args) -> Result<ExitCode> {
    let (settings, Args { names, from, to, by, format, at }) = (context.settings()?, args);
    let at = context.at(at.as_deref(), &settings)?;
    let snapshot =
        Store::open_or_empty(&settings.folder.database())?.snapshot(&settings, at, Needs::ALL)?;
    let mut out = Stdout { out: BufWriter::new(io::stdout().lock()), is_closed: false };
    let written = Query { names, from, to, by, format }.write(&snapshot, &mut out);
    written
        .or_else(|cause| if out.is_closed { Ok(()) } else { Err(cause) })
        .map(|()| ExitCode::SUCCESS)
}

/// Notes that its reader has gone, as `head` does, which is no error.
struct Stdout<W> {
    out: W,
    is_closed: bool,
}

impl<W: io::Write> io::Write for Stdout<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out
            .write(bytes)
            .inspect_err(|error| self.is_closed = error.kind() == io::ErrorKind::BrokenPipe)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out
            .flush()
            .inspect_err(|error| self.is_closed = error.kind() == io::ErrorKind::BrokenPipe)
    }
}
