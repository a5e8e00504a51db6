// The default site on the demo's year of weather.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { PAGES, PHONE, open, wellFormed, withPage } from "./browser.js";
import { Station } from "./station.js";

const demo = await Station.demo();
after(() => demo.stop());

/**
 * How many of the chart's pixels have a strong colour, which its grid and labels do not.
 * @param {import("./browser.js").Page} page
 */
function inked(page) {
  return page.locator("#chart canvas").evaluate(async (/** @type {HTMLCanvasElement} */ canvas) => {
    await new Promise(requestAnimationFrame);
    const pixels = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
    let count = 0;
    for (let at = 0; at < pixels.length; at += 4) {
      const [red = 0, green = 0, blue = 0, opacity = 0] = pixels.slice(at, at + 4);
      if (opacity > 100 && Math.max(red, green, blue) - Math.min(red, green, blue) > 70) count += 1;
    }
    return count;
  });
}

for (const [name, options] of Object.entries({ "a desktop": {}, "a dark phone": { viewport: PHONE, colorScheme: /** @type {const} */ ("dark") } })) {
  test(`every page opens cleanly on ${name}`, () => withPage(async (page) => {
    for (const file of PAGES) {
      await open(page, `${demo.address}${file}.htm`);
      assert.doesNotMatch(await wellFormed(page), /not on this site yet|out of date/, file);
      assert.equal(await page.getAttribute("nav [aria-current]", "href"), `${file}.htm`);
    }
  }, options));
}

test("every chart is drawn, for recent days and for all history", () => withPage(async (page) => {
  await open(page, `${demo.address}charts.htm`);
  for (const span of ["Recent days", "All"]) {
    await page.getByRole("button", { name: span, exact: true }).click();
    for (const subject of ["Temperature", "Humidity", "Pressure", "Wind", "Rain", "Sun"]) {
      await page.getByRole("button", { name: subject, exact: true }).click();
      await page.waitForURL(`**#${subject}/${encodeURIComponent(span)}`);
      assert.ok((await inked(page)) > 100, `${subject}, ${span}`);
    }
  }
}));

test("the keyboard skips the menu and reads a chart", () => withPage(async (page) => {
  await open(page, `${demo.address}charts.htm`);
  for (const key of ["Tab", "Enter", "Tab"]) await page.keyboard.press(key);
  assert.equal(await page.innerText(":focus"), "Temperature");
  await page.locator(".chart").press("ArrowLeft");
  await page.locator(".u-legend").getByText(/\d °C/).first().waitFor();
}));

test("the chosen month's records and report survive a reload", () => withPage(async (page) => {
  await open(page, `${demo.address}records.htm`);
  await page.locator(".by-month:visible").getByRole("link", { name: "Jul", exact: true }).click();
  await page.reload();
  assert.match(await page.innerText(".by-month:visible"), /July, in any year[^]*High\s+[\d.]+ °C\s+\d+ Jul/);
  await open(page, `${demo.address}reports.htm`);
  await page.getByRole("link", { name: /^\d{4}$/ }).first().click();
  await page.waitForURL("**#year");
  await page.reload();
  assert.match(await page.innerText(".report:visible"), /Annual Climatological Summary/i);
}));
