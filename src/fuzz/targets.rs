//! What each target in fuzz/ does with its bytes. None may panic or fail to return.
//!
//! fuzz/ compiles this file too, over `webtag::internals`.

use std::cell::RefCell;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};
use std::{env, fs, process};

use crate::channel::{self, Framer, Sink};
use crate::config::{Dialect, Ini, Overrides, Settings, edit};
use crate::folder::Folder;
use crate::formats::cumulus::files::Kind;
use crate::import::{self, Intake, Options};
use crate::locale::Locale;
use crate::logic::Logic;
use crate::store::Store;
use crate::tags::Page;
use crate::template::{DateFormat, date};
use crate::time::{HOUR, MINUTE, Timestamp};
use crate::weather::{Day, History, Quantity, Row, Snapshot};
use crate::{check, station, text};

/// A station with a few days of history, just after its clocks have gone forward.
static STATION: LazyLock<Snapshot> = LazyLock::new(|| {
    let settings = Arc::new(Settings::from_text("TimeZone=Europe/London\nLatitude=51"));
    let now = settings.zone().parse("2024-03-31T02:30").expect("a time");
    let mut snapshot = Snapshot::empty(Arc::clone(&settings), now);
    let today = snapshot.today.date;
    let days = [-400, -31, -2, -1].map(|back| {
        let mut day = Day::new(today.plus(back));
        for quantity in Quantity::COLUMNS {
            day.stat_mut(*quantity).observe(back as f64, now.plus(back * 24 * HOUR));
            day.stat_mut(*quantity).add(quantity.nature(), 12.5, 1440.0);
        }
        day
    });
    snapshot.history = Arc::new(History::new(days.into(), Vec::new(), today, &settings));
    let rows = (-5..0).map(|minute| Row {
        time: now.plus(minute * MINUTE),
        seconds: 60,
        values: Quantity::COLUMNS.iter().map(|it| (*it, 7.5)).collect(),
    });
    snapshot.recent = Arc::new(rows.collect());
    snapshot
});

/// A page, and after a form feed the text of whatever it includes.
pub fn template(bytes: &[u8]) {
    let source = text::decode(bytes).text;
    let (source, included) = source.split_once('\x0c').unwrap_or((&source, ""));
    let name = if source.contains("<!--") { "page.htx" } else { "page" };
    let page = Page::compile(name, source, &STATION.settings, &|_| Ok(included.to_owned()));
    for name in [name, "page.json", "page.php"] {
        check::page(name, &page).iter().for_each(|found| drop(black_box(found.to_string())));
    }
    let included = included.to_owned();
    let logic = Logic::compile(
        "page.php.j2",
        source,
        &STATION.settings,
        Arc::new(move |_| Ok(included.clone())),
    );
    let failure = logic.render(&STATION, None).err().map(|fault| *fault);
    check::logic("page", &logic, failure)
        .iter()
        .for_each(|found| drop(black_box(found.to_string())));
    let mut out = String::new();
    if page.render(&STATION, &mut out).is_ok() && !source.contains('<') {
        assert_eq!(out, source, "text with no tags is copied");
    }
}

/// A format, as .NET's and as Delphi's, for a time and for a length of time.
pub fn date_format(bytes: &[u8]) {
    static LOCALES: LazyLock<[Locale; 2]> =
        LazyLock::new(|| ["en-US", "fi-FI"].map(|tag| Locale::named(tag).expect("a locale")));
    let (format, mut out) = (String::from_utf8_lossy(bytes), String::new());
    for dialect in [Dialect::Mx, Dialect::Cumulus1, Dialect::Auto] {
        let locale = &LOCALES[bytes.len() % 2];
        match DateFormat::new(&format, dialect, locale) {
            Ok(read) => [Timestamp::MIN, STATION.now, Timestamp::MAX]
                .into_iter()
                .for_each(|time| read.push(&mut out, time, -12_600)),
            Err(fault) => assert!(format.get(fault.span).is_some(), "the caret is in the format"),
        }
        if let Ok(read) = DateFormat::duration(&format, dialect, locale) {
            [-1, 0, 4_000_000_000].into_iter().for_each(|it| read.push_duration(&mut out, it));
        }
        if let Ok(fields) = date::fields(&format, dialect) {
            black_box(date::to_dotnet(&fields, locale));
        }
    }
}

