// The history page's figures: the headline, the calendar, and the tables.

import { DAY, keyOf, nameOf, stepped, timeOf } from "./archive.js";
import { html } from "./dom.js";
import { t } from "./words.js";

/** @typedef {import("./period.js").Period} Period */
/** @typedef {import("./dom.js").Child} Child */

/** @type {(headings: string[], rows: Child[][], style?: string) => HTMLElement} The first cell of a row is its heading. */
export function table(headings, rows, style) {
  const head = html("tr", {}, ...headings.map((text) => (text ? html("th", { scope: "col" }, text) : html("td"))));
  const body = rows.map(([first = "", ...cells]) => html("tr", {}, html("th", { scope: "row" }, first), ...cells.map((it) => html("td", {}, it))));
  return html("table", { class: style }, html("thead", {}, head), html("tbody", {}, ...body));
}

export class Tables {
  /**
   * @param {import("./archive.js").Present} present
   * @param {import("./data.js").Style} style
   */
  constructor(present, style) {
    this.present = present;
    this.style = style;
  }

  /** @type {(key: string, parts: Intl.DateTimeFormatOptions) => string} */
  date(key, parts) {
    return this.style.dates({ ...parts, timeZone: "UTC" })(timeOf(key));
  }

  /** @type {(key: string, dateStyle?: "full" | "medium") => string} */
  title(key, dateStyle = "medium") {
    return key.length === 4 ? key : this.date(key, key.length === 7 ? { month: "long", year: "numeric" } : { dateStyle });
  }

