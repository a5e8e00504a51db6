//! The command line: one file a command, which parses, calls and prints.

mod backup;
mod check;
mod context;
mod demo;
mod export;
mod feed;
mod fix;
mod import;
mod init;
mod log;
mod manual;
mod noaa;
mod password;
mod query;
mod render;
mod run;
mod settings;
mod site;
mod station;
mod status;
mod tags;
mod trial;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use context::Context;

use crate::error::Result;

/// Weather-station software that runs Cumulus templates, folders and settings.
#[derive(Parser)]
#[command(name = "webtag", version, after_help = "Example:\n  webtag --dir ~/CumulusMX run")]
struct Cli {
    /// The station folder [default: the current one]
    #[arg(long, global = true)]
    dir: Option<PathBuf>,
    /// How numbers and dates are written, such as de-DE
    #[arg(long, global = true, value_name = "TAG")]
    locale: Option<String>,
    /// The station's time zone, such as Europe/London
    #[arg(long, global = true, value_name = "ZONE")]
    timezone: Option<String>,
    #[command(subcommand)]
    command: Command,
}

// Each command's help is the comment on its `Args`.
#[derive(Subcommand)]
enum Command {
    Demo(demo::Args),
    Init(init::Args),
    Trial(trial::Args),
    Run(run::Args),
    Render(render::Args),
    Query(query::Args),
    Site(site::Args),
    Noaa(noaa::Args),
    Import(import::Args),
    Feed(feed::Args),
    Check(check::Args),
    Tags(tags::Args),
    Settings(settings::Args),
    Password(password::Args),
    Fix(fix::Args),
    Export(export::Args),
    Backup(backup::Args),
    Station(station::Args),
    Status(status::Args),
    Completions(manual::Completions),
    Manual(manual::Manual),
}

/// Runs the `webtag` command with this process's arguments.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let serves = matches!(
        cli.command,
        Command::Run(_)
            | Command::Demo(_)
            | Command::Trial(_)
            | Command::Init(init::Args { web: true, .. })
    );
    let _logging = log::start(serves);
    dispatch(cli).unwrap_or_else(|error| {
        tracing::error!("{error}");
        ExitCode::FAILURE
    })
}

fn dispatch(cli: Cli) -> Result<ExitCode> {
    let context = Context::new(cli.dir, cli.locale.as_deref(), cli.timezone.as_deref())?;
    match cli.command {
        Command::Demo(args) => demo::run(&context, args),
        Command::Init(args) => init::run(&context, args),
        Command::Trial(args) => trial::run(&context, args),
        Command::Run(args) => run::run(&context, args),
        Command::Render(args) => render::run(&context, args),
        Command::Query(args) => query::run(&context, args),
        Command::Site(args) => site::run(&context, args),
        Command::Noaa(args) => noaa::run(&context, args),
        Command::Import(args) => import::run(&context, args),
        Command::Feed(args) => feed::run(&context, args),
        Command::Check(args) => check::run(&context, args),
        Command::Tags(args) => tags::run(&context, args),
        Command::Settings(args) => settings::run(&context, args),
        Command::Password(_) => password::run(&context),
        Command::Fix(args) => fix::run(&context, args),
        Command::Export(args) => export::run(&context, args),
        Command::Backup(args) => backup::run(&context, args),
        Command::Station(args) => station::run(&context, args),
        Command::Status(args) => status::run(&context, args),
        Command::Completions(args) => manual::completions(&context, args),
        Command::Manual(_) => manual::manual(&context),
    }
}
