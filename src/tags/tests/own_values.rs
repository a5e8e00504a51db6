//! Every sensor is given values that no other has, and each tag must print those of its own.
//! The names here are written out afresh, so that a slip in a table cannot agree with itself.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{add, date, render, station, with_days};
use crate::time::{HOUR, MINUTE, Timestamp};
use crate::weather::{Current, Day, Nature, Quantity, Row, Sensor, Snapshot, Values};

/// Each day is more extreme than the one above it, by its place here.
const DAYS: [&str; 5] = ["2024-06-15", "2024-06-14", "2024-06-05", "2024-03-10", "2023-01-20"];

/// `#` stands for each of the sensor's numbers.
const PRESENT: &str = "
    temp:temperature hum:humidity dew:dew_point wchill:wind_chill heatindex:heat_index
    RCtemp:temperature RChum:humidity RCdew:dew_point RCwchill:wind_chill RCheatindex:heat_index
    apptemp:apparent_temperature feelslike:feels_like humidex:humidex wetbulb:wet_bulb THWindex:thw
    THSWindex:thsw press:pressure RCpress:pressure stationpressure:station_pressure
    altimeterpressure:altimeter wspeed:wind_speed wgust:wind_gust wlatest:wind_latest
    RCwspeed:wind_speed RCwgust:wind_gust RCwlatest:wind_latest bearing:wind_bearing
    avgbearing:wind_average_bearing rrate:rain_rate RCrrate:rain_rate rhour:rain_hour
    r24hour:rain_24_hours StormRain:storm_rain SolarRad:solar CurrentSolarMax:solar_max UV:uv
    Light:light intemp:indoor_temperature inhum:indoor_humidity RCintemp:indoor_temperature
    RCinhum:indoor_humidity cloudbasevalue:cloud_base BlackGlobeTemp:black_globe
    WetBulbGlobeTemp:wet_bulb_globe LightningDistance:lightning_distance battery:console_battery
    ConsoleSupplyV:console_supply CapacitorV:capacitor
    ExtraTemp#:extra_temperature_# ExtraHum#:extra_humidity_# ExtraDP#:extra_dew_point_#
    UserTemp#:user_temperature_# SoilTemp#:soil_temperature_# SoilMoisture#:soil_moisture_#
    SoilEC#:soil_conductivity_# LeafTemp#:leaf_temperature_# LeafWetness#:leaf_wetness_#
    LeakSensor#:leak_# AirQuality#:pm25_# AirQualityAvg#:pm25_24h_# AirQuality10_#:pm10_#
    AirQuality10Avg#:pm10_24h_# LaserDist#:laser_distance_# LaserDepth#:laser_depth_#
    CO2:co2 CO2_24h:co2_24h CO2_pm1:co2_pm1 CO2_pm1_24h:co2_pm1_24h CO2_pm2p5:co2_pm25
    CO2_pm2p5_24h:co2_pm25_24h CO2_pm4:co2_pm4 CO2_pm4_24h:co2_pm4_24h CO2_pm10:co2_pm10
    CO2_pm10_24h:co2_pm10_24h CO2_temp:co2_temperature CO2_hum:co2_humidity CO2-24h:co2_24h
    CO2-pm2p5:co2_pm25 CO2-pm2p5-24h:co2_pm25_24h CO2-pm10:co2_pm10 CO2-pm10-24h:co2_pm10_24h
    CO2-temp:co2_temperature CO2-hum:co2_humidity";

const AIRLINK: &str = "
    Temp:temperature Hum:humidity Pm1:pm1 Pm2p5:pm25 Pm2p5_1hr:pm25_1h Pm2p5_3hr:pm25_3h
    Pm2p5_24hr:pm25_24h Pm2p5_Nowcast:pm25_nowcast Pm10:pm10 Pm10_1hr:pm10_1h Pm10_3hr:pm10_3h
    Pm10_24hr:pm10_24h Pm10_Nowcast:pm10_nowcast Pct_1hr:cover_1h Pct_3hr:cover_3h
    Pct_24hr:cover_24h Pct_Nowcast:cover_nowcast";

const INDICES: &str = "
    AirQualityIdx#:pm25_# AirQualityAvgIdx#:pm25_24h_# AirQuality10Idx#:pm10_#
    AirQuality10AvgIdx#:pm10_24h_# CO2_pm2p5_aqi:co2_pm25 CO2_pm2p5_24h_aqi:co2_pm25_24h
    CO2_pm10_aqi:co2_pm10 CO2_pm10_24h_aqi:co2_pm10_24h";

const RECENT: &str = "
    OutsideTemp:temperature Humidity:humidity DewPoint:dew_point WindChill:wind_chill
    HeatIndex:heat_index Apparent:apparent_temperature FeelsLike:feels_like Humidex:humidex
    Pressure:pressure WindSpeed:wind_speed WindGust:wind_gust WindLatest:wind_latest
    WindDir:wind_bearing WindAvgDir:wind_average_bearing SolarRad:solar UV:uv
    IndoorTemp:indoor_temperature IndoorHumidity:indoor_humidity";

