// A set of settings under edit: what each holds, which apply, and what is wrong with them.

import { Drawn } from "./field.js";

/** @typedef {{section: string, key: string}} Name */
/** @typedef {Name & {value: string}} Change */
/** @typedef {Name & {message: string}} Refusal */
/**
 * One key of the service's catalogue.
 * @typedef {object} Field
 * @property {string} section
 * @property {string} key
 * @property {string} group
 * @property {string} topic
 * @property {string} label
 * @property {string} help
 * @property {string} kind
 * @property {string} unit
 * @property {string} default
 * @property {?[number, number]} range
 * @property {[string, string][]} choices
 * @property {boolean} secret
 * @property {boolean} file_only
 * @property {boolean} set
 * @property {?string} value
 * @property {boolean} main
 * @property {(Name & {values: string[]})[]} when
 * @property {number[]} types
 * @property {string} pattern
 * @property {string} part
 * @property {boolean} blank
 */

const PAUSE_MILLIS = 350;

/** The setting that chooses the station. */
export const TYPE = { section: "Station", key: "Type" };

/** @type {(name: Name) => string} */
export const id = ({ section, key }) => `[${section}] ${key}`.toLowerCase();

/** Whether a field is a list or a switch whose default is one of its values. */
export const offersDefault = (/** @type {Field} */ it) =>
  it.choices.length ? it.choices.some(([value]) => value === it.default) : it.kind === "switch" && /^[01]$/.test(it.default);

/** What a control holds until the owner touches it. */
const saved = (/** @type {Field} */ it) => it.value ?? (offersDefault(it) ? it.default : "");

/** It sends `change` when a value, a refusal or what applies may have changed. */
export class Fields extends EventTarget {
  /** Whether fields are shown that do not apply to this station. */
  showAll = false;
  /** @type {Map<string, Field>} */
  #fields = new Map();
  /** @type {Map<string, Change>} */
  #changes = new Map();
  /** @type {Map<string, Drawn>} */
  #drawn = new Map();
  /** @type {Refusal[]} */
  #refusals = [];
  /** @type {Map<string, string>} */
  #remarks = new Map();
  #check;
  #edits = 0;

  /**
   * @param {Field[]} fields
   * @param {{check?: (changes: Change[]) => Promise<Refusal[]>}} [options]
   */
  constructor(fields, { check } = {}) {
    super();
    this.#check = check;
    this.update(fields);
  }

  all() {
    return [...this.#fields.values()];
  }

  /** @type {(section: string, key: string) => Field | undefined} */
  find = (section, key) => this.#fields.get(id({ section, key }));

  /** The element that edits a field. There is one for each. */
  draw(/** @type {Field} */ field) {
    const { section, key } = field;
    const drawn = this.#drawn.get(id(field)) ?? new Drawn(field, (value, forced) => this.put(section, key, value, forced));
    this.#drawn.set(id(field), drawn);
    this.#refresh(drawn, id(field));
    return drawn.element;
  }

  changes() {
    return [...this.#changes.values()];
  }

  /**
   * @param {string} section
   * @param {string} key
   * @param {string} value
   * @param {boolean} [forced] It counts even if it looks unchanged, as the removal of a password does.
   */
  put(section, key, value, forced = false) {
    const field = this.find(section, key);
    if (!field) return;
    if (!forced && value === saved(field)) this.#changes.delete(id(field));
    else this.#changes.set(id(field), { section: field.section, key: field.key, value });
    this.refuse(this.#refusals.filter((it) => id(it) !== id(field)));
    this.dispatchEvent(new CustomEvent("edit", { detail: field }));
    const edit = ++this.#edits;
    setTimeout(async () => {
      // A check that fails is not the owner's fault, and saving checks again.
      const refusals = edit === this.#edits && await this.#check?.(this.changes()).catch(() => undefined);
      if (refusals && edit === this.#edits) this.refuse(refusals);
    }, PAUSE_MILLIS);
  }

  /** Puts each refusal beside its field, in place of the earlier ones. */
  refuse(/** @type {Refusal[]} */ refusals) {
    this.#refusals = refusals;
    this.refresh();
  }

  /** Likewise for words that are no fault. */
  remark(/** @type {Refusal[]} */ remarks) {
    this.#remarks = new Map(remarks.map((it) => [id(it), it.message]));
    this.refresh();
  }

  /** Takes fields as the service has them, and keeps what the owner has typed. */
  update(/** @type {Field[]} */ fields) {
    for (const field of fields) this.#fields.set(id(field), field);
    this.refresh();
  }

  /** Forgets changes that are saved or given up. One that was typed over since then stays. */
  forget(changes = this.changes()) {
    for (const change of changes) if (this.#changes.get(id(change)) === change) this.#changes.delete(id(change));
    this.#edits += 1;
    this.refuse([]);
  }

  /** The value that the service would use. */
  value(/** @type {Name} */ name) {
    const field = this.#fields.get(id(name));
    return (this.#changes.get(id(name))?.value ?? field?.value) || (field?.default ?? "");
  }

  /** @type {(field: Field) => boolean} */
  applies = (field) => {
    const isForStation = !field.types.length || field.types.map(String).includes(this.value(TYPE));
    return isForStation && field.when.every((rule) => {
      const other = this.#fields.get(id(rule));
      return !other || (rule.values.includes(this.value(rule)) && (other === field || this.applies(other)));
    });
  };

  /** A fault is never hidden. */
  isShown(/** @type {Field} */ field) {
    return this.showAll || this.applies(field) || this.#refusals.some((it) => id(it) === id(field));
  }

  refresh() {
    this.#drawn.forEach((drawn, name) => this.#refresh(drawn, name));
    this.dispatchEvent(new Event("change"));
  }

  /** @type {(drawn: Drawn, name: string) => void} */
  #refresh(drawn, name) {
    const [field, change] = [this.#fields.get(name), this.#changes.get(name)];
    if (!field) return;
    const fault = this.#refusals.find((it) => id(it) === name)?.message ?? "";
    drawn.element.hidden = !this.isShown(field);
    drawn.show(field, { value: change?.value ?? saved(field), changed: Boolean(change), fault, remark: this.#remarks.get(name) ?? "" });
  }
}
