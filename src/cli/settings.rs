//! `webtag settings`

use std::process::ExitCode;

use super::Context;
use crate::catalogue::{self, Listed, wrapped};
use crate::config::Ini;
use crate::error::{Context as _, Error, Result};

/// List the settings, or search them, with their help and your values
///
/// Passwords and keys are never shown.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webtag settings rain")]
pub struct Args {
    /// Show only the settings that have these words in their name or help
    #[arg(value_name = "WORD")]
    words: Vec<String>,
    /// Print a JSON array, with an item for each key
    #[arg(long)]
    json: bool,
}

pub fn run(context: &Context, args: Args) -> Result<ExitCode> {
    let words = args.words.join(" ");
    // Outside a station folder the settings can still be looked up.
    let is_station = context.folder_named || context.folder.settings().exists();
    let ini = if is_station { context.settings()?.ini.clone() } else { Ini::default().into() };
    let found = catalogue::list(&words, &ini);
    if args.json {
        context.print(serde_json::to_string_pretty(&found).context("JSON")? + "\n")?;
    } else if found.is_empty() {
        let advice = catalogue::nearest(&words).map(|key| format!("; did you mean `{key}`?"));
        let advice = advice.unwrap_or_default();
        return Err(Error::new(format_args!("no setting matches `{words}`{advice}")));
    } else {
        let rows = found.chunk_by(|a, b| std::ptr::eq(a.row, b.row));
        context.print(rows.map(paragraph).collect::<Vec<_>>().join("\n"))?;
    }
    Ok(ExitCode::SUCCESS)
}

/// The keys of one row, with the values that they have, and then their help.
fn paragraph(keys: &[Listed]) -> String {
    let Listed { section, row, default, unit, .. } = &keys[0];
    let (set, unset): (Vec<_>, Vec<_>) = keys.iter().partition(|it| it.set);
    let line = |it: &&Listed| {
        let value = it.value.as_deref().unwrap_or("(hidden)").replace(char::is_control, " ");
        format!("[{section}] {}={value}\n", it.key)
    };
    let mut out: String = set.iter().map(line).collect();
    let names: Vec<_> = unset.iter().map(|it| it.key.as_str()).collect();
    out += &wrapped(&names.join(", "), &format!("[{section}] "));
    let own_unit = if row.measure.is_some() { format!("Yours is {unit}.") } else { String::new() };
    let default = if default.is_empty() { String::new() } else { format!("Default: {default}.") };
    out + &wrapped(&format!("{} {} {own_unit} {default}", row.help, row.about_values()), "    ")
}
