// The playground: a template's output and faults as it is typed, and a search of the tags.

import { choices, html, one } from "../../assets/js/dom.js";
import { call } from "./api.js";
import { button, cause, control } from "./forms.js";

export const title = "Playground";
export const purpose = "Try a template against the present readings. Nothing here is saved.";
export const order = 60;

/** @typedef {{severity: string, message: string, advice: string, file: string, line: number, column: number, length: number}} Diagnostic */
/** @typedef {{example: string, about: string, parameters: string[], value: ?string}} Tag */

export const open = true;

const PAUSE_MILLIS = 150;
/** @type {Record<string, string>} */
const INKS = { error: "warm", warning: "sun", note: "cold" };

const source = /** @type {HTMLTextAreaElement} */ (one("#source"));
const logic = control("#logic");
const [dialect, search, page, text] = [control("#dialect"), control("#search"), one("#page"), one("#text")];

/**
 * Asks, and draws the answer unless it is the same as the last or a later one has been asked for.
 * @template T
 * @param {() => Promise<T>} ask
 * @param {(answer: T) => void} draw
 */
function latest(ask, draw) {
  let [turn, drawn] = [0, ""];
  return async () => {
    const mine = ++turn;
    const answer = await ask();
    if (mine !== turn || drawn === JSON.stringify(answer)) return;
    drawn = JSON.stringify(answer);
    draw(answer);
  };
}

/** @param {Diagnostic} diagnostic */
function select({ line, column, length }) {
  const lines = source.value.split("\n");
  // The service counts characters, and a text box counts UTF-16 units.
  const letters = [...(lines[line - 1] ?? "")];
  const above = lines.slice(0, line - 1).reduce((sum, it) => sum + it.length + 1, 0);
  /** @param {number} count */
  const offset = (count) => above + letters.slice(0, count).join("").length;
  source.focus();
  source.setSelectionRange(offset(column - 1), offset(column - 1 + length));
}

/** @param {Diagnostic} diagnostic */
function fault(diagnostic) {
  const { severity, message, advice, file, line } = diagnostic;
  const place = file.startsWith("playground")
    ? line > 0 && button(`Line ${line}`, () => select(diagnostic), { class: "link" })
    : html("small", {}, `${file}:${line}`);
  const words = html("div", {}, message, html("small", {}, advice));
  return html("li", { class: INKS[severity] }, html("span", { class: "badge" }, severity), words, place || "");
}

const preview = latest(
  () => call("POST", "preview", { template: source.value, dialect: dialect.value, logic: logic.value }),
  (/** @type {{output: string, diagnostics: Diagnostic[]}} */ { output, diagnostics }) => {
    text.textContent = output;
    // A fragment would otherwise be set in the browser's Times.
    page.setAttribute("srcdoc", `${output}<style>:where(html) { font-family: system-ui, sans-serif }</style>`);
    one("#diagnostics").replaceChildren(...diagnostics.map(fault));
  },
);

/** @param {Tag} tag */
function row({ example, about, parameters, value }) {
  const insert = () => {
    source.setRangeText(example, source.selectionStart, source.selectionEnd, "end");
    source.focus();
    source.dispatchEvent(new Event("input"));
  };
  const name = button(example, insert, { class: "link", title: "Insert this tag" });
  return html("li", {}, name, html("div", {}, about, html("small", {}, parameters.map((key) => `${key}=`).join(" "))), html("samp", {}, value ?? ""));
}

const find = latest(
  () => call("GET", `tags?${new URLSearchParams({ search: search.value })}`),
  (/** @type {{total: number, tags: Tag[]}} */ { total, tags }) => {
    const focused = [...one("#tags").querySelectorAll("button")].findIndex((it) => it === document.activeElement);
    one("#tags").replaceChildren(...tags.map(row));
    one("#tags").querySelectorAll("button")[focused]?.focus();
    const count = tags.length < total ? `The first ${tags.length} of ${total}. ` : "";
    one("#found").textContent = total ? `${count}Choose a tag to insert it.` : "No tag matches.";
  },
);

export async function load() {
  await Promise.all([preview(), find()]);
}

/**
 * @param {HTMLElement} input
 * @param {() => Promise<void>} update
 */
function afterTyping(input, update) {
  let timer = 0;
  const run = () => update().then(() => "", cause).then((problem) => (one("#trouble").textContent = problem));
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = window.setTimeout(run, PAUSE_MILLIS);
  });
}

afterTyping(source, preview);
afterTyping(dialect, preview);
afterTyping(logic, preview);
afterTyping(search, find);
const forms = [{ label: "Page", shown: page }, { label: "Text", shown: text }];
choices(one("#preview-as"), forms, forms[0], (chosen) => forms.forEach((it) => (it.shown.hidden = it !== chosen)));
