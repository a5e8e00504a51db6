//! A setting that comes with a history.

use std::fmt::Display;

/// A line for an .ini file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Setting {
    pub section: String,
    pub key: String,
    pub value: String,
}

impl Setting {
    pub fn new(section: &str, key: &str, value: impl Display) -> Self {
        let value = value.to_string().replace(char::is_control, " ").trim().to_owned();
        Self { section: section.to_owned(), key: key.to_owned(), value }
    }
}
