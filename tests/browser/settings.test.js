// The settings' forms and their Test buttons.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { userInfo } from "node:os";
import { after, test } from "node:test";

import { PHONE, wellFormed, withPage } from "./browser.js";
import { Station, TOKEN } from "./station.js";

/** @typedef {import("./browser.js").Page} Page */

const station = await Station.start({ settings: "; My own note\nOddKey=1\nAltitude=45\n[FTP site]\nSshFtpPskFile=user_key", sensors: [] });
after(() => station.stop());

/** @type {(page: Page, detail?: string) => Promise<void>} */
async function settings(page, detail = "") {
  await page.goto(`${station.address}admin#settings/${detail}`);
  await page.getByLabel("Token", { exact: true }).fill(TOKEN);
  await page.keyboard.press("Enter");
  await page.locator("#topics .card").first().waitFor();
}

/** @type {(page: Page, name: string) => import("playwright-core").Locator} */
const key = (page, name) => page.locator(`[name="${name}"]`);

/** @type {(page: Page, words?: string | RegExp) => Promise<void>} */
async function save(page, words = "Saved, and in force.") {
  await page.getByRole("button", { name: "Save", exact: true }).click();
  await page.locator("output:visible").getByText(words).waitFor();
}

test("every setting that a browser may set has a control, and every group fits a phone", () => withPage(async (page) => {
  await settings(page);
  await page.getByLabel("Show those that do not apply").check();
  const drawn = new Set();
  for (const group of await page.locator("#setting-groups button").all()) {
    await group.click();
    await page.locator("#topics details").evaluateAll((folds) => folds.forEach((fold) => fold.setAttribute("open", "")));
    await wellFormed(page);
    for (const name of await page.locator(".field [name]").evaluateAll((all) => all.map((it) => it.getAttribute("name")))) drawn.add(name);
  }
  /** @type {{section: string, key: string, file_only: boolean}[]} */
  const listed = JSON.parse(station.run("settings", "--json")).filter((/** @type {{key: string}} */ it) => !/NAME|SENSOR/.test(it.key));
  assert.deepEqual(listed.filter((it) => drawn.has(`[${it.section}] ${it.key}`) === it.file_only), []);
}, { viewport: PHONE }));

test("a fault is shown beside its field as it is typed, and Save leads back to it", () => withPage(async (page) => {
  await settings(page);
  await page.getByLabel("Latitude").fill("");
  await page.locator(".field:has([aria-invalid])").getByText("a number from -90 to 90").waitFor();
  await page.getByRole("button", { name: "Units" }).click();
  await save(page, "Nothing was saved.");
  assert.equal(await page.evaluate(() => document.activeElement?.getAttribute("name")), "[Station] Latitude");
  await page.keyboard.type("53,4");
  await page.keyboard.press("Enter");
  await page.getByText("Saved, and in force.").waitFor();
  assert.equal(await page.evaluate(() => document.activeElement?.getAttribute("name")), "[Station] Latitude");
  assert.match(station.read("Cumulus.ini"), /^Latitude=53,4$[^]*^; My own note\nOddKey=1$/m);
}));

test("the altitude follows its unit", () => withPage(async (page) => {
  await settings(page);
  await page.getByLabel("Altitude in").selectOption("feet");
  await page.getByLabel("Altitude ft").waitFor();
  assert.equal(await page.getByLabel("Altitude ft").inputValue(), "147.638");
  await save(page, "One value was converted");
  assert.match(station.read("Cumulus.ini"), /^Altitude=147\.638$/m);
}));

test("only the chosen station's settings are shown, and leaving a change is asked about", () => withPage(async (page) => {
  await settings(page, "Station");
  assert.equal(await key(page, "[Station] ComportName").isVisible(), false);
  await key(page, "[Station] Type").selectOption("1");
  await key(page, "[Station] ComportName").waitFor();
  const asked = page.waitForEvent("dialog").then((dialog) => dialog.dismiss());
  await page.getByRole("link", { name: "Health" }).click();
  await asked;
  await page.getByRole("button", { name: "Discard" }).click();
  assert.equal(await key(page, "[Station] Type").inputValue(), "21");
  await page.getByRole("button", { name: "Test the station" }).click();
  await station.send(12);
  await page.locator(".outcomes").getByText(/A reading (has just )?arrived/).waitFor();
}));

