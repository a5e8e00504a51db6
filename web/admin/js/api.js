// Calls to the service, and the session's key that they carry.

import { html } from "../../assets/js/dom.js";

// Not in storage: the owner's site has the same origin, and any script on it could read it there.
let key = "";

/** Nobody is signed in, or the session has ended. */
export class Locked extends Error {}

export const unlocked = () => key !== "";

/** @param {string} given Nothing, to lock. */
export function useKey(given) {
  key = given;
}

/**
 * @typedef {"GET" | "POST" | "PUT" | "DELETE"} Method
 * @typedef {{password: boolean, token: boolean, remembered: boolean}} Ways How the owner can sign in.
 */

/**
 * A request that succeeded. Any other throws the service's words.
 * @param {Method} method
 * @param {string} route From /admin/api/.
 * @param {BodyInit} [body]
 * @param {Record<string, string>} [own] Further headers.
 */
export async function request(method, route, body, own = {}) {
  const headers = key ? { ...own, Authorization: `Bearer ${key}` } : own;
  const response = await fetch(`admin/api/${route}`, { method, headers, body }).catch(() => {
    throw new Error("webtag is not answering. Is it still running?");
  });
  if (response.ok) return response;
  const Refusal = response.status === 401 || response.status === 403 ? Locked : Error;
  throw new Refusal((await response.text()).trim() || response.statusText);
}

/**
 * A request with JSON both ways.
 * @param {Method} method
 * @param {string} route
 * @param {unknown} [body]
 * @returns {Promise<any>}
 */
export async function call(method, route, body) {
  return (await request(method, route, JSON.stringify(body), { "Content-Type": "application/json" })).json();
}

/** @returns {Promise<Ways>} */
export const ways = () => call("GET", "session");

/**
 * Gets the key back after a reload. The service gives it only in the address of a page that it
 * sends the browser to, so this may leave the page, and then never returns.
 */
export async function resume() {
  const [, given, view] = /^#key=([\w-]*)&(.*)$/.exec(location.hash) ?? [];
  if (given !== undefined) {
    useKey(given);
    history.replaceState(null, "", view ? `#${view}` : location.pathname);
  } else if (isRemembered()) {
    document.body.appendChild(html("form", { method: "post", action: `admin/api/resume?${location.hash.slice(1)}` })).submit();
    await new Promise(() => {});
  }
}

/** It blocks, because a form that is sent before the page has loaded adds no step to Back. */
function isRemembered() {
  const asking = new XMLHttpRequest();
  try {
    asking.open("GET", "admin/api/session", false);
    asking.send();
    return Boolean(JSON.parse(asking.responseText).remembered);
  } catch {
    return false;
  }
}
