// The settings editor. The service says which settings there are.

import { html, one } from "../../assets/js/dom.js";
import { call } from "./api.js";
import { offer, onSubmit, values } from "./forms.js";

/** @typedef {{key: string, label: string, help: string, value: string, usually: string, choices: [string, string][]}} Setting */
/** @typedef {{title: string, note: string, settings: Setting[]}} Group */

const form = one("#settings-view");

/** @type {Record<string, string | boolean>} */
let saved = {};

/** @param {Setting} setting */
function labelled({ key, label, help, value, usually, choices }) {
  const input = choices.length ? html("select", { name: key }) : html("input", { name: key, value, placeholder: usually, spellcheck: "false" });
  // A value from the file that is not on offer must stay as it is until the owner changes it.
  if (choices.length) offer(input, choices.some(([it]) => it === value) ? choices : [[value, "As in the file"], ...choices], value);
  return html("label", {}, label, input, help && html("small", {}, help));
}

/** @param {Group[]} groups */
function fill(groups) {
  /** @param {Group} group */
  const card = ({ title, note, settings }) =>
    html("section", { class: "card fields" }, html("h2", {}, title), ...settings.map(labelled), note && html("p", {}, html("small", {}, note)));
  one("#groups").replaceChildren(...groups.map(card));
  saved = values(form);
}

export async function load() {
  fill(await call("GET", "settings"));
}

onSubmit(form, async () => {
  const changed = Object.entries(values(form)).filter(([key, value]) => value !== saved[key]);
  if (!changed.length) return "Nothing has changed.";
  fill(await call("PUT", "settings", Object.fromEntries(changed)));
  return "Saved to Cumulus.ini.";
});
