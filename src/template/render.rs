//! A compiled template and values in, text out.

use super::{Encoding, MAX_OUTPUT_BYTES, Printer, Style, Template, Value};
use crate::error::{Error, Result};

/// A piece of the output, for callers that keep values apart from the text around them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part<'a> {
    Literal(&'a str),
    Value {
        /// As the tag prints, after its own `enc=`.
        text: &'a str,
        /// There is no value, and `text` is what stands in for it.
        missing: bool,
    },
}

/// Reused from tag to tag, and never allocated for a page of plain numbers and times.
#[derive(Default)]
struct Buffers {
    written: String,
    raw: String,
}

impl<B> Template<B> {
    /// Appends the page. `values` is given each tag's binding and an empty scratch buffer.
    /// Fails only for a page that passes [`MAX_OUTPUT_BYTES`], which is then incomplete.
    pub fn render<'v>(
        &self,
        mut values: impl FnMut(&B, &mut String) -> Value<'v>,
        out: &mut String,
    ) -> Result<()> {
        let (mut buffers, start) = (Buffers::default(), out.len());
        for step in &self.steps {
            out.push_str(self.literal(step));
            if let Some(tag) = &step.tag {
                buffers.written.clear();
                let value = values(&tag.binding, &mut buffers.written);
                buffers.push(out, &tag.printer, value, &self.style);
            }
            within_limit(out.len().saturating_sub(start))?;
        }
        Ok(())
    }

    /// Appends the page with every value escaped, but for those that have their own `enc=`
    /// for the same language.
    pub fn render_encoded<'v>(
        &self,
        encoding: Encoding,
        values: impl FnMut(&B, &mut String) -> Value<'v>,
        out: &mut String,
    ) -> Result<()> {
        self.each_part(values, |part, done| match part {
            Part::Value { text, missing } if missing || done != Some(encoding) => {
                encoding.push(out, text);
            }
            Part::Literal(text) | Part::Value { text, .. } => out.push_str(text),
        })
    }

    /// Hands over the page piece by piece. Several literals may come in a row.
    pub fn render_parts<'v>(
        &self,
        values: impl FnMut(&B, &mut String) -> Value<'v>,
        mut take: impl FnMut(Part),
    ) -> Result<()> {
        self.each_part(values, |part, _| take(part))
    }

    /// What one of its tags prints, and the value behind that.
    pub fn print<'v>(
        &self,
        printer: &Printer,
        value: impl FnOnce(&mut String) -> Value<'v>,
    ) -> (String, Value<'v>) {
        let (mut buffers, mut text) = (Buffers::default(), String::new());
        let value = value(&mut buffers.written);
        buffers.push(&mut text, printer, value, &self.style);
        (text, value)
    }

    fn each_part<'v>(
        &self,
        mut values: impl FnMut(&B, &mut String) -> Value<'v>,
        mut take: impl FnMut(Part, Option<Encoding>),
    ) -> Result<()> {
        let (mut buffers, mut text) = (Buffers::default(), String::new());
        let mut length = 0;
        for step in &self.steps {
            if !step.literal.is_empty() {
                take(Part::Literal(self.literal(step)), None);
            }
            if let Some(tag) = &step.tag {
                buffers.written.clear();
                text.clear();
                let value = values(&tag.binding, &mut buffers.written);
                buffers.push(&mut text, &tag.printer, value, &self.style);
                let part = Part::Value { text: &text, missing: value.is_missing() };
                take(part, tag.printer.encoding);
                length += text.len();
            }
            length += step.literal.len();
            within_limit(length)?;
        }
        Ok(())
    }
}

#[inline]
fn within_limit(length: usize) -> Result<()> {
    if length > MAX_OUTPUT_BYTES {
        let limit = MAX_OUTPUT_BYTES >> 20;
        return Err(Error::new(format_args!("a page may have {limit} MiB at most; split it")));
    }
    Ok(())
}

impl Buffers {
    fn push(&mut self, out: &mut String, printer: &Printer, value: Value, style: &Style) {
        if value.is_missing() {
            // The template's author wrote `nv` for its place, as with `nv=&ndash;`.
            let text = printer.missing(style);
            return match printer.encoding.filter(|_| printer.fallback.is_none()) {
                Some(encoding) => encoding.push(out, text),
                None => out.push_str(text),
            };
        }
        let Some(encoding) = printer.encoding else {
            return printer.push(out, value, &self.written, style);
        };
        self.raw.clear();
        printer.push(&mut self.raw, value, &self.written, style);
        encoding.push(out, &self.raw);
    }
}
