// The form for signing in, and the banner's buttons that go with it.

import { one } from "../../assets/js/dom.js";
import { call, unlocked, useKey, ways } from "./api.js";
import { field, onSubmit } from "./forms.js";

const form = one("#unlock");
const entered = field(form, "password");

/** @type {import("./api.js").Ways | undefined} */
let known;

/** @param {boolean} wanted Whether the form is to be shown. */
export async function show(wanted) {
  const isNew = wanted && form.hidden;
  if (isNew || (unlocked() && !known?.password)) known = await ways().catch(() => known);
  const way = !known || known.password ? "password" : known.token ? "token" : "none";
  for (const part of form.querySelectorAll("[data-way]")) part.toggleAttribute("hidden", !part.matches(`[data-way~="${way}"]`));
  one("#secret-name").textContent = way === "token" ? "Token" : "Password";
  form.hidden = !wanted;
  one("#sign-in").hidden = wanted || unlocked();
  one("#account").hidden = !unlocked();
  one("#no-password").hidden = !unlocked() || way !== "token" || location.hash === "#password";
  if (isNew) entered.focus();
}

/** @param {() => Promise<void>} then */
export function whenDone(then) {
  onSubmit(form, async () => {
    entered.focus();
    useKey((await call("POST", "session", { password: entered.value })).key);
    entered.value = "";
    await then();
    return "";
  });
}
