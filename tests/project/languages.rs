use std::collections::BTreeSet;
use std::fs;

use crate::{files, root};

const LANGUAGES: [&str; 19] = [
    "ca", "cs", "da", "de", "el", "es", "fi", "fr", "hu", "it", "ja", "nb", "nl", "pl", "pt", "ro",
    "sl", "sv", "tr",
];

/// The quoted texts that follow each other at the start of `code`.
fn quoted(mut code: &str) -> Vec<&str> {
    let mut texts = Vec::new();
    while let Some((text, rest)) = code
        .trim_start_matches([' ', ',', '\n'])
        .strip_prefix('"')
        .and_then(|it| it.split_once('"'))
    {
        texts.push(text);
        code = rest;
    }
    texts
}

/// The English that the default site asks to have translated, and that of strings.ini.
fn phrases() -> BTreeSet<String> {
    let mut all = BTreeSet::new();
    for (_, template) in files(&root().join("templates"), "j2") {
        // The second text of `t` is the English plural, which has no entry of its own.
        for (call, most) in [("t(", 1), ("words(", usize::MAX)] {
            for (at, _) in template.match_indices(call) {
                if !template[..at].ends_with(|it: char| it.is_alphanumeric() || it == '_') {
                    let texts = quoted(&template[at + call.len()..]);
                    all.extend(texts.into_iter().take(most).map(str::to_owned));
                }
            }
        }
    }
    let strings = fs::read_to_string(root().join("strings.ini")).unwrap();
    let entries = strings.lines().filter(|line| !line.starts_with(';'));
    all.extend(entries.filter_map(|line| Some(line.split_once('=')?.1.to_owned())));
    all
}

fn entries(language: &str) -> BTreeSet<String> {
    let text = fs::read_to_string(root().join(format!("templates/_languages/{language}.txt")));
    let names = |text: &str| -> BTreeSet<String> {
        text.split('{').skip(1).filter_map(|it| Some(it.split_once('}')?.0.to_owned())).collect()
    };
    let entry = |line: &str| {
        let (key, translation) = line.split_once(" = ").filter(|_| !line.starts_with('#'))?;
        assert_eq!(names(key), names(translation), "{language}: {line}");
        let key = key.strip_suffix(" [other]").unwrap_or(key);
        (!key.ends_with(']')).then(|| key.to_owned())
    };
    text.unwrap().lines().filter_map(entry).collect()
}

#[test]
fn every_language_has_every_phrase() {
    let (mut wanted, all) = (phrases(), LANGUAGES.map(entries));
    assert!(wanted.len() > 250, "{}", wanted.len());
    // Plots, and macros that are handed a phrase, ask for more than the templates show.
    wanted.extend(all.iter().flatten().cloned());
    for (language, has) in LANGUAGES.iter().zip(&all) {
        assert_eq!(wanted.difference(has).collect::<Vec<_>>(), [""; 0], "{language} lacks these");
    }
}
