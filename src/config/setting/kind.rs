//! The kinds of value that a setting can have, and what each accepts.

use crate::text;

/// Each value as it is written in the file, with its label.
pub type Choices = Vec<(String, &'static str)>;

#[derive(Debug, Clone, Copy)]
pub enum Kind {
    Switch,
    /// The least and the most.
    Whole(i64, i64),
    /// With either decimal mark.
    Number(f64, f64),
    /// A drop-down list as Cumulus saves it: the number of the first label, and the labels.
    Choice(i64, &'static [&'static str]),
    /// Words in any letter case, with their labels.
    Words(&'static [(&'static str, &'static str)]),
    Text,
    /// Text that its reader parses. This completes the message "`x` is not …".
    Like(&'static str),
    /// A file or folder, from the station folder unless it is absolute.
    Path,
    /// It may be `env:NAME` or `file:PATH`, and it is never shown.
    Secret,
}

impl Kind {
    /// The number that a value stands for, which is its place for a word and 0 for other text.
    /// `None` if it is not of this kind.
    pub fn number(self, value: &str) -> Option<f64> {
        let whole = |least: i64, most: i64| {
            text::number(value)
                .filter(|it| it.fract() == 0.0 && (least as f64..=most as f64).contains(it))
        };
        match self {
            Self::Switch => flag(value).map(f64::from),
            Self::Whole(least, most) => whole(least, most),
            Self::Number(least, most) => {
                text::number(value).filter(|it| (least..=most).contains(it))
            }
            Self::Choice(first, labels) => whole(first, first + labels.len() as i64 - 1),
            Self::Words(words) => {
                words.iter().position(|(it, _)| it.eq_ignore_ascii_case(value)).map(|it| it as f64)
            }
            Self::Text | Self::Like(_) | Self::Path | Self::Secret => Some(0.0),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Switch => "switch",
            Self::Whole(..) => "whole",
            Self::Number(..) => "number",
            Self::Choice(..) | Self::Words(_) => "choice",
            Self::Text | Self::Like(_) => "text",
            Self::Path => "path",
            Self::Secret => "secret",
        }
    }

    /// The least and the most that a number may be, if it has limits.
    pub fn range(self) -> Option<(f64, f64)> {
        match self {
            Self::Whole(least, most) => Some((least as f64, most as f64)),
            Self::Number(least, most) if least.is_finite() => Some((least, most)),
            _ => None,
        }
    }

    /// What a value must be, in words.
    pub fn expected(self) -> String {
        match self {
            Self::Switch => "1 or 0".into(),
            Self::Whole(least, most) => format!("a whole number from {least} to {most}"),
            Self::Number(least, _) if least.is_infinite() => "a number".into(),
            Self::Number(least, most) => format!("a number from {least} to {most}"),
            Self::Choice(first, labels) => {
                Self::Whole(first, first + labels.len() as i64 - 1).expected()
            }
            Self::Words(words) => {
                let mut list = words.iter().map(|(word, _)| *word).collect::<Vec<_>>().join(", ");
                if let Some(last) = list.rfind(", ") {
                    list.replace_range(last..=last, " or");
                }
                list
            }
            Self::Like(expected) => expected.into(),
            Self::Text => "text".into(),
            Self::Path => "a file or folder".into(),
            Self::Secret => "a password or key".into(),
        }
    }

    /// Free text stands as it is written. Any other value may be in quotes.
    pub fn unquoted(self, value: &str) -> &str {
        let inner = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let is_free = matches!(self, Self::Text | Self::Path | Self::Secret);
        inner.filter(|inner| !is_free && !inner.contains('"')).unwrap_or(value)
    }
}

/// A switch in any of its usual spellings.
pub fn flag(value: &str) -> Option<bool> {
    let among = |words: [&str; 5]| words.iter().any(|word| word.eq_ignore_ascii_case(value));
    // Delphi saves true as -1 in places.
    if among(["1", "-1", "true", "yes", "on"]) {
        Some(true)
    } else {
        among(["0", "0.0", "false", "no", "off"]).then_some(false)
    }
}
