// The controls that choose a day, a month or a year.

import { isKey } from "./archive.js";
import { html } from "./dom.js";
import { t } from "./words.js";

/**
 * Shows `key` in `place`. The controls stay while the kind of period does, and so keep the focus.
 * @param {HTMLElement} place
 * @param {string} key Empty for no controls.
 * @param {import("./tables.js").Tables} tables
 * @param {(key: string) => void} choose
 */
export function pick(place, key, tables, choose) {
  const [first, last] = [tables.present.first, tables.present.day.date];
  const controls = () => [...place.querySelectorAll("input"), ...place.querySelectorAll("select")];
  if (place.dataset.length !== String(key.length)) {
    place.dataset.length = String(key.length);
    const years = Array.from({ length: Number(last.slice(0, 4)) - Number(first.slice(0, 4)) + 1 }, (_, back) => String(Number(last.slice(0, 4)) - back));
    const months = Array.from({ length: 12 }, (_, index) => String(index + 1).padStart(2, "0"));
    const year = html("select", { "aria-label": t("Year") }, ...years.map((it) => html("option", {}, it)));
    const month = html("select", { "aria-label": t("Month") }, ...months.map((value) => html("option", { value }, tables.date(`2000-${value}`, { month: "long" }))));
    const day = html("input", { type: "date", min: first, max: last, required: true, "aria-label": t("Day") });
    place.replaceChildren(...({ 4: [year], 7: [year, month], 10: [day] }[key.length] ?? []));
  }
  place.onchange = () => {
    const chosen = controls().map(({ value }) => value).join("-");
    // A year that is half typed is not a choice yet.
    if (isKey(chosen) && controls().every((it) => it.checkValidity())) choose(chosen);
  };
  const values = key.length === 10 ? [key] : key.split("-");
  controls().forEach((control, index) => {
    if (control.value !== values[index]) control.value = values[index] ?? "";
  });
}
