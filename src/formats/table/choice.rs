//! Which column is used for what, once the cells have been seen.

use super::header::Header;
use super::names::unit_in;
use super::profile::Profile;
use super::role::{Column, Role};
use super::words::Word;
use crate::units::Measure;
use crate::weather::Quantity::{self, *};

fn value(quantity: Quantity) -> Role {
    Role::Value(quantity.into())
}

/// Leaves one column for each role. Gives back those whose values, and not their headings,
/// gave them it.
pub fn choose(header: &mut Header, profiles: &[Profile], is_timed: bool) -> Vec<usize> {
    let recast = directions(header, profiles);
    gauge(header, profiles);
    let open: Vec<_> = (0..profiles.len()).filter(|at| !header.is_given[*at]).collect();
    let role = |header: &Header, at: usize| header.columns[at].map(|it| it.role);
    // Beside a true gust, the highest speed is the highest average.
    let gusts: Vec<_> =
        (0..profiles.len()).filter(|at| role(header, *at) == Some(value(WindGust))).collect();
    let (speeds, gusts): (Vec<_>, Vec<_>) = gusts
        .into_iter()
        .partition(|at| header.words[*at].has(Word::High) && !header.words[*at].has(Word::Gust));
    for at in speeds.into_iter().filter(|_| gusts.iter().any(|at| profiles[*at].numbers > 0)) {
        header.columns[at].iter_mut().for_each(|it| it.role = Role::High(WindSpeed.into()));
    }
    for &at in &open {
        let has_rain = [value(Rain), Role::RainToday, Role::RainTotal].into_iter().any(|it| {
            (0..profiles.len()).any(|at| role(header, at) == Some(it) && profiles[at].numbers > 0)
        });
        let words = header.words[at];
        if !is_timed && words.has(Word::Year) {
            header.columns[at] = None;
        } else if is_timed
            && !has_rain
            && words.is(&[Word::Rain, Word::Month], &[Word::Piezo, Word::Total])
        {
            // A week's or a month's total will do where there is no better.
            let unit = unit_in(&header.headings[at], Measure::Rain);
            header.columns[at] = Some(Column { role: Role::RainTotal, unit });
        }
    }
    // Of columns with one meaning, the owner's choice is used, or else the first that holds data.
    let rank = |header: &Header, at: usize| {
        (!header.is_given[at], profiles[at].numbers + profiles[at].points == 0, at)
    };
    for at in open {
        let Some(own) = role(header, at).filter(|it| !it.is_time()) else { continue };
        let mut rivals = (0..profiles.len()).filter(|other| role(header, *other) == Some(own));
        if rivals.any(|other| rank(header, other) < rank(header, at)) {
            header.columns[at] = None;
        }
    }
    recast
}

/// `Wind` may be a speed or a direction, and a direction may have a heading that is not known.
fn directions(header: &mut Header, profiles: &[Profile]) -> Vec<usize> {
    let most = |role| header.with_role(role).and_then(|at| profiles[at].at_share(1.0));
    let fastest = most(value(WindGust)).map_or(150.0, |gust| (gust * 2.0).max(60.0));
    let mut recast = Vec::new();
    for (at, profile) in profiles.iter().enumerate() {
        let is_too_fast = profile.high <= 360.0 && profile.at_share(0.75) > Some(fastest);
        let is_direction = match header.columns[at] {
            _ if header.is_given[at] => false,
            Some(Column { role, unit }) if role == value(WindSpeed) => {
                profile.is_compass() || (unit.or(profile.unit).is_none() && is_too_fast)
            }
            Some(_) => false,
            None => profile.is_compass() && header.with_role(value(WindAverageBearing)).is_none(),
        };
        if is_direction {
            header.columns[at] = Some(Column { role: value(WindAverageBearing), unit: None });
            recast.push(at);
        }
    }
    recast
}

/// An Ecowitt has columns for a bucket and for a piezo gauge, whichever it has. The bucket's are
/// used unless the piezo's show more.
fn gauge(header: &mut Header, profiles: &[Profile]) {
    let is_rain = |at: &usize| {
        let role = header.columns[*at].and_then(|it| it.role.quantity());
        !header.is_given[*at] && matches!(role, Some(Rain | RainRate))
    };
    let (piezo, bucket): (Vec<_>, Vec<_>) =
        (0..profiles.len()).filter(is_rain).partition(|at| header.words[*at].has(Word::Piezo));
    let life = |columns: &[usize]| {
        let each = columns.iter().map(|at| &profiles[*at]);
        each.map(|it| (it.changes > 0, it.high > 0.0, it.numbers > 0)).max()
    };
    let idle = if life(&piezo) > life(&bucket) { bucket } else { piezo };
    idle.into_iter().for_each(|at| header.columns[at] = None);
}
