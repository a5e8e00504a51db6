//! `[NOAA]`: the headings, thresholds, normals and file names of the climate reports.

use super::{Reader, Setting, settings, station};
use crate::units::Measure::{Rain, Temperature};

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
/// The longest file name format, in bytes.
const LONGEST_NAME: usize = 200;

settings! {
    pub SETTINGS;
    ["NOAA", Reports, "NOAA reports"]
    /// The name at the head of each report. If you leave it empty, there is none.
    NAME: String = "Name", "Name", text().usually("the station's name");
    /// The town at the head of each report.
    CITY: String = "City", "Town", text();
    /// The state or county at the head of each report.
    STATE: String = "State", "State", text();
    /// Write times like 3:05pm, and not like 15:05.
    TWELVE_HOUR: bool = "12hourformat", "12-hour clock", switch(false);
    /// Take a day's mean temperature to be half-way between its high and low, and not the mean of
    /// all its readings.
    MEAN_OF_EXTREMES: bool = "UseMinMaxAvg", "Mean of high and low", switch(false);
    /// Count degree days as the US Weather Service does, from the day's high and low and 65 °F,
    /// and not minute by minute.
    SIMPLE_DEGREE_DAYS: bool = "UseNoaaHeatCoolDays", "Simple degree days", switch(false);
    /// Write a decimal point, even if your locale has a decimal comma.
    DECIMAL_POINT: bool = "UseDotDecimal", "Decimal point", switch(false);
    /// Save reports in UTF-8. With 0 they are in ISO-8859-1.
    UTF8: bool = "NOAAUseUTF8", "Reports in UTF-8", switch(true);
    /// Save reports as plain text. With 0 they are HTML. The key is spelt as MX spells it.
    PLAIN: bool = "NOAAUOutputText", "Plain text", switch(true);
    /// The name of a month's report, as a date format. Text in quotes stands as it is.
    MONTH_FILE: String = "MonthFileFormat", "Name of a month's file",
        like("a file name with its date in it, like 'NOAAMO'MMyy'.txt'").default("'NOAAMO'MMyy'.txt'");
    /// The name of a year's report, as a date format. Text in quotes stands as it is.
    YEAR_FILE: String = "YearFileFormat", "Name of a year's file",
        like("a file name with its date in it, like 'NOAAYR'yyyy'.txt'").default("'NOAAYR'yyyy'.txt'");

    // Cumulus saves -1000 for a value that is not set.
    ["NOAA", Reports, "Thresholds and normals", number().measured(Temperature).unset(|it| it < -99.0)]
    /// Heating degree days count the time spent below this temperature.
    pub HEATING: f64 = "HeatingThreshold", "Heating below", default("18.3").imperial("65");
    /// Cooling degree days count the time spent above this temperature.
    pub COOLING: f64 = "CoolingThreshold", "Cooling above", default("18.3").imperial("65");
    /// Reports count the days with a high of at least this.
    HOT_DAY: f64 = "MaxTempComp1", "A hot day", default("27").imperial("80");
    /// Reports count the days with a high of at most this.
    COLD_DAY: f64 = "MaxTempComp2", "A cold day", default("0").imperial("32");
    /// Reports count the days with a low of at most this.
    FROST: f64 = "MinTempComp1", "A frost", default("0").imperial("32");
    /// Reports also count the days with a low of at most this.
    HARD_FROST: f64 = "MinTempComp2", "A hard frost", default("-18").imperial("0");
    /// Reports count the days with at least this much rain.
    SOME_RAIN: f64 = "RainComp1", "Some rain", measured(Rain).default("0.2").imperial("0.01").unset(|it| it < 0.0);
    /// A second amount of rain whose days are counted.
    MORE_RAIN: f64 = "RainComp2", "More rain", measured(Rain).default("2").imperial("0.1").unset(|it| it < 0.0);
    /// A third amount of rain whose days are counted.
    HEAVY_RAIN: f64 = "RainComp3", "Heavy rain", measured(Rain).default("20").imperial("1").unset(|it| it < 0.0);
    /// The month's usual mean temperature. The year's report shows how far each month was from it.
    NORMAL_TEMPERATURE: f64 = "NOAATempNorm{}", "Normal temperature", each(&MONTHS);
    /// The month's usual rain. The year's report shows how far each month was from it.
    NORMAL_RAIN: f64 = "NOAARainNorm{}", "Normal rain", measured(Rain).each(&MONTHS);
}

