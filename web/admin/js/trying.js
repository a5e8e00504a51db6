// What a Test button found.

import { html } from "../../assets/js/dom.js";
import { button, cause } from "./forms.js";

/** @typedef {import("./fields.js").Change} Change */
/** @typedef {{name: string, ok: boolean, message: string, host_key: ?(Change & {changed: boolean})}} Outcome */

/** @type {(text: string) => string} */
const sentence = (text) => text.replace(/^(?!webtag)./, (first) => first.toUpperCase()).replace(/[^.?]$/, "$&.");

/**
 * @param {Outcome[]} list
 * @param {(change: Change) => void} approve Is given the setting that trusts a server's key.
 */
export function outcomes(list, approve) {
  /** @param {Outcome} outcome */
  const row = ({ name, ok, message, host_key }) => {
    const [plain = "", ...detail] = message.split("\n");
    const item = html("li", { class: ok ? "wind" : host_key && !host_key.changed ? "sun" : "warm" },
      html("span", { class: "badge" }, ok ? "Works" : host_key ? "Approve" : "Failed"),
      html("div", {}, sentence(plain), html("small", {}, [name, ...detail].join(": "))),
    );
    if (host_key) {
      const { section, key, value } = host_key;
      item.append(html("div", { class: "host-key" },
        html("p", {}, "Trust it only if this is the fingerprint that your host gives for the server:"),
        html("code", {}, value),
        html("div", { class: "actions" }, button(host_key.changed ? "Trust the new key" : "Trust this key", () => approve({ section, key, value }))),
      ));
    }
    return item;
  };
  return html("ul", { class: "rows outcomes" }, ...list.map(row));
}

/**
 * A button with room for its findings. An approved key is tested again at once.
 * @param {string} label
 * @param {() => Promise<Outcome[]>} test
 * @param {(change: Change) => void} approve
 */
export function tester(label, test, approve) {
  const found = html("div", { role: "status" });
  const start = button(label, run);
  async function run() {
    if (start.ariaDisabled) return;
    // Not `disabled`, which would drop the focus.
    start.ariaDisabled = "true";
    start.focus();
    found.replaceChildren(html("p", { class: "waiting" }, "Testing. This can take half a minute."));
    const again = (/** @type {Change} */ change) => {
      approve(change);
      run();
    };
    found.replaceChildren(await test().then((list) => outcomes(list, again), (error) => html("p", { class: "fault" }, cause(error))));
    start.ariaDisabled = null;
    if (document.activeElement === start) found.scrollIntoView({ block: "nearest" });
  }
  return html("div", { class: "tester" }, html("div", { class: "actions" }, start), found);
}
