//! The files of `templates/` and `web/` that are built into the program.

/// Each file by its path from the top, sorted.
static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/defaults.rs"));

/// The file in `templates/` that turns the default site on, and names the pages to leave out.
pub const SWITCH: &str = "_default-site.txt";

/// One file, such as `web/admin/index.html`.
pub fn file(path: &str) -> Option<&'static [u8]> {
    FILES.binary_search_by_key(&path, |(path, _)| path).ok().map(|index| FILES[index].1)
}

/// The files whose paths start with `folder`, by the rest of their paths.
pub fn under(folder: &'static str) -> impl Iterator<Item = (&'static str, &'static [u8])> {
    FILES.iter().filter_map(move |(path, bytes)| Some((path.strip_prefix(folder)?, *bytes)))
}

/// A template's text, by its path within `templates/`.
pub fn template(name: &str) -> Option<&'static str> {
    str::from_utf8(file(&format!("templates/{name}"))?).ok()
}

/// The pages that the text of the [`SWITCH`] names.
pub fn left_out(text: &str) -> Vec<String> {
    let names = text.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with('#'));
    names.map(str::to_lowercase).collect()
}
