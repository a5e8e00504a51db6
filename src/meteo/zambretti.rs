//! The forecast of Negretti and Zambra's dial of 1915.

use crate::config::Strings;
use crate::config::pipeline::Forecasting;

/// The dial's windows.
const WINDOWS: usize = 22;
/// The forecast in each window, from low pressure to high.
const RISING: &[u8; WINDOWS] = b"ZZZYYTQMLJIGFCBBAAAAAA";
const STEADY: &[u8; WINDOWS] = b"ZZZZZZXXWSPNKEBBAAAAAA";
const FALLING: &[u8; WINDOWS] = b"ZZZZZZZZXXVUROHDBBBAAA";
/// Per cent of the dial that a wind adds, clockwise from the one that blows from the pole.
const WINDS: [f64; 16] =
    [6.0, 5.0, 5.0, 2.0, -0.5, -2.0, -5.0, -8.5, -12.0, -10.0, -6.0, -4.5, -3.0, -0.5, 1.5, 3.0];
/// Per cent of the dial that a trend adds or takes away in summer.
const SUMMER: f64 = 7.0;

/// One of the dial's 26 forecasts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Forecast {
    /// From 1, settled fine, to 26, stormy with much rain.
    pub number: u8,
    /// The pressure is off the dial.
    pub exceptional: bool,
}

impl Forecast {
    /// Appends the forecast in the owner's words.
    pub fn push_text(self, out: &mut String, strings: &Strings) {
        if self.exceptional {
            out.push_str(&strings.exceptional_weather);
            out.push_str(", ");
        }
        let text = strings.forecasts.get(usize::from(self.number).wrapping_sub(1));
        out.push_str(text.unwrap_or(&strings.no_forecast));
    }
}

/// What the dial is set from.
#[derive(Debug, Clone, Copy)]
pub struct Barometer {
    pub pressure: f64,
    /// hPa an hour.
    pub trend: f64,
    /// `None` in a calm.
    pub bearing: Option<f64>,
    /// 1 to 12.
    pub month: u32,
    pub northern: bool,
}

impl Barometer {
    pub fn forecast(&self, dial: &Forecasting) -> Forecast {
        let (letters, direction) = match self.trend {
            trend if trend.abs() <= dial.steady + 1e-9 => (STEADY, 0.0),
            trend if trend > 0.0 => (RISING, 1.0),
            _ => (FALLING, -1.0),
        };
        let wind = self.bearing.map_or(0.0, |bearing| {
            let from_pole = bearing + if self.northern { 0.0 } else { 180.0 };
            let point = (from_pole / 22.5).round() as usize % WINDS.len();
            // MX's two tables mirror each other, but for the sign of a southern west wind.
            if !self.northern && point == 4 { -WINDS[point] } else { WINDS[point] }
        });
        let summer = (4..=9).contains(&self.month) == self.northern;
        let shift = wind + if summer { SUMMER * direction } else { 0.0 };
        let share = (self.pressure - dial.low) / (dial.high - dial.low) + shift / 100.0;
        let window = ((share * WINDOWS as f64) as usize).min(WINDOWS - 1);
        Forecast { number: letters[window] - b'A' + 1, exceptional: !(0.0..=1.0).contains(&share) }
    }
}

#[test]
fn the_hemispheres_mirror_each_other_and_the_dial_has_ends() {
    let dial = crate::config::Settings::from_text("").pipeline.forecast;
    let north =
        Barometer { pressure: 1012.0, trend: -0.5, bearing: Some(180.0), month: 7, northern: true };
    let south = Barometer { bearing: Some(360.0), month: 1, northern: false, ..north };
    assert_eq!(north.forecast(&dial), Forecast { number: 24, exceptional: false });
    assert_eq!(south.forecast(&dial), north.forecast(&dial));
    let deep = Barometer { pressure: 940.0, ..north };
    assert_eq!(deep.forecast(&dial), Forecast { number: 26, exceptional: true });
}
