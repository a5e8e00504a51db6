//! Translations, from files of lines like `Frost is likely = Frost ist wahrscheinlich`.

use std::collections::HashMap;

use super::{Diagnostic, Severity, Source};
use crate::config::Settings;
use crate::text;

/// The forms that a language may have for a count, by Unicode CLDR's names.
const FORMS: [&str; 6] = ["zero", "one", "two", "few", "many", "other"];
const OTHER: usize = 5;

/// One language's texts, by their English.
pub struct Catalogue {
    language: String,
    /// The texts of each form.
    entries: HashMap<String, [Option<String>; 6]>,
}

impl Catalogue {
    /// For a language such as `de` or `pt-BR`, with no entries yet.
    pub fn new(tag: &str) -> Self {
        Self { language: tag.to_owned(), entries: HashMap::new() }
    }

    /// The site's, with no word of its faults: compiling a template finds those.
    pub fn of_site(settings: &Settings) -> Self {
        let mut catalogue = Self::new(settings.language());
        for name in catalogue.files() {
            if let Ok(text) = super::load_include(&settings.folder.templates(), &name) {
                catalogue.add(&Source { name, text });
            }
        }
        catalogue
    }

    /// The language that texts come out in, which is English if there are no entries.
    pub fn spoken(&self) -> &str {
        if self.entries.is_empty() && self.base() != "en" { "en" } else { &self.language }
    }

    /// Its files within `templates/`. A later one's entries win, and the last is the owner's own.
    pub fn files(&self) -> Vec<String> {
        let base = self.base();
        let mut names = vec![base.to_owned(), self.language.clone(), format!("{base}.own")];
        names.dedup();
        names.into_iter().map(|name| format!("_languages/{name}.txt")).collect()
    }

    fn base(&self) -> &str {
        match self.language.split('-').next().unwrap_or_default() {
            "no" | "nn" => "nb",
            base => base,
        }
    }

    /// Takes a file's entries, and gives its faults.
    pub fn add(&mut self, source: &Source) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        for (_, line) in text::lines(&source.text) {
            let entry = line.trim();
            if entry.is_empty() || entry.starts_with('#') {
                continue;
            }
            if let Err((message, advice)) = self.add_entry(entry)
                && faults.len() < super::diagnostic::MAX_DIAGNOSTICS
            {
                let start = entry.as_ptr().addr() - source.text.as_ptr().addr();
                let found = Diagnostic::at(
                    Severity::Error,
                    "bad-translation",
                    source,
                    start..start + entry.len(),
                );
                faults.push(found.saying(message, advice));
            }
        }
        faults
    }

    fn add_entry(&mut self, entry: &str) -> Result<(), (String, &'static str)> {
        let parts = entry.split_once(" = ").or_else(|| entry.split_once('='));
        let Some((key, text)) = parts.map(|(key, text)| (key.trim(), text.trim())) else {
            return Err(("this line has no `=`".into(), "write it like `Rain = Regen`"));
        };
        let marked = key.strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
        let form = marked.and_then(|(key, name)| {
            Some((key, FORMS.iter().position(|it| it.eq_ignore_ascii_case(name))?))
        });
        let (key, form) = form.map_or((key, OTHER), |(key, form)| (key.trim_end(), form));
        if let Some(name) =
            placeholders(text).find(|name| *name != "n" && placeholders(key).all(|it| it != *name))
        {
            return Err((
                format!("the English has no `{{{name}}}`"),
                "keep the names in braces as they are",
            ));
        }
        if !text.is_empty() {
            self.entries.entry(key.to_owned()).or_default()[form] = Some(text.to_owned());
        }
        Ok(())
    }

    /// The translation, in its form for a count that is printed with so many decimals.
    pub fn get(&self, english: &str, count: Option<(f64, u8)>) -> Option<&str> {
        let forms = self.entries.get(english)?;
        let form = count.map_or("other", |(count, places)| self.form(count.abs(), places > 0));
        let own = FORMS.iter().position(|it| *it == form).and_then(|at| forms[at].as_deref());
        own.or(forms[OTHER].as_deref())
    }

    /// CLDR's rules for cardinal numbers, without their forms for millions.
    fn form(&self, count: f64, has_decimals: bool) -> &'static str {
        let whole = count as u64;
        let (units, is_teen) = (whole % 10, (11..=14).contains(&(whole % 100)));
        let is_few = (2..=4).contains(&units) && !is_teen;
        let one = |is_one| if is_one { "one" } else { "other" };
        match (self.base(), whole) {
            ("ja" | "zh" | "ko" | "th" | "vi" | "id", _) => "other",
            ("fr", _) => one(whole <= 1),
            ("pt", _) if self.language != "pt-PT" => one(whole <= 1),
            ("es" | "el" | "hu" | "tr" | "nb" | "bg", _) => one(count == 1.0),
            ("da", _) => one(count == 1.0 || count.fract() != 0.0 && whole <= 1),
            ("cs" | "sk", _) if has_decimals => "many",
            ("ro" | "sl", _) if has_decimals => "few",
            _ if has_decimals => "other",
            ("sl", _) => ["other", "one", "two", "few", "few"]
                .get((whole % 100) as usize)
                .unwrap_or(&"other"),
            ("ru" | "uk" | "hr" | "sr", _) if units == 1 && !is_teen => "one",
            (_, 1) => "one",
            ("cs" | "sk", 2..=4) => "few",
            ("ro", _) if whole == 0 || (1..=19).contains(&(whole % 100)) => "few",
            ("pl" | "ru" | "uk" | "hr" | "sr", _) if is_few => "few",
            ("pl" | "ru" | "uk", _) => "many",
            _ => "other",
        }
    }
}

/// The names between braces.
pub fn placeholders(text: &str) -> impl Iterator<Item = &str> {
    let names = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    names
        .filter(|name| !name.is_empty() && name.chars().all(|it| it.is_alphanumeric() || it == '_'))
}

#[test]
fn counts_take_their_languages_forms() {
    let forms = |tag, counts: &[f64]| {
        let catalogue = Catalogue::new(tag);
        counts
            .iter()
            .map(|count| catalogue.form(*count, count.fract() != 0.0))
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(forms("en-GB", &[0.0, 1.0, 1.5, 21.0]), "other one other other");
    assert_eq!(forms("fr", &[0.0, 1.5, 2.0]), "one one other");
    assert_eq!(
        forms("pl", &[1.0, 2.0, 5.0, 12.0, 21.0, 22.0, 1.5]),
        "one few many many many few other"
    );
    assert_eq!(forms("cs", &[1.0, 4.0, 22.0, 1.5]), "one few other many");
    assert_eq!(forms("ro", &[0.0, 1.0, 19.0, 20.0, 101.0]), "few one few other few");
    assert_eq!(forms("sl", &[1.0, 102.0, 3.0, 5.0]), "one two few other");
    assert_eq!(forms("ja", &[1.0]), "other");
}
