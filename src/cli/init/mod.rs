//! `webtag init`

mod questions;

use std::fmt::Write as _;
use std::io::{self, IsTerminal};
use std::process::ExitCode;

use super::Context;
use crate::catalogue;
use crate::config::server::TOKEN;
use crate::config::{edit, strings};
use crate::error::{Context as _, Result};
use crate::folder;
use crate::site::defaults;

/// Make a station folder: commented settings and the default site
///
/// On a terminal it asks for the place, the units and the station. Files that are already there
/// are kept, so it also adds the default site to a Cumulus folder.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webtag --dir ~/weather --timezone Europe/London init")]
pub struct Args {
    /// Ask nothing, and take the defaults
    #[arg(long, short)]
    yes: bool,
}

pub fn run(context: &Context, args: Args) -> Result<ExitCode> {
    let folder = &context.folder;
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
    if !folder.strings().exists() {
        folder::replace(&folder.strings(), strings::ENGLISH.as_bytes())?;
    }
    let written = defaults::install(folder)?;
    tracing::info!("wrote {written} files of the default site into templates/ and web/");
    let dir = folder.root().display();
    let flag = if context.folder_named { format!(" --dir {dir}") } else { String::new() };
    tracing::info!("start the station with `webtag{flag} run`");
    Ok(ExitCode::SUCCESS)
}

/// Writes the example settings with these changes, the flags and a new token.
pub fn write_settings(context: &Context, changes: &[(&str, &str, &str)]) -> Result<()> {
    let mut random = [0; 16];
    getrandom::fill(&mut random).context("cannot make a token")?;
    let token = random.iter().fold(String::new(), |mut token, byte| {
        let _ = write!(token, "{byte:02x}");
        token
    });
    let text = edit::edited(
        &catalogue::example(),
        &[changes, &[(TOKEN.row.section, TOKEN.row.key, &token)]].concat(),
    )?;
    folder::replace_private(&context.folder.settings(), text.as_bytes())?;
    context.save_flags()
}