  /** @param {string} name */
  #sensor(name) {
    return this.present.sensors.find((it) => it.name === name);
  }

  /** @type {(name: string, value: number | null | undefined) => string} */
  number(name, value) {
    return this.style.numbers(this.#sensor(name)?.decimals ?? 1)(value);
  }

  /** @type {(degrees: number) => string} What the style sheet makes a colour of. */
  #heat(degrees) {
    return `--t:${this.#sensor("temperature")?.unit === "°F" ? (degrees - 32) / 1.8 : degrees}`;
  }

  /** @type {(period: Period, other?: Period) => HTMLElement[]} */
  headline({ figures }, other) {
    /** @type {[string, string, number][]} */
    const wanted = [[t("High"), "temperature", 1], [t("Low"), "temperature", 0], [t("Mean"), "temperature", 2], [t("Rain"), "rain", 2]];
    return wanted.filter(([, name, part]) => figures[name]?.[part] != null).map(([label, name, part]) => {
      const beside = other ? html("span", { class: "beside" }, `${this.title(other.key)}: ${this.number(name, other.figures[name]?.[part])}`) : "";
      return html("div", {}, html("dt", {}, label), html("dd", {}, html("b", {}, this.number(name, figures[name]?.[part])), ` ${this.#sensor(name)?.unit}`, beside));
    });
  }

  /** @param {Period} month */
  calendar({ key, parts }) {
    const [first, days] = [timeOf(key), new Map(parts)];
    const corner = first - ((new Date(first).getUTCDay() + 7 - this.present.weekStart) % 7) * DAY;
    /** @param {string} date */
    const cell = (date) => {
      const [figures, number] = [days.get(date), html("small", {}, String(Number(date.slice(8))))];
      if (!figures) return date.startsWith(key) ? html("td", { class: "day" }, number) : html("td");
      const [[low, high] = [], rain] = [figures.temperature, figures.rain?.[2]];
      const link = html("a", { href: `#${date}` }, number);
      if (high != null) link.append(" ", html("b", {}, `${this.number("temperature", high)}°`), " ", html("small", {}, `${this.number("temperature", low)}°`));
      if (rain) link.append(" ", html("small", { class: "wet" }, this.number("rain", rain)));
      return html("td", high == null ? { class: "day" } : { class: "day heat", style: this.#heat(high) }, link);
    };
    const weeks = Array.from({ length: Math.ceil((timeOf(stepped(key, 1)) - corner) / (7 * DAY)) }, (_, week) =>
      Array.from({ length: 7 }, (__, day) => keyOf(corner + (week * 7 + day) * DAY)));
    const names = (weeks[0] ?? []).map((date) => html("th", { scope: "col" }, this.date(date, { weekday: "short" })));
    const notes = [
      this.#sensor("temperature") ? t("Each day's high, then its low.") : "",
      parts.some(([, figures]) => figures.rain?.[2]) ? t("Rain is in blue ({unit}).", { unit: this.#sensor("rain")?.unit ?? "" }) : "",
    ];
    return [
      html("table", { class: "calendar" }, html("thead", {}, html("tr", {}, ...names)), html("tbody", {}, ...weeks.map((dates) => html("tr", {}, ...dates.map(cell))))),
      html("small", {}, notes.join(" ")),
    ];
  }

  /** @param {Period} year */
  months({ parts }) {
    return html("div", { class: "tiles" }, ...parts.map(([key, { temperature, rain }]) => {
      const [low, high, mean] = temperature ?? [];
      return html("a", mean == null ? { href: `#${key}` } : { href: `#${key}`, class: "heat", style: this.#heat(mean) },
        html("span", {}, this.date(key, { month: "long" })),
        mean == null ? "" : html("b", {}, `${this.number("temperature", mean)}°`),
        high == null ? "" : html("small", {}, `${this.number("temperature", low)}° – ${this.number("temperature", high)}°`),
        rain ? html("small", { class: "wet" }, `${this.number("rain", rain[2])} ${this.#sensor("rain")?.unit}`) : "");
    }));
  }

  /**
   * When an extreme was: its time in a day, or else a link to its day.
   * @type {(period: Period, sensor: import("./archive.js").Sensor, part: number) => Child}
   */
  #when(period, sensor, part) {
    const figures = period.figures[sensor.name] ?? [];
    if (period.day) {
      const minutes = figures[3 + part];
      return minutes == null ? "" : this.style.dates({ timeStyle: "short" })((period.day.start + minutes * 60) * 1000);
    }
    const line = period.lines(sensor).find(([name]) => name === (sensor.isAmount ? "total" : ["low", "high"][part]));
    const [time] = line?.[1].find(([, value]) => value === figures[part]) ?? [];
    return time === undefined || (sensor.isAmount && !figures[part]) ? "" : html("a", { href: `#${keyOf(time)}` }, this.date(keyOf(time), { day: "numeric", month: "short" }));
  }

  /** @param {Period} period */
  extremes(period) {
    const rows = this.present.sensors.flatMap((sensor) => {
      const figures = period.figures[sensor.name];
      if (!figures) return [];
      const isWind = sensor.name.startsWith("wind");
      const shown = [!sensor.isAmount && !isWind && !["solar", "uv"].includes(sensor.name), !(sensor.isAmount && period.day) && sensor.name !== "wind_average_bearing", sensor.name !== "wind_gust"];
      const cells = shown.map((is, part) => (is && figures[part] != null
        ? html("span", {}, html("b", {}, this.number(sensor.name, figures[part])), html("small", {}, part < 2 ? this.#when(period, sensor, part) : sensor.isAmount ? t("Total") : ""))
        : ""));
      return [[html("span", {}, nameOf(sensor), html("small", {}, ` ${sensor.unit}`)), ...cells]];
    });
    return table(["", t("Low"), t("High"), t("Mean")], rows);
  }

  /** @param {NonNullable<import("./archive.js").Day["diary"]>} entry */
  diary(entry) {
    const ticks = { snow_falling: t("Snow falling"), snow_lying: t("Snow lying"), thunder: t("Thunder"), hail: t("Hail"), fog: t("Fog"), gales: t("Gales") };
    const depths = Object.entries({ snow_depth: t("Snow depth"), snow_24_hours: t("New snow") }).filter(([name]) => entry[name]);
    const facts = [
      ...Object.entries(ticks).filter(([name]) => entry[name]).map(([, label]) => label),
      ...depths.map(([name, label]) => `${label}: ${this.style.numbers(0, 2)(Number(entry[name]))} ${this.present.snowUnit}`),
    ];
    return [html("p", { class: "note" }, String(entry.note ?? "")), html("small", {}, facts.join(" · "))];
  }
}
