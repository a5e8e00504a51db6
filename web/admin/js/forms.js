// What the editors share: reading a form, and saying how its request went.

import { html, one } from "../../assets/js/dom.js";
import { Locked, unlocked } from "./api.js";

/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Control */

/**
 * @param {string} selector
 * @param {ParentNode} [within]
 */
export const control = (selector, within) => /** @type {Control} */ (one(selector, within));

/** @type {(form: HTMLElement, name: string) => Control} */
export const field = (form, name) => control(`[name="${name}"]`, form);

/**
 * The form's enabled controls by name. A checkbox is true or false.
 * @param {HTMLElement} form
 * @returns {Record<string, string | boolean>}
 */
export function values(form) {
  const controls = /** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll(":is(input, select, textarea):enabled"));
  return Object.fromEntries([...controls].map((it) => [it.name, it.type === "checkbox" ? it.checked : it.value]));
}

/** @param {unknown} error */
export const cause = (error) => (error instanceof Error ? error.message : String(error));

/**
 * Runs a request, once at a time, and puts its words or its refusal in the form's `<output>`.
 * @param {HTMLElement} form
 * @param {() => Promise<string>} work
 */
export async function attempt(form, work) {
  if (form.ariaBusy) return;
  const [output, focused] = [one("output", form), document.activeElement];
  [form.ariaBusy, output.textContent] = ["true", ""];
  try {
    [output.textContent, output.className] = [await work(), "wind"];
  } catch (error) {
    [output.textContent, output.className] = [cause(error), "warm"];
    if (error instanceof Locked && unlocked()) dispatchEvent(new Event("locked"));
  }
  form.ariaBusy = null;
  // The work may have redrawn or hidden the button that started it.
  const isLost = [focused, document.body].includes(document.activeElement) && focused !== document.body && !focused?.checkVisibility();
  if (isLost) Object.assign(output, { tabIndex: -1 }).focus();
  else if (!output.closest(".sticky") && document.activeElement === focused) output.scrollIntoView({ block: "nearest" });
}

/**
 * @param {HTMLElement} form
 * @param {() => Promise<string>} work
 */
export function onSubmit(form, work) {
  form.addEventListener("input", () => one("output", form).replaceChildren());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    attempt(form, work);
  });
}

/**
 * @param {string} label
 * @param {() => void} act
 * @param {import("../../assets/js/dom.js").Attributes} [attributes]
 */
export function button(label, act, attributes = {}) {
  const made = html("button", { type: "button", ...attributes }, label);
  made.addEventListener("click", act);
  return made;
}

/**
 * Replaces a menu's options, and keeps its choice if that is still among them.
 * @param {Control} menu
 * @param {[value: string, label: string][]} options
 */
export function offer(menu, options, chosen = menu.value) {
  menu.replaceChildren(...options.map(([value, label]) => html("option", { value, selected: value === chosen }, label)));
}

/**
 * Makes the element of a view that has none in index.html.
 * @param {string} name
 */
export const view = (name) => one(".content").appendChild(html("div", { id: `${name}-view`, class: "view", hidden: true }));
