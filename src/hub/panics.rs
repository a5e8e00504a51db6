//! Turns a panic into an error, so that it can be reported and its work started again.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::error::{Error, Result};

/// Runs `work`. The error leaves out the panic's own words, which are in the log: they may quote
/// anything, and anyone who reaches the server can read a part's error.
pub fn caught<T>(work: impl FnOnce() -> T) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|_| {
        Error::new("it met a fault in webtag, and is started again; please report it, with the log")
    })
}
