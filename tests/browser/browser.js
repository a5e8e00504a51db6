// Headless Chromium, with pages that fail their test on any console error or outside request.

import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { after } from "node:test";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

export const PAGES = ["index", "today", "week", "month", "year", "history", "climate", "records", "charts", "reports"];
export const PHONE = { width: 360, height: 740 };

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
after(() => browser.close());

/**
 * Runs `use` on a new page.
 * @param {(page: Page) => Promise<void>} use
 * @param {import("playwright-core").BrowserContextOptions & {expected?: RegExp}} [options] `expected` matches faults to let pass.
 */
export async function withPage(use, { expected, ...options } = {}) {
  // The reader is far from the station, whose time the pages must show.
  const context = await browser.newContext({ timezoneId: "Pacific/Auckland", locale: "en-US", ...options });
  context.setDefaultTimeout(30_000);
  /** @type {string[]} */
  const faults = [];
  await context.route((url) => url.hostname !== "127.0.0.1", (route) => {
    faults.push(`outside request: ${route.request().url()}`);
    return route.abort();
  });
  const page = await context.newPage();
  page.on("console", (message) => message.type() === "error" && faults.push(`${message.text()} (${message.location().url})`));
  page.on("pageerror", (error) => faults.push(`${error.message} (${page.url()})`));
  try {
    await use(page);
    assert.deepEqual(faults.filter((fault) => !expected?.test(fault)), []);
  } finally {
    await context.close();
  }
}

/**
 * Opens an address, and waits for its scripts' parts and for every image that is shown.
 * @param {Page} page
 * @param {string} address
 */
export async function open(page, address) {
  await page.goto(address);
  await page.waitForFunction(() => !document.querySelector("#chart noscript, #view:empty"));
  await page.evaluate(() => {
    const shown = [...document.images].filter((image) => image.checkVisibility());
    return Promise.all(shown.map((image) => Object.assign(image, { loading: "eager" }).decode()));
  });
}

/**
 * Checks what every page must get right, and gives its visible text.
 * @param {Page} page
 */
export async function wellFormed(page) {
  const text = await page.innerText("body");
  assert.doesNotMatch(text, /NaN|undefined|\bnull\b|Infinity|&#?\w+;/, page.url());
  const spill = await page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);
  assert.equal(spill, 0, `${page.url()} scrolls sideways`);
  const nameless = await page.locator("body").ariaSnapshot().then((tree) => tree.match(/- (button|link|textbox|combobox|checkbox|img)(:.*)?$/gm));
  assert.equal(nameless, null, `${page.url()} has parts that a screen reader cannot name`);
  return text;
}

/**
 * Fails on any serious finding of axe-core.
 * @param {Page} page
 */
export async function accessible(page) {
  await page.addScriptTag({ path: createRequire(import.meta.url).resolve("axe-core/axe.min.js") });
  /** @type {import("axe-core").Result[]} */
  const found = await page.evaluate('axe.run({ resultTypes: ["violations"] }).then((it) => it.violations)');
  const serious = found.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(serious.map(({ id, nodes }) => `${id}: ${nodes[0]?.html} ${nodes[0]?.failureSummary}`), [], page.url());
}
