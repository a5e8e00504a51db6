//! What was made of a table's columns, for the summary and for programs.

use std::fmt;

use serde::Serialize;

/// The columns of some files that are alike.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
pub struct Understanding {
    pub files: Vec<String>,
    pub maker: Option<&'static str>,
    /// Those that are used or that hold data, in the file's order.
    pub columns: Vec<Understood>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Understood {
    /// From 1, as `--column` takes it.
    pub number: usize,
    pub heading: String,
    /// As `--column` takes it, such as `rain_today`. `None` for a column that is not used.
    pub meaning: Option<String>,
    /// The same in plain words.
    pub about: Option<String>,
    pub unit: Option<&'static str>,
    pub meaning_from: Basis,
    pub unit_from: Basis,
}

/// How something is known.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Basis {
    Heading,
    /// `--column` or `--units`.
    Owner,
    /// From its values, the other columns, or its maker's custom.
    Inferred,
    /// Nothing shows it, so it is taken to be the station's.
    Assumed,
}

impl fmt::Display for Understanding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "columns of {}", self.files.first().map_or("", String::as_str))?;
        if self.files.len() > 1 {
            write!(f, " and {} more like it", self.files.len() - 1)?;
        }
        self.maker.into_iter().try_for_each(|maker| write!(f, ", read as {maker}'s"))?;
        write!(f, ":")?;
        let used = || self.columns.iter().filter_map(|it| Some((it, it.about.as_ref()?)));
        let width = used().map(|(it, _)| it.heading.chars().count()).max().unwrap_or(0).min(40);
        for (it, about) in used() {
            write!(f, "\n    {:width$}  {about}", it.heading)?;
            if it.meaning_from == Basis::Inferred {
                write!(f, " (worked out)")?;
            }
            it.unit.into_iter().try_for_each(|unit| write!(f, ", {unit}"))?;
            match it.unit_from {
                Basis::Inferred => write!(f, " (worked out)")?,
                Basis::Assumed => write!(f, " (assumed)")?,
                Basis::Heading | Basis::Owner => {}
            }
        }
        Ok(())
    }
}
