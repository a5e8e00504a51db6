//! Tells the formats apart: by their first bytes, then by name, and last by the shape of a line.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use super::weewx::{self, Conf};
use super::{Options, cumulus, datags, sqlite, weatherlink};
use crate::error::{Context, Error, Result};
use crate::folder::find;
use crate::formats::cumulus::files::{self, Kind};
use crate::formats::text;
use crate::store::backup;

#[derive(Debug, Clone, PartialEq)]
pub enum Format {
    Cumulus(Vec<(Kind, PathBuf)>),
    /// Monthly files, and their station folder if that is what was named.
    WeatherLink(Vec<PathBuf>, Option<PathBuf>),
    /// An archive, and any weewx.conf.
    Weewx(PathBuf, Option<PathBuf>),
    Tables(Vec<PathBuf>),
    DataGs(Vec<PathBuf>),
    /// A database of webtag's, or a backup of one.
    Own(PathBuf),
    /// An address, which may hold a password.
    Server(String),
}

impl Format {
    pub fn of(path: &Path, options: &Options) -> Result<Self> {
        if let Some((scheme, _)) = path.to_str().and_then(|address| address.split_once("://")) {
            let is_known = ["mysql", "mariadb", "postgres", "postgresql"].contains(&scheme);
            let server = is_known.then(|| Self::Server(path.to_string_lossy().into_owned()));
            return server
                .ok_or_else(|| Error::new("an address must start with mysql:// or postgres://"));
        }
        let about = path.metadata().in_file(path)?;
        if about.is_dir() {
            Self::of_folder(path)
        } else if about.is_file() {
            Self::of_file(path, options)
        } else {
            Err(Error::file(
                path,
                "is not a file; save it as one first, since it is read more than once",
            ))
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Cumulus(_) => "Cumulus data",
            Self::WeatherLink(..) => "WeatherLink data",
            Self::Weewx(..) => "a weewx or wview archive",
            Self::Tables(_) => "a table",
            Self::DataGs(_) => "DataGS logs",
            Self::Own(_) => "a webtag database",
            Self::Server(_) => "a database",
        }
    }

    fn of_folder(dir: &Path) -> Result<Self> {
        let (cumulus, months, conf) =
            (files::list(dir)?, files_ending(dir, "wlk"), find(dir, "weewx.conf"));
        let names =
            ["weewx.sdb", "archive/weewx.sdb", "wview-archive.sdb", "archive/wview-archive.sdb"];
        let archive = names.into_iter().map(|name| dir.join(name)).find(|path| path.is_file());
        let tables: Vec<_> = ["csv", "tsv", "txt", "xlsx"]
            .into_iter()
            .flat_map(|it| files_ending(dir, it))
            .collect();
        Ok(match archive {
            _ if !cumulus.is_empty() => Self::Cumulus(cumulus),
            _ if !months.is_empty() => Self::WeatherLink(months, Some(dir.to_owned())),
            _ if conf.is_file() => Self::of_conf(&conf)?,
            Some(archive) => Self::Weewx(archive, None),
            None if tables.iter().any(|path| datags::is_log(path)) => Self::DataGs(tables),
            None if !tables.is_empty() => Self::Tables(tables),
            None => {
                return Err(Error::file(
                    dir,
                    "holds no files of Cumulus, WeatherLink, weewx or wview, and no CSV",
                ));
            }
        })
    }

    fn of_conf(conf: &Path) -> Result<Self> {
        let archive = Conf::load(conf)?.archive(conf.parent().unwrap_or(Path::new("")));
        let advice = "its SQLite archive was not found; put weewx.sdb beside it, or import a mysql:// address";
        Ok(Self::Weewx(archive.ok_or_else(|| Error::file(conf, advice))?, Some(conf.to_owned())))
    }

    fn of_file(path: &Path, options: &Options) -> Result<Self> {
        let mut start = Vec::new();
        File::open(path).and_then(|file| file.take(16).read_to_end(&mut start)).in_file(path)?;
        let cumulus = |kind| Self::Cumulus(vec![(kind, path.to_owned())]);
        Ok(match Kind::of(path) {
            _ if start.is_empty() => return Err(Error::file(path, "is empty")),
            _ if backup::is_ours(path) => Self::Own(path.to_owned()),
            _ if text::is_packed(&start)
                || (!options.hints.columns.is_empty()
                    && !start.starts_with(sqlite::SIGNATURE)
                    && !has_ending(path, "conf")) =>
            {
                Self::Tables(vec![path.to_owned()])
            }
            Some(kind) => cumulus(kind),
            None if start.starts_with(weatherlink::month::SIGNATURE) || has_ending(path, "wlk") => {
                Self::WeatherLink(vec![path.to_owned()], None)
            }
            None if start.starts_with(sqlite::SIGNATURE) || has_ending(path, "sdb") => {
                Self::Weewx(path.to_owned(), weewx::conf_beside(path))
            }
            None if has_ending(path, "conf") => Self::of_conf(path)?,
            None if datags::is_log(path) => Self::DataGs(vec![path.to_owned()]),
            None => cumulus::kind_by_shape(&text::first_lines(path, 5)?)
                .map_or(Self::Tables(vec![path.to_owned()]), cumulus),
        })
    }
}

fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(ending))
}

/// A folder's files of one type, by name, without those that are hidden.
pub fn files_ending(dir: &Path, ending: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(dir).into_iter().flatten().flatten();
    let shown = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<_> = shown
        .map(|entry| entry.path())
        .filter(|path| has_ending(path, ending) && path.is_file())
        .collect();
    paths.sort();
    paths
}
