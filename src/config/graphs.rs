//! What the published data files hold: `[Graphs]`, `[GraphColours]`, `[GrowingDD]` and `[TempSum]`.

use super::{Reader, Setting, settings, station};
use crate::units::Measure::Temperature;

/// Minute rows are kept for this many hours.
const MOST_HOURS: u32 = 7 * 24;

settings! {
    pub SETTINGS;
    ["Graphs", Reports, "Charts"]
    /// How far back the charts of recent hours go. No more than 168 hours, a week, are used.
    HOURS: u32 = "GraphHours", "Recent charts", whole(1, 100_000).unit("hours").default("72")
        .idle(|_, it| it > MOST_HOURS as f64);
    /// How far back the charts of recent days go.
    DAYS: u32 = "ChartMaxDays", "Daily charts", whole(1, 3660).unit("days").default("31");
    ["Graphs", Reports, "Charts", like("0, 1 or 2, or a list of them").usually("1")]
    /// Whether a line is drawn, by MX's name for it, as in `TempVisible` or `SoilTempVisible`. 0
    /// hides it, and 2 keeps it out of the published files but in the API. Numbered sensors take a
    /// list, such as `1,1,0`.
    VISIBLE: String = "{}Visible", "Show a line", any("NAME");
    /// The same for growing degree days and temperature sums.
    SUMS_VISIBLE: String = "{}", "Show a sum", each(&[
        "GrowingDegreeDaysVisible1", "GrowingDegreeDaysVisible2", "TempSumVisible0", "TempSumVisible1", "TempSumVisible2",
    ]);
    /// The same for each line of the CO₂ sensor, as in `CO2-Pm25`.
    CO2_VISIBLE: String = "CO2-{}", "Show a CO₂ sensor's line", any("NAME");
    /// The same for the new snow under each laser, as a list.
    NEW_SNOW_VISIBLE: String = "Curr{}", "Show a laser's new snow", each(&["Snow24h"]);
    /// The same for the depth of snow and the day's fall.
    SNOW_VISIBLE: String = "Snow{}", "Show snow", each(&["Depth", "24h"]);
    ["GraphColours", Reports, "Charts"]
    /// The colour of a line, by MX's name for it, as in `TempColour=#ff8c00`. Numbered sensors take
    /// a list.
    COLOUR: String = "{}", "Colour", like("a colour like #ff8c00, or a list of them").any("NAME").usually("MX's");
    ["Select-a-Chart", Reports, "Cumulus MX's own pages", text().numbered(0, 5)]
    /// A line that MX's page "Select-a-graph" draws when it opens, by its name there. 0 is none.
    CHART_LINE: String = "Series{}", "Line of the recent chart", default("0");
    /// That line's colour.
    CHART_COLOUR: String = "Colour{}", "Its colour", default("");
    ["Select-a-Period", Reports, "Cumulus MX's own pages", text().numbered(0, 5)]
    /// A line that MX's page "Select-a-period" draws when it opens, by its name there. 0 is none.
    PERIOD_LINE: String = "Series{}", "Line of a period's chart", default("0");
    /// That line's colour.
    PERIOD_COLOUR: String = "Colour{}", "Its colour", default("");

    ["GrowingDD", Reports, "Growing degree days and temperature sums"]
    /// The temperature above which the first kind of growing degree days count.
    GROWING_1: f64 = "BaseTemperature1", "First base", number().measured(Temperature).default("5").imperial("40");
    /// The temperature above which the second kind count.
    GROWING_2: f64 = "BaseTemperature2", "Second base", number().measured(Temperature).default("10").imperial("50");
    /// The month in which growing degree days start again.
    GROWING_START: u32 = "YearStarts", "Growing starts in", month().usually("1, or 7 in the south");
    /// Count any temperature above 30 °C (86 °F) as 30 °C.
    GROWING_CAP: bool = "Cap30C", "Stop at 30 °C", switch(true);
    ["TempSum", Reports, "Growing degree days and temperature sums"]
    /// The temperatures from which the two sums of daily means count.
    SUM_BASE: f64 = "BaseTemperature{}", "Base of a sum",
        number().numbered(1, 2).measured(Temperature).usually("as for growing degree days");
    /// The month in which the sums start again.
    SUM_START: u32 = "TempSumYearStart", "Sums start in", month().usually("1, or 7 in the south");

    ["Station", Reports, "wxnow.txt"]
    /// Text for the end of wxnow.txt, which may hold tags. The key is spelt as MX spells it.
    WXNOW_COMMENT: String = "WxnowComment.txt", "Comment", text();
    ["APRS", Reports, "wxnow.txt"]
    /// Date wxnow.txt in UTC, and not by the station's clock.
    WXNOW_UTC: bool = "UseUtcInWxNowFile", "Dated in UTC", switch(false);
}

