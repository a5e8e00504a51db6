//! `webtag site`

use std::process::ExitCode;

use super::Context;
use crate::error::{Error, Result};
use crate::template::built_in;
use crate::{folder, text};

/// List the default site's built-in files, or copy some into templates/ to edit
///
/// Your copy takes the place of the built-in file until you delete it. The others go on improving
/// with each release.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webtag site _site/layout.htm.j2")]
pub struct Args {
    /// The files to copy, as they are listed
    names: Vec<String>,
}

pub fn run(context: &Context, args: Args) -> Result<ExitCode> {
    let settings = context.settings()?;
    let assets = built_in::under("web/").filter(|(name, _)| name.starts_with("assets/"));
    let files: Vec<_> = built_in::under("templates/").chain(assets).collect();
    let place = |name: &str| {
        let within = if name.starts_with('_') { "" } else { &settings.default_site.folder };
        settings.folder.templates().join(within).join(name)
    };
    if args.names.is_empty() {
        for (name, _) in &files {
            let note = if place(name).exists() { " (you have your own)" } else { "" };
            context.print(format!("{name}{note}\n"))?;
        }
    }
    for name in &args.names {
        let Some((_, bytes)) = files.iter().find(|file| file.0 == name) else {
            let advice = text::closest(name, files.iter().map(|file| file.0))
                .map_or("`webtag site` lists them".to_owned(), |it| format!("did you mean {it}?"));
            return Err(Error::new(format_args!("{name} is not a built-in file; {advice}")));
        };
        let path = place(name);
        if path.exists() {
            return Err(Error::file(&path, "you have your own already; move it away first"));
        }
        folder::replace(&path, bytes)?;
        context.print(format!("wrote {}\n", path.display()))?;
    }
    Ok(ExitCode::SUCCESS)
}
