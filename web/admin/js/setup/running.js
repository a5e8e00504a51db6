// The steps after the station has started: its first reading, and the web host.

import { html, one } from "../../../assets/js/dom.js";
import { call } from "../api.js";
import { Fields } from "../fields.js";
import { outcomes } from "../trying.js";
import { pause } from "./steps.js";

/**
 * @typedef {{area: string, last_success: string | null, error: string | null}} Part
 * @typedef {{now: string, started: string | null, station: {last_reading: string | null}, parts: Part[]}} Status
 */

const HOST = "FTP site";
const LOGIN = ["Sslftp", "Host", "Port", "Username", "Password", "Directory", "IgnoreCertErrors"];
/** Each value's name, its tag and its unit's tag. */
const VALUES = [["Temperature", "temp", "tempunit"], ["Humidity", "hum"], ["Pressure", "press", "pressunit"], ["Wind", "wspeed", "windunit"]];

/** @type {Fields} */
let login;
let topic = "";
/** @type {import("./steps.js").Change[]} */
let approved = [];

/**
 * The service does not answer while it takes the port over from the guide.
 * @returns {Promise<Status | undefined>}
 */
const status = () => fetch("api/status").then((answer) => (answer.ok ? answer.json() : undefined)).catch(() => undefined);

/** @type {(health: Status, area: string) => string} */
const faults = (health, area) => health.parts.filter((it) => it.area === area && it.error).map((it) => it.error).join(" ");

/** Keeps the step up to date until a reading has come. */
export async function awaitReading() {
  for (;;) {
    const health = await status();
    // An import has older readings.
    if (health && Date.parse(health.station.last_reading ?? "") >= Date.parse(health.started ?? "")) break;
    const words = health ? faults(health, "station") : "webtag is starting. If this lasts, see what it has printed.";
    if (one("#obstacle").textContent !== words) one("#obstacle").textContent = words;
    await pause(1000);
  }
  const names = VALUES.flatMap(([, ...tags]) => tags).join("&");
  const tags = await (await fetch(`api/tags/process.json?${names}`)).json();
  const known = VALUES.filter(([, tag = ""]) => /\d/.test(tags[tag]));
  one("#values").replaceChildren(...known.map(([name = "", tag = "", unit]) => {
    const symbol = unit ? tags[unit].replace("&#176;", "°") : "%";
    return html("p", {}, html("small", {}, name), html("b", {}, `${tags[tag]} ${symbol}`));
  }));
  one("#reading h2").textContent = "Your station is reporting";
  one("#reading button").textContent = "Continue";
  one("#awaited").hidden = true;
}

export async function prepareHost() {
  /** @type {{fields: import("./steps.js").Field[]}} */
  const { fields } = await call("GET", "form");
  login = new Fields(fields);
  const shown = LOGIN.flatMap((key) => fields.filter((it) => it.section === HOST && it.key === key));
  topic = shown[0]?.topic ?? "";
  one("#login").replaceChildren(...shown.map((it) => login.draw(it)));
  // Plain FTP would show the password to the network.
  if (!shown.some((it) => it.key === "Host" && it.set)) login.put(HOST, "Sslftp", "1");
}

/** Tries the login, and saves it only if it works. */
export async function publish() {
  const switches = ["Enabled", "IntervalFtpEnabled", "RealtimeFTPEnabled"].map((key) => ({ section: HOST, key, value: "1" }));
  const changes = [...login.changes(), ...switches, ...approved];
  one("#outcomes").replaceChildren();
  const tried = await call("POST", "test/destination", { topic, changes });
  if (!tried.every((/** @type {{ok: boolean}} */ it) => it.ok)) {
    one("#outcomes").append(outcomes(tried, ({ section, key, value }) => {
      approved = [{ section, key, value }];
      one("#host .primary").click();
    }));
    throw new Error("Nothing has been saved yet.");
  }
  await call("PUT", "form", { changes });
}

/** Says how the first upload goes, until it has worked. */
export async function awaitUpload() {
  for (;;) {
    const health = await status();
    const fault = health && faults(health, "upload");
    if (!fault && health?.parts.some((it) => it.area === "upload" && it.last_success)) break;
    const words = fault ? `The upload has failed, and will be tried again: ${fault}` : "The login works. Waiting for the first upload…";
    if (one("#published").textContent !== words) one("#published").textContent = words;
    await pause(1000);
  }
  one("#published").textContent = "Files are reaching your web host, and webtag will keep them up to date.";
}