/// Who a data file is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    /// The files in `web/`, which are uploaded.
    Public,
    /// The API.
    Local,
}

/// Sums of the days' temperatures over a season.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sums {
    /// The two temperatures that they are counted from, in base units.
    pub bases: [f64; 2],
    /// The month, from 1, in which they start again.
    pub start: u32,
}

/// The settings of the graph files and wxnow.txt.
#[derive(Debug, Clone, PartialEq)]
pub struct Graphs {
    pub hours: u32,
    pub days: u32,
    pub growing_cap: bool,
    pub wxnow_comment: String,
    pub wxnow_utc: bool,
    pub wxnow_solar: bool,
    pub growing: Sums,
    pub temperature_sums: Sums,
    /// The lines and colours that the owner chose on MX's page of recent hours, and of a period.
    pub chosen: [Vec<(String, String)>; 2],
    /// By key, one for each numbered sensor: 0 hidden, 1 shown, 2 shown only to the API.
    visible: Vec<(String, Vec<u8>)>,
    /// By key, one for each numbered sensor.
    colours: Vec<(String, Vec<String>)>,
}

impl Graphs {
    pub fn read(reader: &Reader) -> Self {
        let usual_start = if reader.get(&station::LATITUDE) >= 0.0 { 1 } else { 7 };
        let start = |row| reader.given(row).unwrap_or(usual_start);
        let growing = [reader.get(&GROWING_1), reader.get(&GROWING_2)];
        let sums = [0, 1].map(|it| reader.at(it + 1).given(&SUM_BASE).unwrap_or(growing[it]));
        let choice = |item: &str| item.parse().ok().filter(|choice| *choice <= 2);
        let switches = [&VISIBLE, &SUMS_VISIBLE, &CO2_VISIBLE, &NEW_SNOW_VISIBLE, &SNOW_VISIBLE];
        let chosen = |(line, colour)| {
            (0..6).map(|it| (reader.at(it).get(line), reader.at(it).get(colour))).collect()
        };
        Self {
            hours: reader.get(&HOURS).min(MOST_HOURS),
            days: reader.get(&DAYS),
            growing: Sums { bases: growing, start: start(&GROWING_START) },
            growing_cap: reader.get(&GROWING_CAP),
            temperature_sums: Sums { bases: sums, start: start(&SUM_START) },
            wxnow_comment: reader.get(&WXNOW_COMMENT),
            wxnow_utc: reader.get(&WXNOW_UTC),
            wxnow_solar: reader.ini.get("APRS", "SendSR").and_then(super::flag) == Some(true),
            chosen: [(&CHART_LINE, &CHART_COLOUR), (&PERIOD_LINE, &PERIOD_COLOUR)].map(chosen),
            visible: switches.iter().flat_map(|row| lists(reader, row, choice)).collect(),
            colours: lists(reader, &COLOUR, |item| is_colour(item).then(|| item.to_owned())),
        }
    }

    /// Whether the series with this `[Graphs]` key is shown. `channel` is from 1, or 0.
    pub fn shows(&self, key: &str, channel: u8, audience: Audience) -> bool {
        find(&self.visible, key, channel)
            .is_none_or(|choice| *choice == 1 || *choice == 2 && audience == Audience::Local)
    }

    /// The owner's colour for this `[GraphColours]` key.
    pub fn colour(&self, key: &str, channel: u8) -> Option<&str> {
        find(&self.colours, key, channel).map(String::as_str).filter(|colour| !colour.is_empty())
    }
}

fn is_colour(text: &str) -> bool {
    text.trim_start_matches('#').chars().all(|letter| letter.is_ascii_alphanumeric())
}

/// Each of a row's keys that the file has, with the items of its list.
fn lists<T>(
    reader: &Reader,
    row: &Setting<String>,
    item: impl Fn(&str) -> Option<T>,
) -> Vec<(String, Vec<T>)> {
    let items =
        |list: &str| list.split([',', ';']).map(|it| item(it.trim_matches([' ', '"']))).collect();
    let views = reader.parts(row).into_iter().map(|part| reader.at(part));
    views.filter_map(|view| Some((view.name(row).1, view.parsed(row, items)?))).collect()
}

fn find<'a, T>(lists: &'a [(String, Vec<T>)], key: &str, channel: u8) -> Option<&'a T> {
    let (_, list) = lists.iter().find(|(known, _)| known.eq_ignore_ascii_case(key))?;
    // An older MX saved shorter lists. A sensor past the end goes with the last.
    list.get(usize::from(channel.saturating_sub(1))).or(list.last())
}
