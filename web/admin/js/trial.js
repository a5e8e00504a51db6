// A trial beside Cumulus: whether its owner can switch, and each thing that was found.

import { html, one } from "../../assets/js/dom.js";
import { call } from "./api.js";

/** @typedef {"unsupported" | "unexplained" | "ignored" | "explained" | "unchecked"} Weight */
/** @typedef {{weight: Weight, reason: string, count: number, findings: string[]}} Group */
/** @typedef {{title: string, extent: string, groups: Group[]}} Section */
/** @typedef {{source: string, logged: ?string, can_switch: boolean, summary: string, sections: Section[]}} Verdict */

export const title = "Trial";
export const purpose = "Whether you can switch from Cumulus. It is looked at again every ten minutes.";
export const order = 0;
export const open = true;

/** @type {Record<Weight, [label: string, ink: string]>} */
const WEIGHTS = {
  unsupported: ["Not supported", "warm"],
  unexplained: ["Unexplained", "warm"],
  ignored: ["Not acted on", "sun"],
  explained: ["Explained", "wind"],
  unchecked: ["Not compared", ""],
};

let drawn = "";

/** @returns {Promise<?Verdict>} Nothing, unless this is a trial. */
export const verdict = () => call("GET", "../../api/trial");

/** @param {Group} group */
function group({ weight, reason, count, findings }) {
  const [label, ink] = WEIGHTS[weight];
  const more = count > findings.length ? [`and ${count - findings.length} more`] : [];
  return html("details", { class: `findings ${ink}`, open: ink === "warm" ? "" : undefined },
    html("summary", {}, html("span", { class: "badge" }, `${label}: ${count}`), " ", reason),
    html("ul", { class: "rows" }, ...[...findings, ...more].map((finding) => html("li", {}, html("div", {}, finding)))),
  );
}

/** @param {Section} section */
const card = ({ title, extent, groups }) => html("section", { class: "card" },
  html("h2", {}, title),
  html("p", {}, extent.replace(/^\d|^(?!webtag)./, (first) => first.toUpperCase()), groups.length ? "." : ". No difference or fault was found."),
  ...groups.map(group),
);

export async function load() {
  const found = await verdict();
  // Redrawing would close the lists that the owner has opened.
  if (!found || drawn === (drawn = JSON.stringify(found))) return;
  one("#trial-view").replaceChildren(
    html("section", { class: `card ${found.can_switch ? "wind" : "warm"}` },
      html("h2", {}, found.summary),
      html("p", {}, `Beside ${found.source}. Cumulus last logged at ${found.logged ?? "no time that is known"}.`),
      html("p", {}, "To switch, stop Cumulus and this trial, and run ", html("code", {}, `webtag --dir "${found.source}" run`), "."),
    ),
    ...found.sections.map(card),
  );
}
