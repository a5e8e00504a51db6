//! What each plot shows.

use Style::*;

use super::drawing::Ink;
use crate::weather::Quantity::{self, *};
use crate::weather::history::Figure::{self, High, Low, Mean, Total};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Line,
    /// A line, shaded down to the axis.
    Shaded,
    /// A line, shaded as far as the next trace.
    Band,
    Bars,
    Dots,
}

/// A label for the legend, what is drawn, and how.
#[derive(Debug, Clone, Copy)]
pub struct Trace<'a, S = Quantity>(pub &'a str, pub Figure<S>, pub Style, pub Ink);

/// How the value axis is fitted.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fit {
    /// Around the data, and at least this tall in base units, so that noise looks like noise.
    Around(f64),
    /// From zero, and at least this tall.
    FromZero(f64),
    Compass,
}

#[derive(Debug)]
pub struct Subject {
    /// In file names, so it never changes.
    pub name: &'static str,
    pub title: &'static str,
    pub fit: Fit,
    /// For the day and the week, from minute rows.
    pub recent: &'static [Trace<'static>],
    /// For the month and the year, from day summaries.
    pub daily: &'static [Trace<'static>],
}

const fn range(quantity: Quantity, high: Ink, low: Ink) -> [Trace<'static>; 2] {
    [Trace("High", High(quantity), Band, high), Trace("Low", Low(quantity), Line, low)]
}

const WIND: &[Trace] = &[
    Trace("Gust", High(WindGust), Line, Ink::SUN),
    Trace("Average", Mean(WindSpeed), Shaded, Ink::WIND),
];
const DIRECTION: &[Trace] = &[Trace("", Mean(WindAverageBearing), Dots, Ink::WIND)];
const RAIN: &[Trace] = &[Trace("", Total(Rain), Bars, Ink::COLD)];

pub const SUBJECTS: &[Subject] = &[
    Subject {
        name: "temperature",
        title: "Temperature",
        fit: Fit::Around(4.0),
        recent: &[
            Trace("Air", Mean(Temperature), Shaded, Ink::WARM),
            Trace("Dew point", Mean(DewPoint), Line, Ink::WATER),
        ],
        daily: &range(Temperature, Ink::WARM, Ink::COLD),
    },
    Subject {
        name: "humidity",
        title: "Humidity",
        fit: Fit::FromZero(100.0),
        recent: &[Trace("", Mean(Humidity), Shaded, Ink::WATER)],
        daily: &range(Humidity, Ink::WATER, Ink::SUN),
    },
    Subject {
        name: "pressure",
        title: "Pressure",
        fit: Fit::Around(6.0),
        recent: &[Trace("", Mean(Pressure), Shaded, Ink::AIR)],
        daily: &range(Pressure, Ink::AIR, Ink::COLD),
    },
    Subject { name: "wind", title: "Wind", fit: Fit::FromZero(4.0), recent: WIND, daily: WIND },
    Subject {
        name: "direction",
        title: "Wind direction",
        fit: Fit::Compass,
        recent: DIRECTION,
        daily: DIRECTION,
    },
    Subject { name: "rain", title: "Rain", fit: Fit::FromZero(2.0), recent: RAIN, daily: RAIN },
    Subject {
        name: "solar",
        title: "Solar radiation",
        fit: Fit::FromZero(200.0),
        recent: &[
            Trace("Measured", Mean(Solar), Shaded, Ink::SUN),
            Trace("Clear sky", Mean(SolarMax), Line, Ink::FAINT),
        ],
        daily: &[Trace("High", High(Solar), Bars, Ink::SUN)],
    },
    Subject {
        name: "uv",
        title: "UV index",
        fit: Fit::FromZero(3.0),
        recent: &[Trace("", High(Uv), Shaded, Ink::AIR)],
        daily: &[Trace("High", High(Uv), Bars, Ink::AIR)],
    },
];
