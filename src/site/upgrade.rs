//! The first release copied the whole default site into the station folder. Its files that nobody
//! has edited are removed, so that the built-in ones show through.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use super::{assets, defaults};
use crate::config::Settings;
use crate::error::{Context, Result};
use crate::folder::Folder;
use crate::template::{self, built_in};

/// The digests of that release's files whose paths start with `folder`, by the rest of their paths.
pub fn released(folder: &str) -> BTreeMap<&'static str, u64> {
    let all = assets::listed(include_str!("released.txt")).into_iter();
    all.filter_map(|(path, digest)| Some((path.strip_prefix(folder)?, digest))).collect()
}

/// Whether a folder has that release's site, and has not been upgraded.
pub fn is_due(folder: &Folder) -> bool {
    let has = |name| folder.templates().join(name).exists();
    has("_head.htm") && has("_land.htm") && !assets::ledger(&folder.web()).exists()
}

pub fn run(settings: &Settings) -> Result<()> {
    let (folder, released) = (&settings.folder, released("templates/"));
    let (dir, is_first) = (folder.templates(), is_due(folder));
    if !settings.default_site.folder.is_empty() || !(is_first || defaults::is_switched_on(folder)) {
        return Ok(());
    }
    if is_first {
        defaults::switch_on(folder, &unwanted(folder, &released))?;
    }
    let (mut unedited, mut kept): (BTreeSet<_>, BTreeSet<_>) = (released.keys().copied())
        .filter(|name| dir.join(name).exists())
        .partition(|name| assets::digest_of(&dir.join(name)) == Some(released[name]));
    // An edit to the menu, say, shows only in the pages that include it, so those stay too.
    while let Some(name) = unedited.iter().copied().find(|name| {
        let text = template::read(&dir.join(name)).unwrap_or_default();
        kept.iter().any(|included| text.contains(&format!("file=\"{included}\"")))
    }) {
        unedited.remove(name);
        kept.insert(name);
    }
    // Any other template may include the parts.
    let others = fs::read_dir(&dir).in_file(&dir)?.flatten().filter(|entry| {
        let name = entry.file_name().to_string_lossy().into_owned();
        !unedited.contains(&*name) && name != built_in::SWITCH && !name.starts_with('.')
    });
    let is_alone = others.count() == 0 && settings.site.extra_files.is_empty();
    // A copy that `webtag site` has made since is there to be edited.
    let is_copy = |name: &str| !is_first && built_in::template(name).is_some();
    for name in unedited.iter().filter(|it| (is_alone || !it.starts_with('_')) && !is_copy(it)) {
        fs::remove_file(dir.join(name)).in_file(&dir.join(name))?;
    }
    if is_first && !kept.is_empty() {
        tracing::info!(
            "the default site is upgraded, but for these files in templates/, which are edited or \
             include one that is: {}. Delete the edited ones to have the new pages.",
            Vec::from_iter(kept).join(", ")
        );
    }
    Ok(())
}

/// The pages whose templates the owner has deleted, and new ones that would replace a file of theirs.
fn unwanted(folder: &Folder, released: &BTreeMap<&str, u64>) -> Vec<String> {
    let is_unwanted =
        |output: &String| match released.keys().find(|name| template::output_name(name) == *output)
        {
            Some(name) => !folder.templates().join(name).exists(),
            None => folder.web().join(output).exists(),
        };
    defaults::all_pages("").map(|page| page.output).filter(is_unwanted).collect()
}
