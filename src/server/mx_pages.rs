//! The pages of Cumulus MX's own dashboard, in a folder that was MX's and still has them.
//!
//! MX keeps them in `interface/`, with a `{{NAME}}` in place of each phrase.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use axum::http::{HeaderMap, header};
use axum::response::{IntoResponse, Response};

use super::files;
use crate::config::Settings;

/// The most that a page or a list of phrases may hold. MX's longest are a tenth of this.
const TEXT_LIMIT: u64 = 4 << 20;

pub fn answer(settings: &Settings, url_path: &str, headers: &HeaderMap) -> Option<Response> {
    let root = settings.folder.root();
    let pages = root.join("interface");
    let ending = url_path.rsplit_once('.').map_or("", |(_, ending)| ending);
    // Other people's libraries have no phrases, and may use the same braces.
    let has_phrases = ["html", "js", "json"].contains(&ending) && !url_path.contains("/lib/");
    let page = has_phrases.then(|| read(&files::inside(&pages, url_path)?)).flatten();
    // What is not served from `web/` is not served from here either.
    let plain = files::answer(settings, Some(pages), url_path, headers)?;
    let Some(page) = page.filter(|page| plain.status().is_success() && page.contains("{{")) else {
        return Some(plain);
    };
    let language = settings.locale.tag().split('-').next().unwrap_or_default();
    let mut phrases = HashMap::<String, String>::new();
    for language in ["en", language] {
        let list = read(&root.join(format!("locales/dashboard/{language}.json")));
        let list =
            list.and_then(|list| serde_json::from_str(list.trim_start_matches('\u{feff}')).ok());
        phrases.extend::<HashMap<_, _>>(list.unwrap_or_default());
    }
    let content = [(header::CONTENT_TYPE, files::media_type(ending, true))];
    Some((content, worded(&page, &phrases)).into_response())
}

fn read(path: &Path) -> Option<String> {
    fs::metadata(path).ok().filter(|about| about.is_file() && about.len() <= TEXT_LIMIT)?;
    fs::read_to_string(path).ok()
}

fn worded(page: &str, phrases: &HashMap<String, String>) -> String {
    let mut parts = page.split("{{");
    let mut out = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.split_once("}}").and_then(|(name, rest)| Some((phrases.get(name)?, rest))) {
            Some((phrase, rest)) => out.extend([phrase, rest]),
            None => out.extend(["{{", part]),
        }
    }
    out
}
