//! Numbers that a spreadsheet has grouped in thousands.

use crate::text;

/// A number in a file with this decimal mark.
pub fn grouped(figures: &str, mark: char) -> Option<f64> {
    let grouping = [if mark == '.' { ',' } else { '.' }, ' ', '\u{a0}', '\u{202f}', '\'', '’'];
    let whole = figures.split(mark).next()?;
    let is_grouped = whole.contains(grouping)
        && !whole.starts_with('0')
        && whole.split(grouping).skip(1).all(|group| group.len() == 3);
    // `29.921` among decimal commas is a pressure in inches, but nothing is logged in tens of thousands.
    let is_thousands =
        is_grouped && (whole.len() < figures.len() || whole.find(grouping) == Some(1));
    if is_thousands { text::number(&figures.replace(grouping, "")) } else { text::number(figures) }
}

/// The decimal mark that a cell shows for certain.
pub fn decimal_mark(cell: &str) -> Option<char> {
    let (whole, fraction) = cell.rsplit_once(['.', ','])?;
    let digits = fraction.bytes().take_while(u8::is_ascii_digit).count();
    let is_fraction = digits > 0 && (digits != 3 || whole.len() != 1 || whole == "0");
    is_fraction.then(|| cell[whole.len()..].chars().next())?
}
