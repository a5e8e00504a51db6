//! The schema, by version. A released step is never edited: a change is a new step.

/// Marks the file as ours: `wTag`.
pub const APPLICATION_ID: i32 = 0x7754_6167;

/// Step `n` takes a file from `user_version` n to n + 1, by running its files in order.
pub const STEPS: &[&[&str]] = &[FORMAT_1, FORMAT_2];

const FORMAT_1: &[&str] = &[
    include_str!("core.sql"),
    include_str!("records.sql"),
    include_str!("channels.sql"),
    include_str!("outbox.sql"),
    include_str!("views.sql"),
];

const FORMAT_2: &[&str] = &[
    // One file for each subject.
    include_str!("amounts.sql"),
    include_str!("fixes.sql"),
    include_str!("cumulus.sql"),
];
