// Shows the view that the address names, after signing in if that view needs it.

import { all, html, one } from "../../assets/js/dom.js";
import { Locked, call, resume, unlocked, useKey } from "./api.js";
import { cause } from "./forms.js";
import * as signIn from "./signin.js";
import * as views from "./views.js";

/**
 * A module whose element is `#NAME-view`.
 * @typedef {object} View
 * @property {string} title
 * @property {string} purpose
 * @property {number} [order] Its place in the menu. Without one it is not listed.
 * @property {boolean} [open] It needs no sign-in, and is loaded again every few seconds.
 * @property {(detail: string) => Promise<void>} load Is given what follows `#NAME/` in the address.
 * @property {() => boolean} [unsaved] Whether leaving would lose something.
 * @property {() => void} [discard] Called when the owner leaves even so.
 */

/** @type {Record<string, View>} */
const VIEWS = { ...views };

const REFRESH_MILLIS = 5000;

const trouble = one("#trouble");

/** The address that is shown, and whether the owner has asked to sign in there. */
let [shown, isAsking] = ["", false];

/**
 * @param {string} hash
 * @returns {{name: string, view: View, detail: string}}
 */
function named(hash) {
  const [first, ...rest] = hash.slice(1).split("/");
  const name = Object.keys(VIEWS).find((it) => it === first) ?? "health";
  // Unlike decodeURIComponent, this takes a stray % as it is.
  const detail = new URLSearchParams(`d=${rest.join("/")}`).get("d") ?? "";
  return { name, view: VIEWS[name] ?? views.health, detail };
}

/** Loads the view, and only then shows it, so that no form is filled in under the owner's hands. */
async function load() {
  const address = shown;
  const { name, view, detail } = named(address);
  let problem = "";
  try {
    if (view.open || unlocked()) await view.load(detail);
  } catch (error) {
    if (error instanceof Locked) useKey("");
    problem = error instanceof Locked ? "" : cause(error);
  }
  if (address !== shown) return;
  if (trouble.textContent !== problem) trouble.textContent = problem;
  const mustSignIn = !unlocked() && (isAsking || !view.open);
  await signIn.show(mustSignIn);
  // What is typed in the playground stays in reach while the service is away.
  if (address === shown) one(`#${name}-view`).hidden = mustSignIn || (problem !== "" && name !== "playground");
}

async function show() {
  shown = location.hash;
  const { name, view } = named(shown);
  for (const other of all(".content > .view")) other.hidden = true;
  for (const link of all(".masthead nav a")) link.ariaCurrent = link.getAttribute("href") === `#${name}` ? "page" : null;
  document.title = `${view.title} · webtag`;
  one("h1").textContent = view.title;
  one("#purpose").textContent = view.purpose;
  await load();
  // The link that was followed may have been in the view that is gone.
  if (document.activeElement === document.body && history.state?.seen) one("h1").focus();
}

addEventListener("hashchange", () => {
  const { name, view } = named(shown);
  if (name !== named(location.hash).name && view.unsaved?.()) {
    if (!confirm("You have changes that are not saved. Leave them?")) return history.pushState(null, "", shown);
    view.discard?.();
  }
  isAsking = false;
  history.replaceState({ seen: true }, "");
  show();
});
addEventListener("beforeunload", (event) => named(shown).view.unsaved?.() && event.preventDefault());
// A request from a form found that the session had ended. What was typed stays for afterwards.
addEventListener("locked", () => {
  useKey("");
  signIn.show(true);
});
signIn.whenDone(async () => {
  isAsking = false;
  // A view that is still on the page may hold what the owner was about to save.
  if (!one(`#${named(shown).name}-view`).hidden) await signIn.show(false);
  else await show();
  one("h1").focus();
});
one("#sign-in").addEventListener("click", () => {
  isAsking = true;
  load();
});
one("#sign-out").addEventListener("click", async () => {
  try {
    await call("DELETE", "session");
  } catch (error) {
    if (!(error instanceof Locked)) return trouble.replaceChildren(`You are still signed in. ${cause(error)}`);
  }
  // Reloading drops the key, and everything that it was used to fetch.
  location.reload();
});
one(".skip").addEventListener("click", (event) => {
  event.preventDefault();
  one("h1").focus();
});

await resume();
// A trial opens on its verdict, and has no editors.
const isTrial = Boolean(await views.trial.verdict().catch(() => null));
document.body.classList.toggle("in-trial", isTrial);
if (isTrial && !location.hash) history.replaceState(null, "", "#trial");
const listed = Object.entries(VIEWS).filter(([name, view]) => view.order !== undefined && (isTrial ? view.open : name !== "trial"));
listed.sort(([, a], [, b]) => Number(a.order) - Number(b.order));
one(".masthead nav").append(...listed.map(([name, { title }]) => html("a", { href: `#${name}` }, title)));
setInterval(() => !document.hidden && named(shown).view.open && load(), REFRESH_MILLIS);
show();