/// The settings of the NOAA reports. Values are in base units.
#[derive(Debug, Clone, PartialEq)]
pub struct Noaa {
    pub name: String,
    pub city: String,
    pub state: String,
    pub twelve_hour: bool,
    pub heating_base: f64,
    pub cooling_base: f64,
    /// Days are counted with a high of at least the first, a high of at most the second, and a
    /// low of at most the third and the fourth.
    pub temperature_limits: [f64; 4],
    pub rain_limits: [f64; 3],
    /// From January.
    pub normal_temperature: [Option<f64>; 12],
    pub normal_rain: [Option<f64>; 12],
    pub mean_of_extremes: bool,
    pub simple_degree_days: bool,
    pub decimal_point: bool,
    pub utf8: bool,
    pub html: bool,
    /// .NET date formats, whichever dialect they were written in.
    pub month_file: String,
    pub year_file: String,
}

impl Noaa {
    pub fn read(reader: &Reader) -> Self {
        let normals = |row| MONTHS.map(|month| reader.at(month).given(row));
        let file_format = |row: &Setting<String>, needed| {
            reader.parsed(row, |format| as_dotnet(format, needed)).unwrap_or_default()
        };
        let usual_name = if reader.has(&NAME) { String::new() } else { reader.get(&station::NAME) };
        Self {
            name: reader.given(&NAME).unwrap_or(usual_name),
            city: reader.get(&CITY),
            state: reader.get(&STATE),
            twelve_hour: reader.get(&TWELVE_HOUR),
            heating_base: reader.get(&HEATING),
            cooling_base: reader.get(&COOLING),
            temperature_limits: [&HOT_DAY, &COLD_DAY, &FROST, &HARD_FROST].map(|it| reader.get(it)),
            rain_limits: [&SOME_RAIN, &MORE_RAIN, &HEAVY_RAIN].map(|it| reader.get(it)),
            normal_temperature: normals(&NORMAL_TEMPERATURE),
            normal_rain: normals(&NORMAL_RAIN),
            mean_of_extremes: reader.get(&MEAN_OF_EXTREMES),
            simple_degree_days: reader.get(&SIMPLE_DEGREE_DAYS),
            decimal_point: reader.get(&DECIMAL_POINT),
            utf8: reader.get(&UTF8),
            html: !reader.get(&PLAIN),
            month_file: file_format(&MONTH_FILE, "yM"),
            year_file: file_format(&YEAR_FILE, "y"),
        }
    }
}

/// A file name's format in .NET's letters. A report has no minutes, so Delphi's `mm` is the month.
/// `None` if it names a folder, or lacks a `needed` field and so would give two reports one name.
fn as_dotnet(format: &str, needed: &str) -> Option<String> {
    let (mut out, mut fields, mut quote) = (String::new(), String::new(), None);
    let mut letters = format.chars();
    while let Some(letter) = letters.next() {
        match (quote, letter) {
            (_, '/' | ':') | (Some(_), '\\') => return None,
            (None, '\\') => out.extend(['\\', letters.next().filter(|c| !"/\\:".contains(*c))?]),
            (None, 'm' | 'M' | 'y' | 'Y') => {
                let field = if letter.eq_ignore_ascii_case(&'m') { 'M' } else { 'y' };
                fields.push(field);
                out.push(field);
            }
            (None, '\'' | '"') => {
                quote = Some(letter);
                out.push(letter);
            }
            // Whatever else is unquoted, as in `MMyy.txt`, was meant as it stands.
            (None, _) if letter.is_ascii_alphabetic() && letter != 'd' || letter == '%' => {
                out.extend(['\\', letter]);
            }
            _ => {
                quote = quote.filter(|open| *open != letter);
                out.push(letter);
            }
        }
    }
    let complete = quote.is_none() && needed.chars().all(|field| fields.contains(field));
    (complete && (2..=LONGEST_NAME).contains(&format.len())).then_some(out)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::Settings;
    use crate::units::Unit;

    #[test]
    fn file_names_are_read_in_either_dialect() {
        for (written, read) in [
            ("'NOAAMO'mmyy'.txt'", Some("'NOAAMO'MMyy'.txt'")),
            ("\"my\"YYYY-MM.txt", Some(r#""my"yyyy-MM.\t\x\t"#)),
            ("'report'yyyy'.txt'", None),
            ("'../'MMyy", None),
            (r"'..\'MMyy", None),
            ("MMyy'.txt", None),
        ] {
            assert_eq!(as_dotnet(written, "yM").as_deref(), read, "{written}");
        }
    }

    #[test]
    fn defaults_follow_the_units_and_placeholders_are_not_normals() {
        let text =
            "TempUnit=1\n[NOAA]\nHeatingThreshold=-1000\nNOAATempNormJan=-1000\nNOAATempNormFeb=32";
        let noaa = Settings::from_text(text).noaa;
        assert_eq!(noaa.heating_base, Unit::Fahrenheit.to_base(65.0));
        assert_eq!(noaa.normal_temperature[..2], [None, Some(0.0)]);
    }
}