test("a password that is found by searching is set, never shown, and removed", () => withPage(async (page) => {
  await settings(page, "proxy password");
  const password = key(page, "[Proxies] HTTPProxyPassword");
  await password.fill("hunter2");
  await save(page);
  assert.match(station.read("Cumulus.ini"), /^HTTPProxyPassword=hunter2$/m);
  assert.deepEqual([await password.inputValue(), await password.getAttribute("placeholder")], ["", "Set. Type to replace it"]);
  await page.getByRole("button", { name: "Remove Password" }).click();
  await save(page);
  assert.doesNotMatch(station.read("Cumulus.ini"), /hunter2/);
}));

test("a key that the owner names is added", () => withPage(async (page) => {
  await settings(page, "[corrections]");
  await page.getByLabel("Name for: Correction").fill("humidity");
  await page.keyboard.press("Enter");
  await page.keyboard.type("humidity + 2");
  await save(page);
  assert.match(station.read("Cumulus.ini"), /^\[Corrections\]\nhumidity=humidity \+ 2$/m);
}));

test("a save beside a typing mistake says what is in force, and the form mends it", () => withPage(async (page) => {
  writeFileSync(station.path("Cumulus.ini"), station.read("Cumulus.ini").replace(/^Longitude=.*/m, "Longitude=2 west"));
  await settings(page);
  await key(page, "[Station] LocName").fill("Dale");
  await save(page, "not in force");
  await page.getByText("webtag is still using My weather station.").waitFor();
  await page.getByLabel("Longitude").fill("-2");
  await save(page);
  assert.equal(await page.innerText("#file-faults"), "");
}));

test("on a phone the focus is never behind the Save bar", () => withPage(async (page) => {
  await settings(page);
  await key(page, "[Station] LocName").focus();
  for (let step = 0; step < 18; step++) {
    await page.keyboard.press("Tab");
    const covered = await page.evaluate(() => {
      const [own, bar] = [document.activeElement, document.querySelector("#settings-view .sticky")].map((it) => it?.getBoundingClientRect());
      return !own || !bar || own.top < 0 || own.bottom > bar.top;
    });
    assert.equal(covered, false, `after ${step + 1} presses of Tab`);
  }
}, { viewport: PHONE }));

/** OpenSSH on a free port, which lets this user in with the station's `user_key`. */
async function sftpServer() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (probe.address());
  await once(probe.close(), "close");
  for (const name of ["host_key", "user_key"]) execFileSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", station.path(name)]);
  if (userInfo().uid === 0) mkdirSync("/run/sshd", { recursive: true });
  const options = [`ListenAddress=127.0.0.1:${port}`, `AuthorizedKeysFile=${station.path("user_key.pub")}`, "StrictModes=no", "PidFile=none", "Subsystem=sftp internal-sftp"];
  const server = spawn("/usr/sbin/sshd", ["-D", "-e", "-f", "/dev/null", "-h", station.path("host_key"), ...options.flatMap((it) => ["-o", it])]);
  after(() => server.kill());
  await once(server.stderr, "data");
  const [, fingerprint = ""] = execFileSync("ssh-keygen", ["-lf", station.path("host_key")], { encoding: "utf8" }).split(" ");
  return { port, fingerprint };
}

test("an SFTP host's key is shown, approved and saved", () => withPage(async (page) => {
  const { port, fingerprint } = await sftpServer();
  await settings(page, "Publishing");
  const host = page.locator('[data-topic="Your web host"]');
  await host.getByLabel("Upload the pages").check();
  await host.getByText("Server is not set.").waitFor();
  await host.getByLabel("Protocol").selectOption("SFTP");
  for (const [name, value] of Object.entries({ Host: "127.0.0.1", Port: port, Username: userInfo().username, Directory: station.path("hosted") })) {
    await key(page, `[FTP site] ${name}`).fill(String(value));
  }
  await host.getByRole("button", { name: "Test" }).click();
  await host.getByText(fingerprint).waitFor();
  await wellFormed(page);
  await host.getByRole("button", { name: "Trust this key" }).click();
  await host.getByText("wrote and removed").waitFor();
  await save(page);
  assert.ok(station.read("Cumulus.ini").includes(`HostKey=${fingerprint}`));
}, { viewport: PHONE }));
