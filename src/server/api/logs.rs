//! `/api/data/`: the lines that MX's dayfile, logs and table of recent minutes would have.

use std::collections::BTreeMap;

use axum::extract::{RawQuery, State};
use serde_json::Value;

use super::pages::Page;
use super::{Reply, dates, slowly};
use crate::export::cumulus::logs::{Counters, Logs};
use crate::formats::cumulus::logs::Layout;
use crate::formats::cumulus::{dayfile, line};
use crate::hub::Hub;
use crate::report::graphs::Window;
use crate::store::{Store, Table};
use crate::time::{Date, MetDay, Timestamp};
use crate::units::push_fixed;
use crate::weather::Quantity::{self, *};
use crate::weather::Row;
use crate::weather::history::{Figure, Period};

/// A recent minute's numbers, after its time.
#[rustfmt::skip]
const MINUTE: [Quantity; 26] = [
    WindSpeed, WindGust, WindLatest, WindBearing, WindAverageBearing, Temperature, WindChill,
    DewPoint, HeatIndex, FeelsLike, Humidex, ApparentTemperature, Humidity, Pressure, Rain, RainRate,
    RainCounter, Solar, SolarMax, Uv, IndoorTemperature, IndoorHumidity, Pm25, Pm10, BlackGlobe,
    WetBulbGlobe,
];

pub async fn days(State(hub): State<Hub>, query: RawQuery) -> Reply {
    let (mut page, snapshot) = (Page::asked(&query)?, hub.snapshot());
    slowly(move || {
        let (settings, days) = (&*snapshot.settings, snapshot.history.days());
        for (number, (day, chill)) in
            (1..).zip(days.iter().zip(dayfile::chill_so_far(settings, days)))
        {
            page.offer_numbered(number, || dayfile::line(settings, day, chill));
        }
        Ok(page.finish())
    })
    .await
}

pub async fn main(State(hub): State<Hub>, query: RawQuery) -> Reply {
    log(&hub, &query, Layout::Main).await
}

pub async fn extra(State(hub): State<Hub>, query: RawQuery) -> Reply {
    log(&hub, &query, Layout::Extra).await
}

async fn log(hub: &Hub, query: &RawQuery, layout: Layout) -> Reply {
    let (mut page, snapshot) = (Page::asked(query)?, hub.snapshot());
    let days = dates::days(query, ["from", "to"], snapshot.today.date)?;
    slowly(move || {
        let (settings, calendar) = (&*snapshot.settings, &snapshot.settings.calendar);
        let (start, end) = days.edges(calendar);
        // Lines are numbered within their month's file.
        let mut month = days.first_day().month_start();
        let mut logs = Logs::new(settings, Counters::Summed);
        let (span, mut number) = (calendar.start(month)..=end.plus(-1), 0);
        let store = Store::open_read_only(&settings.folder.database())?;
        // The first line closes the month before, so that month's totals already hold it.
        let first =
            store.rows(Table::Archive, *span.start()..=*span.start())?.pop().unwrap_or_default();
        let before = |amount: Quantity, since| {
            let total =
                snapshot.value(Figure::Total(amount), Period::Days(since, month.plus(-1)))?;
            Some(total - first.values.get(amount).unwrap_or(0.0))
        };
        logs.station_counter = before(Rain, MetDay(Date::MIN));
        logs.evaporated = before(Evapotranspiration, month.season_start(1));
        logs.each(&store, span, None, |row, mut lines| {
            if row.time >= calendar.start(month.months_on(1)) {
                (month, number) = (calendar.day_at(row.time).month_start(), 0);
            }
            if let Some(line) = lines[layout as usize].take() {
                number += 1;
                if row.time >= start {
                    // MX's page has one column more than its extra log.
                    let padding = if layout == Layout::Extra { ",-" } else { "" };
                    page.offer_numbered(number, || line + padding);
                }
            }
            Ok(())
        })?;
        Ok(page.finish())
    })
    .await
}

pub async fn minutes(State(hub): State<Hub>, query: RawQuery) -> Reply {
    let (mut page, snapshot) = (Page::asked(&query)?, hub.snapshot());
    slowly(move || {
        let (settings, rows) = (&*snapshot.settings, snapshot.recent.since(Timestamp::MIN));
        let window = Window::new(Timestamp::MIN, rows.clone());
        let rain: BTreeMap<_, _> = window.running_total(settings, Rain.into()).collect();
        // Only its rises mean anything, so it is made from the stored rain, as in the logs.
        let mut fallen = 0.0;
        let counter = |row: &Row| {
            fallen += row.values.get(Rain)?;
            Some((row.time, fallen))
        };
        let counter: BTreeMap<_, _> = rows.clone().filter_map(counter).collect();
        let value = |row: &Row, quantity: Quantity| match quantity {
            Rain => rain.get(&row.time).copied(),
            RainCounter => counter.get(&row.time).copied(),
            _ => quantity.sensors().find_map(|sensor| row.values.get(sensor)),
        };
        let line = |row: &Row| {
            let (date, clock) = (settings.zone().date(row.time), line::clock(settings, row.time));
            let mut text = format!("{} {clock},{}", line::date(date), row.time.seconds());
            for quantity in MINUTE {
                let (units, measure) = (&settings.units, quantity.measure());
                text.push(',');
                if let Some(stored) = value(row, quantity) {
                    push_fixed(&mut text, units.show(measure, stored), units.places(measure), '.');
                }
            }
            text
        };
        let cell = |text: &str| match text {
            "" => Value::Null,
            _ => text.parse().map_or_else(|_| text.into(), Value::Number),
        };
        rows.for_each(|row| page.offer(|| line(row), |line| line.split(',').map(cell).collect()));
        Ok(page.finish())
    })
    .await
}
