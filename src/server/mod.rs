//! HTTP: the routes, one file a group, behind the limits in `listen`.

pub mod admin;
pub mod api;
pub mod channels;
mod files;
pub mod guard;
mod listen;
mod mx_pages;
pub mod stations;
mod tags;
mod turns;

use axum::Router;
pub use listen::Server;

use crate::hub::Hub;

fn routes(hub: Hub) -> Router {
    Router::new()
        .merge(tags::routes())
        .merge(api::routes())
        .merge(admin::routes())
        .merge(stations::routes())
        .merge(channels::routes())
        .fallback(stations::astray::or_files)
        .with_state(hub)
}
