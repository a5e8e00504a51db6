// The health page: what `webtag status` prints, kept up to date.

import { html, one } from "../../assets/js/dom.js";
import { call } from "./api.js";
import { whatNext } from "./next.js";

export const title = "Health";
export const purpose = "How the station, the templates and the uploads are faring.";
export const order = 10;

/** @typedef {{area: string, name: string, last_run: ?string, last_success: ?string, error: ?string, notice: ?string, counts: Record<string, number>}} Part */
/**
 * @typedef {object} Status
 * @property {boolean} healthy
 * @property {string[]} problems
 * @property {string[]} notices
 * @property {string} version
 * @property {string} now
 * @property {?string} started
 * @property {{name: string, last_reading: ?string, stopped: boolean}} station
 * @property {{since: ?string, message: string}[]} alarms
 * @property {Part[]} parts
 */

export const open = true;

const OWN_AREAS = ["data", "station", "database", "backup", "service", "settings"];

/** @type {[Intl.RelativeTimeFormatUnit, number][]} */
const UNITS = [["day", 86_400], ["hour", 3600], ["minute", 60]];

/**
 * Counted from the service's clock, which need not agree with the browser's.
 * @param {Status} status
 * @param {?string} time
 */
function ago({ now }, time) {
  if (!time) return "never";
  const seconds = Math.max(0, (Date.parse(now) - Date.parse(time)) / 1000);
  const [unit, size] = UNITS.find(([, size]) => seconds >= size) ?? ["second", 1];
  return seconds < 2 ? "just now" : new Intl.RelativeTimeFormat("en").format(-Math.floor(seconds / size), unit);
}

/** @type {(time: ?string) => string} The station's wall clock. */
const clock = (time) => time?.slice(0, 19).replace("T", " ") ?? "";

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @param {Status} status */
function summary(status) {
  const { healthy, problems, notices, station, alarms } = status;
  const calm = !notices.length ? "All is well" : station.last_reading ? counted(notices.length, "notice") : "Waiting for the first reading";
  const reporting = station.last_reading && !station.stopped;
  /** @type {(title: string, ink: string, figure: string, detail: string) => HTMLElement} */
  const tile = (title, ink, figure, detail) => html("section", { class: `card ${ink}` }, html("h2", {}, title), html("b", {}, figure), html("small", {}, detail));
  return html("div", { class: "cards summary" },
    tile("Service", !healthy ? "warm" : notices.length ? "sun" : "wind", healthy ? calm : counted(problems.length, "problem"), `Version ${status.version}, started ${ago(status, status.started)}`),
    tile("Station", reporting ? "wind" : "warm", reporting ? "Reporting" : station.last_reading ? "Silent" : "Not heard yet", station.name),
    tile("Last reading", reporting ? "wind" : "warm", ago(status, station.last_reading).replace(/^./, (it) => it.toUpperCase()), clock(station.last_reading)),
    tile("Alarms", alarms.length ? "sun" : "wind", alarms.length ? `${alarms.length} on` : "None on", "They are chosen in Settings"),
  );
}

/** @type {(status: Status, part: Part) => HTMLElement} */
function row(status, { name, last_run, last_success, error, counts }) {
  const details = [...Object.entries(counts).filter(([, count]) => count).map(([what, count]) => `${what}: ${count}`), error && `last worked: ${ago(status, last_success)}`];
  const [ink, state] = error ? ["warm", "Fault"] : last_run ? ["wind", "OK"] : ["", "Waiting"];
  return html("li", { class: ink },
    html("div", {}, name.replace(/^templates\//, ""), html("small", {}, details.filter(Boolean).join(" · "))),
    html("small", { title: clock(last_run) }, last_run ? ago(status, last_run) : ""),
    html("span", { class: "badge" }, state),
    error ? html("p", { class: "fault" }, error) : "",
  );
}

/** @type {(title: string, rows: HTMLElement[], empty?: string) => HTMLElement} */
const card = (title, rows, empty) => html("section", { class: "card" }, html("h2", {}, title), html("ul", { class: "rows", "data-empty": empty }, ...rows));

export async function load() {
  /** @type {Status} */
  const status = await call("GET", "../../api/status");
  // Redrawing would take away an error that the owner is about to copy.
  if (getSelection()?.isCollapsed === false && one("#health-view").contains(getSelection()?.anchorNode ?? null)) return;
  const faultsFirst = status.parts.filter(({ last_run, notice }) => last_run || !notice).toSorted((a, b) => Number(!a.error) - Number(!b.error));
  /** @param {(area: string) => boolean} wanted */
  const rows = (wanted) => faultsFirst.filter(({ area }) => wanted(area)).map((part) => row(status, part));
  const alarms = status.alarms.map(({ message, since }) => html("li", {}, html("div", {}, message), html("small", { title: clock(since) }, ago(status, since))));
  const next = html("div", {}, ...whatNext(status));
  // Redrawing would take the focus from its links.
  if (next.textContent !== one("#next").textContent) one("#next").replaceChildren(...next.childNodes);
  one("#state").replaceChildren(
    summary(status),
    html("div", { class: "pair" },
      html("div", { class: "view" },
        alarms.length ? card("Alarms", alarms) : "",
        card("Station and data", rows((area) => OWN_AREAS.includes(area)), "Nothing has been read yet."),
        card("Destinations", rows((area) => area !== "template" && !OWN_AREAS.includes(area)), "Nothing is sent anywhere. Uploads are set up in Settings."),
      ),
      card("Templates", rows((area) => area === "template"), "No template has run yet."),
    ),
  );
}
