//! What the server does in a trial beside Cumulus: it gives the verdict, and changes nothing.

use axum::extract::{Request, State};
use axum::http::{Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::files::not_found;
use crate::hub::Hub;

/// Routes that take a body, and only answer it.
const QUESTIONS: [&str; 2] = ["/api/tags/process.txt", "/admin/api/preview"];

/// `null` if this is no trial, so that the dashboard can always ask.
pub async fn verdict(State(hub): State<Hub>) -> Response {
    let settings = hub.settings();
    let json = match settings.trial_of {
        Some(_) => tokio::fs::read(settings.folder.verdict()).await,
        None => Ok(b"null".to_vec()),
    };
    let content = [(header::CONTENT_TYPE, "application/json"), (header::CACHE_CONTROL, "no-cache")];
    json.map_or_else(|_| not_found(), |json| (content, json).into_response())
}

/// A trial takes no readings, and no editor or test of a destination works in it.
pub async fn only_read(request: Request, next: Next) -> Response {
    let path = request.uri().path();
    let reads = [Method::GET, Method::HEAD].contains(request.method()) || QUESTIONS.contains(&path);
    if reads {
        return next.run(request).await;
    }
    (StatusCode::FORBIDDEN, "This is a trial beside Cumulus, so nothing can be changed here.\n")
        .into_response()
}
