// The diary: one date's entry in a form, beside a year of them.

import { all, html, one } from "../../assets/js/dom.js";
import { call } from "./api.js";
import { attempt, button, control, field, offer, onSubmit, values } from "./forms.js";

export const title = "Diary";
export const purpose = "Notes, snow and what no sensor sees.";
export const order = 40;

/** @typedef {Record<string, string | boolean | undefined>} Entry By the names of the form's controls. */

const [form, year] = [one("#entry"), control("#diary-year")];
const [date, remove] = [field(form, "date"), field(form, "delete")];
const ticks = all("[type=checkbox]", form).filter((it) => it instanceof HTMLInputElement);
const dayName = new Intl.DateTimeFormat(undefined, { day: "numeric", month: "short", timeZone: "UTC" }).format;

/** @type {{today: string, unit: string, entries: Record<string, Entry>}} */
let diary = { today: "", unit: "", entries: {} };

function fill() {
  const entry = diary.entries[date.value];
  for (const name of ["note", "snow_depth", "snow_24_hours"]) field(form, name).value = String(entry?.[name] ?? "");
  for (const tick of ticks) tick.checked = entry?.[tick.name] === true;
  remove.disabled = !entry;
}

/** @param {[string, Entry]} dated */
function row([day, entry]) {
  const seen = [
    entry.snow_depth && `${entry.snow_depth} ${diary.unit} of snow`,
    entry.snow_24_hours && `${entry.snow_24_hours} ${diary.unit} new`,
    ...ticks.map((tick) => entry[tick.name] && tick.parentElement?.textContent),
  ];
  const edit = () => {
    date.value = day;
    fill();
    field(form, "note").focus();
  };
  const words = html("div", {}, String(entry.note), html("small", {}, seen.filter(Boolean).join(" · ")));
  return html("li", {}, button(dayName(Date.parse(day)), edit, { class: "link" }), words);
}

function list() {
  const entries = Object.entries(diary.entries).filter(([day]) => day.startsWith(year.value));
  one("#entries").replaceChildren(...entries.reverse().map(row));
}

export async function load() {
  diary = await call("GET", "diary");
  date.value ||= diary.today;
  const years = [...new Set(Object.keys(diary.entries).map((day) => day.slice(0, 4)))].reverse();
  offer(year, years.map((it) => [it, it]), date.value.slice(0, 4));
  year.hidden = years.length === 0;
  for (const label of all(".snow-unit")) label.textContent = diary.unit;
  fill();
  list();
}

date.addEventListener("change", fill);
year.addEventListener("change", list);
onSubmit(form, async () => {
  const { date: day, ...entry } = values(form);
  await call("PUT", `diary/${day}`, entry);
  await load();
  return "Saved.";
});
remove.addEventListener("click", () => {
  if (!confirm(`Delete the entry for ${date.value}?`)) return;
  attempt(form, async () => {
    await call("DELETE", `diary/${date.value}`);
    await load();
    return "Deleted.";
  });
});
