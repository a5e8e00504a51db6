//! Templates as files: reading them, what their output is called, and includes.

use std::path::{Component, Path, PathBuf};

use super::{MAX_BYTES, built_in};
use crate::error::{Context, Error, Result};
use crate::{folder, text};

/// Gives the text of an include, by a path that has only plain names and `/` in it.
pub type Loader<'a> = &'a dyn Fn(&str) -> Result<String>;

/// The loader for text that is not a file, such as an upload's.
pub fn no_includes(_name: &str) -> Result<String> {
    Err(Error::new("only a template in templates/ can include another"))
}

/// What a [`Loader`] gives for a file that is not there.
pub fn absent() -> Error {
    Error::new("there is no such file in templates/")
}

/// The loader for a folder. The default site's parts and catalogues lie beneath it.
pub fn load_include(templates: &Path, name: &str) -> Result<String> {
    match find_include(templates, name) {
        Err(cause) if cause == absent() && name.starts_with('_') => {
            built_in::template(name).map(str::to_owned).ok_or(cause)
        }
        found => read(&found?),
    }
}

/// An include's file, in any letter case. No link may lead out of the folder.
pub fn find_include(templates: &Path, name: &str) -> Result<PathBuf> {
    let path = name.split('/').fold(templates.to_owned(), |dir, part| folder::find(&dir, part));
    if !path.is_file() {
        return Err(absent());
    }
    let real = path.canonicalize().in_file(&path)?;
    if !real.starts_with(templates.canonicalize().in_file(templates)?) {
        return Err(Error::new("it is a link to a file outside templates/"));
    }
    Ok(real)
}

/// A template's text, whatever its encoding.
pub fn read(path: &Path) -> Result<String> {
    Ok(text::decode(&folder::read_limited(path, MAX_BYTES as u64)?).text.into_owned())
}

/// An include's name as a [`Loader`] takes it, unless it could lead out of the folder.
pub fn include_path(written: &str) -> Option<String> {
    let parts: Vec<_> = written.split(['/', '\\']).filter(|part| *part != ".").collect();
    let plain = |part: &&str| !part.is_empty() && *part != ".." && !part.contains([':', '\0']);
    (!parts.is_empty() && parts.iter().all(plain)).then(|| parts.join("/"))
}

/// Whether a path within `templates/` is only for including, and is not published.
pub fn is_partial(path: &Path) -> bool {
    let partial =
        |part| matches!(part, Component::Normal(name) if name.as_encoded_bytes().starts_with(b"_"));
    path.components().any(partial)
}

/// The rest of a name that ends `.j2`.
pub fn without_j2(name: &str) -> Option<&str> {
    let (rest, ending) = name.rsplit_once('.')?;
    (ending.eq_ignore_ascii_case("j2") && !rest.is_empty()).then_some(rest)
}

/// What a template's output is called: `indexT.htm` and `index.htx` give `index.htm`, and
/// `.j2`, `.tmpl` and `.cum` endings drop.
pub fn output_name(name: &str) -> String {
    let name = without_j2(name).unwrap_or(name);
    let Some((stem, ending)) = name.rsplit_once('.').filter(|(stem, _)| !stem.is_empty()) else {
        return name.to_owned();
    };
    match ending.to_ascii_lowercase().as_str() {
        "tmpl" | "cum" => stem.to_owned(),
        "htx" => format!("{stem}.htm"),
        // The T of `ABOUT.htm` is part of the word.
        _ => match stem.strip_suffix('T') {
            Some(bare) if bare.contains(char::is_lowercase) => format!("{bare}.{ending}"),
            _ => name.to_owned(),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn outputs_are_named_as_cumulus_names_them() {
        for (name, output) in [
            ("indexT.htm", "index.htm"),
            ("data.json.tmpl", "data.json"),
            ("Current.HTX", "Current.htm"),
            ("wetT.htm.j2", "wet.htm"),
            ("ABOUT.htm", "ABOUT.htm"),
            (".cum", ".cum"),
        ] {
            assert_eq!(output_name(name), output);
        }
        assert!(is_partial("_parts/top.htm".as_ref()) && !is_partial("a_b/c_.htm".as_ref()));
    }

    #[test]
    fn an_include_stays_in_its_folder() {
        assert_eq!(include_path(r".\_parts\top.htm").unwrap(), "_parts/top.htm");
        for bad in ["", ".", "../Cumulus.ini", r"a\..\..\b", "/top.htm", r"C:\top.htm"] {
            assert_eq!(include_path(bad), None, "{bad}");
        }
    }

    #[test]
    #[cfg(unix)]
    fn a_link_out_of_the_folder_is_refused() {
        let dir = tempfile::tempdir().unwrap();
        let templates = dir.path().join("templates");
        std::fs::create_dir(&templates).unwrap();
        std::fs::write(dir.path().join("Cumulus.ini"), "private").unwrap();
        std::fs::write(templates.join("_Top.htm"), b"\xB0C").unwrap();
        std::os::unix::fs::symlink("../Cumulus.ini", templates.join("_link")).unwrap();
        assert_eq!(load_include(&templates, "_top.HTM").unwrap(), "°C");
        assert!(load_include(&templates, "_link").unwrap_err().to_string().contains("outside"));
    }
}
