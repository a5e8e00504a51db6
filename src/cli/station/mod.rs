//! `webtag station`

mod change;
mod fill;
mod find;
mod info;
mod watch;

use std::process::ExitCode;

use super::Context;
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::station::davis::{self, Console};
use crate::station::{self, StationType};

/// Find a station, watch its readings, fill a gap from its cloud, or show and set up a Davis Vantage console
///
/// Stop the service first: a console talks to one program at a time.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  webtag station info\n  webtag station interval 5")]
pub struct Args {
    #[command(subcommand)]
    action: Option<Action>,
    /// Make the change without asking
    #[arg(long, short, global = true)]
    yes: bool,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Show the console's model, clock, settings and reception [default]
    #[command(after_help = "Example:\n  webtag station info")]
    Info,
    /// Look for stations on the network and on USB, and print the settings for each
    #[command(after_help = "Example:\n  webtag station find")]
    Find,
    Watch(watch::Args),
    Fill(fill::Args),
    #[command(flatten)]
    Change(change::Change),
}

pub fn run(context: &Context, args: Args) -> Result<ExitCode> {
    match args.action.unwrap_or(Action::Info) {
        Action::Info => info::run(context, &*context.settings()?)?,
        Action::Fill(args) => return fill::run(context, &context.settings()?, &args),
        Action::Find => find::run(context)?,
        Action::Watch(args) => watch::run(context, context.settings()?, &args)?,
        Action::Change(change) => change::run(context, &*context.settings()?, change, args.yes)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn console(settings: &Settings) -> Result<Console> {
    let StationType { number, name, .. } = station::chosen(settings)?;
    if ![davis::VANTAGE.number, davis::FIRST_VANTAGE.number].contains(number) {
        return Err(Error::new(format_args!(
            "only a Davis Vantage console can be set up from here, and [Station] Type is {number} \
             ({name}); `webtag station watch` shows its readings"
        )));
    }
    Console::open(&davis::Options::read(&settings.reader()).cable)
}
