//! The built binary, run as an owner would run it. One test program, so that it links once.

mod api;
mod channels;
mod check;
mod dashboard;
mod export;
mod import;
#[cfg(unix)]
mod languages;
mod limits;
mod live;
mod logic;
mod publish;
mod recording;
mod service;
mod settings;
mod stations;
mod support;
#[cfg(unix)]
mod switching;
mod tags;
mod trial;
