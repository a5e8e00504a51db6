// The editor of current conditions.

import { one } from "../../assets/js/dom.js";
import { call } from "./api.js";
import { field, onSubmit, values } from "./forms.js";

export const title = "Conditions";
export const purpose = "Your own words on the weather, for the front page.";
export const order = 50;

const form = one("#current");

export async function load() {
  field(form, "text").value = (await call("GET", "conditions")).text;
}

onSubmit(form, async () => {
  field(form, "text").value = (await call("PUT", "conditions", values(form))).text;
  return "Saved.";
});
