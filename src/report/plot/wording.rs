//! A plot's words, in the site's language.

use super::font;
use crate::template::catalogue::Catalogue;

/// By default English, and only what the font of PNG images can draw.
#[derive(Default, Clone, Copy)]
pub struct Wording<'a> {
    pub catalogue: Option<&'a Catalogue>,
    /// Whether the reader's browser sets the text, so that it may have any letters.
    pub any_letters: bool,
}

impl<'a> Wording<'a> {
    pub fn say(self, english: &'a str) -> &'a str {
        self.catalogue.and_then(|it| it.get(english, None)).unwrap_or(english)
    }

    /// A text with `{n}` in it.
    pub fn count(self, english: &str, count: u16) -> String {
        let own = self.catalogue.and_then(|it| it.get(english, Some((count.into(), 0))));
        own.unwrap_or(english).replace("{n}", &count.to_string())
    }

    pub fn can_write(self, text: &str) -> bool {
        self.any_letters || font::covers(text)
    }
}
