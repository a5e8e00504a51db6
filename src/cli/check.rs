//! `webtag check`

use std::cell::LazyCell;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use super::Context;
use crate::catalogue;
use crate::check::{self, fix};
use crate::config::{Dialect, Ini, Settings};
use crate::error::{Error, Result};
use crate::logic::Compiled;
use crate::site;
use crate::store::{Needs, Store};
use crate::tags::Page;
use crate::template::{Diagnostic, Severity};
use crate::weather::Snapshot;

/// Find faults in templates and settings; exit 1 if one is an error
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webtag check --fix templates/indexT.htm")]
pub struct Args {
    /// The templates to check [default: every template, and the settings]
    files: Vec<PathBuf>,
    /// Rewrite Cumulus 1 date formats as MX's, keeping each old file as NAME.bak
    #[arg(long)]
    fix: bool,
    /// Whose date formats the templates have
    #[arg(long, value_name = "auto|mx|cumulus1", value_parser = super::render::dialect)]
    dialect: Option<Dialect>,
}

pub fn run(context: &Context, args: Args) -> Result<ExitCode> {
    let saved = load(context, &args)?;
    let mut settings = saved.clone();
    settings.site.dialect = args.dialect.unwrap_or(saved.site.dialect);
    let is_ini =
        |path: &PathBuf| path.file_name().is_some_and(|it| it.eq_ignore_ascii_case("Cumulus.ini"));
    let (inis, named): (Vec<_>, Vec<_>) = args.files.iter().cloned().partition(is_ini);
    let mut found = Vec::new();
    for path in inis {
        let ini = Ini::load(&path)?;
        let own = Settings::new(&context.folder, &ini, Ini::default(), &context.overrides);
        found.extend(catalogue::check(&catalogue::completed(own)));
    }
    let mut files: Vec<_> =
        named.into_iter().map(|path| (path.display().to_string(), path)).collect();
    if args.files.is_empty() {
        found.extend(catalogue::check(&saved));
        found.extend(check::frozen_files(&saved));
        for (name, path) in site::templates(&settings) {
            match path {
                Ok(path) => files.push((name, path)),
                Err(cause) => found.push(unusable(&name, cause)),
            }
        }
    }
    if args.fix {
        if saved.site.dialect == Dialect::Cumulus1 {
            return Err(Error::new(
                "`Dialect=cumulus1` would misread the new formats; remove it from Cumulus.ini, \
                 then run `webtag check --fix --dialect cumulus1`",
            ));
        }
        found.extend(rewrite(context, &files, &settings)?);
        settings = saved;
    }
    let settings = Arc::new(settings);
    // A database that cannot be read is for `status` to report, and is no fault of a template.
    let snapshot = LazyCell::new(|| {
        let (now, store) = (context.clock.now(), Store::open_or_empty(&settings.folder.database()));
        let stored = store.and_then(|store| store.snapshot(&settings, now, Needs::ALL));
        stored.unwrap_or_else(|_| Snapshot::empty(Arc::clone(&settings), now))
    });
    let own =
        files.iter().map(|(name, path)| (name.clone(), Compiled::load(path, name, &settings)));
    let built_in =
        if args.files.is_empty() { site::built_in_templates(&settings) } else { Vec::new() };
    let beneath = built_in.iter().map(|page| {
        let name = format!("templates/{}", page.name);
        (name.clone(), Ok(Compiled::in_site(&name, page.text, &settings)))
    });
    for (name, compiled) in own.chain(beneath) {
        let name = &name;
        match compiled {
            Ok(Compiled::Tags(page)) => found.extend(check::page(name, &page)),
            Ok(Compiled::Logic(logic)) => {
                let failure = logic.render(&snapshot, None).err().map(|fault| *fault);
                found.extend(check::logic(name, &logic, failure));
            }
            Err(cause) => found.push(unusable(name, cause)),
        }
    }
    report(context, &found, files.len() + built_in.len())
}

/// A template can be checked anywhere, but a whole site needs its settings.
fn load(context: &Context, args: &Args) -> Result<Settings> {
    let (folder, overrides) = (&context.folder, &context.overrides);
    if args.files.is_empty() || context.folder_named || folder.settings().exists() {
        return catalogue::load(folder, overrides);
    }
    Ok(Settings::new(folder, &Ini::default(), Ini::default(), overrides))
}

/// Mends the files and what they include, each once, and gives those that could not be.
fn rewrite(
    context: &Context,
    files: &[(String, PathBuf)],
    settings: &Settings,
) -> Result<Vec<Diagnostic>> {
    let (mut done, mut failures) = (HashSet::new(), Vec::new());
    for (name, path) in files {
        let Ok(page) = Page::load(path, name, settings) else { continue };
        let included = page.template().includes().iter().filter_map(|within| {
            let path = crate::template::find_include(&settings.folder.templates(), within).ok()?;
            Some((format!("templates/{within}"), path))
        });
        for (name, path) in [(name.clone(), path.clone())].into_iter().chain(included) {
            if !done.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                continue;
            }
            match fix::file(&path, settings.site.dialect, &settings.locale) {
                Ok(Some((changes, copy))) => context.print(changed(&name, &changes, &copy))?,
                Ok(None) => {}
                Err(cause) => failures.push(unusable(&name, cause)),
            }
        }
    }
    Ok(failures)
}

fn changed(name: &str, changes: &[fix::Change], copy: &Path) -> String {
    let each = changes.iter().map(|change| format!("{name}:{}\n{change}\n", change.line));
    let copy = copy.file_name().unwrap_or_default().display();
    each.chain([format!("The old file is kept beside it as {copy}\n\n")]).collect()
}

fn unusable(name: &str, cause: impl ToString) -> Diagnostic {
    Diagnostic::new(Severity::Error, "bad-file", name, 0).saying(cause.to_string(), "")
}

fn report(context: &Context, found: &[Diagnostic], templates: usize) -> Result<ExitCode> {
    // A file that several pages include has its faults once.
    let mut seen = HashSet::new();
    let found: Vec<_> = found.iter().filter(|it| seen.insert(it.summary())).collect();
    context.print(found.iter().map(|it| format!("{it}\n\n")).collect::<String>())?;
    let count = |severity| found.iter().filter(|it| it.severity == severity).count();
    let counts = [
        (templates, "template"),
        (count(Severity::Error), "error"),
        (count(Severity::Warning), "warning"),
        (count(Severity::Note), "note"),
    ];
    let [templates, errors, warnings, notes] =
        counts.map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
    tracing::info!("checked {templates}: {errors}, {warnings}, {notes}");
    Ok(if count(Severity::Error) == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
