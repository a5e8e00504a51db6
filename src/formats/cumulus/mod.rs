//! Cumulus's files: their names, and a table of the fields of each.

pub mod data_folder;
pub mod dayfile;
pub mod files;
pub mod inis;
pub mod line;
pub mod logs;
pub mod realtime;
pub mod style;
