//! Extra web files that are among Cumulus's data files, and that nothing keeps current.

use std::path::Path;

use crate::config::Settings;
use crate::formats::cumulus::files::Kind;
use crate::formats::cumulus::logs::CURRENT;
use crate::template::{Diagnostic, Severity};

pub fn frozen_files(settings: &Settings) -> Vec<Diagnostic> {
    let (ini, file) =
        (&settings.ini, settings.ini.path().file_name().unwrap_or_default().display());
    let found = settings.site.extra_files.iter().filter_map(|extra| {
        let name = extra.local.rsplit(['/', '\\']).next()?;
        let is_log = CURRENT.iter().any(|(marker, _)| *marker == name);
        let advice = match Kind::of(Path::new(name)) {
            Some(Kind::Recent | Kind::Diary | Kind::XmlDiary) => {
                "webtag does not write this file; remove the upload, or use `webtag export`"
            }
            kind if (kind.is_some() || is_log) && !settings.pipeline.cumulus_files => {
                "set [Data] CumulusFiles=1 to keep Cumulus's data files current"
            }
            _ => return None,
        };
        let names_it = |entry: &&crate::config::Entry| entry.value == extra.local;
        let line = ini.entries().iter().find(names_it).map_or(0, |entry| entry.line);
        let at = Diagnostic::new(Severity::Warning, "frozen-file", &file, line);
        Some(at.saying(format!("{name} is published, but it no longer changes"), advice))
    });
    found.collect()
}
