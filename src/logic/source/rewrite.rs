//! What is changed in a template's logic before MiniJinja reads it.
//!
//! MiniJinja orders values of different types by their type, so that `none < 2` is true and a figure
//! is greater than every number. It has no hook for that, so each comparison becomes a call.

use super::scan::{Region, Sort};
use crate::logic::escape::Escape;
use crate::template::lexer::Span;

/// Parts of a text, each with what takes its place.
#[derive(Default)]
pub struct Edits(Vec<(Span, String)>);

/// The tokens since the last thing that binds more loosely than a comparison, within one bracket.
#[derive(Default)]
struct Run {
    /// The first token of each operand so far, and its last.
    operands: Vec<Span>,
    signs: Vec<(Span, &'static str)>,
}

const SIGNS: [&str; 7] = ["<", "<=", ">", ">=", "==", "!=", "in"];
const LOOSER: [&str; 9] = [",", ":", "=", "and", "or", "not", "if", "else", "recursive"];

impl Edits {
    pub fn replace(&mut self, span: Span, with: impl Into<String>) {
        self.0.push((span, with.into()));
    }

    fn wrap(&mut self, span: Span, before: impl Into<String>, after: &str) {
        self.replace(span.start..span.start, before);
        self.replace(span.end..span.end, after);
    }

    /// `escape` is for a value whose place needs another than the page's usual one.
    pub fn rewrite(&mut self, text: &str, region: &Region, escape: Option<Escape>) {
        let words: Vec<_> = region.tokens.iter().map(|span| &text[span.clone()]).collect();
        let from = |first: usize| region.tokens[first].start..region.tokens[words.len() - 1].end;
        match (region.sort, &words[..], escape) {
            (Sort::Value, [_, ..], Some(escape)) => {
                self.wrap(from(0), format!(" _print({}, (", escape as u8), ")) ")
            }
            // Only what is set in a namespace outlives a turn of a loop.
            (Sort::Statement, ["set", .., last], _) if *last != "=" => {
                let equals = words.iter().position(|word| *word == "=");
                if let Some(at) =
                    equals.filter(|at| words[..*at].contains(&".") && !words[..*at].contains(&"|"))
                {
                    self.wrap(from(at + 1), " _kept((", ")) ");
                }
            }
            _ => {}
        }
        self.comparisons(region, &words);
    }

    fn comparisons(&mut self, region: &Region, words: &[&str]) {
        let (mut run, mut outer) = (Run::default(), Vec::new());
        let first = usize::from(region.sort == Sort::Statement);
        let mut awaits_in = first == 1 && words.first() == Some(&"for");
        for (at, (word, span)) in words.iter().zip(&region.tokens).enumerate().skip(first) {
            // `x.in` and `x is not in y` have names, not operators.
            let is_name = matches!(words[..at], [.., "." | "|" | "is"] | [.., "is", "not"]);
            let span = span.clone();
            match *word {
                "(" | "[" | "{" => {
                    run.extend(span);
                    outer.push(std::mem::take(&mut run));
                }
                ")" | "]" | "}" => {
                    self.finish(std::mem::replace(&mut run, outer.pop().unwrap_or_default()));
                    run.extend(span);
                }
                _ if is_name => run.extend(span),
                "in" if std::mem::take(&mut awaits_in) => self.finish(std::mem::take(&mut run)),
                "not" if words.get(at + 1) == Some(&"in") => {}
                "in" if words[..at].ends_with(&["not"]) => {
                    run.signs.push((region.tokens[at - 1].start..span.end, "not in"));
                }
                _ if LOOSER.contains(word) => self.finish(std::mem::take(&mut run)),
                _ => match SIGNS.iter().find(|sign| *sign == word) {
                    Some(sign) => run.signs.push((span, sign)),
                    None => run.extend(span),
                },
            }
        }
        self.finish(run);
    }

    /// `a < b <= c` becomes `_compare(a, "<", b, "<=", c)`.
    fn finish(&mut self, Run { operands, signs }: Run) {
        if let [first, .., last] = &operands[..]
            && operands.len() == signs.len() + 1
        {
            self.wrap(first.start..last.end, " _compare(", ") ");
            signs
                .into_iter()
                .for_each(|(span, sign)| self.replace(span, format!(", \"{sign}\", ")));
        }
    }

    pub fn apply(&mut self, text: &str) -> String {
        // Of those at one place, the first that was noted is the outermost.
        self.0.sort_by_key(|(span, _)| (span.start, span.end));
        let (mut out, mut from) = (String::with_capacity(text.len() * 2), 0);
        for (span, with) in &self.0 {
            out.extend([text.get(from..span.start).unwrap_or_default(), with]);
            from = span.end;
        }
        out + &text[from..]
    }

    /// An offset in what [`apply`](Self::apply) gave, as one in the text.
    pub fn origin(&self, offset: usize) -> usize {
        let (mut old, mut new) = (0, 0);
        for (span, with) in &self.0 {
            let start = new + span.start.saturating_sub(old);
            if offset <= start {
                break;
            } else if offset < start + with.len() {
                return span.start;
            }
            (old, new) = (span.end, start + with.len());
        }
        old + (offset - new)
    }
}

impl Run {
    fn extend(&mut self, token: Span) {
        let is_open = self.operands.len() > self.signs.len();
        match self.operands.last_mut().filter(|_| is_open) {
            Some(operand) => operand.end = token.end,
            None => self.operands.push(token),
        }
    }
}
