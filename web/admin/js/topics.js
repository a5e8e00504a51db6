// Laying out the settings of one topic as a card.

import { html, one } from "../../assets/js/dom.js";
import { coded, partName } from "./field.js";
import { button } from "./forms.js";

/** @typedef {import("./fields.js").Field} Field */
/** @typedef {import("./fields.js").Fields} Fields */

/** A row with more keys than this is folded away. */
const FEW = 4;

/** @type {(fields: Field[]) => Field[][]} The keys of each row. */
export const byRow = (fields) => [...Map.groupBy(fields, (it) => `${it.section} ${it.pattern}`).values()];

/** @type {(...children: (Node | string)[]) => HTMLElement} */
const grid = (...children) => html("div", { class: "settings" }, ...children);

/** @type {(title: string, ...children: (Node | string)[]) => HTMLElement} */
const fold = (title, ...children) => html("details", { class: "fold" }, html("summary", {}, title), ...children);

/**
 * Asks for the name of a further key, where the owner chooses the names.
 * @param {Fields} set
 * @param {Field} blank
 */
function adder(set, blank) {
  const name = html("input", { "aria-label": `Name for: ${blank.label}`, placeholder: "Name", autocapitalize: "off", spellcheck: "false" });
  const element = html("div", { class: "actions wide" }, name, button("Add", add));
  function add() {
    const part = name.value.trim();
    if (!part) return name.focus();
    const key = blank.pattern.replace("{}", () => part);
    const field = set.find(blank.section, key) ?? { ...blank, key, part, blank: false };
    set.update([field]);
    const drawn = set.draw(field);
    element.before(drawn);
    name.value = "";
    one("input, select", drawn).focus();
  }
  name.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    add();
  });
  return element;
}

/** @type {(rows: Field[][]) => HTMLElement} */
function fileOnly(rows) {
  /** @param {Field[]} keys */
  const item = ([first, ...others]) => first
    ? html("li", {}, html("div", {}, first.label, " ", html("code", {}, `[${first.section}] ${first.key}${others.length ? " …" : ""}`), html("small", {}, ...coded(first.help))))
    : "";
  const why = "For safety, a browser cannot set what runs a program, names a file or guards this dashboard.";
  return fold("Only in Cumulus.ini", html("small", {}, why), html("ul", { class: "rows" }, ...rows.map(item)));
}

/**
 * The controls for some of a topic's fields. Rows with many keys are folded: by key where several
 * rows have the same ones, as the alarms do, and otherwise by row.
 * @param {Fields} set
 * @param {Field[]} fields
 */
export function controls(set, fields) {
  const rows = byRow(fields.filter((it) => !it.file_only));
  const isLong = (/** @type {Field[]} */ keys) => keys.length > FEW || keys.some((it) => it.blank);
  const draw = (/** @type {Field} */ it) => (it.blank ? adder(set, it) : set.draw(it));
  const alike = Map.groupBy(rows.filter(isLong), (keys) => String(keys.map((it) => it.part)));
  const folds = [...alike.values()].flatMap((family) => {
    if (family.length > FEW && /[a-z]/.test(family[0]?.[0]?.part ?? "")) {
      return [...Map.groupBy(family.flat(), (it) => it.part)].map(([part, keys]) => fold(partName(part), grid(...keys.map(draw))));
    }
    return family.map((keys) => fold(keys[0]?.label ?? "", html("small", {}, ...coded(keys[0]?.help ?? "")), html("div", { class: "settings brief" }, ...keys.map(draw))));
  });
  const barred = byRow(fields.filter((it) => it.file_only && set.isShown(it)));
  return [grid(...rows.filter((keys) => !isLong(keys)).flat().map(draw)), ...folds, barred.length ? fileOnly(barred) : ""];
}

/**
 * @param {string} title
 * @param {boolean} open
 * @param {(Node | string)[]} children
 */
export const card = (title, open, ...children) =>
  html("details", { class: "card topic", open, "data-topic": title }, html("summary", {}, html("h2", {}, title), html("span", { class: "badge", hidden: true })), ...children);
