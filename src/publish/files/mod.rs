//! The site's files, sent to a web host or copied to a folder.

mod ftp;
mod host;
mod ledger;
pub mod local;
pub mod offsite;
mod rules;
#[cfg(feature = "sftp")]
mod sftp;
pub mod upload;
mod uploader;
