// What the owner should do next, from the service's health.

import { html } from "../../assets/js/dom.js";

/** @typedef {import("./health.js").Status} Status */
/** @typedef {{ink: string, title: string, detail: string, link?: [label: string, address: string]}} Step */

/** @type {Step["link"]} */
const STATION = ["Test the station", "#settings/Station"];
/** @type {Step["link"]} */
const BACKUPS = ["Set up backups", "#settings/Backups off the card"];

/**
 * For a fault in each area, the gravest first: what to do, and where.
 * @type {Record<string, (name: string) => [title: string, link?: Step["link"]]>}
 */
const AREAS = {
  data: () => ["Act now to keep your readings"],
  database: () => ["Check the disk that holds your history"],
  station: (name) => [name === "station" ? "Check the station's cable or address" : `Check the ${name}`, STATION],
  service: (name) => [`Look at the service: ${name}`],
  settings: () => ["Put the mistake in Cumulus.ini right", ["Open Settings", "#settings"]],
  backup: () => ["Get the backups working again", BACKUPS],
  channel: (name) => [`Check the channels: ${name}`, ["Open their settings", "#settings/Channels"]],
  template: (name) => [`Mend ${name.replace(/^templates\//, "")}`, ["Open the playground", "#playground"]],
};

/** @type {(name: string) => [string, Step["link"]]} */
const destination = (name) => [`Check the settings of ${name}`, ["Test it", `#settings/${/mail/i.test(name) ? "Alarms" : "Publishing"}`]];

/** @type {(status: Status) => Step[]} */
function steps({ problems, notices, parts, station }) {
  const rank = (/** @type {string} */ area) => (area in AREAS ? Object.keys(AREAS).indexOf(area) : Infinity);
  const failing = parts.filter(({ error }) => error).toSorted((a, b) => rank(a.area) - rank(b.area) || 0);
  const faults = failing.map(({ area, name, error }) => {
    const [title, link] = (AREAS[area] ?? destination)(name);
    return { ink: "warm", title, detail: error ?? "", link };
  });
  const own = problems.filter((problem) => !failing.some(({ error }) => error && problem.includes(error))).map((detail) =>
    station.stopped && detail.includes("station")
      ? { ink: "warm", title: "Check the station's power, batteries and connection", detail, link: STATION }
      : { ink: "warm", title: "Restart webtag", detail });
  const told = notices.map((notice) => {
    const part = parts.find((it) => it.notice && notice === `${it.name}: ${it.notice}`);
    const isWaiting = !part && !station.last_reading;
    return isWaiting ? { ink: "sun", title: "Connect the station", detail: notice, link: STATION } : { ink: "sun", title: notice, detail: "" };
  });
  const urgent = [...own, ...faults, ...told];
  // Nothing can be set up in a trial.
  if (urgent.length || document.body.matches(".in-trial")) return urgent;
  /** @type {[done: boolean, step: Step][]} */
  const ideas = [
    [parts.some(({ area, name }) => area === "backup" && name.startsWith("backup ")),
      { ink: "cold", title: "Keep a backup somewhere else", detail: "The daily backups are on the same disk as your history, and would be lost with it.", link: BACKUPS }],
    [parts.some(({ area }) => area === "upload"),
      { ink: "cold", title: "Put your site on the web", detail: "It is not being sent to a web host.", link: ["Set up uploads", "#settings/Publishing"] }],
  ];
  return ideas.filter(([done]) => !done).map(([, step]) => step);
}

/** The card's contents. */
export function whatNext(/** @type {Status} */ status) {
  /** @param {Step} step */
  const row = ({ ink, title, detail, link }) => html("li", { class: ink },
    html("div", {}, html("b", {}, title), detail && html("p", {}, detail)),
    link ? html("a", { class: "pill", href: link[1] }, link[0]) : "",
  );
  return [html("h2", {}, "What to do next"), html("ol", { class: "rows", "data-empty": "Nothing. Readings are arriving, and everything that you have set up is working." }, ...steps(status).map(row))];
}
