// The dashboard, as its owner uses it.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { after, test } from "node:test";

import { PHONE, wellFormed, withPage } from "./browser.js";
import { Station, TOKEN } from "./station.js";

/** @typedef {import("./browser.js").Page} Page */

const station = await Station.start({ settings: "LocName=Hill" });
after(() => station.stop());

/** @type {(page: Page, view: string) => Promise<void>} */
async function unlock(page, view) {
  await page.goto(`${station.address}admin#${view}`);
  await page.getByLabel("Token", { exact: true }).fill(TOKEN);
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "Sign out" }).waitFor();
}

/** @type {(page: Page, button: string, words: string | RegExp) => Promise<void>} */
async function submit(page, button, words) {
  await page.getByRole("button", { name: button, exact: true }).click();
  await page.locator("output:visible").getByText(words).waitFor();
}

test("every view opens cleanly on a phone", () => withPage(async (page) => {
  await unlock(page, "diary");
  for (const view of ["diary", "health", "playground", "conditions", "corrections", "settings"]) {
    await page.click(`nav [href="#${view}"]`);
    await page.waitForSelector(`#${view}-view`);
    await wellFormed(page);
  }
  assert.equal(await page.evaluate(() => localStorage.length + sessionStorage.length + document.cookie.length), 0);
}, { viewport: PHONE }));

test("the health page comes to show a template's fault", () => withPage(async (page) => {
  await page.goto(`${station.address}admin`);
  await page.getByText("indexT.htm").waitFor();
  writeFileSync(station.path("templates/mineT.htm"), "<#tmep>");
  await page.getByRole("listitem").filter({ hasText: "Fault" }).getByText("tmep").waitFor();
  assert.match(await page.innerText("#health-view > :first-child"), /What to do next\s+Mend mineT\.htm/);
}));

test("the playground previews, points at faults and inserts tags", () => withPage(async (page) => {
  await page.goto(`${station.address}admin#playground`);
  await page.fill("#source", "<h1><#location></h1>\n🌧 <#tmep>");
  await page.frameLocator("#page").getByRole("heading", { name: "Hill" }).waitFor();
  await page.getByRole("button", { name: "Line 2" }).click();
  assert.match(await page.evaluate(() => String(getSelection())), /^(<#)?tmep>?$/);
  assert.match(await page.innerText("#diagnostics"), /`(<#)?temp>?`/);

  await page.fill("#source", "High: ");
  await page.getByLabel("Search the tags").fill("YearTempH");
  await page.getByRole("button", { name: "<#YearTempH>" }).click();
  await page.getByRole("button", { name: "Text" }).click();
  await page.locator("#text").getByText(/High: -?\d/).waitFor();
}));

test("the playground runs logic, and points at a misspelt sensor", () => withPage(async (page) => {
  await unlock(page, "settings");
  await page.getByRole("link", { name: "Playground" }).click();
  await page.getByLabel("Kind of template").selectOption("htm");
  await page.fill("#source", "<h1>{{ last(days=3).days | length }} days</h1>");
  await page.frameLocator("#page").getByRole("heading", { name: "3 days" }).waitFor();
  await page.fill("#source", "\n{{ today.rian.total }}");
  await page.getByRole("button", { name: "Line 2" }).click();
  assert.equal(await page.evaluate(() => String(getSelection())), "rian");
}));

test("a preview cannot run script", () => withPage(async (page) => {
  await page.goto(`${station.address}admin#playground`);
  const mark = "parent.document.title = 'ran'";
  await page.fill("#source", `<script>${mark}</script><svg onload="${mark}"></svg><button onclick="${mark}">Press</button>`);
  await page.frameLocator("#page").getByText("Press").click();
  assert.equal(await page.title(), "Playground · webtag");
}, { expected: /Blocked script execution/ }));

test("a diary entry is written, listed and deleted", () => withPage(async (page) => {
  await unlock(page, "diary");
  await page.getByLabel("Note").fill("Drifts <b>by</b> the gate");
  await page.getByLabel("Snow depth").fill("12,5");
  await page.getByLabel("Snow lying").check();
  await submit(page, "Save", "Saved.");
  assert.match(await page.innerText("#entries"), /Drifts <b>by<\/b> the gate\s+12\.5 cm of snow · Snow lying/);
  page.once("dialog", (dialog) => dialog.accept());
  await submit(page, "Delete", "Deleted.");
  assert.equal(await page.locator("#entries li").count(), 0);
}));

test("the current conditions reach the front page", () => withPage(async (page) => {
  const words = `Bob's "fog" & <mist>`;
  await unlock(page, "conditions");
  await page.locator("#current textarea").fill(words);
  await submit(page, "Save", "Saved.");
  await page.goto(station.address);
  await page.getByText(words).waitFor();
}));

test("a day's rain is corrected, and the correction undone", () => withPage(async (page) => {
  const wettest = () => station.run("render", station.path("wettest.txt"));
  writeFileSync(station.path("wettest.txt"), "<#rfallH>");
  const before = wettest();
  await unlock(page, "corrections");
  await page.getByLabel("Action").selectOption("rain");
  await page.locator("[name=day]").fill(new Date(Date.now() - 86_400_000).toISOString().slice(0, 10));
  await page.getByLabel("Value mm").fill("42.5");
  await submit(page, "Apply", /Done: .* 42\.5 mm/);
  assert.equal(wettest(), "42.5");
  await submit(page, "Undo", "Undone");
  assert.equal(wettest(), before);
}));
