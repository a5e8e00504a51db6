//! The read routes, the WebSocket and `status`, on a running service.

mod health;
mod mx_pages;
mod routes;
mod socket;
