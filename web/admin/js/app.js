// Shows the view that the address names, after the token if that view needs it.

import { all, one } from "../../assets/js/dom.js";
import { Locked, call, unlocked, useToken } from "./api.js";
import * as conditions from "./conditions.js";
import * as corrections from "./corrections.js";
import * as diary from "./diary.js";
import { cause, field, onSubmit } from "./forms.js";
import * as health from "./health.js";
import * as playground from "./playground.js";
import * as settings from "./settings.js";
import * as trial from "./trial.js";

/** @type {Record<string, {load: () => Promise<void>, open?: boolean}>} */
const VIEWS = { health, playground, diary, conditions, corrections, settings, trial };

const REFRESH_MILLIS = 5000;

const [unlock, trouble] = [one("#unlock"), one("#trouble")];

const wanted = () => Object.keys(VIEWS).find((name) => `#${name}` === location.hash) ?? "health";

/** Loads the view, and only then shows it, so that no form is filled in under the owner's hands. */
async function load() {
  const name = wanted();
  const view = VIEWS[name];
  let problem = "";
  try {
    if (view?.open || unlocked()) await view?.load();
  } catch (error) {
    if (error instanceof Locked) useToken("");
    problem = cause(error);
  }
  if (name !== wanted()) return;
  if (trouble.textContent !== problem) trouble.textContent = problem;
  unlock.hidden = view?.open || unlocked();
  one("#lock").hidden = !unlocked();
  // What is typed in the playground stays in reach while the service is away.
  one(`#${name}-view`).hidden = !unlock.hidden || (problem !== "" && view !== playground);
}

async function show() {
  const name = wanted();
  for (const view of all(".view")) view.hidden = true;
  for (const link of all("nav a")) link.ariaCurrent = link.getAttribute("href") === `#${name}` ? "page" : null;
  const title = one("nav [aria-current]").textContent;
  document.title = `${title} · webtag`;
  one("h1").textContent = title;
  one("#purpose").textContent = one(`#${name}-view`).dataset.purpose ?? "";
  await load();
  if (!unlock.hidden) field(unlock, "token").focus();
}

onSubmit(unlock, async () => {
  const entered = field(unlock, "token");
  useToken(entered.value);
  await call("GET", "token").catch((error) => {
    useToken("");
    throw error;
  });
  entered.value = "";
  await show();
  one("h1").focus();
  return "";
});
// Reloading drops the token, and everything that it was used to fetch.
one("#lock").addEventListener("click", () => location.reload());
addEventListener("hashchange", show);
setInterval(() => !document.hidden && VIEWS[wanted()]?.open && load(), REFRESH_MILLIS);
// A trial opens on its verdict, and has no editors.
if (await trial.verdict().catch(() => null)) {
  for (const link of all("nav a")) link.hidden = !VIEWS[link.getAttribute("href")?.slice(1) ?? ""]?.open;
  if (!location.hash) history.replaceState(null, "", "#trial");
}
show();
