//! The default site, which lies beneath the owner's own files.

use std::fs;

use super::{assets, upgrade};
use crate::config::Settings;
use crate::error::Result;
use crate::folder::{self, Folder};
pub use crate::template::built_in::file;
use crate::template::{self, built_in};

const SWITCH_TEXT: &str = "\
# While this file is here, webtag makes its default site. Delete it to stop that.
# A file of your own in this folder takes the place of the built-in one that makes the same page.
# `webtag site` lists the built-in files, and `webtag site NAME` copies one here for you to edit.
#
# To leave a page out, write its name on a line of its own below, such as climate.htm
";

/// One of the default site's templates.
pub struct Page {
    /// Its path within `templates/`, if the owner were to copy it there.
    pub name: String,
    /// Its path under `web/`.
    pub output: String,
    pub text: &'static str,
}

/// Turns the default site on, at the top of `web/`. Returns how many files that wrote.
pub fn install(folder: &Folder) -> Result<usize> {
    let switched = usize::from(switch_on(folder, &[])?);
    let (_, written) = assets::lay(&folder.web(), |_| false)?;
    Ok(switched + written)
}

pub(super) fn switch_on(folder: &Folder, left_out: &[String]) -> Result<bool> {
    let text = left_out.iter().fold(SWITCH_TEXT.to_owned(), |text, page| text + page + "\n");
    let path = folder.templates().join(built_in::SWITCH);
    Ok(!path.exists() && folder::replace(&path, text.as_bytes())?)
}

pub(super) fn is_switched_on(folder: &Folder) -> bool {
    folder.templates().join(built_in::SWITCH).exists()
}

pub(super) fn is_on(settings: &Settings) -> bool {
    !settings.default_site.folder.is_empty() || is_switched_on(&settings.folder)
}

fn has_pages(folder: &Folder) -> bool {
    let is_page = |entry: fs::DirEntry| {
        let name = entry.file_name().to_string_lossy().to_ascii_lowercase();
        [".htm", ".html", ".php"].iter().any(|ending| name.ends_with(ending))
    };
    fs::read_dir(folder.web()).into_iter().flatten().flatten().any(is_page)
}

/// Whether a folder has no site at all. One that has pages, or a web host that may have, must
/// never be given ours unasked: the next upload would replace the owner's index.htm.
pub fn wanted(settings: &Settings) -> bool {
    let folder = &settings.folder;
    !(is_on(settings) || folder.templates().exists() || has_pages(folder) || settings.site.hosted)
}

/// Whether ours would replace a site that is in `web/`, or that Cumulus has been publishing.
pub fn has_own_site(settings: &Settings) -> bool {
    let folder = &settings.folder;
    let is_cumulus = folder::find(&folder.cumulus_data(), "dayfile.txt").exists()
        || folder::find(folder.root(), "webfiles").exists();
    !(is_switched_on(folder) || upgrade::is_due(folder))
        && (has_pages(folder) || settings.site.hosted && is_cumulus)
}

/// Every built-in template that makes a file, within `folder`.
pub(super) fn all_pages(folder: &str) -> impl Iterator<Item = Page> {
    let pages = built_in::under("templates/").filter(|(name, _)| !name.starts_with('_'));
    pages.filter_map(move |(name, bytes)| {
        let (name, text) = (format!("{folder}{name}"), str::from_utf8(bytes).ok()?);
        let (within, file) = name.split_at(name.rfind('/').map_or(0, |at| at + 1));
        Some(Page { output: format!("{within}{}", template::output_name(file)), name, text })
    })
}

/// The built-in templates that are in use, given the outputs that the owner's files have `taken`.
pub(super) fn pages(settings: &Settings, taken: impl Fn(&str) -> bool) -> Vec<Page> {
    if !is_on(settings) {
        return Vec::new();
    }
    let switch = template::load_include(&settings.folder.templates(), built_in::SWITCH);
    let left_out = built_in::left_out(&switch.unwrap_or_default());
    let within = settings.default_site.folder.as_str();
    let is_left_out = |page: &Page| {
        let name = page.output[within.len()..].to_lowercase();
        // A page takes its data and its dated pages with it.
        let stem = name.split(['/', '-']).next().unwrap_or_default();
        let is_read = name == "history/today.json" && !left_out.iter().any(|it| it == "charts.htm");
        !is_read && left_out.iter().any(|it| *it == name || it.strip_suffix(".htm") == Some(stem))
    };
    all_pages(within).filter(|page| !taken(&page.output) && !is_left_out(page)).collect()
}
