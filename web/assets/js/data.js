// The station's published files, and its way of writing numbers and dates.

import { settings, t } from "./words.js";

/** @typedef {[number, number | null][]} Points Milliseconds since 1970, and a value. */
/** @typedef {{units?: string, decimals?: number, gustdecimals?: number, rununits?: string}} Scale */
/** @typedef {{tz: string, locale: string, temp?: Scale, wind?: Scale, rain?: Scale, press?: Scale}} GraphConfig */

/**
 * @param {string} name
 * @returns {Promise<Response>}
 */
export async function fetchFresh(name) {
  const response = await fetch(name, { cache: "no-cache" });
  if (!response.ok) throw new Error(t("{file} is not on this site yet.", { file: name }));
  return response;
}

/**
 * @param {string} name
 * @returns {Promise<any>}
 */
export async function fetchJson(name) {
  return (await fetchFresh(name)).json();
}

/**
 * A tag's text as a number, whatever its decimal mark; NaN for an absent sensor.
 * @param {string | undefined} text
 */
export function number(text) {
  return text && /\d/.test(text) ? Number(text.replace(/[^\d+-]/, ".")) : NaN;
}

/** Writes numbers and dates in the station's locale and zone, wherever the reader is. */
export class Style {
  /** @param {GraphConfig} config */
  constructor(config) {
    this.config = config;
    this.locale = accepted({ locale: config.locale }) ? config.locale : undefined;
    this.zone = accepted({ timeZone: config.tz }) ? config.tz : "UTC";
  }

  static async load() {
    const config = await fetchJson(`${settings.root ?? ""}graphconfig.json`);
    return new Style({ ...config, locale: settings.locale ?? config.locale });
  }

  /**
   * @param {number} least Decimal places.
   * @returns {(value: number | null | undefined) => string}
   */
  numbers(least, most = least) {
    const format = new Intl.NumberFormat(settings.decimal ? "en" : this.locale, {
      minimumFractionDigits: least,
      maximumFractionDigits: most,
      useGrouping: false,
      signDisplay: "negative",
    });
    return (value) => (value == null || !Number.isFinite(value) ? "–" : format.format(value).replace(".", settings.decimal ?? "."));
  }

  /** From 1 for Monday to 7 for Sunday. Not every browser can tell. */
  firstWeekday() {
    /** @type {Intl.Locale & {getWeekInfo?: () => {firstDay: number}}} */
    const locale = new Intl.Locale(this.locale ?? "en-GB");
    return locale.getWeekInfo?.().firstDay ?? 1;
  }

  /**
   * @param {Intl.DateTimeFormatOptions} parts
   * @returns {(millis: number) => string}
   */
  dates(parts) {
    const hourCycle = settings.hour12 === undefined ? undefined : settings.hour12 ? "h12" : "h23";
    return new Intl.DateTimeFormat(this.locale, { timeZone: this.zone, calendar: "gregory", hourCycle, ...parts }).format;
  }
}

/**
 * Browsers know fewer locales and zones than stations do.
 * @param {{locale?: string, timeZone?: string}} wish
 */
function accepted({ locale, timeZone }) {
  try {
    return Boolean(new Intl.DateTimeFormat(locale, { timeZone }));
  } catch {
    return false;
  }
}

/**
 * Runs a part of the page, and says in its place why it could not.
 * @param {HTMLElement} place
 * @param {() => Promise<void>} work
 */
export async function orExplain(place, work) {
  try {
    await work();
  } catch (error) {
    place.textContent = error instanceof Error ? error.message : String(error);
  }
}
