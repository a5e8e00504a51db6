// The site's settings and words, which templates/_site/script.json.j2 puts in each page.

/**
 * @typedef {object} Settings A page without them, such as the dashboard's, is in English.
 * @property {string} [tz]
 * @property {string} [locale]
 * @property {string} [decimal]
 * @property {boolean} [hour12]
 * @property {string} [root] The way from the page to the top of `web/`.
 * @property {string[]} [compass] North, east, south and west.
 * @property {Record<string, string>} [words] By their English.
 */

/** @type {Settings} */
export const settings = JSON.parse(document.querySelector("script#site")?.textContent ?? "{}");

export const COMPASS = settings.compass ?? [..."NESW"];

/**
 * A text in the site's language, with the names in its braces filled in.
 * @param {string} english
 * @param {Record<string, string | number>} [values]
 */
export function t(english, values = {}) {
  return (settings.words?.[english] ?? english).replace(/\{(\w+)\}/g, (whole, name) => String(values[name] ?? whole));
}
