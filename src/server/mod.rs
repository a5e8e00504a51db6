//! HTTP: the routes, one file a group, behind the limits in `listen`.

pub mod admin;
pub mod api;
pub mod channels;
mod files;
pub mod guard;
mod listen;
mod mx_pages;
pub mod signin;
pub mod stations;
mod tags;
mod trial;
mod turns;

use axum::Router;
use axum::middleware::from_fn;
use axum::routing::get;
pub use listen::Server;

use crate::hub::Hub;

fn routes(hub: Hub) -> Router {
    let reading = Router::new()
        .merge(tags::routes())
        .merge(api::routes())
        .route("/api/trial", get(trial::verdict))
        .merge(admin::routes())
        .merge(channels::routes());
    let all = match hub.settings().trial_of {
        Some(_) => reading.fallback(files::serve).layer(from_fn(trial::only_read)),
        None => reading.merge(stations::routes()).fallback(stations::astray::or_files),
    };
    all.with_state(hub)
}
