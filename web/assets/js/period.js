// One day, month or year of the archive, in the one form that the history page shows.

import { PARTS, curve, daily, timeOf } from "./archive.js";

/** @typedef {import("./archive.js").Figures} Figures */
/** @typedef {import("./data.js").Points} Points */
/**
 * @typedef {object} Period
 * @property {string} key
 * @property {Figures} figures
 * @property {[string, Figures][]} parts Its days or months, by their keys.
 * @property {(sensor: import("./archive.js").Sensor) => [string, Points][]} lines Each by its part, such as `high`.
 * @property {import("./archive.js").Day} [day]
 */

/** @type {(sensor: import("./archive.js").Sensor) => string[]} */
function dailyParts({ name, isAmount }) {
  if (isAmount) return ["total"];
  if (["wind_gust", "solar", "uv"].includes(name)) return ["high"];
  return name.startsWith("wind") ? ["mean"] : ["high", "low"];
}

/** @type {(archive: import("./archive.js").Archive, key: string) => Promise<Period>} */
export async function loadPeriod(archive, key) {
  if (key.length === 10) {
    const day = await archive.day(key);
    return { key, day, figures: day?.figures ?? {}, parts: [], lines: ({ name }) => (day ? [["", curve(day, name)]] : []) };
  }
  if (key.length === 7) {
    const { figures, days } = await archive.month(key);
    /** @type {(name: string, part: string) => Points} */
    const points = (name, part) => days.map((day) => [timeOf(day.date), day.figures[name]?.[PARTS[part] ?? 2] ?? null]);
    return {
      key,
      figures,
      parts: days.map((day) => [day.date, day.figures]),
      lines: (sensor) => dailyParts(sensor).map((part) => [part, points(sensor.name, part).filter(([, value]) => value !== null)]),
    };
  }
  const year = await archive.year(key);
  return {
    key,
    figures: year.figures,
    parts: Object.entries(year.months),
    lines: ({ name }) => Object.entries(year.daily[name] ?? {}).map(([part, values]) => [part, daily(key, values)]),
  };
}

/**
 * Another period's points, moved to the same hours or dates of this one.
 * @type {(points: Points, from: Period, onto: Period) => Points}
 */
export function laidOver(points, from, onto) {
  if (onto.key.length === 4) {
    return points.flatMap(([time, value]) => {
      const moved = new Date(time).setUTCFullYear(Number(onto.key));
      // 29 February has no place in most years.
      return new Date(moved).getUTCDate() === new Date(time).getUTCDate() ? [[moved, value]] : [];
    });
  }
  const shift = from.day && onto.day ? (onto.day.start - from.day.start) * 1000 : timeOf(onto.key) - timeOf(from.key);
  return points.map(([time, value]) => [time + shift, value]);
}
