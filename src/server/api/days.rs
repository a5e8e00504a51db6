//! `/api/todayyest/`: rows of a caption, today's value and time, and yesterday's.

use axum::extract::{Path, State};

use super::{Reply, cells, named};
use crate::hub::Hub;
use crate::weather::Quantity::*;
use crate::weather::Snapshot;
use crate::weather::history::Figure::{self, *};

#[rustfmt::skip]
const TABLES: &[(&str, &[(&str, Figure)])] = &[
    ("temp.json", &[
        ("HiTemp", High(Temperature)), ("LoTemp", Low(Temperature)),
        ("TempRange", Range(Temperature)), ("AvgTemp", Mean(Temperature)),
        ("HiAppTemp", High(ApparentTemperature)), ("LoAppTemp", Low(ApparentTemperature)),
        ("HiFeelsLike", High(FeelsLike)), ("LoFeelsLike", Low(FeelsLike)),
        ("HiHumidex", High(Humidex)),
        ("HiDewPnt", High(DewPoint)), ("LoDewPnt", Low(DewPoint)),
        ("LoWindChill", Low(WindChill)), ("HiHeatInd", High(HeatIndex)),
    ]),
    ("hum.json", &[("HiHum", High(Humidity)), ("LoHum", Low(Humidity))]),
    ("rain.json", &[
        ("TotalRain", Total(Rain)), ("HiRainRate", High(RainRate)),
        ("HiHourlyRain", High(RainHour)), ("Hi24hRain", High(Rain24Hours)),
    ]),
    ("wind.json", &[
        ("HiGust", High(WindGust)), ("HiWindSpeed", High(WindSpeed)),
        ("WindRun", Total(WindRun)), ("DomDir", Mean(WindAverageBearing)),
    ]),
    ("pressure.json", &[("HiPress", High(Pressure)), ("LoPress", Low(Pressure))]),
    ("solar.json", &[("HiSolar", High(Solar)), ("SunshineHrs", Total(Sunshine)), ("HiUV", High(Uv))]),
];

pub async fn get(State(hub): State<Hub>, Path(name): Path<String>) -> Reply {
    let snapshot = hub.snapshot();
    let row = |(key, figure): &(&str, Figure)| {
        let days = [0, 1].into_iter().flat_map(|ago| value_and_time(&snapshot, *figure, ago));
        [cells::caption(&snapshot.settings, key)].into_iter().chain(days).collect()
    };
    Ok(cells::table(named(TABLES, &name)?.iter().map(row).collect()))
}

fn value_and_time(snapshot: &Snapshot, figure: Figure, days_ago: u32) -> [String; 2] {
    let (settings, measure) = (&*snapshot.settings, figure.measure());
    let day = snapshot.own_day(figure.sensor(), days_ago);
    let (value, time) = day.and_then(|day| figure.of(day)).unzip();
    let gap = if measure == Humidex.measure() { "" } else { "&nbsp;" };
    let mut amount =
        cells::number(settings, measure, value) + gap + &cells::unit(settings, measure);
    if figure.is_dominant() {
        let point = value.map_or("-", |bearing| settings.strings.compass_point(bearing));
        amount = format!("{amount}&nbsp;{}", cells::text(point));
    }
    let timed = matches!(figure, High(_) | Low(_));
    [amount, if timed { cells::time(settings, "t", time.flatten()) } else { "&nbsp;".into() }]
}
