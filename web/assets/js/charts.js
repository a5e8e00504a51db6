// The charts page: a subject and a stretch of time, from the graph files that MX also publishes.
// Further sensors come from the archive. The address has the English of both choices.

import { Archive, DAY, curve, daily, keyOf, nameOf, stepped } from "./archive.js";
import { Chart } from "./chart.js";
import { Style, fetchJson, orExplain } from "./data.js";
import { choices, one } from "./dom.js";
import { settings, t } from "./words.js";

/** @typedef {import("./chart.js").Series} Series */
/** @typedef {[key: string, label: string, ink: string, shape: Series["shape"], unit: string, decimals?: number]} Line */
/** @typedef {{label: string, sensor: string, file: string, recent: Line[], daily?: Line[], fromZero?: boolean, compass?: boolean}} Subject */

const SPANS = [
  { label: "24 hours", days: 1, daily: false },
  { label: "Recent days", days: Infinity, daily: false },
  { label: "3 months", days: 92, daily: true },
  { label: "Year", days: 365, daily: true },
  { label: "All", days: Infinity, daily: true },
];

/**
 * @param {import("./data.js").GraphConfig} config
 * @returns {Subject[]}
 */
function subjects({ temp = {}, press = {}, wind = {}, rain = {} }) {
  /** @type {(unit?: string, decimals?: number) => [string, number | undefined]} */
  const measure = (unit = "", decimals = 1) => [unit, decimals];
  const [degrees, pressure] = [measure(`°${temp.units}`, temp.decimals), measure(press.units, press.decimals)];
  const [speed, depth] = [measure(wind.units, wind.gustdecimals), measure(rain.units, rain.decimals)];
  return [
    {
      label: "Temperature",
      sensor: "temperature",
      file: "temp",
      recent: [["temp", "Temperature", "warm", "area", ...degrees], ["feelslike", "Feels like", "sun", "line", ...degrees], ["dew", "Dew point", "water", "line", ...degrees]],
      daily: [["maxTemp", "High", "warm", "line", ...degrees], ["avgTemp", "Mean", "wind", "line", ...degrees], ["minTemp", "Low", "cold", "line", ...degrees]],
    },
    {
      label: "Humidity",
      sensor: "humidity",
      file: "hum",
      recent: [["hum", "Humidity", "water", "area", "%", 0]],
      daily: [["maxHum", "High", "water", "line", "%", 0], ["minHum", "Low", "sun", "line", "%", 0]],
    },
    {
      label: "Pressure",
      sensor: "pressure",
      file: "press",
      recent: [["press", "Pressure", "air", "area", ...pressure]],
      daily: [["maxBaro", "High", "air", "line", ...pressure], ["minBaro", "Low", "cold", "line", ...pressure]],
    },
    {
      label: "Wind",
      sensor: "wind_speed",
      file: "wind",
      fromZero: true,
      recent: [["wgust", "Gust", "sun", "line", ...speed], ["wspeed", "Average", "wind", "area", ...speed]],
      daily: [["maxGust", "Highest gust", "sun", "line", ...speed], ["maxWind", "Highest average", "wind", "area", ...speed]],
    },
    { label: "Direction", sensor: "wind_average_bearing", file: "wdir", compass: true, recent: [["avgbearing", "Wind direction", "wind", "dots", "°", 0]] },
    {
      label: "Rain",
      sensor: "rain",
      file: "rain",
      fromZero: true,
      recent: [["rfall", "So far that day", "cold", "area", ...depth], ["rrate", "Rate", "water", "line", `${rain.units}/hr`, rain.decimals]],
      daily: [["rain", "Rain", "cold", "bars", ...depth]],
    },
    {
      label: "Sun",
      sensor: "solar",
      file: "solar",
      fromZero: true,
      recent: [["SolarRad", "Solar radiation", "sun", "area", "W/m²", 0], ["CurrentSolarMax", "Clear sky", "faint", "line", "W/m²", 0], ["UV", "UV index", "air", "line", ""]],
      daily: [["sunHours", "Sunshine", "sun", "bars", "h"], ["uvi", "UV index", "air", "line", ""]],
    },
  ];
}

/** @typedef {typeof SPANS[number]} Span */
/** @typedef {{id: string, label: string, fromZero?: boolean, compass?: boolean, series: (span: Span) => Promise<Series[]>}} Offer */

/** @type {Record<string, Series["total"]>} */
const TOTALS = { rfall: "rises", rain: "sum", sunHours: "sum" };

