//! The series of each graph file, under MX's names.

use super::Source::{self, Daily, FirstOf, Numbered, Rows};
use super::{Chart, Line};
use crate::weather::Quantity::*;
use crate::weather::Snapshot;
use crate::weather::history::Figure::{High, Low, Mean, Total};
use crate::weather::history::Period;

const fn line(key: &'static str, source: Source, switch: &'static str, label: &'static str) -> Line {
    Line { key, label, switch, source }
}

const fn hours(group: &'static str, lines: &'static [Line]) -> Chart {
    Chart { days: None, group, lines }
}

const fn days(group: &'static str, lines: &'static [Line]) -> Chart {
    let days = |s: &Snapshot| Period::last_days(s.today.date.plus(-1), s.settings.graphs.days.into());
    Chart { days: Some(days), group, lines }
}

const fn all(lines: &'static [Line]) -> Chart {
    Chart { days: Some(|_| Period::AllTime), group: "", lines }
}

pub const TEMPERATURE: Chart = hours("Temperature", &[
    line("temp", Rows(Temperature), "TempVisible", "Temperature"),
    line("intemp", Rows(IndoorTemperature), "InTempVisible", "Indoor Temp"),
    line("heatindex", Rows(HeatIndex), "HIVisible", "Heat Index"),
    line("dew", Rows(DewPoint), "DPVisible", "Dew Point"),
    line("wchill", Rows(WindChill), "WCVisible", "Wind Chill"),
    line("apptemp", Rows(ApparentTemperature), "AppTempVisible", "Apparent Temp"),
    line("feelslike", Rows(FeelsLike), "FeelsLikeVisible", "Feels Like"),
    line("humidex", Rows(Humidex), "HumidexVisible", "Humidex"),
    line("bgt", Rows(BlackGlobe), "BGTVisible", "BGT"),
    line("wbgt", Rows(WetBulbGlobe), "BGTVisible", "WBGT"),
]);
pub const HUMIDITY: Chart = hours("Humidity", &[
    line("hum", Rows(Humidity), "OutHumVisible", "Humidity"),
    line("inhum", Rows(IndoorHumidity), "InHumVisible", "Indoor Hum"),
]);
pub const PRESSURE: Chart = hours("Pressure", &[line("press", Rows(Pressure), "", "Pressure")]);
pub const WIND: Chart = hours("Wind", &[
    line("wspeed", Rows(WindSpeed), "", "Wind Speed"),
    line("wgust", Rows(WindGust), "", "Wind Gust"),
]);
pub const BEARING: Chart = hours("Wind", &[
    line("bearing", Rows(WindBearing), "", ""),
    line("avgbearing", Rows(WindAverageBearing), "", "Wind Bearing"),
]);
pub const RAIN: Chart = hours("Rain", &[
    line("rfall", Rows(Rain), "", "Rainfall"),
    line("rrate", Rows(RainRate), "", "Rainfall Rate"),
]);
pub const SOLAR: Chart = hours("Solar", &[
    line("SolarRad", Rows(Solar), "SolarVisible", "Solar Rad"),
    line("CurrentSolarMax", Rows(SolarMax), "SolarVisible", ""),
    line("UV", Rows(Uv), "UVVisible", "UV Index"),
]);
// Outdoor sensors only. The outdoor AirLink is the second.
pub const AIR_QUALITY: Chart = hours("AirQuality", &[
    line("pm2p5", FirstOf(&[(AirLinkPm25, 2), (Pm25, 1), (Pm25, 2), (Pm25, 3), (Pm25, 4)]), "", "PM 2.5"),
    line("pm10", FirstOf(&[(AirLinkPm10, 2), (Pm10, 1), (Pm10, 2), (Pm10, 3), (Pm10, 4)]), "", "PM 10"),
]);
pub const CO2: Chart = hours("CO2", &[
    line("CO2", Rows(Co2), "CO2-CO2", "CO2"),
    line("CO2 Average", Rows(Co2Day), "CO2-CO2Avg", "CO2 Average"),
    line("PM2.5", Rows(Co2Pm25), "CO2-Pm25", "PM2.5"),
    line("PM 2.5 Average", Rows(Co2Pm25Day), "CO2-Pm25Avg", "PM 2.5 Average"),
    line("PM 10", Rows(Co2Pm10), "CO2-Pm10", "PM 10"),
    line("PM 10 Average", Rows(Co2Pm10Day), "CO2-Pm10Avg", "PM 10 Average"),
    line("Temperature", Rows(Co2Temperature), "CO2-Temp", "Temperature"),
    line("Humidity", Rows(Co2Humidity), "CO2-Hum", "Humidity"),
]);

pub const EXTRA_TEMPERATURE: Chart =
    hours("ExtraTemp", &[line("ExtraTempCaptions", Numbered(ExtraTemperature), "ExtraTempVisible", "")]);
