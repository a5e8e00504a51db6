//! The playground: a template's output and faults, and a search of the tags.
//!
//! Like process.txt it needs no token, except to include the owner's files or to run logic.

use std::path::Path;
use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::{RawQuery, State};
use axum::response::Response;
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::sync::Mutex;

use super::reply::{answer, parse};
use crate::check;
use crate::config::Dialect;
use crate::error::{Error, Result};
use crate::hub::Hub;
use crate::logic::Logic;
use crate::server::guard::Authorised;
use crate::tags::{self, Page};
use crate::template::{Style, load_include};
use crate::weather::Snapshot;

/// Bytes of output that are sent back.
const OUTPUT_LIMIT: usize = 1 << 20;
/// Tags that are sent for one search.
const MOST_FOUND: usize = 20;

/// Anyone may ask, so requests take turns with the memory and the processor.
static TURN: Mutex<()> = Mutex::const_new(());

#[derive(Deserialize)]
struct Draft {
    template: String,
    /// The station's own, unless this names another.
    #[serde(default)]
    dialect: String,
    /// For a template with logic, the ending of its page's name, such as `htm`.
    #[serde(default)]
    logic: String,
}

pub async fn preview(
    token: Result<Authorised, Response>,
    State(hub): State<Hub>,
    body: Bytes,
) -> Response {
    let turn = TURN.lock().await;
    answer(move || {
        let _turn = turn;
        let (draft, settings) = (parse::<Draft>(&body)?, hub.settings());
        if !draft.logic.is_empty() {
            token
                .map_err(|_| Error::new("Logic needs the token or the password. Press Sign in."))?;
            return Ok(with_logic(&draft, &hub.snapshot()));
        }
        let mut style = Style::new(&settings);
        style.dialect = Dialect::named(&draft.dialect).unwrap_or(style.dialect);
        let loader = |name: &str| include(token.is_ok(), &settings.folder.templates(), name);
        let page = Page::compile_styled("playground", &draft.template, &settings, &style, &loader);
        let mut output = String::new();
        page.render(&page.complete(&hub.snapshot()), &mut output)?;
        output.truncate(output.floor_char_boundary(OUTPUT_LIMIT));
        Ok(json!({ "output": output, "diagnostics": check::page("playground", &page) }))
    })
    .await
}

fn with_logic(draft: &Draft, snapshot: &Snapshot) -> Value {
    let (name, mut settings) =
        (format!("playground.{}.j2", draft.logic), Arc::clone(&snapshot.settings));
    if let Some(dialect) = Dialect::named(&draft.dialect) {
        Arc::make_mut(&mut settings).site.dialect = dialect;
    }
    let templates = settings.folder.templates();
    let loader = Arc::new(move |name: &str| include(true, &templates, name));
    let logic = Logic::compile(&name, &draft.template, &settings, loader);
    let (mut output, failure) = match logic.render(snapshot, None) {
        Ok(made) => (made.text, None),
        Err(fault) => (String::new(), Some(*fault)),
    };
    output.truncate(output.floor_char_boundary(OUTPUT_LIMIT));
    json!({ "output": output, "diagnostics": check::logic(&name, &logic, failure) })
}

fn include(authorised: bool, templates: &Path, name: &str) -> Result<String> {
    if !authorised {
        return Err(Error::new("including a file needs the token or the password; press Sign in"));
    }
    let text = load_include(templates, name)?;
    if text.contains("<?") && !text.starts_with("<?xml") {
        return Err(Error::new("it has PHP in it, which may hold passwords, so it is not shown"));
    }
    Ok(text)
}

pub async fn search(State(hub): State<Hub>, RawQuery(query): RawQuery) -> Response {
    let turn = TURN.lock().await;
    answer(move || {
        let (_turn, query) = (turn, query.unwrap_or_default());
        let mut pairs = form_urlencoded::parse(query.as_bytes());
        let words = pairs.find(|(key, _)| key == "search").unwrap_or_default().1;
        let (mut found, mut snapshot) = (tags::list(&words, None), hub.snapshot());
        let total = found.len();
        found.truncate(MOST_FOUND);
        snapshot.system = tags::system::gather(&snapshot.settings.folder).into();
        for tag in &mut found {
            tag.value = Some(tags::printed(&tag.example, &snapshot));
        }
        Ok(json!({ "total": total, "tags": found }))
    })
    .await
}
