// How a day, a month or a year stands among the others.

import { DAY, keyOf, timeOf } from "./archive.js";
import { t } from "./words.js";

/** @typedef {{values: (number | null)[], partial: number[]}} Column A number for each day, and the days with gaps. */
/** @typedef {{first: string, high: Column, low: Column, rain: Column, periods: Record<string, (number | null)[]>}} Ranks */
/** @typedef {{label: string, alike: string, all?: string}} Rank Among the same dates of every year, and among all days. */

/**
 * Equal values share a place. As in the templates, one with gaps counts only if it is known to be ahead.
 * @param {number} own
 * @param {{value: number | null | undefined, partial?: boolean}[]} others
 * @param {number} sign 1 if the highest is first, or -1.
 */
function place(own, others, sign) {
  const known = others.flatMap(({ value, partial }) => (value == null ? [] : { ahead: sign * (value - own) > 0, partial }));
  const count = 1 + known.filter(({ ahead, partial }) => ahead || !partial).length;
  return count < 2 ? "–" : t("{place} of {count}", { place: 1 + known.filter(({ ahead }) => ahead).length, count });
}

/** @type {(ranks: Ranks, key: string, figures: import("./archive.js").Figures) => Rank[]} */
function ofDay(ranks, key, { temperature = [], rain = [] }) {
  /** @type {[string, Column, number | null | undefined, number][]} */
  const questions = [[t("Warmest"), ranks.high, temperature[1], 1], [t("Coldest"), ranks.low, temperature[0], -1], [t("Wettest"), ranks.rain, rain[2] || null, 1]];
  return questions.flatMap(([label, { values, partial }, own, sign]) => {
    if (own == null) return [];
    const gaps = new Set(partial);
    const days = values.map((value, index) => ({ value, partial: gaps.has(index), date: keyOf(timeOf(ranks.first) + index * DAY) }));
    const others = days.filter(({ date }) => date !== key);
    return { label, alike: place(own, others.filter(({ date }) => date.endsWith(key.slice(4))), sign), all: place(own, others, sign) };
  });
}

/** @type {(ranks: Ranks, key: string) => Rank[]} Only complete months and years are ranked. */
function ofLonger({ periods }, key) {
  const others = Object.entries(periods).filter(([other]) => other !== key && other.slice(4) === key.slice(4));
  /** @type {[string, number, number][]} */
  const questions = [[t("Warmest"), 0, 1], [t("Coldest"), 0, -1], [t("Wettest"), 1, 1]];
  return questions.flatMap(([label, part, sign]) => {
    const own = periods[key]?.[part];
    return own == null ? [] : { label, alike: place(own, others.map(([, values]) => ({ value: values[part] })), sign) };
  });
}

/** @type {(ranks: Ranks, key: string, figures: import("./archive.js").Figures) => Rank[]} */
export function rank(ranks, key, figures) {
  return (key.length === 10 ? ofDay(ranks, key, figures) : ofLonger(ranks, key)).filter(({ alike, all = "–" }) => alike !== "–" || all !== "–");
}
