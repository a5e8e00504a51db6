// The place, with a zone, a language and units that are proposed from the browser's.

import { all, one } from "../../../assets/js/dom.js";
import { field, offer } from "../forms.js";
import { degrees } from "./degrees.js";
import { browserZone, check } from "./steps.js";

const form = one("#place");
const controls = /** @type {HTMLInputElement[]} */ (all("[name]", form));
const ANGLES = /** @type {const} */ ([["Latitude", "NS", "north", "south"], ["Longitude", "EW", "east", "west"]]);

/** @type {Record<string, Record<string, string>>} Where a country's habits are not °C, km/h, hPa, mm and metres. */
const HABITS = {
  US: { TempUnit: "1", WindUnit: "1", PressureUnit: "2", RainUnit: "1", AltitudeInFeet: "1" },
  GB: { WindUnit: "1" },
  ...Object.fromEntries(["DK", "FI", "IS", "JP", "NO", "SE"].map((country) => [country, { WindUnit: "0" }])),
};

/** @type {Record<string, string>} The values that came with an import, which are not saved again. */
let brought = {};

/** @param {string} key */
const section = (key) => (key === "Locale" ? "Program" : "Station");

/** @param {import("./steps.js").Start} start */
export function prepare(start) {
  const { language, region } = new Intl.Locale(start.locale ?? navigator.language).maximize();
  const locale = [start.locale, `${language}-${region}`].find((tag) => tag && start.locales.includes(tag)) ?? "en-GB";
  const habits = HABITS[region ?? ""];
  /** @type {Record<string, string>} */
  const proposed = { LocName: "", Latitude: "", Longitude: "", Altitude: "", ...(start.brought ? {} : habits) };
  // A history that came with no place must not be put at 0° by default.
  const has = (/** @type {string} */ key) => start.brought && start.fields.some((it) => it.section === section(key) && it.key === key && it.value);
  if (!has("Altitude")) proposed.AltitudeInFeet = habits?.AltitudeInFeet ?? "0";
  const names = new Intl.DisplayNames("en", { type: "language", languageDisplay: "standard" });
  brought = {};
  for (const control of controls) {
    const key = control.name;
    const known = start.fields.find((it) => it.section === section(key) && it.key === key);
    const usual = { TimeZone: start.zone ?? browserZone(), Locale: locale }[key] ?? known?.default ?? "";
    const value = (has(key) ? undefined : proposed[key]) ?? (known?.value || usual);
    if (key === "Locale") {
      const named = start.locales.map((tag) => /** @type {[string, string]} */ ([tag, names.of(tag) ?? tag]));
      if (!start.locales.includes(value)) named.push([value, value]);
      offer(control, named.sort((a, b) => a[1].localeCompare(b[1])), value);
    } else if (control.matches("select")) offer(control, known?.choices ?? [], value);
    else control.value = value;
    if (has(key)) brought[key] = value;
  }
  // The history has been dated in it.
  field(form, "TimeZone").toggleAttribute("readonly", start.brought);
  one("[data-back]", form).hidden = start.brought;
  explain();
}

/** Says how each angle is understood, since a lost minus sign is the usual mistake. */
function explain() {
  for (const [key, sides, positive, negative] of ANGLES) {
    const control = field(form, key);
    const angle = degrees(control.value, sides);
    const advice = `Write it like 12.5 or 12° 30′ ${sides[1]}.`;
    control.setCustomValidity(angle === undefined ? advice : "");
    one(`[name=${key}] + small`, form).textContent = angle === undefined ? advice : `${Math.abs(angle)}° ${angle < 0 ? negative : positive}`;
  }
}

form.addEventListener("input", explain);

/** The answers, or an error that says which is wrong. */
export async function changes() {
  const answers = controls.filter((it) => it.value !== brought[it.name]).map(({ name: key, value }) => {
    const sides = ANGLES.find((it) => it[0] === key)?.[1];
    return { section: section(key), key, value: sides ? String(degrees(value, sides)) : value };
  });
  const [refusal] = await check(answers);
  if (!refusal) return answers;
  field(form, refusal.key).focus();
  throw new Error(refusal.message);
}
