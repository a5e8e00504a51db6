//! realtime.txt and realtimegauges.txt.

use serde_json::Value;

use super::sheet::{Sheet, fields};
use crate::formats::cumulus::line;
use crate::formats::cumulus::realtime::{FIELDS, Field, Kind};
use crate::time::Timelike;
use crate::weather::Snapshot;

/// What the SteelSeries gauges read.
const GAUGES: &str = "\
date=date format=HH:mm,temp,tempTL,tempTH,intemp,dew,dewpointTL,dewpointTH,apptemp,apptempTL,\
apptempTH,feelslike,feelslikeTL,feelslikeTH,wchill,wchillTL,heatindex,heatindexTH,humidex,wlatest,\
wspeed,wgust,wgustTM,bearing,avgbearing,press,pressTL,pressTH,pressL,pressH,rfall,rrate,rrateTM,\
hum,humTL,humTH,inhum,SensorContactLost,forecast=forecastenc,tempunit=tempunitnodeg,windunit,\
pressunit,rainunit,temptrend,TtempTL,TtempTH,TdewpointTL,TdewpointTH,TapptempTL,TapptempTH,\
TfeelslikeTL,TfeelslikeTH,TwchillTL,TheatindexTH,TrrateTM,ThourlyrainTH,LastRainTipISO,\
hourlyrainTH,ThumTL,ThumTH,TpressTL,TpressTH,presstrendval,Tbeaufort,TwgustTM,windTM,bearingTM,\
timeUTC=timeUTC format=\"yyyy M d H m s\",BearingRangeFrom10,BearingRangeTo10,UV,UVTH,SolarRad,\
SolarTM=solarTH,CurrentSolarMax,domwinddir,WindRoseData,windrun,cloudbasevalue,cloudbaseunit,\
version,build";
/// The version of that list which the gauges' script checks for.
const GAUGES_VERSION: &str = "12";

static LINE_SHEET: Sheet = Sheet::with_point(|| {
    let format = |field: &Field| if field.kind == Kind::Clock { " format=\"HH':'mm\"" } else { "" };
    FIELDS.iter().map(|it| (String::new(), format!("{}{}", it.tag, format(it)))).collect()
});
static GAUGES_SHEET: Sheet = Sheet::new(|| fields(GAUGES));

/// Each field of realtime.txt, with its text if it has any.
pub fn values(snapshot: &Snapshot) -> impl Iterator<Item = (&'static Field, Option<String>)> {
    FIELDS.iter().zip(LINE_SHEET.read(snapshot)).map(|(field, mut read)| {
        let is_rising = || read.text.parse().is_ok_and(|trend: f64| trend > 0.0);
        if field.kind == Kind::Trend && is_rising() && !read.text.starts_with('+') {
            read.text.insert(0, '+');
        }
        (field, Some(read.text).filter(|text| !read.missing && !text.is_empty()))
    })
}

/// realtime.txt, which is the same in every locale.
pub fn line(snapshot: &Snapshot) -> String {
    let now = snapshot.settings.zone().local(snapshot.now);
    let words = values(snapshot).map(|(field, text)| match text {
        // Readers count fields, so each must be one word, whatever the owner's strings are.
        Some(text) => text.replace(char::is_whitespace, "_"),
        None if field.is_optional || field.kind == Kind::Trend => "0".into(),
        None => "-".into(),
    });
    let (date, clock) = (line::date(now.date()), line::clock(&snapshot.settings, snapshot.now));
    format!("{date} {clock}:{:02} {}\n", now.second(), Vec::from_iter(words).join(" "))
}

/// realtimegauges.txt
pub fn gauges(snapshot: &Snapshot) -> String {
    let mut data = GAUGES_SHEET.object(snapshot);
    let text = |key| data.get(key).and_then(Value::as_str).unwrap_or_default();
    let utc = text("timeUTC").replace(' ', ",");
    let petals = text("WindRoseData").split(',').map(|petal| petal.parse().unwrap_or(0.0));
    let rose: Value = petals.collect();
    let made = [("timeUTC", utc.into()), ("WindRoseData", rose), ("ver", GAUGES_VERSION.into())];
    data.extend(made.map(|(key, value)| (key.to_owned(), value)));
    Value::Object(data).to_string()
}
