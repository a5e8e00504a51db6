//! The one definition of a setting. Reading, `check`, `webtag settings`, the reference, the
//! example file, the dashboard's forms and conversion between units all come from its [`Row`].

mod kind;
mod row;
mod words;

use std::marker::PhantomData;

pub use kind::{Choices, Kind, flag};
pub use row::{Group, Parts, Row};

/// A row, and the type that [`Reader::get`](super::Reader::get) gives for it.
pub struct Setting<T> {
    pub row: Row,
    value: PhantomData<T>,
}

impl<T> Setting<T> {
    pub const fn new(row: Row) -> Self {
        Self { row, value: PhantomData }
    }
}

/// Declares a [`Setting`] for each row, and the list of them all for the catalogue.
///
/// ```text
/// settings! {
///     pub SETTINGS;
///     ["Section", Group, "A heading for these rows"]
///     /// The help, for an owner who does not program.
///     PORT: u16 = "Key", "Label", whole(0, 65_535).default("8998");
/// }
/// ```
///
/// What follows the label are methods of [`Row`]. Those after a heading apply to all of its rows.
macro_rules! settings {
    ($list_vis:vis $list:ident; $([$($heading:tt)+] $($(#[doc = $help:literal])+
        $vis:vis $name:ident: $type:ty = $key:literal, $label:literal,
        $($method:ident $arguments:tt).+;)+)+
    ) => {
        $list_vis const $list: &[$crate::config::Row] = &[$($($name.row),+),+];
        $($crate::config::settings! { @rows ($crate::config::settings!(@heading $($heading)+)) $(
            $vis $name: $type = (named($key, $label, concat!($($help),+)) $(.$method $arguments)+);
        )+ })+
    };
    (@heading $section:expr, $group:ident, $topic:expr $(, $($methods:tt)+)?) => {
        $crate::config::Row::new($section, $crate::config::Group::$group, $topic) $(.$($methods)+)?
    };
    (@rows $heading:tt $($vis:vis $name:ident: $type:ty = ($($methods:tt)+);)+) => {
        $($vis const $name: $crate::config::Setting<$type> =
            $crate::config::Setting::new($heading.$($methods)+);)+
    };
}
pub(crate) use settings;
