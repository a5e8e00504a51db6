//! The default site's styles, scripts and fonts, which are written into `web/assets/`.
//!
//! A list beside them says what was written, so that a later release replaces only those that
//! nobody has edited since.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::upgrade;
use crate::error::Result;
use crate::folder;
use crate::template::{MAX_BYTES, built_in};

/// Stands for the digest of a file that a template of the owner's makes, which is no edit.
const MADE: u64 = 0;

pub fn ledger(site: &Path) -> PathBuf {
    site.join("assets/.written")
}

/// FNV-1a, which never changes. A file is the same with either kind of line ending.
pub fn digest(bytes: &[u8]) -> u64 {
    let mixed = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01b3);
    bytes.iter().filter(|byte| **byte != b'\r').fold(0xcbf2_9ce4_8422_2325, mixed)
}

pub fn digest_of(path: &Path) -> Option<u64> {
    folder::read_limited(path, MAX_BYTES as u64).ok().map(|bytes| digest(&bytes))
}

/// Lines of a digest and a name.
pub fn listed(text: &str) -> BTreeMap<&str, u64> {
    let pairs = text.lines().filter_map(|line| line.split_once(' '));
    pairs.filter_map(|(digest, name)| Some((name, u64::from_str_radix(digest, 16).ok()?))).collect()
}

/// Brings the files under `site` up to date, but for those that are edited or `taken` by a
/// template. Gives the names of those that are to be published, and how many it wrote.
pub fn lay(site: &Path, taken: impl Fn(&str) -> bool) -> Result<(Vec<String>, usize)> {
    let known = std::fs::read_to_string(ledger(site)).unwrap_or_default();
    let (known, released) = (listed(&known), upgrade::released("web/"));
    let (mut names, mut written, mut lines) = (Vec::new(), 0, String::new());
    for (name, bytes) in built_in::under("web/").filter(|(name, _)| name.starts_with("assets/")) {
        let (path, before) = (site.join(name), known.get(name).copied());
        let found = digest_of(&path);
        let is_ours = !path.exists()
            || before == Some(MADE)
            || found.is_some() && [before, released.get(name).copied()].contains(&found);
        let now = if taken(name) {
            MADE
        } else if is_ours {
            written += usize::from(folder::replace(&path, bytes)?);
            digest(bytes)
        } else {
            before.unwrap_or(digest(bytes))
        };
        lines += &format!("{now:016x} {name}\n");
        names.extend((now != MADE).then(|| name.to_owned()));
    }
    folder::replace(&ledger(site), lines.as_bytes())?;
    // Pages that were edited under an earlier release may use scripts that ours do not.
    let is_kept = |name: &&str| {
        built_in::file(&format!("web/{name}")).is_none()
            && site.join(name).is_file()
            && !taken(name)
    };
    names.extend(released.into_keys().filter(is_kept).map(str::to_owned));
    Ok((names, written))
}
