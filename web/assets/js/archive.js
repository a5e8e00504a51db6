// The files of history/, which hold every day that the station has recorded.
// A period is named by its key: `2024`, `2024-06` or `2024-06-14`.

import { t } from "./words.js";

/** @typedef {import("./data.js").Points} Points */
/** @typedef {(number | null)[]} Numbers */
/**
 * By sensor: the low, the high, and the mean or the total. A day's also have the minutes from its
 * start to the low and to the high.
 * @typedef {Record<string, Numbers | undefined>} Figures
 */
/**
 * @typedef {object} Day
 * @property {string} date
 * @property {number} start In seconds since 1970.
 * @property {number} minutes From each point of a curve to the next.
 * @property {Figures} figures
 * @property {Record<string, Numbers | undefined>} curves
 * @property {Record<string, string | number | boolean | null>} [diary]
 */
/** @typedef {{figures: Figures, days: Day[]}} Month */
/** @typedef {{figures: Figures, months: Record<string, Figures>, daily: Record<string, Record<string, Numbers> | undefined>}} Year `daily` starts on 1 January. */
/** @typedef {{name: string, title: string, caption: string | null, number: number | null, unit: string, decimals: number, ink: string, isAmount: boolean, isExtra: boolean}} Sensor */
/** @typedef {{first: string, weekStart: number, snowUnit: string, sensors: Sensor[], day: Day, month: Figures, year: Figures}} Present */

export const DAY = 86_400_000;

/** @type {(key: string) => number} The period's start, as if the station kept UTC. */
export const timeOf = (key) => Date.parse(`${key}-01-01`.slice(0, 10));

/** @type {(time: number, length?: number) => string} */
export const keyOf = (time, length = 10) => new Date(time).toISOString().slice(0, length);

/** @type {(key: string) => boolean} */
export const isKey = (key) => /^\d{4}(-\d\d){0,2}$/.test(key) && !Number.isNaN(timeOf(key)) && keyOf(timeOf(key), key.length) === key;

/** @type {(key: string, steps: number) => string} */
export function stepped(key, steps) {
  const date = new Date(timeOf(key));
  if (key.length === 10) date.setUTCDate(date.getUTCDate() + steps);
  else date.setUTCMonth(date.getUTCMonth() + steps * (key.length === 4 ? 12 : 1));
  return keyOf(date.getTime(), key.length);
}

/** @type {(sensor: Sensor) => string} */
export const nameOf = ({ title, caption, number }) => (caption ? `${title}: ${caption}` : number ? `${title} (${number})` : title);

/** @type {(day: Day, name: string) => Points} Each point is at the end of its minutes. */
export function curve({ start, minutes, curves }, name) {
  return (curves[name] ?? []).flatMap((value, step) => (value === null ? [] : [[(start + (step + 1) * minutes * 60) * 1000, value]]));
}

/** @type {Record<string, number>} Where each is among a sensor's figures. */
export const PARTS = { low: 0, high: 1, mean: 2, total: 2 };

/** @type {Map<string, Promise<any>>} */
const files = new Map();

/** @type {(name: string) => Promise<any>} Gives nothing for a file that is not there. */
function file(name) {
  const address = `history/${name}.json`;
  const known = files.get(name) ?? fetch(address, { cache: "no-cache" }).then((response) => (response.ok ? response.json() : undefined));
  known.catch(() => files.delete(name));
  files.set(name, known);
  return known;
}

export class Archive {
  /** @param {Present} present */
  constructor(present) {
    this.present = present;
    this.today = present.day.date;
  }

  static async load() {
    const present = await file("today");
    if (!present) throw new Error(t("{file} is not on this site yet.", { file: "history/today.json" }));
    return new Archive(present);
  }

  /** @param {string} key */
  holds(key) {
    return key >= this.present.first.slice(0, key.length) && key <= this.today.slice(0, key.length);
  }

  /** @type {(key: string) => Promise<Month>} */
  async month(key) {
    /** @type {Month} */
    const month = (this.holds(key) && this.today !== `${key}-01` && (await file(key))) || { figures: {}, days: [] };
    if (!this.today.startsWith(key)) return month;
    return { figures: this.present.month, days: [...month.days.filter(({ date }) => date < this.today), this.present.day] };
  }

  /** @type {(key: string) => Promise<Day | undefined>} */
  async day(key) {
    return key === this.today ? this.present.day : (await this.month(key.slice(0, 7))).days.find(({ date }) => date === key);
  }

  /** @type {(key: string) => Promise<Year>} */
  async year(key) {
    /** @type {Year} */
    const year = (this.holds(key) && (await file(key))) || { figures: {}, months: {}, daily: {} };
    if (!this.today.startsWith(key)) return year;
    const index = (timeOf(this.today) - timeOf(key)) / DAY;
    for (const [name, parts] of Object.entries(year.daily)) {
      for (const [part, values] of Object.entries(parts ?? {})) values[index] = this.present.day.figures[name]?.[PARTS[part] ?? 2] ?? null;
    }
    return { ...year, figures: this.present.year, months: { ...year.months, [this.today.slice(0, 7)]: this.present.month } };
  }

  /** @returns {Promise<import("./ranks.js").Ranks | undefined>} */
  ranks() {
    return file("ranks");
  }
}

/** @type {(key: string, values: Numbers) => Points} */
export function daily(key, values) {
  return values.flatMap((value, index) => (value === null ? [] : [[timeOf(key) + index * DAY, value]]));
}
