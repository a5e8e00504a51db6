//! What a row says, in words for the owner.

use super::{Choices, Kind, Parts, Row};
use crate::text;
use crate::units::{Unit, round};

impl Row {
    /// Its key, with a word in the place of the part that varies.
    pub fn name(&self) -> String {
        let word = match self.parts {
            Parts::Any(word) => word,
            Parts::Names(names) if names.iter().any(|it| it.contains(char::is_alphabetic)) => {
                "NAME"
            }
            _ => "N",
        };
        self.key.replace("{}", word)
    }

    /// The values that a form offers. Empty if any text may be typed.
    pub fn choices(&self) -> Choices {
        match (self.offered, self.kind) {
            (Some(offered), _) => offered(),
            (_, Kind::Choice(first, labels)) => {
                (first..).map(|it| it.to_string()).zip(labels.iter().copied()).collect()
            }
            (_, Kind::Words(words)) => words.iter().map(|it| (it.0.to_owned(), it.1)).collect(),
            _ => Vec::new(),
        }
    }

    /// The default as it would be written in a unit, or else in words.
    pub fn default_in(&self, unit: Option<Unit>) -> String {
        match unit.zip(text::number(self.default)) {
            Some((unit, _)) if self.is_imperial(unit) => self.imperial.to_owned(),
            Some((unit, base)) => round(unit.express(base), 4).to_string(),
            None if self.default.is_empty() => self.usually.to_owned(),
            None => self.default.to_owned(),
        }
    }

    /// What another setting must be for this one to matter.
    pub fn applies(&self) -> Option<String> {
        let it = self.condition?;
        let is_own = it.section.is_empty() || it.section == self.section;
        let section = if is_own { String::new() } else { format!("[{}] ", it.section) };
        Some(format!("{section}{} is {}", it.key, it.values.join(" or ")))
    }

    /// Sentences on what may be written.
    pub fn about_values(&self) -> String {
        let choice = |(value, label): (String, &str)| {
            if value == label { value } else { format!("{value} for {label}") }
        };
        let choices: Vec<_> = self.choices().into_iter().map(choice).collect();
        let values = match (self.kind, self.kind.range()) {
            (Kind::Whole(1, 12), _) if !choices.is_empty() => "Write 1 to 12.".to_owned(),
            _ if !choices.is_empty() => format!("Write {}.", choices.join("; ")),
            (_, Some((least, most))) => format!("Write {least} to {most}."),
            (Kind::Switch, _) => "Write 1 for yes or 0 for no.".to_owned(),
            _ => String::new(),
        };
        let unit = match (self.measure, self.unit) {
            (Some(_), _) => " It is in the station's units.".to_owned(),
            (None, "") => String::new(),
            (None, unit) => format!(" It is in {unit}."),
        };
        let applies = self.applies().map(|it| format!(" It matters only if {it}."));
        (values + &unit + &applies.unwrap_or_default()).trim_start().to_owned()
    }
}
