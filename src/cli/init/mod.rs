//! `webtag init`

mod questions;

use std::io::{self, IsTerminal};
use std::net::{IpAddr, SocketAddr};
use std::process::ExitCode;

use super::{Context, run};
use crate::config::default_site::FOLDER;
use crate::config::server::TOKEN;
use crate::config::{edit, strings};
use crate::error::Result;
use crate::service::{for_others, setup};
use crate::site::defaults;
use crate::template::catalogue::Catalogue;
use crate::{catalogue, folder, station};

/// Make a station folder: commented settings and the default site
///
/// On a terminal it asks for the place, the units and the station. Files that are already there
/// are kept, so it also adds the default site to a Cumulus folder: in web/webtag/ if that has a site
/// of its own. With --web it asks in a browser, and then runs the station.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  webtag --dir ~/weather init --web\n  webtag --dir ~/weather --timezone Europe/London init"
)]
pub struct Args {
    /// Ask nothing, and take the defaults
    #[arg(long, short)]
    yes: bool,
    /// Serve a set-up guide, then go on as `run`. A folder that has settings is run at once
    #[arg(long, conflicts_with = "yes")]
    pub web: bool,
    /// The HTTP port of the guide and the station; 0 takes any free one [default: 8998]
    #[arg(long, value_name = "N", requires = "web")]
    port: Option<u16>,
    /// Where the guide and a new station listen; 0.0.0.0 lets in your network [default: 127.0.0.1]
    #[arg(long, value_name = "ADDRESS", requires = "web")]
    bind: Option<IpAddr>,
}

pub fn run(context: &Context, args: Args) -> Result<ExitCode> {
    let folder = &context.folder;
    if args.web {
        let mut port = args.port;
        if setup::is_needed(folder) {
            let overrides = context.with_port(port).overrides;
            let taken = setup::run(folder, &overrides, args.bind, &context.clock)?;
            write_strings(context)?;
            // The guide's page is still open there.
            port = port.map(|_| taken);
        }
        return run::run(context, run::Args { port, no_publish: false });
    }
    let path = folder.settings();
    if path.exists() {
        context.save_flags()?;
        tracing::info!("kept the settings in {}", path.display());
    } else {
        let asking = !args.yes && io::stdin().is_terminal() && io::stderr().is_terminal();
        let answers =
            if asking { questions::ask(io::stdin().lock(), io::stderr())? } else { Vec::new() };
        let changes: Vec<_> =
            answers.iter().map(|(section, key, value)| (*section, *key, value.as_str())).collect();
        write_settings(context, &changes)?;
        tracing::info!("wrote {}, which also holds the dashboard's token", path.display());
    }
    write_strings(context)?;
    add_site(context)?;
    let dir = folder.root().display();
    let flag = if context.folder_named { format!(" --dir {dir}") } else { String::new() };
    tracing::info!("start the station with `webtag{flag} run`");
    say_addresses(context);
    Ok(ExitCode::SUCCESS)
}

/// Faults in settings that were kept are left to `run` and `check`.
fn say_addresses(context: &Context) {
    let Ok(settings) = catalogue::load(&context.folder, &context.overrides) else { return };
    let server = SocketAddr::new(settings.server.bind, settings.server.port);
    tracing::info!("its dashboard will be at http://{}/admin", for_others(server));
    let Ok(station) = station::chosen(&settings) else { return };
    let boxes = setup::instructions(station, server);
    if !boxes.is_empty() {
        tracing::info!("in the station's app, switch on the customised server, and enter:");
        boxes.iter().for_each(|(name, value)| tracing::info!("  {name}: {value}"));
        if server.ip().is_loopback() {
            tracing::warn!("the station cannot reach webtag until you set [Server] Bind=0.0.0.0");
        }
    }
}

/// In the station's language, unless the folder has the file.
fn write_strings(context: &Context) -> Result<()> {
    let folder = &context.folder;
    if !folder.strings().exists() {
        let catalogue = Catalogue::of_site(&catalogue::load(folder, &context.overrides)?);
        let words = strings::translated(|english| catalogue.get(english, None));
        folder::replace(&folder.strings(), words.as_bytes())?;
    }
    Ok(())
}

fn add_site(context: &Context) -> Result<()> {
    let (settings, row) = (context.settings()?, FOLDER.row);
    let within = match settings.default_site.folder.as_str() {
        "" if defaults::has_own_site(&settings) => {
            catalogue::save(&context.folder, &[(row.section, row.key, "webtag")])?;
            tracing::info!("this station has a site of its own, which stays as it is");
            "webtag/"
        }
        "" => defaults::install(&context.folder).map(|_| "")?,
        chosen => chosen,
    };
    tracing::info!("the default site will be made in web/{within}");
    Ok(())
}

/// Writes the example settings with these changes, the flags and a new token.
pub fn write_settings(context: &Context, changes: &[(&str, &str, &str)]) -> Result<()> {
    let token = setup::token()?;
    let text = edit::edited(
        &catalogue::example(),
        &[changes, &[(TOKEN.row.section, TOKEN.row.key, &token)]].concat(),
    )?;
    folder::replace_private(&context.folder.settings(), text.as_bytes())?;
    context.save_flags()
}
