// The history page. Its address names a period, and may name a second to lay over it:
// #2024-06-14, #2024-06 or #2024/2023.

import { Archive, isKey, keyOf, nameOf, stepped } from "./archive.js";
import { Chart } from "./chart.js";
import { Style, orExplain } from "./data.js";
import { choices, html, one } from "./dom.js";
import { laidOver, loadPeriod } from "./period.js";
import { pick } from "./picker.js";
import { rank } from "./ranks.js";
import { Tables, table } from "./tables.js";
import { settings, t } from "./words.js";

/** @typedef {import("./period.js").Period} Period */
/** @typedef {import("./archive.js").Sensor} Sensor */

const GRAINS = [{ label: t("Day"), length: 10 }, { label: t("Month"), length: 7 }, { label: t("Year"), length: 4 }];
/** @type {Record<string, string>} The sensors that are drawn in another's chart. */
const BESIDE = { dew_point: "temperature", wind_gust: "wind_speed" };
/** @type {Record<string, string>} */
const PART_NAMES = { high: t("High"), low: t("Low"), mean: t("Mean") };

const [view, siteTitle] = [one("#view"), document.title];
const style = new Style({ tz: settings.tz ?? "UTC", locale: settings.locale ?? "en-GB" });
/** @type {Chart[]} */
let charts = [];

/** @type {(title: string, ...content: import("./dom.js").Child[]) => HTMLElement} */
const card = (title, ...content) => html("section", { class: "card" }, html("h2", {}, title), ...content);

/** @type {(sensor: Sensor, periods: Period[], tables: Tables) => import("./chart.js").Series[]} */
function seriesOf(main, periods, tables) {
  const [first] = periods;
  // A month of dew points would only crowd the temperatures.
  const isDrawn = (/** @type {Sensor} */ { name }) => BESIDE[name] === main.name && (name !== "dew_point" || (first?.day && periods.length === 1));
  const sensors = [main, ...tables.present.sensors.filter(isDrawn)];
  return periods.flatMap((period) => sensors.flatMap((sensor) => period.lines(sensor).map(([part, points]) => {
    const isOver = first !== undefined && period !== first;
    const name = (sensors.length === 1 && PART_NAMES[part]) || nameOf(sensor);
    const plain = part === "" && periods.length === 1 && sensor === main ? "area" : "line";
    /** @type {import("./chart.js").Series} */
    const series = {
      label: periods.length > 1 ? `${name}, ${tables.title(period.key)}` : name,
      points: isOver ? laidOver(points, period, first) : points,
      ink: isOver ? (part === "low" || sensor !== main ? "faint" : "text") : part === "low" ? (sensor.ink === "warm" ? "cold" : "sun") : sensor.ink,
      shape: sensor.name === "wind_average_bearing" ? "dots" : sensor.isAmount && periods.length === 1 ? "bars" : plain,
      dashed: isOver && period.key.length > 4,
      unit: sensor.unit,
      decimals: sensor.decimals,
    };
    // Two periods' rain is easiest to compare as running totals.
    let sum = 0;
    if (sensor.isAmount && periods.length > 1) series.points = series.points.map(([time, value]) => [time, (sum += value ?? 0)]);
    return series;
  }))).filter(({ points }) => points.length);
}

/** @type {(place: HTMLElement, periods: Period[], tables: Tables) => void} */
function drawCharts(place, periods, tables) {
  const daily = periods[0]?.key.length !== 10;
  const plans = tables.present.sensors.filter(({ name }) => !BESIDE[name]).flatMap((sensor) => {
    const [series, frame] = [seriesOf(sensor, periods, tables), html("div")];
    if (!series.length) return [];
    const totals = periods.map(({ figures }) => tables.number(sensor.name, figures[sensor.name]?.[2])).join(" / ");
    place.append(card(nameOf(sensor) + (sensor.isAmount ? ` · ${totals} ${sensor.unit}` : ""), frame));
    const fromZero = sensor.isAmount || ["wind_speed", "solar", "uv"].includes(sensor.name);
    return { frame, plan: { title: nameOf(sensor), series, daily, fromZero, compass: sensor.name === "wind_average_bearing" } };
  });
  const common = daily ? { style: new Style({ ...style.config, tz: "UTC" }), link: (/** @type {number} */ time) => `#${keyOf(time)}` } : { style };
  charts = plans.map(({ frame, plan }) => new Chart(frame, { ...plan, ...common, brief: true }));
}

