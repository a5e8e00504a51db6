//! The guide's page, and the routes behind it.

use std::fs;
use std::net::{Ipv4Addr, SocketAddr};
use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{delete, get, post};
use axum::{Router, middleware};
use serde::Deserialize;
use serde_json::json;

use super::bring::{self, Job};
use super::{Guide, code, station, unfinished, upload};
use crate::catalogue::form::{self, Change};
use crate::config::server::TOKEN;
use crate::config::{Ini, Settings, edit};
use crate::error::{Context, Error, Result};
use crate::locale::Locale;
use crate::server::admin::page;
use crate::server::admin::reply::{answer, parse};
use crate::server::signin::{self, Session};
use crate::station::{Needs, chosen};
use crate::time::catalogue::zone_names;
use crate::{catalogue, folder};

type Shared = State<Arc<Guide>>;

pub fn all(guide: Arc<Guide>) -> Router {
    let waiting = "webtag has no settings yet. Open /admin to set it up.\n";
    Router::new()
        // The session's cookie takes its path from this route, so it is directly under api/.
        .route("/admin/api/setup", get(show).post(finish))
        .route("/admin/api/setup/check", post(check))
        .route("/admin/api/setup/find", post(find))
        .route("/admin/api/setup/history", get(progress).post(bring_history))
        .route("/admin/api/setup/upload", delete(clear_uploads))
        .route("/admin/api/setup/upload/{offset}/{*name}", post(take_piece))
        .route_layer(middleware::from_fn_with_state(Arc::clone(&guide), code::guard))
        .route("/", get(async || Redirect::temporary("admin")))
        .route("/admin", get(async || page::built_in("web/admin/setup.html")))
        .route("/admin/", get(async || Redirect::temporary("../admin")))
        .route("/admin/static/{*path}", get(page::asset))
        .fallback(async move || (StatusCode::SERVICE_UNAVAILABLE, waiting))
        .with_state(guide)
}

async fn show(State(guide): Shared) -> Response {
    answer(move || {
        let (path, overrides) = (guide.folder.settings(), &guide.overrides);
        let brought =
            path.exists().then(|| Settings::load(&guide.folder, overrides)).transpose()?;
        let ini = match &brought {
            Some(settings) => Ini::clone(&settings.ini),
            None => Ini::parse(&path, &catalogue::example()),
        };
        let zone = brought.as_ref().map(Settings::zone).or(overrides.zone.as_ref());
        let uploads_to = guide.address_for_uploads();
        Ok(json!({
            "brought": brought.is_some(),
            "zone": zone.map(|it| it.name()),
            "locale": overrides.locale.as_ref().map(Locale::tag),
            "zones": zone_names().collect::<Vec<_>>(),
            "locales": Locale::all().map(|it| it.tag().to_owned()).collect::<Vec<_>>(),
            "fields": form::fields(&ini),
            "types": station::types(uploads_to),
            "reachable": !uploads_to.ip().is_loopback(),
        }))
    })
    .await
}

#[derive(Deserialize)]
struct Answers {
    changes: Vec<Change>,
    #[serde(default)]
    password: String,
}

async fn check(body: Bytes) -> Response {
    answer(move || Ok(form::refusals(&parse::<Answers>(&body)?.changes))).await
}

async fn find(body: Bytes) -> Response {
    answer(move || station::find(parse::<String>(&body)?.trim())).await
}

async fn progress(State(guide): Shared) -> Response {
    answer(move || Ok(guide.job().clone())).await
}

async fn bring_history(State(guide): Shared, body: Bytes) -> Response {
    answer(move || bring::start(&guide, parse(&body)?)).await
}

async fn clear_uploads(State(guide): Shared) -> Response {
    answer(move || guide.job().must_be_open().and_then(|()| upload::clear(&guide))).await
}

async fn take_piece(State(guide): Shared, Path(at): Path<(u64, String)>, piece: Bytes) -> Response {
    answer(move || {
        guide.job().must_be_open()?;
        upload::append(&guide, &at.1, at.0, &piece)
    })
    .await
}

async fn finish(State(guide): Shared, body: Bytes) -> Response {
    let saved = tokio::task::spawn_blocking(move || {
        let session = guide.save(&parse(&body)?)?;
        // Here, so that the station starts even if the browser has gone.
        guide.finished.notify_one();
        Ok(session)
    });
    match saved.await.context("saving").flatten() {
        Ok(session) => session.into_response(),
        Err(cause) => (StatusCode::UNPROCESSABLE_ENTITY, cause.to_string()).into_response(),
    }
}

impl Guide {
    /// A station that uploads must be able to reach the server.
    fn address_for_uploads(&self) -> SocketAddr {
        let ip = if self.keeps_bind { self.address.ip() } else { Ipv4Addr::UNSPECIFIED.into() };
        SocketAddr::new(ip, self.address.port())
    }

    fn save(&self, answers: &Answers) -> Result<Session> {
        let mut job = self.job();
        job.must_be_open()?;
        signin::acceptable(&answers.password)?;
        if let Some(refusal) = form::refusals(&answers.changes).first() {
            return Err(Error::new(&refusal.message));
        }
        let changes: Vec<_> =
            answers.changes.iter().map(|it| (&*it.section, &*it.key, it.value.trim())).collect();
        self.claim_folder()?;
        let path = self.folder.settings();
        if path.exists() {
            form::save(&self.folder, &answers.changes)?;
        } else {
            let text = edit::edited(&catalogue::example(), &changes)?;
            folder::replace_private(&path, text.as_bytes())?;
        }
        let settings = Settings::load(&self.folder, &self.overrides)?;
        let uploads = matches!(chosen(&settings)?.needs, Needs::Uploads);
        let address = if uploads { self.address_for_uploads() } else { self.address };
        let (ip, port, token) =
            (address.ip().to_string(), address.port().to_string(), code::token()?);
        let mut own = vec![("Server", "Bind", &*ip)];
        // Port 0 asks for any port, for this run alone.
        own.extend((self.overrides.port != Some(0)).then_some(("Server", "Port", &*port)));
        let lacks_token = settings.server.token.is_empty();
        own.extend(lacks_token.then_some((TOKEN.row.section, TOKEN.row.key, &*token)));
        edit::save(&path, &own)?;
        let session = signin::choose_password(&self.folder, &answers.password)?;
        let marker = unfinished(&self.folder);
        fs::remove_file(&marker).in_file(&marker)?;
        *job = Job::Finished;
        Ok(session)
    }
}
