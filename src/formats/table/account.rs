//! What a table says of itself: what was understood, assumed and left out.

use super::header::Header;
use super::main_sensors::{self, Lost};
use super::reader::Table;
use super::role::Role;
use super::source::Command;
use super::understanding::{Basis, Understanding, Understood};
use crate::units::{Measure, Unit, Units};

impl Table<'_> {
    fn holds_data(&self, at: usize) -> bool {
        self.profiles[at].filled > 0
    }

    /// The units that no heading names, as a remark.
    pub fn assumed(&self) -> Option<String> {
        let mut units = Vec::new();
        let filled = self.unnamed.iter().filter(|(at, ..)| self.holds_data(*at));
        for label in filled.map(|(_, measure, _)| symbol(self.units.unit(*measure))) {
            units.extend((!units.contains(&label)).then_some(label));
        }
        (!units.is_empty())
            .then(|| format!("units not named, read as: {} (see --units)", units.join(", ")))
    }

    /// The columns that are not used, but for those that the owner has left out. `feed` may not
    /// have seen all the rows, so it counts those that seem empty too.
    pub fn unused(&self) -> impl Iterator<Item = usize> {
        let Header { columns, headings, is_given, .. } = &self.header;
        let is_feed = self.source.command == Command::Feed;
        let unused = (0..columns.len()).filter(|at| columns[*at].is_none() && !is_given[*at]);
        unused.filter(move |at| self.holds_data(*at) || (is_feed && !headings[*at].is_empty()))
    }

    /// Why the table should not be imported as it is, if a main sensor would be lost.
    pub fn loss(&self) -> Option<String> {
        let quantity = |at: usize| self.header.columns[at]?.role.quantity();
        let (read, unread): (Vec<_>, Vec<_>) =
            (0..self.profiles.len()).partition(|at| self.profiles[*at].numbers > 0);
        let used: Vec<_> = read.into_iter().filter_map(quantity).collect();
        // A column of which no cell can be read is as good as unused.
        let unread = unread.into_iter().filter(|at| {
            quantity(*at).is_some() && self.holds_data(*at) && !self.header.is_given[*at]
        });
        let unused = self.unused().chain(unread).filter(|at| !self.profiles[*at].is_compass());
        let unused =
            unused.map(|at| (at, &*self.header.headings[at], self.profiles[at].at_share(0.5)));
        let lost = main_sensors::lost(&used, &Vec::from_iter(unused));
        let names: Vec<_> = lost.iter().map(|it| self.header.name(it.column)).collect();
        let options: Vec<_> = lost
            .iter()
            .map(|Lost { column, meaning, .. }| self.header.option(*column, meaning))
            .collect();
        (!lost.is_empty()).then(|| main_sensors::refusal(&lost, &names, &options))
    }

    pub fn understanding(&self) -> Understanding {
        let column = |at: usize| {
            let column = self.header.columns[at];
            let open = self.unnamed.iter().find(|(its, ..)| *its == at);
            let unit = column.and_then(|it| it.unit.or(self.profiles[at].unit));
            let unit = unit.or(open.map(|(_, measure, _)| self.units.unit(*measure)));
            Understood {
                number: at + 1,
                heading: self.header.name(at),
                meaning: column.map(|it| it.role.name()),
                about: column.map(|it| it.role.about()),
                unit: column.and_then(|it| label(it.role, unit, &self.units)),
                meaning_from: match (self.header.is_given[at], self.inferred.contains(&at)) {
                    (true, _) => Basis::Owner,
                    (_, true) => Basis::Inferred,
                    _ => Basis::Heading,
                },
                unit_from: open.map_or(Basis::Heading, |(.., basis)| *basis),
            }
        };
        Understanding {
            files: vec![self.source.path.display().to_string()],
            maker: self.header.maker.map(|it| it.name),
            columns: (0..self.profiles.len())
                .filter(|at| self.holds_data(*at))
                .map(column)
                .collect(),
        }
    }
}

/// Cumulus's label for inches of mercury is that for inches of rain.
fn symbol(unit: Unit) -> &'static str {
    if unit == Unit::InchOfMercury { "inHg" } else { unit.label() }
}

/// The symbol of a column's unit, such as `in/hr` or `%`.
fn label(role: Role, unit: Option<Unit>, usual: &Units) -> Option<&'static str> {
    let label = match (role.quantity()?.measure(), unit) {
        (Measure::RainRate, Some(Unit::Centimetre)) => "cm/hr",
        (Measure::RainRate, Some(rain)) => Units { rain, ..*usual }.label(Measure::RainRate),
        (_, Some(unit)) => symbol(unit),
        (measure, None) if measure.spellings().is_empty() => usual.label(measure),
        (_, None) => "",
    };
    Some(label).filter(|it| !it.is_empty())
}