/** @type {(period: Period, others: Period[], ranks: import("./ranks.js").Ranks | undefined, tables: Tables) => void} */
function draw(period, others, ranks, tables) {
  const { key, day, figures } = period;
  one("#title").textContent = tables.title(key, "full");
  document.title = `${tables.title(key)} · ${siteTitle}`;
  const upward = [7, 4].filter((length) => length < key.length).map((length) => html("a", { href: `#${key.slice(0, length)}` }, tables.title(key.slice(0, length))));
  one("#lead").replaceChildren(...upward);
  one("#headline").replaceChildren(...tables.headline(period, others[0]));
  for (const chart of charts.splice(0)) chart.remove();
  if (!Object.keys(figures).length) return view.replaceChildren(html("p", { class: "card" }, t("There are no readings for this time.")));
  const places = ranks ? rank(ranks, key, figures) : [];
  const headings = ["", t("Among the same dates of every year"), ...(day ? [t("Among all days")] : [])];
  const [drawn, tabled] = [html("div", { class: "cards wide" }), html("div", { class: "cards wide" })];
  view.replaceChildren(
    day?.diary ? card(t("Diary"), ...tables.diary(day.diary)) : "",
    key.length === 7 ? card(t("Day by day"), ...tables.calendar(period)) : key.length === 4 ? card(t("Month by month"), tables.months(period)) : "",
    places.length ? card(t("How it ranks"), table(headings, places.map(({ label, alike, all }) => [label, alike, all ?? []].flat()), "ranks")) : "",
    drawn,
    tabled,
  );
  tabled.append(...[period, ...others].map((it) => card(others.length ? tables.title(it.key) : t("Highs and lows"), tables.extremes(it))));
  drawCharts(drawn, [period, ...others], tables);
}

orExplain(view, async () => {
  const archive = await Archive.load();
  if (!archive.present.sensors.length) throw new Error(t("There are no readings for this time."));
  const tables = new Tables(archive.present, style);
  const comparing = /** @type {HTMLInputElement} */ (one("#comparing"));
  /** @type {(key: string) => string} */
  const within = (key) => (archive.holds(key) ? key : (key < archive.today ? archive.present.first : archive.today).slice(0, key.length));
  /** @type {(...keys: string[]) => void} */
  const go = (...keys) => {
    location.hash = keys.filter(Boolean).map(within).join("/");
  };

  const show = () => orExplain(view, async () => {
    const address = location.hash;
    const [key = within(stepped(archive.today, -1)), second] = address.slice(1).split("/").filter(isKey);
    const other = second?.length === key.length ? second : "";
    /** @type {(key: string, length: number) => string} */
    const resized = (it, length) => it && `${it}-01-01`.slice(0, length);
    const hadFocus = one("#grains").contains(document.activeElement);
    choices(one("#grains"), GRAINS, GRAINS.find(({ length }) => length === key.length), ({ length }) => go(resized(key, length), resized(other, length)));
    if (hadFocus) one('#grains [aria-pressed="true"]').focus();
    pick(one("#chosen"), key, tables, (chosen) => go(chosen, other));
    pick(one("#other"), other, tables, (chosen) => go(key, chosen));
    for (const [button, way] of /** @type {const} */ ([["#previous", -1], ["#next", 1]])) {
      one(button).onclick = () => go(stepped(key, way), other);
      one(button).ariaDisabled = String(!archive.holds(stepped(key, way)));
    }
    const yearBefore = `${Number(key.slice(0, 4)) - 1}${key.slice(4)}`;
    comparing.checked = Boolean(other);
    comparing.onchange = () => go(key, !comparing.checked ? "" : isKey(yearBefore) && archive.holds(yearBefore) ? yearBefore : stepped(key, -1));
    const [ranks, period, ...others] = await Promise.all([archive.ranks(), loadPeriod(archive, key), ...(other ? [loadPeriod(archive, other)] : [])]);
    if (address !== location.hash) return;
    // A link that was followed from far down the page is gone, and its place with it.
    const wasInView = view.contains(document.activeElement);
    draw(period, others, ranks, tables);
    if (wasInView) {
      scrollTo(0, 0);
      one("#title").focus();
    }
  });

  one("#controls").hidden = false;
  addEventListener("hashchange", () => location.hash !== "#main" && show());
  await show();
});
