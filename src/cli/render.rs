//! `webtag render`

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use super::Context;
use crate::config::{Cadence, Dialect, Settings};
use crate::error::{Context as _, Error, Result};
use crate::hub::{Area, Health};
use crate::logic::Compiled;
use crate::site::{self, Site};
use crate::store::{Needs, Store};
use crate::template::{self, Diagnostic};
use crate::text;
use crate::time::Timestamp;
use crate::weather::Snapshot;

/// Print one template with its tags filled in, or write the whole site once
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  echo '<#temp> <#tempunit>' | webtag render - --at 2024-06-01T14:30"
)]
pub struct Args {
    /// The template, or - for standard input [default: the whole site, into web/]
    file: Option<PathBuf>,
    /// Make it as it would have been at this time, which is local unless it has an offset
    #[arg(long, value_name = "TIME")]
    at: Option<String>,
    /// Whose date formats the template has
    #[arg(long, value_name = "auto|mx|cumulus1", value_parser = dialect)]
    dialect: Option<Dialect>,
    /// Take the template to have this name, such as page.htm.j2 for one with logic
    #[arg(long, requires = "file")]
    name: Option<String>,
    /// Exit 1 if a tag is bad
    #[arg(long)]
    strict: bool,
}

pub(super) fn dialect(name: &str) -> Result<Dialect, &'static str> {
    Dialect::named(name).ok_or("write auto, mx or cumulus1")
}

pub fn run(context: &Context, args: Args) -> Result<ExitCode> {
    let mut context = context.clone();
    context.overrides.dialect = args.dialect;
    let settings = context.settings()?;
    let at = context.at(args.at.as_deref(), &settings)?;
    let passed = match &args.file {
        Some(file) => one(&context, file, &settings, at, &args)?,
        None => whole_site(&context, &settings, at, args.strict)?,
    };
    Ok(if passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn one(
    context: &Context,
    file: &Path,
    settings: &Arc<Settings>,
    at: Timestamp,
    args: &Args,
) -> Result<bool> {
    let is_piped = file == Path::new("-");
    let own_name = if is_piped { "<stdin>".into() } else { file.to_string_lossy() };
    let name = args.name.as_deref().unwrap_or(&own_name);
    let text = if is_piped { standard_input()? } else { template::read(file)? };
    let page = Compiled::in_site(name, &text, settings);
    let faulty = explain(page.diagnostics().iter());
    let text = match page.render(name, &snapshot(settings, at, page.needs())?) {
        Ok(text) => text,
        Err(fault) => {
            explain(
                [&*fault]
                    .into_iter()
                    .filter(|fault| !page.diagnostics().iter().any(|it| it.is_at(fault))),
            );
            return Ok(false);
        }
    };
    context.print(site::encode(&text, settings.site.utf8))?;
    Ok(!(args.strict && faulty))
}

fn whole_site(
    context: &Context,
    settings: &Arc<Settings>,
    at: Timestamp,
    strict: bool,
) -> Result<bool> {
    if site::defaults::wanted(settings) {
        site::defaults::install(&settings.folder)?;
    }
    let snapshot = snapshot(settings, at, Needs::ALL)?;
    let health = Arc::new(Health::new(context.clock.clone()));
    let mut site = Site::new(settings, &health);
    let faulty = explain(site.diagnostics());
    let mut outputs = [Cadence::Realtime, Cadence::Interval].map(|each| site.pass(each, &snapshot));
    while site.is_behind() {
        outputs[1] = site.pass(Cadence::Interval, &snapshot);
    }
    let files: usize = outputs.iter().map(Vec::len).sum();
    tracing::info!("{files} files are up to date in {}", settings.folder.root().display());
    Ok(site.is_whole() && !(strict && (faulty || health.is_failing(Area::Template))))
}

fn snapshot(settings: &Arc<Settings>, at: Timestamp, needs: Needs) -> Result<Snapshot> {
    Store::open_or_empty(&settings.folder.database())?.snapshot(settings, at, needs)
}

/// Shows each error with its caret. Returns whether there was one.
fn explain<'a>(diagnostics: impl Iterator<Item = &'a Diagnostic>) -> bool {
    let errors = diagnostics.filter(|found| found.is_error());
    errors.inspect(|error| tracing::info!("{error}")).count() > 0
}

fn standard_input() -> Result<String> {
    let (mut bytes, limit) = (Vec::new(), template::MAX_BYTES);
    io::stdin().lock().take(limit as u64 + 1).read_to_end(&mut bytes).context("standard input")?;
    if bytes.len() > limit {
        let cause = format_args!("standard input: larger than the limit of {} KiB", limit >> 10);
        return Err(Error::new(cause));
    }
    Ok(text::decode(&bytes).text.into_owned())
}
