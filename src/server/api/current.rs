//! `/api/data/currentdata`, which the WebSocket sends too.

use axum::extract::State;
use axum::response::Response;
use serde_json::Value;

use super::{alarms, cells};
use crate::config::locale::TimeFormat;
use crate::hub::Hub;
use crate::report::sheet::{Sheet, fields};
use crate::units::Measure;
use crate::weather::Snapshot;

/// Fields that are strings, in the station's locale.
const TEXT: &str = "\
StormRain,StormRainStart,Sunrise=sunrise format=t,Sunset=sunset format=t,\
Moonrise=moonrise format=t,Moonset=moonset format=t,Forecast=forecast,UVindex=UV,SolarRad,\
IndoorTemp=intemp,OutdoorDewpoint=dew,WindChill=wchill,BGT=BlackGlobeTemp,WBGT=WetBulbGlobeTemp,\
WindUnit=windunit,WindRunUnit=windrununit,RainUnit=rainunit,PressUnit=pressunit,\
CloudbaseUnit=cloudbaseunit,WindRoseData,HighWindToday=windTM,OutdoorTemp=temp,\
AvgTempToday=avgtemp,IndoorHum=inhum,Pressure=press,AlltimeHighPressure=pressH,\
AlltimeLowPressure=pressL,WindLatest=wlatest,WindAverage=wspeed,Recentmaxgust=wgust,\
WindRunToday=windrun,RainToday=rfall,RainYesterday=rfallY,RainWeek=rweek,RainMonth=rmonth,\
RainYear=ryear,RainRate=rrate,RainLastHour=rhour,RainLast24Hour=r24hour,HeatIndex=heatindex,\
Humidex=humidex,AppTemp=apptemp,FeelsLike=feelslike,TempTrend=temptrend,PressTrend=presstrendval,\
SunshineHours,Version=version,Build=build,DominantWindDirection=domwinddir,LastRainTipISO,\
HighBeaufortToday=Tbeaufort,Beaufort=beaufort,BeaufortDesc=beaudesc";

/// Today's extremes that are strings. Each also has a field for its time.
const EXTREMES: &str = "\
HighHeatIndex=heatindexTH,HighUVindex=UVTH,LowDewpoint=dewpointTL,HighDewpoint=dewpointTH,\
LowWindChill=wchillTL,HighRainRate=rrateTM,HighHourlyRain=hourlyrainTH,LowPress=pressTL,\
HighPress=pressTH,LowTemp=tempTL,HighTemp=tempTH,HighGust=wgustTM,HighHumidex=humidexTH,\
LowAppTemp=apptempTL,HighAppTemp=apptempTH,LowFeelsLike=feelslikeTL,HighFeelsLike=feelslikeTH,\
HighSolarRad=solarTH,LowHum=humTL,HighHum=humTH";

/// Fields that are whole numbers, or null with no sensor. They replace any above of the same name.
const WHOLE: &str = "\
CurrentSolarMax,HighSolarRadToday=solarTH,Cloudbase=cloudbasevalue,LowHumToday=humTL,\
HighHumToday=humTH,BearingRangeTo10,BearingRangeFrom10,HighGustBearingToday=bearingTM,\
OutdoorHum=hum,Bearing=bearing,Avgbearing=avgbearing";

/// One for each [`TimeFormat`], in its order.
static TEXT_SHEETS: [Sheet; 3] = [
    Sheet::new(|| text_fields(TimeFormat::Local)),
    Sheet::new(|| text_fields(TimeFormat::TwelveHour)),
    Sheet::new(|| text_fields(TimeFormat::TwentyFourHour)),
];
static WHOLE_SHEET: Sheet = Sheet::with_point(|| fields(WHOLE));

fn text_fields(clock: TimeFormat) -> Vec<(String, String)> {
    let extreme = |(stem, tag): (String, String)| {
        [(format!("{stem}TodayTime"), format!("T{tag} format=t")), (format!("{stem}Today"), tag)]
    };
    let format = format!("format=\"{}\"", clock.formats()[0]);
    let all = fields(TEXT).into_iter().chain(fields(EXTREMES).into_iter().flat_map(extreme));
    all.map(|(key, tag)| (key, tag.replace("format=t", &format))).collect()
}

pub async fn get(State(hub): State<Hub>) -> Response {
    super::json_reply(data(&hub.snapshot()))
}

pub fn data(snapshot: &Snapshot) -> String {
    let (settings, current) = (&*snapshot.settings, &*snapshot.current);
    let mut data = TEXT_SHEETS[settings.site.time_format as usize].object(snapshot);
    for field in WHOLE_SHEET.read(snapshot) {
        let number = field.text.parse::<f64>().ok().filter(|_| !field.missing);
        data.insert(field.key, number.map(|number| number.round() as i64).into());
    }
    for key in ["TempTrend", "PressTrend"] {
        if let Some(Value::String(trend)) = data.get_mut(key)
            && trend.starts_with(|it: char| it.is_ascii_digit())
            && trend.contains(|it| ('1'..='9').contains(&it))
        {
            trend.insert(0, '+');
        }
    }
    let others = [
        ("TempUnit", settings.units.label(Measure::Temperature).into()),
        ("LastDataRead", cells::time(settings, "T", current.time).into()),
        ("LastDataReadDate", cells::time(settings, "d", current.time).into()),
        ("DataStopped", current.stopped.into()),
        ("Alarms", alarms::states(snapshot)),
    ];
    data.extend(others.map(|(key, value): (&str, Value)| (key.to_owned(), value)));
    Value::Object(data).to_string()
}
