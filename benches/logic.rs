//! The cookbook's eight pages on 30 years of five-minute rows. Each should take under 20 ms.
//!
//! It leaves the station, the pages and their times in target/bench, for the comparison with weewx.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use webtag::internals::config::{Overrides, Settings};
use webtag::internals::folder::Folder;
use webtag::internals::logic::Compiled;
use webtag::internals::service::{clock, simulate};
use webtag::internals::store::{Needs, Store};

/// The processor's time, which other programs disturb far less than the clock's.
#[cfg(unix)]
fn millis() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the call writes only to `time`.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 * 1e3 + time.tv_nsec as f64 / 1e6
}

#[cfg(not(unix))]
fn millis() -> f64 {
    clock::system().now().millis() as f64
}

fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = millis();
    let done = work();
    (millis() - start, done)
}

fn median(work: impl Fn() -> f64) -> f64 {
    let mut times: Vec<_> = (0..21).map(|_| work()).collect();
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

fn main() {
    let dir = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/bench/years-30");
    let folder = Folder::new(&dir);
    fs::create_dir_all(folder.web()).unwrap();
    let ini = "[Station]\nTimeZone=Europe/London\nLatitude=52\n[Program]\nLocale=en-GB\n[Data]\nBackups=0\n";
    fs::write(folder.settings(), ini).unwrap();
    let settings = Arc::new(Settings::load(&folder, &Overrides::default()).unwrap());
    let now = clock::system().now().floor(300);
    simulate::history(&settings, if cfg!(debug_assertions) { 9 } else { 10_958 }, now).unwrap();
    let store = Store::open(&folder.database()).unwrap();
    let (loading, snapshot) = timed(|| store.snapshot(&settings, now, Needs::ALL).unwrap());
    println!(
        "{} days are loaded in {loading:.0} ms, which the service does once",
        snapshot.history.days().len()
    );

    let mut times = serde_json::Map::new();
    for section in include_str!("../docs/cookbook.md").split("\n## ").skip(1) {
        let name = section.split('`').nth(1).unwrap();
        let text = section.split_once("```jinja").unwrap().1.split_once("```").unwrap().0;
        let compile = || Compiled::in_site(name, text, &settings);
        let render = |page: &Compiled| page.render(name, &snapshot).unwrap();
        let first = median(|| timed(|| render(&compile())).0);
        let page = compile();
        fs::write(folder.web().join(name.trim_end_matches(".j2")), render(&page)).unwrap();
        let later = median(|| timed(|| render(&page)).0);
        println!(
            "{name}: {later:.2} ms, and {first:.2} ms to compile it and make it the first time"
        );
        times.insert(name.trim_end_matches(".htm.j2").to_owned(), later.into());
    }
    fs::write(dir.join("times.json"), serde_json::to_string(&times).unwrap()).unwrap();
}