/** @type {(subject: Subject) => Offer} */
function fromGraphFiles(subject) {
  const series = async (/** @type {Span} */ span) => {
    const lines = span.daily ? subject.daily : subject.recent;
    const file = lines && (await fetchJson(`${settings.root ?? ""}${span.daily ? "alldaily" : ""}${subject.file}data.json`));
    return (lines ?? []).map(([key, label, ink, shape, unit, decimals]) => ({ label: t(label), ink, shape, unit, decimals, total: TOTALS[key], points: file[key] ?? [] }));
  };
  return { ...subject, id: subject.label, label: t(subject.compass ? "Wind direction" : subject.label), series };
}

/** @type {(archive: Archive, sensor: import("./archive.js").Sensor) => Offer} */
function fromArchive(archive, sensor) {
  const { name, ink, unit, decimals, isAmount } = sensor;
  const recent = async () => {
    const days = await Promise.all([-3, -2, -1, 0].map((back) => archive.day(stepped(archive.today, back))));
    return days.flatMap((day) => (day ? curve(day, name) : []));
  };
  const byDay = async (/** @type {number} */ days) => {
    const last = Number(archive.today.slice(0, 4));
    const first = days === Infinity ? Number(archive.present.first.slice(0, 4)) : last - 1;
    const keys = Array.from({ length: last - first + 1 }, (_, index) => String(first + index));
    const years = await Promise.all(keys.map((key) => archive.year(key)));
    return keys.flatMap((key, index) => daily(key, Object.values(years[index]?.daily[name] ?? {})[0] ?? []));
  };
  /** @type {Offer["series"]} */
  const series = async (span) => [{
    label: nameOf(sensor), ink, unit, decimals, shape: isAmount ? "bars" : "area", total: isAmount ? "sum" : undefined,
    points: await (span.daily ? byDay(span.days) : recent()),
  }];
  return { id: name, label: nameOf(sensor), fromZero: isAmount, series };
}

const place = one("#chart");

orExplain(place, async () => {
  const [style, archive] = await Promise.all([Style.load(), Archive.load()]);
  const { sensors } = archive.present;
  const has = (/** @type {Subject} */ { sensor }) => sensors.some(({ name }) => name === sensor || (sensor === "solar" && name === "uv"));
  const core = subjects(style.config).filter(has).map(fromGraphFiles);
  const offered = [...core, ...sensors.filter(({ isExtra }) => isExtra).map((sensor) => fromArchive(archive, sensor))];
  const spans = SPANS.map((it) => ({ ...it, id: it.label, label: t(it.label) }));
  const [wanted, wantedSpan] = decodeURIComponent(location.hash.slice(1)).split("/");
  let subject = offered.find(({ id }) => id === wanted) ?? offered[0];
  let span = spans.find(({ id }) => id === wantedSpan) ?? spans[1];
  /** @type {Chart | undefined} */
  let chart;
  let turn = 0;

  const draw = () => orExplain(place, async () => {
    const mine = ++turn;
    if (!subject || !span) throw new Error(t("There are no readings for this time."));
    const series = (await subject.series(span)).filter(({ points }) => points.length);
    if (mine !== turn) return;
    history.replaceState(null, "", `#${subject.id}/${span.id}`);
    chart?.remove();
    chart = undefined;
    if (!series.length) throw new Error(t("There are no readings for this time."));
    // The archive's days are dated in UTC, and a recent time belongs to the day that had started by then.
    const own = span.daily && !core.includes(subject) ? new Style({ ...style.config, tz: "UTC" }) : style;
    const dateOf = new Intl.DateTimeFormat("en-CA", { timeZone: own.zone, year: "numeric", month: "2-digit", day: "2-digit" }).format;
    const { start, date } = archive.present.day;
    const metDay = (/** @type {number} */ time) => keyOf(Date.parse(date) + Math.floor((time - start * 1000) / DAY) * DAY);
    const dayOf = span.daily ? dateOf : metDay;
    chart = new Chart(place, { ...subject, title: subject.label, series, style: own, daily: span.daily, link: (time) => `history.htm#${dayOf(time)}` });
    chart.showLast(span.days * DAY);
  });

  choices(one("#subjects"), offered, subject, (chosen) => {
    subject = chosen;
    draw();
  });
  choices(one("#spans"), spans, span, (chosen) => {
    span = chosen;
    draw();
  });
  await draw();
});
