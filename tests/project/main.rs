//! Holds the source and the docs to what the docs say.

mod languages;
mod layers;
mod manual;

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Each file under `path` with this ending, and its text.
fn files(path: &Path, ending: &str) -> Vec<(PathBuf, String)> {
    if path.is_dir() {
        let entries = fs::read_dir(path).unwrap();
        entries.flat_map(|entry| files(&entry.unwrap().path(), ending)).collect()
    } else if path.extension().is_some_and(|its| its == ending) {
        vec![(path.to_owned(), fs::read_to_string(path).unwrap())]
    } else {
        Vec::new()
    }
}