/// `*` is `T` for today and `Y` for yesterday.
const DAILY: &str = "
    temp*H:temperature temp*L:temperature tempMidnight*H:midnight_temperature
    tempMidnight*L:midnight_temperature temp9am*H:nine_am_temperature temp9am*L:nine_am_temperature
    apptemp*H:apparent_temperature apptemp*L:apparent_temperature feelslike*H:feels_like
    feelslike*L:feels_like dewpoint*H:dew_point dewpoint*L:dew_point wchill*L:wind_chill
    heatindex*H:heat_index humidex*H:humidex Bgt*H:black_globe Wbgt*H:wet_bulb_globe hum*H:humidity
    hum*L:humidity press*H:pressure press*L:pressure wind*M:wind_speed wgust*M:wind_gust
    rrate*M:rain_rate hourlyrain*H:rain_hour rain24hour*H:rain_24_hours solar*H:solar UV*H:uv";

/// Today's, then yesterday's.
const TOTALS: &str = "
    rfall,rfallY:rain windrun,windrunY:wind_run heatdegdays,heatdegdaysY:heating_degree_days
    cooldegdays,cooldegdaysY:cooling_degree_days chillhoursToday,chillhoursYest:chill_hours
    SunshineHours,YSunshineHours:sunshine RG11RainToday,RG11RainYest:optical_rain
    ET:evapotranspiration LightningStrikesToday:lightning_strikes";

/// The stem of the month's, the year's and the by-month record, then the all-time tag.
const RECORDS: &str = "
    TempH,tempH:temperature TempL,tempL:temperature AppTempH,apptempH:apparent_temperature
    AppTempL,apptempL:apparent_temperature FeelsLikeH,feelslikeH:feels_like
    FeelsLikeL,feelslikeL:feels_like DewPointH,dewpointH:dew_point DewPointL,dewpointL:dew_point
    HeatIndexH,heatindexH:heat_index HumidexH,humidexH:humidex WChillL,wchillL:wind_chill
    WChillL,wchillH:wind_chill BgtH,BgtH:black_globe WbgtH,WbgtH:wet_bulb_globe HumH,humH:humidity
    HumL,humL:humidity PressH,pressH:pressure PressL,pressL:pressure GustH,gustM:wind_gust
    WindH,wspeedH:wind_speed RainRateH,rrateM:rain_rate HourlyRainH,rfallhH:rain_hour
    Rain24HourH,r24hourH:rain_24_hours";

fn number(sensor: Sensor) -> i64 {
    Sensor::all().position(|other| other == sensor).unwrap() as i64 + 1
}

/// A sensor's present value. All its others are within 50 of this.
fn own(sensor: Sensor) -> f64 {
    number(sensor) as f64 * 100.0
}

/// A low or a high of one of the [`DAYS`].
fn extreme(sensor: Sensor, day: usize, low: bool) -> (f64, Timestamp) {
    let midnight = Timestamp::from_utc(date(DAYS[day]).0.into());
    let time = midnight.plus((number(sensor) * 2 + i64::from(low)) * MINUTE);
    (own(sensor) + (day + 1) as f64 * if low { -1.0 } else { 1.0 }, time)
}

pub fn every_sensor_different() -> Snapshot {
    let base_units = "WindUnit=0\nCloudBaseInFeet=0\nLaserDistancehUnit=2\nSnowDepthHour=0\n[AirLink]\nAQIformula=5";
    let days = (0..DAYS.len()).map(|index| {
        let mut day = Day::new(date(DAYS[index]));
        for sensor in Sensor::all() {
            let [high, low] = [false, true].map(|low| extreme(sensor, index, low));
            add(&mut day, sensor, high.0);
            if sensor.quantity.nature() == Nature::Level {
                [high, low].iter().for_each(|it| day.stat_mut(sensor).observe(it.0, it.1));
            }
        }
        day
    });
    let mut snapshot = with_days(station(base_units, "2024-06-15T12:00"), days.collect());
    let values = |more| Sensor::all().map(|it| (it, own(it) + more)).collect::<Values>();
    snapshot.current = Arc::new(Current { values: values(0.0), ..Current::default() });
    let row =
        |ago: i64, more| Row { time: snapshot.now.plus(-ago), seconds: 60, values: values(more) };
    snapshot.recent = Arc::new([row(6 * HOUR, 40.0), row(MINUTE, 30.0)].into_iter().collect());
    snapshot
}

fn pairs(list: &str) -> impl Iterator<Item = (&str, &str)> {
    list.split_whitespace().map(|pair| pair.split_once(':').unwrap())
}

