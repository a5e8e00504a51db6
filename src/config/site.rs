//! How and when templates are processed: `[Program]`, `[FTP site]` and `[Web Site]`.

use super::locale::TimeFormat;
use super::{Reader, settings};

settings! {
    pub SETTINGS;
    ["Program", Pages, "Templates"]
    /// Whose letters the date formats in your templates are written in.
    DIALECT: usize = "Dialect", "Date formats in templates",
        words(&[("auto", "whichever each file has"), ("mx", "Cumulus MX"), ("cumulus1", "Cumulus 1")])
        .default("auto").example("auto");
    /// What a tag prints for a sensor that is absent. If you leave it empty, the tag prints nothing.
    MISSING: String = "MissingValue", "Missing value", text().default("-");
    /// The least time between two writes of the charts' data, which is large. More spares an SD
    /// card, and 0 writes it with every update.
    pub GRAPH_MINUTES: u32 = "GraphFileMinutes", "Minutes between chart updates",
        whole(0, 1440).unit("minutes").default("0").example("30");
    /// Draw the plot images.
    PLOTS: bool = "Plots", "Plots", switch(true);
    ["FTP site", Pages, "Templates"]
    /// How often the pages are made. Updates fall on the clock, so 15 means :00, :15, :30 and :45.
    UPDATE: u32 = "UpdateInterval", "Minutes between updates", whole(1, 1440).unit("minutes").default("15").example("5");
    /// How often the templates whose names start with "realtime" are made. 1000 is one second.
    REALTIME: u32 = "RealtimeInterval", "Milliseconds between live updates",
        whole(1000, 86_400_000).unit("milliseconds").default("30000").example("15000");
    /// Write pages in UTF-8. With 0 they are in ISO-8859-1.
    UTF8: bool = "UTF8encode", "Pages in UTF-8", switch(true);
    ["Station", Pages, "Templates"]
    /// Write the names of all tags to WebTags.txt when the service starts.
    LIST_TAGS: bool = "ListWebTags", "List the tags", switch(false);

    ["FTP site", Pages, "Extra files", numbered(0, 65_535).file_only()]
    /// A further file to process, copy or upload. If it is not there, the end of its path is looked
    /// for in the station folder, so that a path from another computer still works.
    LOCAL: String = "ExtraLocal{}", "File", text();
    /// Where the file goes: on your web host if it is uploaded, or else on this computer.
    REMOTE: String = "ExtraRemote{}", "Destination", text();
    /// Use this file. 0 leaves it out and keeps its settings.
    ENABLE: bool = "ExtraEnable{}", "In use", switch(true);
    /// Fill in the file's tags.
    PROCESS: bool = "ExtraProcess{}", "Fill in tags", switch(false);
    /// The file is a picture or is otherwise not text, so it is never changed.
    BINARY: bool = "ExtraBinary{}", "Not text", switch(false);
    /// Write the file in UTF-8, and not in ISO-8859-1.
    EXTRA_UTF8: bool = "ExtraUTF{}", "In UTF-8", switch(false);
    /// Upload the file to your web host.
    pub UPLOAD: bool = "ExtraFTP{}", "Upload", switch(false);
    /// Make the file with each live update, and not with each update of the pages.
    LIVE: bool = "ExtraRealtime{}", "With live updates", switch(false);
    /// Make the file only once a day, when the day ends.
    DAILY: bool = "ExtraEOD{}", "At the end of the day", switch(false);
}

/// Whose date formats a template is written in.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Dialect {
    /// .NET, unless a format or the rest of its file can only be Delphi.
    #[default]
    Auto,
    /// .NET, as in Cumulus MX.
    Mx,
    /// Delphi, as in Cumulus 1.
    Cumulus1,
}

impl Dialect {
    const ALL: [Self; 3] = [Self::Auto, Self::Mx, Self::Cumulus1];

    pub fn named(name: &str) -> Option<Self> {
        Some(Self::ALL[DIALECT.row.kind.number(name)? as usize])
    }
}

/// How often a file is made or sent.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cadence {
    Realtime,
    Interval,
    EndOfDay,
}

/// One of Cumulus's extra web files.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ExtraFile {
    pub local: String,
    /// A path on the server if `upload`, or else on this computer.
    pub remote: String,
    pub process: bool,
    pub upload: bool,
    pub utf8: bool,
    pub cadence: Cadence,
}

/// The settings of templates and their output.
#[derive(Debug, Clone, PartialEq)]
pub struct Site {
    pub dialect: Dialect,
    pub time_format: TimeFormat,
    pub missing_value: String,
    pub utf8: bool,
    pub realtime_millis: u32,
    pub update_minutes: u32,
    pub list_tags: bool,
    pub extra_files: Vec<ExtraFile>,
    pub plots: bool,
    pub graph_minutes: u32,
    /// Whether the settings name a place where the site is hosted, in use or not.
    pub hosted: bool,
}

impl Site {
    pub fn read(reader: &Reader) -> Self {
        let is_set = |key| reader.ini.get("FTP site", key).is_some_and(|value| !value.is_empty());
        let no_value = if reader.has(&MISSING) { "" } else { MISSING.row.default };
        let mut numbers: Vec<u16> = reader.parts(&LOCAL).iter().flat_map(|it| it.parse()).collect();
        numbers.sort_unstable();
        numbers.dedup();
        Self {
            dialect: Dialect::ALL[reader.get(&DIALECT)],
            time_format: TimeFormat::read(reader),
            missing_value: reader.given(&MISSING).unwrap_or(no_value.to_owned()),
            utf8: reader.get(&UTF8),
            realtime_millis: reader.get(&REALTIME),
            update_minutes: reader.get(&UPDATE),
            list_tags: reader.get(&LIST_TAGS),
            extra_files: numbers.iter().filter_map(|it| extra_file(&reader.at(it))).collect(),
            plots: reader.get(&PLOTS),
            graph_minutes: reader.get(&GRAPH_MINUTES),
            hosted: is_set("Host") || is_set("LocalCopyFolder"),
        }
    }
}

fn extra_file(reader: &Reader) -> Option<ExtraFile> {
    let file = ExtraFile {
        local: reader.get(&LOCAL),
        remote: reader.get(&REMOTE),
        process: reader.get(&PROCESS) & !reader.get(&BINARY),
        upload: reader.get(&UPLOAD),
        utf8: reader.get(&EXTRA_UTF8),
        cadence: match (reader.get(&DAILY), reader.get(&LIVE)) {
            (true, _) => Cadence::EndOfDay,
            (false, true) => Cadence::Realtime,
            (false, false) => Cadence::Interval,
        },
    };
    (reader.get(&ENABLE) && !file.local.is_empty() && !file.remote.is_empty()).then_some(file)
}
