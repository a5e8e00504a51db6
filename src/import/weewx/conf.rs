//! weewx.conf: where the archive is, and what it says of the station.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::config::ini::SIZE_LIMIT;
use crate::error::Result;
use crate::import::setting::Setting;
use crate::{folder, text};

/// Values by their path, such as `Station/latitude`.
pub struct Conf(HashMap<String, String>);

/// Cumulus's unit settings: the key, weewx's group, the units in the order of Cumulus's numbers,
/// and the number under `us`, `metric` and `metricwx`.
const UNITS: [(&str, &str, &[&str], [usize; 3]); 4] = [
    ("TempUnit", "temperature", &["degree_C", "degree_F"], [1, 0, 0]),
    ("WindUnit", "speed", &["meter_per_second", "mile_per_hour", "km_per_hour", "knot"], [1, 2, 0]),
    ("PressureUnit", "pressure", &["mbar", "hPa", "inHg", "kPa"], [2, 0, 0]),
    ("RainUnit", "rain", &["mm", "inch"], [1, 0, 0]),
];

impl Conf {
    pub fn load(path: &Path) -> Result<Self> {
        Ok(Self::parse(&text::decode(&folder::read_limited(path, SIZE_LIMIT)?).text))
    }

    /// Sections nest by their number of brackets, and `#` starts a comment outside quotes.
    pub fn parse(source: &str) -> Self {
        const DEEPEST: usize = 6;
        let (mut values, mut sections) = (HashMap::new(), Vec::new());
        for (_, line) in text::lines(source) {
            let line = line.trim();
            let depth = line.bytes().take_while(|byte| *byte == b'[').count();
            if depth > 0 {
                let name = line[depth..].split(']').next().unwrap_or_default().trim();
                sections.truncate(depth.min(DEEPEST) - 1);
                sections.push(&name[..name.floor_char_boundary(64)]);
            } else if let Some((key, value)) =
                line.split_once('=').filter(|_| !line.starts_with('#'))
            {
                let value = value.trim();
                let quote = value.chars().next().filter(|first| matches!(first, '"' | '\''));
                let value =
                    quote.map_or(value.split('#').next(), |quote| value.split(quote).nth(1));
                values.insert(
                    format!("{}/{}", sections.join("/"), key.trim()),
                    value.unwrap_or_default().trim().to_owned(),
                );
            }
        }
        Self(values)
    }

    fn get(&self, path: &str) -> Option<&str> {
        self.0.get(path).map(String::as_str)
    }

    /// The SQLite archive. `dir` is this file's folder, which may be a copy from another computer.
    pub fn archive(&self, dir: &Path) -> Option<PathBuf> {
        let database = self.get("DataBindings/wx_binding/database").unwrap_or("archive_sqlite");
        let name = self.get(&format!("Databases/{database}/database_name")).unwrap_or("weewx.sdb");
        let root = self.get("DatabaseTypes/SQLite/SQLITE_ROOT").unwrap_or("archive");
        let dirs = [dir.join("archive"), dir.to_owned(), dir.join(root)];
        dirs.into_iter().map(|dir| dir.join(name)).find(|path| path.is_file())
    }

    pub fn place(&self) -> Vec<Setting> {
        let station = |key: &str| self.get(&format!("Station/{key}"));
        let number = |key| station(key).filter(|value| text::number(value).is_some());
        let (altitude, unit) = station("altitude").and_then(|value| value.rsplit_once(',')).unzip();
        let values = [
            ("LocName", station("location")),
            ("Latitude", number("latitude")),
            ("Longitude", number("longitude")),
            ("Altitude", altitude),
            ("AltitudeInFeet", unit.map(|unit| if unit.contains("foot") { "1" } else { "0" })),
            ("RainSeasonStart", number("rain_year_start")),
            // weewx counts from Monday, and Cumulus from Sunday.
            ("RainWeekStart", number("week_start").map(|day| if day == "6" { "0" } else { "1" })),
        ];
        values
            .into_iter()
            .filter_map(|(key, value)| Some(Setting::new("Station", key, value?)))
            .collect()
    }

    /// The units that weewx's reports are in.
    pub fn units(&self) -> Vec<Setting> {
        let system = self.get("StdReport/Defaults/unit_system").unwrap_or("us");
        let system =
            ["us", "metric", "metricwx"].iter().position(|it| it.eq_ignore_ascii_case(system));
        let setting = |(key, group, names, usual): (&str, &str, &[&str], [usize; 3])| {
            let own = self.get(&format!("StdReport/Defaults/Units/Groups/group_{group}"));
            let own =
                own.and_then(|own| names.iter().position(|name| *name == own.replace("cm", "mm")));
            Setting::new("Station", key, own.unwrap_or(usual[system.unwrap_or(0)]))
        };
        UNITS.map(setting).into()
    }
}
