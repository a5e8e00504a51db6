// Corrections: a form that shows the controls of the chosen action, past ones, and suspects.

import { all, html, one } from "../../assets/js/dom.js";
import { call } from "./api.js";
import { attempt, button, control, field, offer, onSubmit, values } from "./forms.js";

export const title = "Corrections";
export const purpose = "Mend a bad reading. Every record, total and report follows, and each change can be undone.";
export const order = 30;

/** @typedef {{name: string, label: string, unit: string}} Target */
/** @typedef {{id: number, time: string, summary: string}} Made */
/** @typedef {{time: string, sensor: Target, value: string, reason: string}} Suspect */

const form = one("#correction");
const action = field(form, "action");

/** @type {{sensors: Target[], records: Target[], rainUnit: string, made: Made[], suspects: Suspect[]}} */
let known = { sensors: [], records: [], rainUnit: "", made: [], suspects: [] };

/** @type {(text: string) => string} Shortens ISO times to the station's wall clock. */
const clock = (text) => text.replace(/T(\d\d:\d\d):\d\d[+-]\d\d:\d\d/g, " $1");

function arrange() {
  for (const label of all("[data-for]", form)) {
    const unused = !label.dataset.for?.split(" ").includes(action.value);
    label.hidden = control("input, select", label).disabled = unused;
  }
  const [targets, menu] = action.value.endsWith("record") ? [known.records, "record"] : [known.sensors, "sensor"];
  const chosen = targets.find(({ name }) => name === field(form, menu).value);
  one("#unit").textContent = action.value === "rain" ? known.rainUnit : (chosen?.unit ?? "");
}

/**
 * @param {"POST" | "DELETE"} method
 * @param {string} route
 * @param {unknown} [body]
 */
async function change(method, route, body) {
  const { summary, changes = [] } = await call(method, route, body);
  await load();
  return clock([summary, ...changes].join("; "));
}

/** @param {Record<string, unknown>} correction */
const apply = async (correction) => `Done: ${await change("POST", "corrections", correction)}`;

/** @type {(made: Made, index: number) => HTMLElement} Only the latest can be undone. */
function madeRow({ id, time, summary }, index) {
  const undo = () => attempt(form, async () => `Undone: ${await change("DELETE", `corrections/${id}`)}`);
  return html("li", {}, html("div", {}, clock(summary), html("small", {}, clock(time))), index ? "" : button("Undo", undo));
}

/** @param {Suspect} suspect */
function suspectRow({ time, sensor, value, reason }) {
  // The time goes back with its offset, so it is the right one even in the hour that repeats.
  const drop = () => attempt(form, () => apply({ action: "drop", sensor: sensor.name, from: time }));
  const words = html("div", {}, `${sensor.label} `, html("b", {}, value), html("small", {}, `${clock(time)} · ${reason}`));
  return html("li", {}, words, button("Drop", drop, { "aria-label": `Drop ${sensor.label} at ${clock(time)}` }));
}

export async function load() {
  known = await call("GET", "corrections");
  offer(field(form, "sensor"), known.sensors.map(({ name, label }) => [name, label]));
  offer(field(form, "record"), known.records.map(({ name, label }) => [name, label]));
  for (const option of all("[value$=record]", action)) option.toggleAttribute("disabled", !known.records.length);
  one("#made").replaceChildren(...known.made.map(madeRow));
  one("#suspects").replaceChildren(...known.suspects.map(suspectRow));
  arrange();
}

form.addEventListener("change", arrange);
onSubmit(form, () => apply(values(form)));