pub const EXTRA_HUMIDITY: Chart =
    hours("ExtraHum", &[line("ExtraHumCaptions", Numbered(ExtraHumidity), "ExtraHumVisible", "")]);
pub const EXTRA_DEW_POINT: Chart =
    hours("ExtraDewPoint", &[line("ExtraDPCaptions", Numbered(ExtraDewPoint), "ExtraDewPointVisible", "")]);
pub const USER_TEMPERATURE: Chart =
    hours("UserTemp", &[line("UserTempCaptions", Numbered(UserTemperature), "UserTempVisible", "")]);
pub const SOIL_TEMPERATURE: Chart =
    hours("SoilTemp", &[line("SoilTempCaptions", Numbered(SoilTemperature), "SoilTempVisible", "")]);
pub const SOIL_MOISTURE: Chart =
    hours("SoilMoist", &[line("SoilMoistureCaptions", Numbered(SoilMoisture), "SoilMoistVisible", "")]);
pub const SOIL_CONDUCTIVITY: Chart =
    hours("SoilEc", &[line("SoilEcCaptions", Numbered(SoilConductivity), "SoilEcVisible", "")]);
pub const LEAF_WETNESS: Chart =
    hours("LeafWetness", &[line("LeafWetnessCaptions", Numbered(LeafWetness), "LeafWetnessVisible", "")]);
pub const LASER_DEPTH: Chart =
    hours("LaserDepth", &[line("LaserCaptions", Numbered(LaserDepth), "LaserDepthVisible", "")]);

pub const NEW_SNOW: Chart = hours("Snow", &[
    line("Snowfall 24h", FirstOf(&[(Snowfall, 1), (Snowfall, 2), (Snowfall, 3), (Snowfall, 4)]), "Snow24h", ""),
]);

pub const DAILY_TEMPERATURE: Chart = days("DailyTemps", &[
    line("avgtemp", Daily(Mean(Temperature)), "DailyAvgTempVisible", "AvgTemp"),
    line("maxtemp", Daily(High(Temperature)), "DailyMaxTempVisible", "MaxTemp"),
    line("mintemp", Daily(Low(Temperature)), "DailyMinTempVisible", "MinTemp"),
]);
pub const DAILY_RAIN: Chart = days("", &[line("dailyrain", Daily(Total(Rain)), "", "")]);
pub const DAILY_SUNSHINE: Chart =
    days("Sunshine", &[line("sunhours", Daily(Total(Sunshine)), "SunshineVisible", "sunhours")]);

pub const ALL_TEMPERATURE: Chart = all(&[
    line("minTemp", Daily(Low(Temperature)), "DailyMinTempVisible", ""),
    line("maxTemp", Daily(High(Temperature)), "DailyMaxTempVisible", ""),
    line("avgTemp", Daily(Mean(Temperature)), "DailyAvgTempVisible", ""),
    line("heatIndex", Daily(High(HeatIndex)), "HIVisible", ""),
    line("maxApp", Daily(High(ApparentTemperature)), "AppTempVisible", ""),
    line("minApp", Daily(Low(ApparentTemperature)), "AppTempVisible", ""),
    line("windChill", Daily(Low(WindChill)), "WCVisible", ""),
    line("maxDew", Daily(High(DewPoint)), "DPVisible", ""),
    line("minDew", Daily(Low(DewPoint)), "DPVisible", ""),
    line("maxFeels", Daily(High(FeelsLike)), "FeelsLikeVisible", ""),
    line("minFeels", Daily(Low(FeelsLike)), "FeelsLikeVisible", ""),
    line("humidex", Daily(High(Humidex)), "HumidexVisible", ""),
    line("bgt", Daily(High(BlackGlobe)), "BGTVisible", ""),
    line("wbgt", Daily(High(WetBulbGlobe)), "BGTVisible", ""),
]);
pub const ALL_HUMIDITY: Chart = all(&[
    line("minHum", Daily(Low(Humidity)), "OutHumVisible", ""),
    line("maxHum", Daily(High(Humidity)), "OutHumVisible", ""),
]);
pub const ALL_PRESSURE: Chart =
    all(&[line("minBaro", Daily(Low(Pressure)), "", ""), line("maxBaro", Daily(High(Pressure)), "", "")]);
pub const ALL_WIND: Chart = all(&[
    line("maxGust", Daily(High(WindGust)), "", ""),
    line("windRun", Daily(Total(WindRun)), "", ""),
    line("maxWind", Daily(High(WindSpeed)), "", ""),
]);
pub const ALL_RAIN: Chart =
    all(&[line("maxRainRate", Daily(High(RainRate)), "", ""), line("rain", Daily(Total(Rain)), "", "")]);
pub const ALL_SOLAR: Chart = all(&[
    line("sunHours", Daily(Total(Sunshine)), "SunshineVisible", ""),
    line("solarRad", Daily(High(Solar)), "SolarVisible", ""),
    line("uvi", Daily(High(Uv)), "UVVisible", ""),
]);
