//! One line's cells.

/// The separator that splits a line into the most cells. Any other wins over the comma if it
/// is at all common, since commas are then decimal marks.
pub fn separator(line: &str) -> u8 {
    let (mut counts, mut quoted) = ([(0, b'|'), (0, b';'), (0, b'\t'), (0, b',')], false);
    for byte in line.bytes() {
        quoted ^= byte == b'"';
        for (count, separator) in &mut counts {
            *count += usize::from(!quoted && byte == *separator);
        }
    }
    let [others @ .., (commas, _)] = counts;
    let likeliest = others.into_iter().max().filter(|(count, _)| *count > 0 && count * 3 >= commas);
    likeliest.map_or(b',', |(_, separator)| separator)
}

/// Splits a line at an ASCII separator, and takes the spaces and quotes off each cell.
pub fn cells(line: &str, separator: u8) -> Vec<&str> {
    let (mut cells, mut start, mut quoted) = (Vec::with_capacity(32), 0, false);
    if !line.contains('"') {
        cells.extend(line.split(char::from(separator)).map(str::trim));
        return cells;
    }
    let mut opened = false;
    for (index, byte) in line.bytes().enumerate() {
        if byte == b'"' {
            // A quote further into a cell is an inch mark.
            opened = opened || line[start..index].trim_start().is_empty();
            quoted ^= opened;
        } else if byte == separator && !quoted {
            cells.push(bare(&line[start..index]));
            (start, opened) = (index + 1, false);
        }
    }
    cells.push(bare(&line[start..]));
    cells
}

/// Whether a line stops inside a quoted cell, which then goes on in the next.
pub fn ends_in_quote(line: &str, separator: u8) -> bool {
    line.contains('"') && {
        let closed = format!("{line}{}", char::from(separator));
        cells(&closed, separator).len() == cells(line, separator).len()
    }
}

fn bare(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix('"').map_or(cell, |rest| rest.strip_suffix('"').unwrap_or(rest).trim())
}

/// Whether a cell is one of the ways of writing "no reading".
pub fn is_blank(cell: &str) -> bool {
    let words = ["na", "n/a", "#n/a", "nan", "null", "none", "\\n"];
    cell.chars().all(|letter| matches!(letter, '-' | '–' | '—' | '.' | ':' | '*'))
        || words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_separator_gives_the_same_cells() {
        for line in ["a;1,5;;2,5", "a\t1,5\t\t2,5", "\"a\", \"1,5\",,\"2,5\"", "a | 1,5 | | 2,5"] {
            assert_eq!(cells(line, separator(line)), ["a", "1,5", "", "2,5"], "{line}");
        }
        assert_eq!(cells("rain \",\"a \"\",\"\" b\",c", b',').len(), 3);
    }
}
