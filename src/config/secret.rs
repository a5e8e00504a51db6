//! Passwords and keys, which can be kept out of Cumulus.ini and are kept out of every message.

use std::fmt;
use std::path::Path;

use crate::{folder, text};

/// A password or key. It has no `Display`, and its `Debug` hides it.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Secret(String);

impl Secret {
    pub fn new(text: impl Into<String>) -> Self {
        Self(text.into())
    }

    /// The text itself, or what `env:NAME` or `file:PATH` leads to.
    pub(super) fn resolve(written: &str, folder: &Path) -> Result<Self, String> {
        let found = if let Some(name) = written.strip_prefix("env:") {
            std::env::var(name).map_err(|_| format!("the environment variable {name} is not set"))
        } else if let Some(path) = written.strip_prefix("file:") {
            folder::read_limited(&folder.join(path), 64 << 10)
                .map(|bytes| text::decode(&bytes).text.trim_end_matches(['\r', '\n']).to_owned())
                .map_err(|error| error.to_string())
        } else {
            Ok(written.to_owned())
        };
        found.map(Self)
    }

    pub fn expose(&self) -> &str {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Compares in a time that does not tell how much matched. An empty secret matches nothing.
    pub fn matches(&self, offered: &str) -> bool {
        let difference = self.0.bytes().zip(offered.bytes()).fold(0, |all, (a, b)| all | (a ^ b));
        !self.is_empty() && self.0.len() == offered.len() && std::hint::black_box(difference) == 0
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Secret(…)")
    }
}
