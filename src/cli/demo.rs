//! `webtag demo`

use std::process::ExitCode;

use super::{Context, init};
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::folder::Folder;
use crate::service::lock::Lock;
use crate::station::simulator::SIMULATOR;
use crate::{folder, service, site, station};

const NAME: &str = "Demonstration station";

const SETTINGS: &[(&str, &str, &str)] = &[
    ("Station", "LocName", NAME),
    ("Station", "LocDesc", "Simulated weather, made by webtag"),
    ("FTP site", "RealtimeInterval", "2000"),
    ("FTP site", "UpdateInterval", "1"),
    ("Program", "GraphFileMinutes", "0"),
    // Fills the time for which the demonstration was not running.
    ("Simulator", "FullSpeed", "1"),
];

/// Make a folder with a simulated year of weather, and run it
///
/// The folder is webtag-demo, unless --dir names another.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webtag demo --port 8080")]
pub struct Args {
    /// The HTTP port; 0 takes any free one [default: 8998]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
}

pub fn run(context: &Context, args: Args) -> Result<ExitCode> {
    let mut context = context.with_port(args.port);
    if !context.folder_named {
        context.folder = Folder::new("webtag-demo");
    }
    let folder = &context.folder;
    let mark = folder.data().join("demonstration");
    // A demonstration that has since been given a real station must get no more made-up weather.
    let is_demo = |settings: &Settings| {
        (mark.exists() || settings.station.name == NAME)
            && station::number(settings) == Some(SIMULATOR.number)
    };
    if folder.settings().exists() || folder.database().exists() {
        if !context.settings().is_ok_and(|settings| is_demo(&settings)) {
            let cause = "this is a station's folder, and a demonstration would put made-up \
                weather into its history; name another with --dir";
            return Err(Error::file(folder.root(), cause));
        }
    } else {
        init::write_settings(&context, SETTINGS)?;
    }
    let lock = Lock::take(folder)?;
    folder::replace(&mark, b"This folder's weather is made up by `webtag demo`.\n")?;
    site::defaults::install(folder)?;
    let settings = context.settings()?;
    tracing::info!("simulating a year of weather in {}", folder.root().display());
    service::simulate::history(&settings, 366, context.clock.now())?;
    let path = folder.settings();
    tracing::info!("the dashboard's token is in {}", path.display());
    service::run(lock, settings, context.overrides, context.clock)?;
    Ok(ExitCode::SUCCESS)
}
