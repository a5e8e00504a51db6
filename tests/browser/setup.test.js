// The set-up guide, from an empty folder to a running station, with no file touched by hand.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";

import { degrees } from "../../web/admin/js/setup/degrees.js";
import { PHONE, wellFormed, withPage } from "./browser.js";
import { ftps, gateway } from "./hosts.js";
import { Station } from "./station.js";

/** @typedef {import("./browser.js").Page} Page */

const PASSWORD = "cirrus über alles";
const CUMULUS = resolve("tests/fixtures/recording");
/** The page asks for the status while the service takes the port over. */
const HANDOVER = /api\/status/;

/**
 * Presses a button, and checks the step that it leads to.
 * @type {(page: Page, button: string, heading: string | RegExp) => Promise<string>}
 */
async function go(page, button, heading) {
  await page.getByRole("button", { name: button }).press("Enter");
  await page.getByRole("heading", { name: heading }).waitFor({ timeout: 120_000 });
  return wellFormed(page);
}

/** @type {(page: Page, name: string) => import("playwright-core").Locator} */
const box = (page, name) => page.getByLabel(new RegExp(`^\\s*${name}`)).filter({ visible: true }).first();

/** @type {(page: Page, heading?: string) => Promise<string>} */
async function start(page, heading = "Your station is reporting") {
  await go(page, "Continue", "Choose a password");
  await box(page, "Password").fill(PASSWORD);
  await box(page, "The same again").fill(PASSWORD);
  return go(page, "Start the station", heading);
}

/** @param {Page} page */
async function newStation(page) {
  await go(page, "Continue", "Where is the station?");
  const place = { Name: "Hill Farm", Latitude: "33° 54′ S", Longitude: "151,2", Altitude: "45" };
  for (const [name, value] of Object.entries(place)) await box(page, name).fill(value);
  await page.getByText("33.9° south").waitFor();
  await go(page, "Continue", "Which station");
}

/** @param {import("node:test").TestContext} context */
async function guide(context) {
  const started = await Station.guide();
  context.after(() => started.station.stop());
  return started;
}

test("an empty folder becomes a live Ecowitt station with a site on an FTPS server", async (context) => {
  const { station, invitation } = await guide(context);
  const [device, host] = [await gateway(), await ftps()];
  context.after(() => [device, host].forEach((it) => it.stop()));
  await withPage(async (page) => {
    await page.goto(invitation);
    await page.getByRole("heading", { name: "What are you starting from?" }).waitFor();
    await newStation(page);
    // With an address, nothing is broadcast.
    await page.getByText("I know its address").click();
    await box(page, "Search only at").fill(device.address);
    await page.getByRole("button", { name: "Search" }).click();
    await box(page, "Ecowitt GW2000A").check();
    assert.match(await start(page), /54\.1 °F/);

    await go(page, "Continue", "Put your site on the web");
    const login = { Server: "127.0.0.1", Port: String(host.port), "User name": host.user, Password: host.password, Folder: "www" };
    for (const [name, value] of Object.entries(login)) await box(page, name).fill(value);
    await page.getByRole("button", { name: "Test and publish" }).click();
    await page.locator("#outcomes").getByText(/certificate/i).first().waitFor();
    assert.doesNotMatch(station.read("Cumulus.ini"), /^Host=/m);
    await box(page, "Accept any certificate").check();
    await go(page, "Test and publish", "Your station is set up");
    await page.getByText("Files are reaching your web host").waitFor({ timeout: 120_000 });
    while (!existsSync(`${host.home}/www/index.htm`)) await setTimeout(100, undefined, { signal: context.signal });
    assert.match(readFileSync(`${host.home}/www/index.htm`, "utf8"), /Hill Farm/);

    await page.getByRole("link", { name: "open the dashboard" }).click();
    await page.getByRole("button", { name: "Sign out" }).waitFor();
  }, { viewport: PHONE, expected: HANDOVER });
  const settings = station.read("Cumulus.ini").split(/\r?\n/);
  for (const line of ["Latitude=-33.9", "Longitude=151.2", "Altitude=45", "AltitudeInFeet=1", "TimeZone=Pacific/Auckland", "Locale=en-US", "Sslftp=1"]) {
    assert.ok(settings.includes(line), line);
  }
  assert.ok(!settings.join().includes(PASSWORD));
});

