//! Graph data for serde_json, with each number's decimals fixed as MX writes them.

use std::io::{self, Write};

use serde::ser::SerializeSeq;
use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

use crate::template::Encoding;
use crate::time::Timestamp;
use crate::units::push_fixed;

/// An object whose members are added in order.
#[derive(Default)]
pub struct Object(Vec<(String, Member)>);

#[derive(Serialize)]
#[serde(untagged)]
pub enum Member {
    Series(Series),
    Object(Object),
    Plain(serde_json::Value),
}

/// Points, and the decimals of their values.
pub struct Series(Vec<(Timestamp, f64)>, u8);

struct Digits<'a>(&'a str);

impl Object {
    pub fn add(&mut self, key: &str, member: Member) {
        self.0.push((key.to_owned(), member));
    }

    /// Adds `[[milliseconds,value],…]`, unless there are no points.
    pub fn series(
        &mut self,
        key: &str,
        places: u8,
        points: impl Iterator<Item = (Timestamp, f64)>,
    ) {
        let points: Vec<_> = points.filter(|(_, value)| value.is_finite()).collect();
        if !points.is_empty() {
            self.add(key, Member::Series(Series(points, places)));
        }
    }

    pub fn finish(self) -> String {
        let mut json = serde_json::Serializer::with_formatter(Vec::new(), AsMx);
        // Writing to memory cannot fail.
        let _ = self.serialize(&mut json);
        String::from_utf8(json.into_inner()).unwrap_or_default()
    }
}

impl Serialize for Object {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_map(self.0.iter().map(|(key, member)| (key, member)))
    }
}

impl Serialize for Series {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let (mut list, mut digits) = (to.serialize_seq(None)?, String::new());
        for (time, value) in &self.0 {
            digits.clear();
            push_fixed(&mut digits, *value, self.1, '.');
            list.serialize_element(&(time.millis(), Digits(&digits)))?;
        }
        list.end()
    }
}

impl Serialize for Digits<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_bytes(self.0.as_bytes())
    }
}

/// Writes [`Digits`] bare, and an owner's name for a sensor so that it is safe in a script.
struct AsMx;

impl Formatter for AsMx {
    fn write_byte_array<W: ?Sized + Write>(&mut self, to: &mut W, digits: &[u8]) -> io::Result<()> {
        to.write_all(digits)
    }

    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        to: &mut W,
        text: &str,
    ) -> io::Result<()> {
        let mut escaped = String::new();
        Encoding::Json.push(&mut escaped, text);
        to.write_all(escaped.as_bytes())
    }
}
