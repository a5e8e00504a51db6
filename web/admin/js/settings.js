// The forms for every setting. The service says which there are.

import { all, choices, html, one } from "../../assets/js/dom.js";
import { call } from "./api.js";
import { coded, fullLabel } from "./field.js";
import { Fields, TYPE, id } from "./fields.js";
import { attempt, control, onSubmit } from "./forms.js";
import { byRow, card, controls } from "./topics.js";
import { tester } from "./trying.js";

/** @typedef {import("./fields.js").Field} Field */
/** @typedef {import("./fields.js").Name} Name */
/**
 * @typedef {object} Form
 * @property {Field[]} fields
 * @property {{topic: string, on: boolean}[]} tests
 * @property {string[]} faults
 * @property {string[]} obstacles The faults for which the service keeps its old settings.
 * @property {(Name & {value: ?string})[]} in_force Where those differ from the file.
 * @property {string[]} notes
 */

export const title = "Settings";
export const purpose = "Your station, your pages and where they go. A change takes effect when you save it.";
export const order = 70;

/** Rows that a search shows. */
const MOST_FOUND = 40;

const [form, topics, search] = [one("#settings-view"), one("#topics"), control("#find-setting")];

/** @type {(changes: import("./fields.js").Change[]) => Promise<import("./fields.js").Refusal[]>} */
const check = (changes) => call("POST", "form/check", { changes });
const set = new Fields([], { check });

/** @type {Form["tests"]} */
let tests = [];
let group = "";
/** Counts the requests for converted values, of which only the last one's answer is wanted. */
let conversions = 0;

export const unsaved = () => set.changes().length > 0;
export const discard = () => set.forget();

/** A topic stands in the first group that has any of it. */
const byTopic = (fields = set.all()) => Map.groupBy(fields, (it) => it.topic);

/** @type {(topic: string) => HTMLElement | string} */
function destinationTest(topic) {
  if (!tests.some((it) => it.topic === topic)) return "";
  const test = () => call("POST", "test/destination", { topic, changes: set.changes() });
  return tester("Test", test, ({ section, key, value }) => set.put(section, key, value));
}

function stationTest() {
  const test = async () => {
    if (unsaved()) await attempt(form, save);
    if (unsaved()) throw new Error("The changes could not be saved, so the station was not tested.");
    return call("POST", "test/station", {});
  };
  return card("Is the station heard?", true, html("small", {}, "This saves your changes, and then waits for a reading."), tester("Test the station", test, () => {}));
}

function groupCards() {
  const own = [...byTopic()].filter(([, [first]]) => first?.group === group);
  const cards = own.map(([topic, fields], index) => {
    const isOff = tests.some((it) => it.topic === topic && !it.on);
    return card(topic, index === 0 || !isOff, ...controls(set, fields), destinationTest(topic));
  });
  if (set.find(TYPE.section, TYPE.key)?.group !== group) return cards;
  // The test follows the drivers' own topics, of which only the station's is shown.
  const isDrivers = own.map(([, fields]) => fields.some((it) => it.types.length) || fields.every((it) => it.when.some((rule) => id(rule) === id(TYPE))));
  const drivers = cards.filter((_, index) => index === 0 || isDrivers[index]);
  return [...drivers, stationTest(), ...cards.filter((it) => !drivers.includes(it))];
}

/** @param {string[]} words */
function foundCards(words) {
  const text = (/** @type {Field} */ it) => `${id(it)} ${it.group} ${it.topic} ${fullLabel(it)} ${it.help}`.toLowerCase();
  const matching = set.all().filter((it) => words.every((word) => text(it).includes(word)));
  const rows = byRow(matching.filter((it) => set.isShown(it)));
  const others = byRow(matching).length - rows.length;
  one("#settings-found").textContent = [
    rows.length > MOST_FOUND ? `The first ${MOST_FOUND} of ${rows.length} are shown. Add a word to narrow them.` : `${rows.length || "None"} found.`,
    others ? `${others} more ${others === 1 ? "does" : "do"} not apply to your station or choices.` : "",
  ].join(" ");
  return [...byTopic(rows.slice(0, MOST_FOUND).flat())].map(([topic, fields]) => card(topic, true, ...controls(set, fields), destinationTest(topic)));
}

function draw() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  for (const choice of all("#setting-groups button")) choice.ariaPressed = String(!words.length && choice.textContent === group);
  one("#settings-found").textContent = "";
  topics.replaceChildren(...(words.length ? foundCards(words) : groupCards()));
  if (words.length) for (const fold of all(".fold", topics)) fold.toggleAttribute("open", true);
  tidy();
}