fn sensors(list: &str) -> Vec<(String, Sensor)> {
    let mut found = Vec::new();
    for (tag, name) in pairs(list) {
        let numbered = |text: &str, number: u8| text.replace('#', &number.to_string());
        let quantity = Sensor::named(&numbered(name, 1)).expect(name).quantity;
        found.extend(quantity.sensors().map(|sensor| (numbered(tag, sensor.channel), sensor)));
    }
    found
}

struct Proof {
    snapshot: Snapshot,
    read: BTreeSet<Sensor>,
}

impl Proof {
    fn value(&mut self, tag: &str, sensor: Sensor, expected: f64) {
        let printed = render(&self.snapshot, &format!("<#{tag} dp=0>"));
        assert_eq!(printed, expected.to_string(), "{tag}");
        self.read.insert(sensor);
    }

    fn time(&self, tag: &str, expected: Timestamp) {
        let printed = render(&self.snapshot, &format!("<#{tag} format=unix>"));
        assert_eq!(printed, expected.seconds().to_string(), "{tag}");
    }

    fn present(&mut self) {
        for (tag, sensor) in sensors(PRESENT) {
            self.value(&tag, sensor, own(sensor));
        }
        // Australia's index is per cent of 25 µg/m³ of PM2.5, or of 50 of PM10.
        let index = |it: Sensor| own(it) * if it.to_string().contains("pm25") { 4.0 } else { 2.0 };
        for (tag, sensor) in sensors(INDICES) {
            self.value(&tag, sensor, index(sensor));
        }
        for (stem, name) in pairs(AIRLINK) {
            for (side, channel) in [("In", 1), ("Out", 2)] {
                let sensor = Sensor::named(&format!("airlink_{name}_{channel}")).unwrap();
                self.value(&format!("AirLink{stem}{side}"), sensor, own(sensor));
                if name.starts_with("pm25") || name.starts_with("pm10") {
                    self.value(&format!("AirLinkAqi{stem}{side}"), sensor, index(sensor));
                }
            }
        }
        for (stem, sensor) in sensors(RECENT) {
            self.value(&format!("Recent{stem} h=6"), sensor, own(sensor) + 40.0);
        }
        for (tag, sensor) in sensors("LaserSnowLatest#:laser_depth_#") {
            self.value(&format!("{tag} unit=mm"), sensor, own(sensor));
        }
        for (tag, sensor) in sensors("SnowAccum24h#:snowfall_#") {
            self.value(&format!("{tag} unit=mm"), sensor, own(sensor) * 2.0 + 70.0);
        }
        for (tag, sensor) in sensors("SnowAccumSeason#:snowfall_#") {
            self.value(&format!("{tag} unit=mm"), sensor, own(sensor) * 4.0 + 10.0);
        }
    }

    fn days(&mut self) {
        for (pattern, sensor) in sensors(DAILY) {
            for (day, letter) in ["T", "Y"].into_iter().enumerate() {
                let tag = pattern.replace('*', letter);
                let (value, time) = extreme(sensor, day, tag.ends_with('L'));
                self.value(&tag, sensor, value);
                self.time(&format!("T{tag}"), time);
            }
        }
        for (tags, sensor) in sensors(TOTALS) {
            for (day, tag) in tags.split(',').enumerate() {
                self.value(tag, sensor, extreme(sensor, day, false).0);
            }
        }
    }

    fn records(&mut self) {
        for (names, sensor) in sensors(RECORDS) {
            let (stem, all_time) = names.split_once(',').unwrap();
            let of = |day| extreme(sensor, day, stem.ends_with('L'));
            for (prefix, day, parameters) in
                [("Month", 2, ""), ("Year", 3, ""), ("ByMonth", 3, "mon=3"), ("Year", 4, "r=-1")]
            {
                self.value(&format!("{prefix}{stem} {parameters}"), sensor, of(day).0);
                self.time(&format!("{prefix}{stem}T {parameters}"), of(day).1);
                if prefix != "ByMonth" {
                    self.time(&format!("{prefix}{stem}D {parameters}"), of(day).1);
                }
            }
            self.value(all_time, sensor, of(4).0);
            self.time(&format!("T{all_time}"), of(4).1);
        }
    }
}

#[test]
fn each_tag_reads_its_own_sensor() {
    let mut proof = Proof { snapshot: every_sensor_different(), read: BTreeSet::new() };
    proof.present();
    proof.days();
    proof.records();
    let unread = Sensor::all().filter(|sensor| !proof.read.contains(sensor));
    // No Cumulus has had a tag for these.
    let untagged = crate::weather::pipeline::rain_counters().chain([
        Quantity::DayGust,
        Quantity::RainSpan,
        Quantity::RainSensed,
    ]);
    assert_eq!(Vec::from_iter(unread), Vec::from_iter(untagged.map(Sensor::from)));
    for sensor in Sensor::all() {
        let tag = format!("Stat of={sensor} fn=max period=all");
        let in_base_units = if tag.contains("snowfall") { " unit=mm" } else { "" };
        proof.value(&(tag + in_base_units), sensor, extreme(sensor, 4, false).0);
    }
}
