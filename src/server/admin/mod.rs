//! The dashboard at /admin, and the routes behind its playground and editors.
//!
//! Each editor's handlers take [`Authorised`], to read as well as to write.

mod conditions;
mod corrections;
mod diary;
mod form;
pub mod page;
mod playground;
pub mod reply;
mod settings;
pub mod trying;

use axum::Router;
use axum::response::{Redirect, Response};
use axum::routing::{delete, get, post, put};

use super::guard::Authorised;
use crate::hub::Hub;

pub fn routes() -> Router<Hub> {
    Router::new()
        // The page's addresses are relative, so that it works behind a proxy's prefix.
        .route("/admin", get(page::index))
        .route("/admin/", get(async || Redirect::temporary("../admin")))
        .route("/admin/static/{*path}", get(page::asset))
        .route("/admin/api/preview", post(playground::preview))
        .route("/admin/api/tags", get(playground::search))
        .route("/admin/api/token", get(try_token))
        .route("/admin/api/diary", get(diary::list))
        .route("/admin/api/diary/{date}", put(diary::save).delete(diary::delete))
        .route("/admin/api/conditions", get(conditions::show).put(conditions::save))
        .route("/admin/api/corrections", get(corrections::list).post(corrections::apply))
        .route("/admin/api/corrections/{id}", delete(corrections::undo))
        .route("/admin/api/settings", get(settings::show).put(settings::save))
        .route("/admin/api/form", get(form::show).put(form::save))
        .route("/admin/api/form/check", post(form::check))
        .route("/admin/api/form/units", post(form::units))
        .route("/admin/api/test/station", post(trying::try_station))
        .route("/admin/api/test/destination", post(trying::try_destination))
        .merge(super::signin::routes())
}

async fn try_token(_: Authorised) -> Response {
    reply::answer(|| Ok(true)).await
}
