//! The commented Cumulus.ini that a new station starts from.

use super::rows;

const HEADING: &str = "webtag's settings. The sections and keys are Cumulus's own, so an existing \
    Cumulus.ini works as it is. Everything is optional, and a running service takes up an edit at \
    once. `webtag settings` lists the rest.";

pub fn example() -> String {
    let mut out = wrapped(HEADING, "; ");
    let main = || rows().iter().filter_map(|row| Some((row, row.example?)));
    let mut sections = Vec::new();
    for (first, _) in main() {
        if sections.contains(&first.section) {
            continue;
        }
        sections.push(first.section);
        out += &format!("\n[{}]\n", first.section);
        for (row, value) in main().filter(|(row, _)| row.section == first.section) {
            let values = if row.choices().is_empty() { String::new() } else { row.about_values() };
            out += &wrapped(&format!("{} {values}", row.help), "; ");
            out += &format!("{}={value}\n", row.key);
        }
    }
    out
}

/// Text in lines that fit a narrow terminal, each after a margin.
pub fn wrapped(text: &str, margin: &str) -> String {
    const WIDTH: usize = 78;
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|line| line.chars().count() + word.chars().count() < WIDTH) {
            Some(line) => line.extend([" ", word]),
            None => lines.push([margin, word].concat()),
        }
    }
    lines.iter().flat_map(|line| [line, "\n"]).collect()
}
