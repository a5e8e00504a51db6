// Finding or choosing the station, and what to type into its app.

import { all, html, one } from "../../../assets/js/dom.js";
import { call } from "../api.js";
import { Fields } from "../fields.js";
import { attempt, field, offer } from "../forms.js";
import { check } from "./steps.js";

/** @typedef {{name: string, place: string, settings: [string, string, string][]}} Found */

const form = one("#station");
const menu = field(form, "Type");
/** @type {import("./steps.js").Start} */
let start;
/** @type {Fields} */
let needed;
/** @type {Map<HTMLInputElement, Found>} */
const devices = new Map();

/** @param {Found} device An AirLink has none, and runs beside any station. */
const typeOf = (device) => device.settings.find(([, key]) => key === "Type")?.[2];
const chosenDevices = () => [...devices].filter(([box]) => box.checked).map(([, device]) => device);

/** @param {import("./steps.js").Start} given */
export function prepare(given) {
  start = given;
  const brought = start.brought ? start.fields.find((it) => it.section === "Station" && it.key === "Type")?.value : "";
  const types = start.types.map(({ number, name }) => /** @type {[string, string]} */ ([number, name]));
  offer(menu, [["", "Choose, or press Search"], ...types.sort((a, b) => a[1].localeCompare(b[1]))], brought ?? "");
  describe();
}

/** Shows what the chosen kind needs, apart from what the search has found out. */
function describe() {
  const type = start.types.find((it) => it.number === menu.value);
  for (const [box, device] of devices) box.checked &&= [undefined, menu.value].includes(typeOf(device));
  const needs = chosenDevices().some(typeOf) ? [] : (type?.needs ?? []);
  const fields = start.fields.filter((it) => needs.some(([section, key]) => it.section === section && it.key === key));
  const shown = fields.map((it) => ({ ...it, when: [], types: [] }));
  needed = new Fields(shown, { check });
  one("#needs").replaceChildren(...shown.map((it) => needed.draw(it)));
  for (const place of all("[data-instructions]")) place.replaceChildren(...instructions(type?.instructions ?? []));
}

/** @param {[string, string][]} boxes */
function instructions(boxes) {
  if (!boxes.length) return [];
  const isLocal = /^(127\.|localhost$|\[::1\]$)/.test(location.hostname);
  // An address by which this browser has reached webtag is known to work.
  const server = /^[\d.]+$/.test(location.hostname) && !isLocal ? location.hostname : undefined;
  const unreachable = "webtag listens on this computer alone, so a station cannot reach it. Set it up without --bind, or afterwards set Bind=0.0.0.0 in Cumulus.ini.";
  return [
    html("p", {}, "In the station's app (WS View Plus, Ecowitt or awnet), open Weather Services, then Customized. Enable it, enter these, and save:"),
    html("dl", {}, ...boxes.flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, (name === "Server" && server) || value)])),
    html("p", {}, "Choose its shortest upload interval. If it asks for a station ID and a key, any will do."),
    html("p", { class: "notice" }, start.reachable ? "" : unreachable),
  ];
}

async function search() {
  one("#search output").textContent = "Searching, which takes a few seconds…";
  /** @type {{found: Found[], troubles: string[]}} */
  const { found, troubles } = await call("POST", "setup/find", field(form, "address").value);
  devices.clear();
  one("#found").replaceChildren(...found.map((device) => {
    const box = html("input", typeOf(device) ? { type: "radio", name: "device" } : { type: "checkbox" });
    devices.set(box, device);
    box.addEventListener("change", () => {
      menu.value = typeOf(device) ?? menu.value;
      describe();
    });
    return html("label", {}, box, html("span", {}, device.name, html("small", {}, device.place)));
  }));
  describe();
  const words = found.length ? "Choose yours below." : "Nothing was found. See that it is on and on this network, or choose its kind below.";
  return [words, ...troubles.map((trouble) => `Part of the search failed: ${trouble}.`)].join(" ");
}

menu.addEventListener("change", describe);
one("#search button").addEventListener("click", () => attempt(one("#search"), search));

/** The answers, or an error that says which is wrong. */
export async function changes() {
  const found = chosenDevices().flatMap((it) => it.settings).map(([section, key, value]) => ({ section, key, value }));
  const answers = [{ section: "Station", key: "Type", value: menu.value }, ...found.filter((it) => it.key !== "Type"), ...needed.changes()];
  const [refusal] = await check(answers);
  if (refusal) throw new Error(refusal.message);
  return answers;
}
