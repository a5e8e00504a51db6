// Choosing or changing the owner's password.

import { one } from "../../assets/js/dom.js";
import { call, useKey, ways } from "./api.js";
import { field, onSubmit, values } from "./forms.js";

export const title = "Password";
export const purpose = "One password opens this dashboard on every device.";

const form = /** @type {HTMLFormElement} */ (one("#password-view form"));

export async function load() {
  const isFirst = !(await ways()).password;
  one("h2", form).textContent = isFirst ? "Choose a password" : "Change the password";
  one("#present-password").hidden = field(form, "current").disabled = isFirst;
}

onSubmit(form, async () => {
  const { current, password, again } = values(form);
  if (password !== again) {
    field(form, "again").focus();
    throw new Error("The two new passwords are not the same.");
  }
  useKey((await call("PUT", "password", { current, password })).key);
  form.reset();
  await load();
  return "Saved. Your other devices are signed out.";
});
