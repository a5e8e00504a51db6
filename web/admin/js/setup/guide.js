// The order of the set-up guide's steps.

import { all, html, one } from "../../../assets/js/dom.js";
import { call, useKey } from "../api.js";
import { attempt, control, field } from "../forms.js";
import * as past from "./history.js";
import * as place from "./place.js";
import * as running from "./running.js";
import * as station from "./station.js";
import { show } from "./steps.js";

/**
 * @param {string} id A step.
 * @param {() => Promise<string>} work What its main button does. It gives the next step.
 */
function step(id, work) {
  const form = one(`#${id}`);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    attempt(one(":scope > .actions", form), async () => {
      show(await work());
      return "";
    });
  });
}

/** Fills the steps in from what the folder holds, and says whether that includes settings. */
async function load() {
  /** @type {import("./steps.js").Start} */
  const start = await call("GET", "setup");
  one("#zones").replaceChildren(...start.zones.map((value) => html("option", { value })));
  place.prepare(start);
  station.prepare(start);
  return start.brought;
}

step("code", async () => {
  useKey(field(one("#code"), "code").value);
  const { state } = await call("GET", "setup/history");
  if (state !== "working" && state !== "done") return (await load()) ? "place" : "start";
  // The page has been reloaded since an import began.
  show("history");
  await past.follow().finally(() => show("code"));
  await load();
  return "report";
});

step("start", async () => {
  const source = control("#start :checked").value;
  past.prepare(source);
  return source === "new" ? "place" : "history";
});

step("history", async () => {
  await past.bring();
  await load();
  return "report";
});

step("report", async () => "place");
step("place", () => place.changes().then(() => "station"));
step("station", () => station.changes().then(() => "password"));

step("password", async () => {
  const [password, again] = ["password", "again"].map((name) => field(one("#password"), name).value);
  if (password !== again) throw new Error("The two passwords differ.");
  const changes = [...(await place.changes()), ...(await station.changes())];
  useKey((await call("POST", "setup", { changes, password })).key);
  running.awaitReading();
  return "reading";
});

step("reading", async () => {
  await running.prepareHost();
  // The code is spent. Dropping it makes a browser fetch the icon, so the service must be up.
  history.replaceState(null, "", location.pathname);
  return "host";
});

step("host", async () => {
  await running.publish();
  running.awaitUpload();
  return "done";
});

for (const button of all("[data-back]")) button.addEventListener("click", () => show(button.dataset.back ?? ""));

/** A browser never sends this part of an address, so the code is in no proxy's log. */
function takeCode() {
  const code = new URLSearchParams(location.hash.slice(1)).get("code");
  if (!code) return;
  field(one("#code"), "code").value = code;
  one("#code button").click();
}

show("code");
takeCode();
addEventListener("hashchange", takeCode);
