// One setting's label, control, help and fault.

import { html } from "../../assets/js/dom.js";
import { button, offer } from "./forms.js";

/** @typedef {import("./fields.js").Field} Field */

/** Cumulus's short words in the names of keys. @type {Record<string, string>} */
const WORDS = { temp: "temperature", hum: "humidity", press: "pressure", in: "indoor", out: "outdoor", avg: "average", uv: "UV", et: "ET", co2: "CO₂", dp: "dew point", wc: "wind chill", slp: "sea-level pressure", aqi: "air quality", dir: "direction", stn: "station" };

/** What tells a key from the others of its row, in words: "low temperature" for LowTemp. */
export const partName = (/** @type {string} */ part) =>
  part.replace(/([a-z])([A-Z\d])/g, "$1 $2").split(" ").map((word) => WORDS[word.toLowerCase()] ?? word).join(" ").replace(/ [A-Z](?=[a-z])/g, (it) => it.toLowerCase()).replace(/^./, (it) => it.toUpperCase());

/** @type {(field: Field) => string} */
export const fullLabel = ({ label, part, blank }) => (part && !blank ? `${label}${/^\d+$/.test(part) ? "" : ":"} ${partName(part)}` : label);

/** @type {(field: Field) => [string, string][]} Nothing, unless it is chosen from a list. */
function options(field) {
  /** @type {[string, string][]} */
  const own = field.choices.length || field.kind !== "switch" ? field.choices : [["1", "Yes"], ["0", "No"]];
  if (!own.length || own.some(([value]) => value === field.default)) return field.choices;
  // The words name values as the file has them, as in "10, or 4 in the south".
  const usual = field.default.replace(/(?<=^|or )\d+\b/g, (value) => own.find(([it]) => it === value)?.[1] ?? value);
  return [["", usual ? `As usual: ${usual}` : "Not chosen"], ...own];
}

/** @type {(field: Field) => HTMLInputElement | HTMLSelectElement} */
function control(field) {
  if (options(field).length) return html("select");
  if (field.kind === "switch") return html("input", { type: "checkbox" });
  // A user name or an address is kept secret too, but is easier to type when it can be seen.
  const isMasked = field.secret && /pass|key|secret|token/i.test(field.label);
  // A phone's keypad for numbers has no minus sign.
  const inputmode = field.range && field.range[0] >= 0 ? (field.kind === "whole" ? "numeric" : "decimal") : undefined;
  return html("input", { type: isMasked ? "password" : "text", inputmode, autocomplete: isMasked ? "new-password" : "off", autocapitalize: "off", spellcheck: "false" });
}

let count = 0;

export class Drawn {
  #unit = html("small");
  #fault = html("p", { class: "fault", "aria-live": "polite" });
  #remark = html("p", { class: "remark" });
  #control;
  #remove;

  /**
   * @param {Field} field
   * @param {(value: string, forced?: boolean) => void} put
   */
  constructor(field, put) {
    const name = `field-${++count}`;
    const input = (this.#control = control(field));
    Object.assign(input, { id: name, name: `[${field.section}] ${field.key}` });
    this.#fault.id = `${name}-fault`;
    input.setAttribute("aria-describedby", `${name}-fault ${name}-help`);
    input.addEventListener("input", () => put(input instanceof HTMLInputElement && input.type === "checkbox" ? String(Number(input.checked)) : input.value));
    const remove = () => {
      put("", true);
      input.focus();
    };
    this.#remove = button("Remove", remove, { class: "link", "aria-label": `Remove ${fullLabel(field)}` });
    this.element = html("div", { class: input.type === "checkbox" ? "field switch" : "field" },
      html("label", { for: name }, html("span", {}, fullLabel(field)), " ", this.#unit), field.secret ? this.#remove : "", input, this.#fault, this.#remark,
      html("small", { id: `${name}-help`, class: "help" }, ...coded(field.help)),
    );
  }

  /**
   * @param {Field} field
   * @param {{value: string, changed: boolean, fault: string, remark: string}} state
   */
  show(field, { value, changed, fault, remark }) {
    const input = this.#control;
    if (input instanceof HTMLSelectElement) {
      const known = options(field);
      // A value from the file that is not on offer must stay as it is until the owner changes it.
      if (field.value !== null && known.every(([it]) => it !== field.value)) known.unshift([field.value, `As in the file: ${field.value}`]);
      if (String(known.map(([it]) => it)) !== String([...input.options].map((it) => it.value))) offer(input, known);
    } else if (input.type === "checkbox") {
      input.checked = value === "1";
    } else {
      input.placeholder = !field.secret || !field.set ? field.default : changed ? "Removed when you save" : "Set. Type to replace it";
    }
    if (input.type !== "checkbox" && input.value !== value) input.value = value;
    input.ariaInvalid = fault ? "true" : null;
    this.#remove.hidden = !field.secret || !field.set || changed;
    this.element.classList.toggle("changed", changed);
    this.#unit.textContent = field.unit;
    this.#remark.textContent = remark;
    if (this.#fault.textContent !== fault.replaceAll("`", "")) this.#fault.replaceChildren(...coded(fault));
  }
}

/** The catalogue's words, in which backticks mark code. */
export const coded = (/** @type {string} */ text) => text.split("`").map((piece, index) => (index % 2 ? html("code", {}, piece) : piece));
