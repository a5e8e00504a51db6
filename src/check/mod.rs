//! Finds faults in templates.
//!
//! Compiling a template finds what stops a tag from printing. This adds what prints, but wrongly:
//! `formats` looks at date formats, and `values` at the JSON or PHP around each tag.

mod comments;
pub mod fix;
mod formats;
mod frozen;
mod values;

pub use frozen::frozen_files;

use crate::logic::Logic;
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
    in_order(name, [page.diagnostics().to_vec(), report.finish(name)].concat())
}

/// Every fault in a template with logic, with the `failure` that making it gave, if any. Its values
/// are escaped as they go in, so JSON and PHP are safe.
pub fn logic(name: &str, logic: &Logic, failure: Option<Diagnostic>) -> Vec<Diagnostic> {
    let mut report = Report::default();
    logic.each_page(|page| formats::check(page.template(), &mut report));
    let mut found = [logic.diagnostics().to_vec(), report.finish(name)].concat();
    found.extend(failure.filter(|fault| !found.iter().any(|it| it.is_at(fault))));
    in_order(name, found)
}

fn in_order(name: &str, mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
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
