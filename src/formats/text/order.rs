//! Whether a file's `01/02/03` starts with the day, the month or the year.

use std::collections::HashSet;
use std::path::Path;

use super::cells::{cells, separator};
use super::file::read_lines;
use super::stamp::{DateOrder, Stamp, WrittenDate};
use crate::time::Date;

/// The dates in a file that could be read in more than one way.
#[derive(Default)]
pub struct OrderClues {
    dates: HashSet<WrittenDate>,
    /// The line and numbers of the first whose day and month differ.
    example: Option<(usize, [u32; 3])>,
}

impl OrderClues {
    /// Far more different dates than it takes to tell.
    const ENOUGH: usize = 20_000;

    /// From the first cell of each of a file's lines.
    pub fn of_file(path: &Path) -> crate::Result<Self> {
        let (mut clues, mut previous) = (Self::default(), String::new());
        read_lines(path, |line| {
            // Most lines start as the one before did.
            if previous.is_empty() || !line.text.starts_with(&previous) {
                previous = cells(line.text, separator(line.text))[0].to_owned();
                Stamp::read(&previous).into_iter().for_each(|stamp| clues.add(line.number, stamp));
            }
            Ok(())
        })?;
        Ok(clues)
    }

    pub fn add(&mut self, line: usize, stamp: Stamp) {
        if let WrittenDate::Numbers(numbers) = stamp.date
            && self.dates.len() < Self::ENOUGH
        {
            self.dates.insert(stamp.date);
            self.example = self.example.or((numbers[0] != numbers[1]).then_some((line, numbers)));
        }
    }

    /// Weather is logged day after day, so the right order is the one under which the most dates
    /// have their next day in the file; failing that, under which the most exist.
    fn score(&self, order: DateOrder) -> (usize, usize) {
        let dates: HashSet<Date> =
            self.dates.iter().filter_map(|date| date.in_order(order)).collect();
        let followed = |date: &&Date| date.succ_opt().is_some_and(|next| dates.contains(&next));
        (dates.iter().filter(followed).count(), dates.len())
    }

    /// The order, or a line and a message if day and month cannot be told apart.
    pub fn order(&self) -> Result<DateOrder, (usize, String)> {
        let [dmy, mdy, ymd] =
            [DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd].map(|o| self.score(o));
        match self.example {
            _ if ymd.0 > dmy.0.max(mdy.0) => Ok(DateOrder::Ymd),
            Some((line, [first, second, year])) if dmy == mdy && dmy.1 > 0 => Err((
                line,
                format!(
                    "day and month cannot be told apart in {first:02}/{second:02}/{year:02}; \
                     say which is first with --dates dmy or --dates mdy"
                ),
            )),
            _ => Ok(if mdy > dmy { DateOrder::Mdy } else { DateOrder::Dmy }),
        }
    }

    /// For dates that are far apart, so that only an impossible month can tell.
    pub fn order_of_scattered(&self) -> Option<DateOrder> {
        let [dmy, mdy] = [DateOrder::Dmy, DateOrder::Mdy].map(|order| self.score(order).1);
        let is_plain = dmy != mdy || self.example.is_none();
        is_plain.then_some(if mdy > dmy { DateOrder::Mdy } else { DateOrder::Dmy })
    }

    /// For a format that puts the day first, unless a spreadsheet has plainly turned it round.
    pub fn day_first_unless_plain(&self) -> DateOrder {
        let usual = self.score(DateOrder::Dmy);
        let plain = |order: &DateOrder| {
            let (followed, real) = self.score(*order);
            followed > usual.0 + 1 || (*order == DateOrder::Mdy && real > usual.1)
        };
        self.order().ok().filter(plain).unwrap_or(DateOrder::Dmy)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn clues(dates: &str) -> OrderClues {
        let mut clues = OrderClues::default();
        dates.split(' ').for_each(|date| clues.add(2, Stamp::read(date).unwrap()));
        clues
    }

    #[test]
    fn the_next_day_or_an_impossible_month_settles_it() {
        assert_eq!(clues("4/09/14 5/09/14").order(), Ok(DateOrder::Dmy));
        assert_eq!(clues("9/5/14 9/4/14").order(), Ok(DateOrder::Mdy));
        assert_eq!(clues("14/09/04 14/09/05").order(), Ok(DateOrder::Ymd));
        assert_eq!(clues("9/13/14").order(), Ok(DateOrder::Mdy));
        assert!(clues("4/09/14").order().unwrap_err().1.contains("--dates dmy"));
    }

    #[test]
    fn two_firsts_of_the_month_are_not_plainly_american() {
        assert_eq!(clues("01/03/21 01/04/21").day_first_unless_plain(), DateOrder::Dmy);
        assert_eq!(clues("3/1/21 3/2/21 3/3/21").day_first_unless_plain(), DateOrder::Mdy);
    }
}