/// Cumulus.ini and strings.ini at once: read, checked, used for a page, and edited.
pub fn ini(bytes: &[u8]) {
    let (source, path) = (text::decode(bytes).text, Path::new("Cumulus.ini"));
    let (ini, strings) = (Ini::parse(path, &source), Ini::parse(path, &source));
    let settings = Settings::new(&Folder::new("absent"), &ini, strings, &Overrides::default());
    black_box(crate::catalogue::check(&crate::catalogue::completed(settings.clone())));
    let empty = Snapshot::empty(Arc::new(settings), STATION.now);
    let tags = "<#time><#metdate><#sunrise><#latitude><#altitude><#ryear><#TtempTH><#moonphase>";
    let page = Page::compile("page", tags, &empty.settings, &crate::template::no_includes);
    let _ = page.render(&empty, &mut String::new());

    let edited = edit::edited(&source, &[("Station", "LocName", "Hill")]).expect("one line");
    assert_eq!(Ini::parse(path, &edited).get("Station", "LocName"), Some("Hill"));
}

/// A line with a file's name, and then that file: one of Cumulus's, or a table.
pub fn logs(bytes: &[u8]) {
    const NAMES: &str = "dayfile.txt Jun19log.txt ExtraLog201906.txt AirLink201906log.txt \
        today.ini alltime.ini monthlyalltime.ini month.ini year.ini log.xml table.csv";
    let body = |name: &str| bytes.strip_prefix(name.as_bytes())?.strip_prefix(b"\n");
    let named = NAMES.split(' ').find_map(|name| Some((name, body(name)?)));
    let (name, body) = named.unwrap_or(("dayfile.txt", bytes));
    import_file(name, body, |path, intake| match Kind::of(&path) {
        Some(kind) => import::cumulus::read(&path, &[(kind, path.clone())], intake),
        None => import::tables::read(&[path], intake),
    });
}

/// One of WeatherLink's monthly files.
pub fn wlk(bytes: &[u8]) {
    import_file("2016-03.wlk", bytes, |path, it| import::weatherlink::read(&[path], None, it));
}

/// A dry run, so that the one empty store serves every input.
fn import_file(
    name: &str,
    bytes: &[u8],
    read: impl FnOnce(PathBuf, &mut Intake) -> crate::Result<()>,
) {
    thread_local!(static STORE: RefCell<Store> = Store::in_memory().expect("a store").into());
    let dir = env::temp_dir().join(format!("webtag-fuzz-{}-{name}", process::id()));
    let path = dir.join(name);
    fs::create_dir_all(&dir).and_then(|()| fs::write(&path, bytes)).expect("a file to import");
    let options = Options { dry_run: true, now: STATION.now, ..Options::default() };
    let summary = STORE.with_borrow_mut(|store| {
        Intake::run(store, &STATION.settings, &options, &|_, _, _| {}, |intake| read(path, intake))
    });
    let _ = black_box(summary.map(|summary| summary.to_string()));
    let _ = fs::remove_dir_all(dir);
}

/// A message to every station's decoder.
pub fn stations(bytes: &[u8]) {
    station::decoders::ALL.iter().for_each(|(_, decode)| decode(bytes));
}

/// DataGS's stream, whole and in pieces. Chance never makes a right CRC, so the bytes are also
/// sent as the payload of each kind of packet.
pub fn worlddata(bytes: &[u8]) {
    let packet = |(kind, length): (u8, usize)| {
        let [high, low] = (length as u16).to_be_bytes();
        let mut packet = vec![b'#', b'M', 0, 1, low, kind];
        packet.extend([high, low].into_iter().filter(|_| kind == 35).chain(bytes.iter().copied()));
        packet.resize(length - 2, 0);
        packet.extend(channel::crc(&packet[1..]).to_be_bytes());
        packet
    };
    let packets = [(14, 34), (14, 42), (25, 127), (35, bytes.len() + 10)].map(packet).concat();
    for (mut framer, piece) in [(Framer::default(), 7), (Framer::packets_only(), usize::MAX)] {
        for stream in [bytes, &packets] {
            stream.chunks(piece).for_each(|chunk| framer.push(chunk, &mut Finite));
            framer.pause(&mut Finite);
            assert!(!framer.is_inside_packet(), "a pause ends any packet");
        }
    }
}

struct Finite;

impl Sink for Finite {
    fn text(&mut self, _channel: u8, value: f64) {
        assert!(value.is_finite());
    }

    fn named(&mut self, channel: &'static str, value: f64) {
        assert!(value.is_finite(), "{channel}");
    }

    fn bad(&mut self) {}
}
