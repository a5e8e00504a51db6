// Signing in to the dashboard, and what other pages can do meanwhile.

import assert from "node:assert/strict";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { after, test } from "node:test";

import { PHONE, wellFormed, withPage } from "./browser.js";
import { Station, TOKEN } from "./station.js";

/** @typedef {import("./browser.js").Page} Page */

const PASSWORD = "grüne Wiese 7";
const station = await Station.start({ settings: "LocName=Hill", sensors: [] });
after(() => station.stop());

/** @type {(page: Page, secret: string) => Promise<void>} */
async function enter(page, secret) {
  await page.locator("#unlock [name=password]:focus").fill(secret);
  await page.keyboard.press("Enter");
}

/** @type {(page: Page) => Promise<void>} */
async function signIn(page) {
  await page.goto(`${station.address}admin#settings`);
  await enter(page, PASSWORD);
  await page.getByLabel("Latitude").waitFor();
}

test("a station that has never reported says what to check", () => withPage(async (page) => {
  await page.goto(`${station.address}admin`);
  await page.locator("#next").getByText("Waiting for the first reading").waitFor();
  await page.getByRole("link", { name: "Test the station" }).click();
  await page.getByRole("heading", { name: "Sign in" }).waitFor();
}));

test("the token lets the owner choose a password, and a wrong one opens nothing", () => withPage(async (page) => {
  await page.goto(`${station.address}admin#settings`);
  await enter(page, "guess");
  await page.locator("output").getByText("That token is not right.").waitFor();
  assert.equal(await page.locator(".field").count(), 0);
  await enter(page, TOKEN);
  await page.getByRole("link", { name: "Choose one" }).click();
  await page.getByLabel("New password").fill(PASSWORD);
  await page.getByLabel("The same again").fill(PASSWORD);
  await wellFormed(page);
  await page.keyboard.press("Enter");
  await page.getByText("Your other devices are signed out.").waitFor();
  assert.match(station.read("Cumulus.ini"), /^PasswordHash=\$argon2id\$/m);
}, { viewport: PHONE, expected: /401/ }));

test("signing in lasts through a reload and into a new tab, until signing out", () => withPage(async (page) => {
  await signIn(page);
  const steps = await page.evaluate(() => history.length);
  await page.reload();
  await page.getByLabel("Latitude").waitFor();
  assert.equal(await page.evaluate(() => history.length), steps);
  assert.equal(page.url(), `${station.address}admin#settings`);
  const second = await page.context().newPage();
  await second.goto(`${station.address}admin#conditions`);
  await second.locator("#current textarea").fill("Fog");
  await page.getByRole("button", { name: "Sign out" }).click();
  await page.getByRole("heading", { name: "Sign in" }).waitFor();
  // The other tab asks too, and keeps what was typed.
  await second.getByRole("button", { name: "Save" }).click();
  await second.getByRole("heading", { name: "Sign in" }).waitFor();
  await enter(second, PASSWORD);
  await second.getByRole("button", { name: "Sign out" }).waitFor();
  assert.equal(await second.inputValue("#current textarea"), "Fog");
}));

test("neither another site's page nor one of the owner's own can use the session", () => withPage(async (page) => {
  await signIn(page);
  const other = createServer((_, response) => response.end("<title>Elsewhere</title>")).listen(0, "127.0.0.1");
  await once(other, "listening");
  after(() => other.close());
  writeFileSync(station.path("web/mine.htm"), '<meta name="referrer" content="no-referrer"><title>Mine</title>');
  const { port } = /** @type {import("node:net").AddressInfo} */ (other.address());
  for (const address of [`http://127.0.0.1:${port}/`, `${station.address}mine.htm`]) {
    await page.goto(address);
    const seen = await page.evaluate(async (api) => {
      /** @type {(route: string, options?: RequestInit) => Promise<string>} */
      const ask = (route, options) => fetch(api + route, { credentials: "include", ...options })
        .then(async (it) => [it.url, ...it.headers.values(), await it.text()].join(), () => "");
      const old = Object.assign(new XMLHttpRequest(), { responseType: "document", withCredentials: true });
      old.open("POST", `${api}resume`);
      old.send();
      await new Promise((done) => old.addEventListener("loadend", done));
      const answers = [old.response?.URL, await ask("resume", { method: "POST", mode: "same-origin" }), await ask("session"), await ask("form")];
      await ask("settings", { method: "PUT", body: '{"LocName":"Taken"}' });
      return JSON.stringify([answers, document.cookie, localStorage, sessionStorage, performance.getEntries()]);
    }, `${station.address}admin/api/`);
    assert.doesNotMatch(seen, /webtag-session-|Latitude/);
    assert.doesNotMatch(station.read("Cumulus.ini"), /Taken/);
  }
}, { expected: /401|CORS|same-origin|ERR_FAILED|404/ }));

test("a reset from the command line signs every browser out", () => withPage(async (page) => {
  await signIn(page);
  station.choosePassword("another one entirely");
  await page.reload();
  await enter(page, PASSWORD);
  await page.getByText("That password is not right.").waitFor();
  await enter(page, "another one entirely");
  await page.getByLabel("Latitude").waitFor();
}, { expected: /401/ }));
