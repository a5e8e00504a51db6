// What the guide's steps share.

import { all, one } from "../../../assets/js/dom.js";
import { call } from "../api.js";

/**
 * @typedef {{section: string, key: string, value: string}} Change
 * @typedef {import("../fields.js").Field} Field
 * @typedef {{number: string, name: string, needs: [string, string][], instructions: [string, string][]}} StationType
 * @typedef {object} Start What the folder holds, and what can be chosen.
 * @property {boolean} brought Whether it has settings, from an import or a backup.
 * @property {string | null} zone
 * @property {string | null} locale
 * @property {string[]} zones
 * @property {string[]} locales
 * @property {Field[]} fields
 * @property {StationType[]} types
 * @property {boolean} reachable Whether a station's uploads can reach webtag.
 */

/** @param {string} id The only step to show. */
export function show(id) {
  const step = one(`#${id}`);
  for (const other of all("[data-step]")) other.hidden = other !== step;
  for (const name of all("#steps li")) name.ariaCurrent = name.textContent === step.dataset.step ? "step" : null;
  one("h2", step).focus();
}

/** @param {number} milliseconds */
export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * @param {Change[]} changes
 * @returns {Promise<import("../fields.js").Refusal[]>}
 */
export const check = (changes) => call("POST", "setup/check", { changes });

export const browserZone = () => Intl.DateTimeFormat().resolvedOptions().timeZone;