test("a Cumulus folder, sent from the browser, becomes a running station", async (context) => {
  const { station, invitation } = await guide(context);
  await withPage(async (page) => {
    await page.goto(invitation);
    await box(page, "A Cumulus folder").check();
    await go(page, "Continue", "Bring in your history");
    await box(page, "Or write where").fill(station.path("nowhere"));
    await page.getByRole("button", { name: "Bring it in" }).click();
    await page.getByText("Write its whole path").waitFor();
    await box(page, "Choose it").setInputFiles(CUMULUS);
    await box(page, "The time zone").fill("Europe/Lisbon");
    assert.match(await go(page, "Bring it in", "Your history is in"), /Cumulus/);
    await page.reload();
    await page.getByRole("heading", { name: "Your history is in" }).waitFor();
    await go(page, "Continue", "Where is the station?");
    assert.equal(await box(page, "Name").inputValue(), "São João & Filhos");
    await go(page, "Continue", "Which station");
    await start(page);
    await go(page, "Continue", "Put your site on the web");
    await go(page, "Skip this", "Your station is set up");
  }, { expected: /api\/status|422/ });
  assert.match(await (await fetch(`${station.address}api/tags/process.json?recordsbegandate`)).text(), /2026/);
  assert.ok(!existsSync(station.path("data/setup-upload")));
});

test("a station that uploads is told what to type, and is waited for", async (context) => {
  const { station, invitation } = await guide(context);
  await withPage(async (page) => {
    await page.goto(`${station.address}admin`);
    await box(page, "Code").fill(invitation.slice(-14).toLowerCase());
    await go(page, "Continue", "What are you starting from?");
    await newStation(page);
    await box(page, "Kind of station").selectOption("Ecowitt upload");
    const [, server, path, port] = /Server\s+(\S+)\s+Path\s+(\S+)\s+Port\s+(\d+)/.exec(await start(page, "Waiting for the first reading")) ?? [];
    const upload = () => fetch(`http://${server}:${port}${path}`, { method: "POST", body: "tempf=50&humidity=80" }).then((it) => it.ok, () => false);
    while (!(await upload())) await setTimeout(100, undefined, { signal: context.signal });
    await page.getByText("50.0 °F").waitFor();
  }, { viewport: PHONE, expected: HANDOVER });
});

test("nothing can be done without the code, and an upload stays in its place", async (context) => {
  const { station, invitation } = await guide(context);
  /** @type {(route: string, code: string) => Promise<number>} */
  const post = async (route, code) => {
    const body = JSON.stringify({ changes: [], password: PASSWORD });
    return (await fetch(`${station.address}admin/api/${route}`, { method: "POST", headers: { Authorization: `Bearer ${code}` }, body })).status;
  };
  for (const name of ["..%2F..%2FCumulus.ini", encodeURIComponent(station.path("Cumulus.ini"))]) {
    assert.equal(await post(`setup/upload/0/${name}`, invitation.slice(-14)), 422);
  }
  for (const route of ["setup", "setup/check", "setup/history", "setup/upload/0/a", "setup"]) assert.equal(await post(route, "AAAA-AAAA-AAAA"), 401);
  assert.equal(await post("setup", "AAAA-AAAA-AAAA"), 429);
  assert.ok(!existsSync(station.path("Cumulus.ini")));
});

test("an angle is read as people write it, or not at all", () => {
  for (const typed of ["-3.18", "3,18 W", "w 3 10.8", `3°10'48"W`, "−3° 10′ 48″"]) assert.equal(degrees(typed, "EW"), -3.18, typed);
  assert.equal(degrees("-0 30", "NS"), -0.5);
  for (const typed of ["", "91", "3 W", "-3 S", "3 60", "3.5 10", "N 3 S", "north"]) assert.equal(degrees(typed, "NS"), undefined, typed);
});
