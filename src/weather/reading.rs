//! What a station says, and the rows that are kept of it.

use super::{Facts, Quantity, Values};
use crate::time::Timestamp;

/// One packet or logger record from a driver, in base units. Any sensor may be absent.
///
/// Wind: `WindLatest` is the gust of the packet, `WindSpeed` its sustained speed, and `WindGust`
/// is only for a peak over minutes that the station keeps itself.
/// Rain: `RainCounter` for a running total, or `Rain` for what fell since the last packet.
/// Send every other total that the station has too, such as `DayRainCounter`, and its `DayGust`:
/// they check each other and fill outages.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Reading {
    pub time: Timestamp,
    pub values: Values,
    /// Set for a record from the station's logger.
    pub logged: Option<Box<Logged>>,
    pub facts: Facts,
    /// From a device beside the station, such as an AirLink: no sign that the station is alive.
    pub beside: bool,
}

/// What a logger knows about the interval that ends at its record's time.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Logged {
    pub seconds: u32,
    pub highs: Values,
    pub lows: Values,
    /// Whether the logger has no clock, so that the record was dated back from ours.
    pub is_counted_back: bool,
}

/// The records of a time in which the station was not heard, oldest first.
#[derive(Debug, Clone, Default)]
pub struct Missed {
    pub records: Vec<Reading>,
    /// Whether the station has a running total of rain, which told of their rain when it came back.
    pub has_counter: bool,
}

/// How many records went into a gap, and their rain.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Filled {
    pub records: usize,
    pub rain: f64,
}

impl Reading {
    pub fn new(time: Timestamp) -> Self {
        Self { time, ..Self::default() }
    }
}

/// A stored minute or archive row: levels as they stood at `time`, and amounts gained in the
/// `seconds` before it.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Row {
    pub time: Timestamp,
    pub seconds: u32,
    pub values: Values,
}

impl Row {
    /// The seconds before `time` that the rain fell in, if they reach back beyond the row.
    pub fn rain_span(&self) -> Option<i64> {
        self.values.get(Quantity::RainSpan).map(|seconds| seconds as i64)
    }
}
