//! `QueryDayFile` and `Stat` over 30 years of days. Each should take under 100 µs.

use std::hint::black_box;
use std::sync::Arc;

use criterion::{Criterion, criterion_group, criterion_main};
use webtag::internals::config::Settings;
use webtag::internals::tags::Page;
use webtag::internals::template::no_includes;
use webtag::internals::time::{DAY, HOUR, MINUTE, MetDay, Timestamp};
use webtag::internals::weather::{Day, History, Quantity, Row, Snapshot};

const QUERIES: &[(&str, &str)] = &[
    ("dayfile/max", "<#QueryDayFile value=HighTemp function=max from=1990-01-01 showdate=y>"),
    ("dayfile/count", "<#QueryDayFile value=LowTemp function=count where=<0 from=1990-01-01>"),
    ("dayfile/yearly", "<#QueryDayFile value=TotalRain function=sum from=Yearly resfunc=max>"),
    ("dayfile/month", "<#QueryDayFile value=AvgTemp function=avg from=Month7 resfunc=max>"),
    ("dayfile/this-day", "<#QueryDayFile value=HighTemp from=ThisDay resfunc=max>"),
    ("stat/max", "<#Stat of=temperature fn=max period=all>"),
    ("stat/range", "<#Stat of=pressure fn=mean from=1995-07-14 to=2025-02-17>"),
    ("stat/wettest", "<#Stat of=rain fn=maxtime period=all>"),
    ("stat/bearing", "<#Stat of=bearing fn=mean period=all>"),
    ("stat/hours", "<#Stat of=temperature fn=mean hours=168>"),
];

/// A value that follows the seasons, and is never the same two days running.
fn wavy(step: i64) -> f64 {
    10.0 + 10.0 * (step as f64 / 58.1).sin() + 4.0 * (step as f64 * 1.7).sin()
}

fn day(date: MetDay, number: i64) -> Day {
    let (mut day, start) = (Day::new(date), Timestamp::from_utc(date.0.into()));
    for quantity in Quantity::COLUMNS {
        let stat = day.stat_mut(*quantity);
        stat.observe(wavy(number) - 5.0, start.plus(5 * HOUR));
        stat.observe(wavy(number) + 5.0, start.plus(15 * HOUR));
        stat.add(quantity.nature(), wavy(number).abs(), 1440.0);
    }
    day.wind.add(wavy(number) * 15.0, 1.0);
    day
}

fn thirty_years() -> Snapshot {
    let settings = Arc::new(Settings::from_text(""));
    let now = settings.zone().parse("2025-06-15T12:00").expect("a time");
    let mut snapshot = Snapshot::empty(Arc::clone(&settings), now);
    let today = snapshot.today.date;
    let days = (-10_958..0).map(|number| day(today.plus(number), number)).collect();
    snapshot.history = Arc::new(History::new(days, Vec::new(), today, &settings));
    let rows = (-7 * DAY / MINUTE..0).map(|minute| Row {
        time: now.plus(minute * MINUTE),
        seconds: 60,
        values: [(Quantity::Temperature, wavy(minute))].into_iter().collect(),
    });
    snapshot.recent = Arc::new(rows.collect());
    snapshot
}

fn queries(criterion: &mut Criterion) {
    let (snapshot, mut out) = (thirty_years(), String::new());
    for (name, tag) in QUERIES {
        let page = Page::compile(name, tag, &snapshot.settings, &no_includes);
        let mut render = || {
            out.clear();
            page.render(black_box(&snapshot), &mut out).expect("a short page");
            out.contains(|letter: char| letter.is_ascii_digit())
        };
        assert!(render(), "{tag} has no answer");
        criterion.bench_function(name, |bencher| bencher.iter(&mut render));
    }
}

criterion_group!(benches, queries);
criterion_main!(benches);
