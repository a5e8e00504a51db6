//! JSON in and out of the dashboard's routes, and work that may wait for the disk.

use std::fmt::Display;

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Context, Error, Result};
use crate::hub::{Event, Hub};
use crate::store::Store;
use crate::time::{Date, Datelike};

/// Runs `work` away from the thread that serves, and answers with its JSON or its error's words.
pub async fn answer<T: Serialize>(work: impl FnOnce() -> Result<T> + Send + 'static) -> Response {
    let json = move || serde_json::to_vec(&work()?).context("writing the answer");
    match tokio::task::spawn_blocking(json).await {
        Ok(Ok(json)) => (headers("application/json"), json).into_response(),
        Ok(Err(error)) => refusal(StatusCode::UNPROCESSABLE_ENTITY, error),
        Err(_) => refusal(StatusCode::INTERNAL_SERVER_ERROR, "The request was not finished."),
    }
}

/// A request's failure, in words for the owner.
pub fn refusal(status: StatusCode, cause: impl Display) -> Response {
    (status, headers("text/plain; charset=utf-8"), format!("{cause}\n")).into_response()
}

fn headers(media: &'static str) -> [(header::HeaderName, &'static str); 2] {
    [(header::CONTENT_TYPE, media), (header::CACHE_CONTROL, "no-store")]
}

/// A request's JSON body.
pub fn parse<T: DeserializeOwned>(body: &[u8]) -> Result<T> {
    serde_json::from_slice(body).context("the request is not as expected")
}

/// A date in a request.
pub fn date(text: &str) -> Result<Date> {
    let date = text.parse::<Date>().ok().filter(|date| (1000..=9999).contains(&date.year()));
    date.ok_or_else(|| Error::new("The date must be written like 2024-06-01."))
}

/// Changes the database through a connection of its own, then has the service read it again.
pub fn change_data<T>(hub: &Hub, change: impl FnOnce(&Store) -> Result<T>) -> Result<T> {
    let outcome = change(&Store::open(&hub.settings().folder.database())?)?;
    hub.send(Event::DataChanged);
    Ok(outcome)
}