/** Hides what has nothing to show, and keeps the badges and the count of changes right. */
function tidy() {
  const fields = byTopic();
  for (const element of all("[data-topic]", topics)) {
    const topic = element.dataset.topic ?? "";
    element.hidden = fields.get(topic)?.every((it) => !set.isShown(it)) ?? false;
    const [badge, test] = [one(".badge", element), tests.find((it) => it.topic === topic)];
    Object.assign(badge, { hidden: !test, textContent: test?.on ? "On" : "Off", className: test?.on ? "badge wind" : "badge" });
  }
  for (const fold of all(".fold:has(.field):not(:has(.actions))", topics)) fold.hidden = !fold.querySelector(".field:not([hidden])");
  const count = set.changes().length;
  one("#pending").textContent = count ? `${count} not saved` : "";
  one("#discard").hidden = !count;
}

/** Brings a field on to the page, wherever it is. */
function reveal(/** @type {Name} */ { section, key }) {
  const field = set.find(section, key);
  if (!field || field.file_only) return;
  const element = set.draw(field);
  if (!element.isConnected) {
    [search.value, group] = ["", byTopic().get(field.topic)?.[0]?.group ?? group];
    draw();
  }
  for (const fold of all("details", topics)) if (fold.contains(element)) fold.toggleAttribute("open", true);
  one("input, select", element).focus();
  element.scrollIntoView({ block: "center" });
}

/** @param {Form} answer */
function take({ fields, tests: now, faults, obstacles, in_force }) {
  [tests, conversions] = [now, conversions + 1];
  set.update(fields);
  /** @param {Form["in_force"][0]} old */
  const remark = ({ section, key, value }) => {
    const field = set.find(section, key);
    const words = field?.choices.find(([it]) => it === value)?.[1] ?? value ?? (field?.secret ? "the earlier one" : "the default");
    return { section, key, message: `Not in force yet. webtag is still using ${words}.` };
  };
  set.remark(obstacles.length ? in_force.map(remark) : []);
  const notice = one("#file-faults");
  const heading = obstacles.length ? "webtag is still using its earlier settings, until this is put right:" : "Cumulus.ini has mistakes:";
  const listed = (obstacles.length ? obstacles : faults).map((fault) => html("li", {}, ...coded(obstacles.length ? fault.replace(", so the default is used", "") : fault)));
  notice.className = obstacles.length ? "notice warm" : "notice";
  notice.replaceChildren(...(listed.length ? [html("b", {}, heading), html("ul", {}, ...listed)] : []));
}

/** @param {string} detail A group's name, or words to search for. */
export async function load(detail) {
  take(await call("GET", "form"));
  const groups = [...new Set(set.all().map((it) => it.group))].map((label) => ({ label }));
  if (groups.some(({ label }) => label === detail)) [group, search.value] = [detail, ""];
  else if (detail) search.value = detail;
  group ||= groups[0]?.label ?? "";
  choices(one("#setting-groups"), groups, undefined, ({ label }) => {
    [group, search.value] = [label, ""];
    draw();
  });
  draw();
  if (unsaved()) await convert();
}

async function save() {
  const changes = set.changes();
  if (!changes.length) return "Nothing has changed.";
  const refusals = await check(changes);
  set.refuse(refusals);
  if (refusals[0]) {
    reveal(refusals[0]);
    throw new Error(`Nothing was saved. ${refusals[0].message.replaceAll("`", "")}`);
  }
  /** @type {Form} */
  const answer = await call("PUT", "form", { changes });
  set.forget(changes);
  take(answer);
  if (answer.obstacles.length) throw new Error("Written to Cumulus.ini, but not in force: the file has a mistake, which is shown at the top.");
  if (answer.in_force.length) return "Saved. webtag is busy, and will take it up shortly.";
  const converted = answer.notes.length ? ` ${answer.notes.length === 1 ? "One value was" : `${answer.notes.length} values were`} converted to the new unit.` : "";
  return `Saved, and in force${changes.some((it) => it.section === "Server") ? " once webtag is restarted" : ""}.${converted}`;
}

/** Shows the figures in the units that are chosen, so that a new one is typed in the right unit. */
async function convert() {
  const turn = ++conversions;
  const changes = set.changes().filter(({ section, key }) => isChoice(set.find(section, key)));
  const fields = await call("POST", "form/units", { changes }).catch(() => []);
  if (turn === conversions) set.update(fields);
}

/** @type {(field: Field | undefined) => boolean} Only such a setting can choose a unit. */
const isChoice = (field) => Boolean(field?.choices.length) || field?.kind === "switch";

set.addEventListener("change", tidy);
set.addEventListener("edit", (event) => {
  one("output", form).replaceChildren();
  if (event instanceof CustomEvent && isChoice(event.detail)) convert();
});
search.addEventListener("input", draw);
search.addEventListener("keydown", (event) => event instanceof KeyboardEvent && event.key === "Enter" && event.preventDefault());
one("#show-all").addEventListener("change", () => {
  set.showAll = !set.showAll;
  draw();
});
one("#discard").addEventListener("click", () => {
  one(".primary", form).focus();
  one("output", form).replaceChildren();
  discard();
  convert();
});
onSubmit(form, save);
