//! Finding the files that a site is made from.

use std::fs::{self, Metadata};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::error::{Context, Result};
use crate::folder::{Folder, Stamp};
use crate::{template, text};

/// Folders within folders under `templates/`. It also ends a loop of links.
const DEPTH_LIMIT: usize = 16;
/// Files and folders under `templates/`.
const FILE_LIMIT: usize = 10_000;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Source {
    pub path: PathBuf,
    /// Its path from the station folder, for messages.
    pub name: String,
    /// Its path under `web/`, or `None` if it is only for including.
    pub output: Option<String>,
    pub stamp: Stamp,
}

/// Every source, and by name those that cannot be used and why.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Sources {
    pub files: Vec<Source>,
    pub refused: Vec<(String, String)>,
    entries: usize,
}

impl Sources {
    /// The files of `templates/`, then those that Cumulus would process where they lie in `web/`.
    pub fn find(folder: &Folder) -> Self {
        let mut found = Self::default();
        if let Ok(root) = folder.templates().canonicalize() {
            found.walk(&root, &root, "");
        }
        let web = folder.web().canonicalize().unwrap_or_else(|_| folder.web());
        for (name, path) in entries(&web).unwrap_or_default() {
            let output = template::output_name(&name);
            let taken = found.files.iter().any(|file| file.output.as_ref() == Some(&output));
            if output.len() + 1 == name.len() && !taken && is_text(&path) == Ok(true) {
                let (name, output) = (format!("web/{name}"), Some(output));
                match inspect(&web, &path) {
                    Ok(about) => {
                        found.files.push(Source { path, name, output, stamp: (&about).into() });
                    }
                    Err(cause) => found.refused.push((name, cause.to_string())),
                }
            }
        }
        found
    }

    /// Changes when any file does.
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        format!("{:?}", Vec::from_iter(self.files.iter().map(|it| (&it.name, it.stamp))))
            .hash(&mut hasher);
        hasher.finish()
    }

    pub fn has(&self, name: &str) -> bool {
        self.files.iter().any(|file| file.name == name)
            || self.refused.iter().any(|(refused, _)| refused == name)
    }

    fn walk(&mut self, root: &Path, dir: &Path, prefix: &str) {
        let listed = match entries(dir) {
            Ok(listed) => listed,
            Err(cause) => return self.refuse(prefix, cause),
        };
        for (file_name, path) in listed {
            self.entries += 1;
            if self.entries > FILE_LIMIT {
                return self.refuse("", format_args!("only {FILE_LIMIT} files are read"));
            }
            let name = format!("{prefix}{file_name}");
            match inspect(root, &path) {
                Err(cause) => self.refuse(&name, cause),
                Ok(about) if about.is_file() => {
                    let output = (!template::is_partial(Path::new(&name)))
                        .then(|| format!("{prefix}{}", template::output_name(&file_name)));
                    let name = format!("templates/{name}");
                    self.files.push(Source { path, name, output, stamp: (&about).into() });
                }
                Ok(about) if !about.is_dir() => self.refuse(&name, "not an ordinary file"),
                Ok(_) if prefix.matches('/').count() >= DEPTH_LIMIT => {
                    self.refuse(&name, format_args!("folders nest {DEPTH_LIMIT} deep at most"));
                }
                Ok(_) => self.walk(root, &path, &format!("{name}/")),
            }
        }
    }

    fn refuse(&mut self, name: &str, cause: impl ToString) {
        self.refused.push((format!("templates/{name}"), cause.to_string()));
    }
}

/// What is at a path, unless it is a link out of `root`: that could publish Cumulus.ini.
fn inspect(root: &Path, path: &Path) -> std::io::Result<Metadata> {
    let about = fs::symlink_metadata(path)?;
    if !about.is_symlink() {
        return Ok(about);
    }
    if !path.canonicalize()?.starts_with(root) {
        return Err(std::io::Error::other("a link that leads out of its folder is not followed"));
    }
    fs::metadata(path)
}

/// A folder's entries by name, without hidden files and those that editors and Windows leave.
fn entries(dir: &Path) -> std::io::Result<Vec<(String, PathBuf)>> {
    let mut listed = Vec::new();
    for entry in fs::read_dir(dir)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        let lower = name.to_ascii_lowercase();
        let left_over = ["~", ".bak", ".swp", ".orig"].iter().any(|ending| lower.ends_with(ending))
            || ["thumbs.db", "desktop.ini"].contains(&lower.as_str());
        if !left_over && (!name.starts_with(['.', '#']) || name == ".htaccess") {
            listed.push((name, entry.path()));
        }
    }
    listed.sort();
    Ok(listed)
}

/// Whether a file is text to process, by how it starts.
pub fn is_text(path: &Path) -> Result<bool> {
    if !fs::metadata(path).in_file(path)?.is_file() {
        return Ok(false);
    }
    let mut head = Vec::new();
    fs::File::open(path).and_then(|file| file.take(4096).read_to_end(&mut head)).in_file(path)?;
    // A PDF can start as text, but counts its bytes.
    let binary = |letter: char| letter < ' ' && !"\t\n\r\x0c\x1a\x1b".contains(letter);
    Ok(!head.starts_with(b"%PDF") && !text::decode(&head).text.contains(binary))
}
