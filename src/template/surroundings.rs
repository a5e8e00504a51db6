//! Follows the text of a JSON or PHP page far enough to know whether a tag is in a string.

use super::output_name;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Json,
    Php,
}

impl Language {
    /// By the ending of the page's name or, as realtimegauges.txt is JSON, by how its text starts.
    pub fn of(name: &str, start: &str) -> Option<Self> {
        let name = output_name(name).to_ascii_lowercase();
        let start = start.trim_start();
        let inside = start.trim_start_matches(['[', '{', ' ', '\t', '\r', '\n']);
        if name.ends_with(".php") || start.starts_with("<?php") {
            Some(Self::Php)
        } else {
            let looks_so = start.starts_with(['{', '[']) && inside.starts_with('"');
            (name.ends_with(".json") || looks_so).then_some(Self::Json)
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Json => "JSON",
            Self::Php => "PHP",
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Place {
    /// Outside `<?php … ?>`.
    Page,
    Code,
    /// Holds the quote.
    String(char),
    LineComment,
    /// A comment or heredoc, with the text that ends it.
    Until(String),
}

pub struct Surroundings {
    pub language: Language,
    pub place: Place,
    /// The last character of code that was not a space.
    last: char,
}

impl Surroundings {
    pub fn new(language: Language) -> Self {
        let place = if language == Language::Php { Place::Page } else { Place::Code };
        Self { language, place, last: '[' }
    }

    /// Whether a tag here begins a value, and does not continue a number or a name.
    pub fn starts_value(&self) -> bool {
        self.place == Place::Code && ":,[=(>".contains(self.last)
    }

    pub fn pass_tag(&mut self) {
        self.last = '0';
    }

    pub fn pass(&mut self, mut text: &str) {
        while let Some(letter) = text.chars().next() {
            let (length, place) = self.step(text, letter);
            if self.place == Place::Code && !letter.is_whitespace() {
                self.last = letter;
            }
            if let Some(place) = place {
                self.place = place;
            }
            text = &text[text.ceil_char_boundary(length)..];
        }
    }

    /// How many bytes to go on, and the place that they lead to if it is another.
    fn step(&self, text: &str, letter: char) -> (usize, Option<Place>) {
        let starts = |word: &str| text.starts_with(word);
        let (length, place) = match (&self.place, letter) {
            (Place::Page, '<') if starts("<?") && !starts("<?xml") => (2, Place::Code),
            (Place::String(_), '\\') => return (2, None),
            (Place::String(quote), _) if *quote == letter => (1, Place::Code),
            (Place::Code, '"') => (1, Place::String(letter)),
            _ if self.language == Language::Json => return (1, None),
            (Place::Code, '\'') => (1, Place::String(letter)),
            (Place::Code | Place::LineComment, '?') if starts("?>") => (2, Place::Page),
            (Place::Code, '/' | '#') if starts("//") || starts("#") => (1, Place::LineComment),
            (Place::Code, '/') if starts("/*") => (2, Place::Until("*/".to_owned())),
            (Place::Code, '<') if starts("<<<") => {
                let label = text[3..].trim_start_matches([' ', '"', '\'']);
                let word = label.chars().take_while(|it| it.is_alphanumeric() || *it == '_');
                let word: String = word.take(64).collect();
                (text.len() - label.len() + word.len(), Place::Until(word))
            }
            (Place::LineComment, '\r' | '\n') => (1, Place::Code),
            (Place::Until(end), _) if starts(end) => (end.len().max(1), Place::Code),
            _ => return (1, None),
        };
        (length, Some(place))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_in_comments_heredocs_and_html_open_no_string() {
        for (text, place) in [
            ("Bob's <?php $a = ", Place::Code),
            ("<?php // Bob's\n $a = 'é\\'", Place::String('\'')),
            ("<?php /* \" */ $a = \"\\é", Place::String('"')),
            ("<?php echo <<<'END'\nBob's\nEND; $a = ", Place::Code),
            ("<?php # it's ?> <p class='", Place::Page),
        ] {
            let mut around = Surroundings::new(Language::Php);
            around.pass(text);
            assert_eq!(around.place, place, "{text}");
        }
    }

    #[test]
    fn a_page_is_known_by_its_name_or_its_start() {
        assert_eq!(Language::of("a.JSON.tmpl", ""), Some(Language::Json));
        assert_eq!(Language::of("gaugesT.txt", "\n{\"date\":"), Some(Language::Json));
        assert_eq!(Language::of("tags.txt", "<?php"), Some(Language::Php));
        assert_eq!(Language::of("data.ini", "[Now]"), None);
    }
}
