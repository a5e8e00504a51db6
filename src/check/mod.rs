//! Finds faults in templates.
//!
//! Compiling a template finds what stops a tag from printing. This adds what prints, but wrongly:
//! `formats` looks at date formats, and `values` at the JSON or PHP around each tag.

mod comments;
pub mod fix;
mod formats;
mod surroundings;
mod values;

use crate::tags::Page;
use crate::template::{Diagnostic, Report};
use crate::time::{Date, Timestamp};

/// Every fault in a compiled page, in the order of its lines. The ending of `name` says which
/// language the page is in; failing that, its text does.
pub fn page(name: &str, page: &Page) -> Vec<Diagnostic> {
    let mut report = Report::default();
    formats::check(page.template(), &mut report);
    values::check(name, page.template(), &mut report);
    comments::check(page.template(), &mut report);
    let mut found = [page.diagnostics().to_vec(), report.finish(name)].concat();
    found.sort_by_cached_key(|it| {
        (it.line == 0, it.file != name, it.file.clone(), it.line, it.column)
    });
    found
}

/// The time that messages give as an example. No two of its fields are alike, and most of them
/// show whether they are padded.
fn sample_time() -> Timestamp {
    let date = Date::from_ymd_opt(2024, 3, 9).unwrap_or_default();
    Timestamp::from_utc(date.and_hms_milli_opt(16, 7, 5, 20).unwrap_or_default())
}
