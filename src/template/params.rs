//! A tag's parameters, with a record of what was asked for and what was wrong.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::lexer::{Param, Quotes, Span, Syntax};
use super::{MAX_PARAMS, MAX_VALUE_BYTES, Report, Severity, Source, closest};
use crate::config;

/// The parameters that the engine itself reads, where they suit the tag.
const COMMON: [&str; 7] = ["dp", "rc", "tc", "nv", "unit", "format", "enc"];

/// Reads a tag's parameters, by keys in any letter case. A bad value is reported, and then the tag
/// prints nothing. A key that nothing asks for is warned of.
pub struct Params<'a> {
    tag: &'a Syntax<'a>,
    /// Given by the includes that led here, innermost first.
    inherited: &'a [Param<'a>],
    source: &'a Source,
    report: &'a mut Report,
    /// The keys that were looked for.
    asked: &'a mut Vec<&'static str>,
    /// A bit for each of the tag's parameters that was read.
    read: u64,
    failed: bool,
}

impl<'a> Params<'a> {
    pub(super) fn new(
        tag: &'a Syntax<'a>,
        inherited: &'a [Param<'a>],
        source: &'a Source,
        report: &'a mut Report,
        asked: &'a mut Vec<&'static str>,
    ) -> Self {
        asked.clear();
        let mut params = Self { tag, inherited, source, report, asked, read: 0, failed: false };
        if tag.params.len() > MAX_PARAMS {
            params.error("limit", tag.name_span.clone(), || {
                (format!("a tag may have {MAX_PARAMS} parameters at most"), "is its `>` missing?")
            });
        }
        for param in &tag.params {
            if param.value.len() > MAX_VALUE_BYTES {
                params.error("limit", param.key_span.clone(), || {
                    (format!("a value may have {MAX_VALUE_BYTES} bytes at most"), "shorten it")
                });
            } else if param.quotes == Quotes::Curly {
                params.warn("curly-quotes", param.written_span.clone(), || {
                    let advice = format!("write `{}=\"{}\"`", param.key, param.value);
                    ("these quotes are curly, which Cumulus does not take", advice)
                });
            }
        }
        params
    }

    /// Most tags have none, and then nothing need be looked for.
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.tag.params.is_empty() && self.inherited.is_empty()
    }

    pub(super) fn param(&mut self, key: &'static str) -> Option<&'a Param<'a>> {
        self.asked.push(key);
        let is_it = |param: &Param| param.key.eq_ignore_ascii_case(key);
        let Some(at) = self.tag.params.iter().take(MAX_PARAMS).position(is_it) else {
            return self.inherited.iter().find(|param| is_it(param));
        };
        self.read |= 1 << at;
        Some(&self.tag.params[at])
    }

    /// Whether the tag itself has this key, and not only an include around it.
    pub(super) fn owns(&self, key: &str) -> bool {
        self.tag.param(key).is_some()
    }

    pub fn get(&mut self, key: &'static str) -> Option<&'a str> {
        self.param(key).map(|param| param.value)
    }

    pub fn has(&mut self, key: &'static str) -> bool {
        self.param(key).is_some()
    }

    /// A value that `parse` accepts; anything else is reported, with `expected` as what to write.
    pub fn parsed<T>(
        &mut self,
        key: &'static str,
        expected: impl Display,
        parse: impl FnOnce(&'a str) -> Option<T>,
    ) -> Option<T> {
        let value = self.get(key)?;
        let parsed = parse(value.trim());
        if parsed.is_none() {
            let problem = match value {
                "" => format!("`{key}` has no value"),
                _ => format!("`{key}` cannot be `{}`", brief(value)),
            };
            self.reject(key, problem, format_args!("write {expected}"));
        }
        parsed
    }

    pub fn whole<T>(&mut self, key: &'static str, range: RangeInclusive<T>) -> Option<T>
    where
        T: TryFrom<i64> + PartialOrd + Display,
    {
        let expected = format_args!("a whole number from {} to {}", range.start(), range.end());
        self.parsed(key, expected, |value| {
            T::try_from(value.parse().ok()?).ok().filter(|number| range.contains(number))
        })
    }

    /// `y` or `n`, or any other spelling of a switch.
    pub fn flag(&mut self, key: &'static str) -> Option<bool> {
        self.parsed(key, format_args!("`{key}=y` or `{key}=n`"), |value| match value {
            "y" | "Y" => Some(true),
            "n" | "N" => Some(false),
            _ => config::flag(value),
        })
    }

    /// One of several words, in any letter case.
    pub fn choice<T: Copy>(&mut self, key: &'static str, options: &[(&str, T)]) -> Option<T> {
        let words = one_of(options.iter().map(|(word, _)| *word));
        self.parsed(key, words, |value| {
            options.iter().find(|(word, _)| word.eq_ignore_ascii_case(value)).map(|(_, it)| *it)
        })
    }

    /// Reports a fault in a parameter's value.
    pub fn reject(&mut self, key: &str, problem: impl Display, advice: impl Display) {
        self.reject_part(key, "bad-value", None, problem, advice);
    }

    /// The same for a value that Cumulus replaces without a word. The tag still prints, so that a
    /// page which has always had the fault keeps its figure.
    pub fn overlook(&mut self, key: &str, problem: impl Display, advice: impl Display) {
        let failed = self.failed;
        self.reject(key, problem, advice);
        self.failed = failed;
    }

    /// Reports a fault in the tag as a whole, such as a parameter that it lacks.
    pub fn fail(&mut self, problem: impl Display, advice: impl Display) {
        // A parameter that was rejected also looks absent, which is not a second fault.
        if !self.failed {
            self.error("bad-tag", self.tag.span.clone(), || (problem, advice));
        }
    }

    pub(super) fn reject_part(
        &mut self,
        key: &str,
        code: &'static str,
        part: Option<Span>,
        problem: impl Display,
        advice: impl Display,
    ) {
        let span = match (self.tag.param(key), part) {
            (Some(param), Some(part)) => {
                param.value_span.start + part.start..param.value_span.start + part.end
            }
            (Some(param), None) if param.value.is_empty() => param.key_span.clone(),
            (Some(param), None) => param.value_span.clone(),
            (None, _) => self.tag.span.clone(),
        };
        self.error(code, span, || (problem, advice));
    }

    pub(super) fn error<M: Display, A: Display>(
        &mut self,
        code: &'static str,
        span: Span,
        words: impl FnOnce() -> (M, A),
    ) {
        self.failed = true;
        self.report.add((Severity::Error, code), self.source, span, words);
    }

    fn warn<M: Display, A: Display>(
        &mut self,
        code: &'static str,
        span: Span,
        words: impl FnOnce() -> (M, A),
    ) {
        self.report.add((Severity::Warning, code), self.source, span, words);
    }

    pub(super) fn failed(&self) -> bool {
        self.failed
    }

    /// Warns of each parameter that had no effect.
    pub(super) fn finish(mut self) {
        let (tag, read) = (self.tag, self.read);
        for (at, param) in tag.params.iter().enumerate().filter(|(at, _)| read >> at & 1 == 0) {
            let (key, span, asked) = (brief(param.key), param.key_span.clone(), self.asked.clone());
            let is_key = |known: &&str| known.eq_ignore_ascii_case(key);
            if tag.params[..at].iter().any(|earlier| is_key(&earlier.key)) {
                self.warn("repeated-parameter", span, || {
                    (format!("`{key}` is given twice"), "the first is used; remove this one")
                });
            } else if COMMON.iter().any(is_key) {
                self.warn("idle-parameter", span, || {
                    (format!("`{key}` has no effect on `{}`", tag.name), "remove it")
                });
            } else {
                self.warn("unknown-parameter", span, || {
                    // As in `month` for `mon`.
                    let started =
                        || asked.iter().copied().find(|it| it.len() > 1 && key.starts_with(it));
                    let advice = match closest(key, asked.iter().copied()).or_else(started) {
                        Some(meant) => format!("did you mean `{meant}`?"),
                        None if param.quotes == Quotes::NoValue => {
                            "put a value that has spaces in double quotes".to_owned()
                        }
                        None => format!("it takes {}", one_of(distinct(&asked))),
                    };
                    (format!("`{}` has no parameter `{key}`", tag.name), advice)
                });
            }
        }
    }
}

fn distinct<'a>(words: &'a [&'a str]) -> impl Iterator<Item = &'a str> + Clone {
    words.iter().enumerate().filter(|(at, word)| !words[..*at].contains(word)).map(|(_, it)| *it)
}

/// Enough of a text to recognise it in a message.
pub(super) fn brief(text: &str) -> &str {
    &text[..text.floor_char_boundary(60)]
}

/// `a`, `b` or `c`
pub(super) fn one_of<'a>(words: impl Iterator<Item = &'a str> + Clone) -> impl Display {
    std::fmt::from_fn(move |f| {
        let last = words.clone().count().saturating_sub(1);
        words.clone().enumerate().try_for_each(|(index, word)| match index {
            0 => write!(f, "`{word}`"),
            _ if index == last => write!(f, " or `{word}`"),
            _ => write!(f, ", `{word}`"),
        })
    })
}
