// The history and climate pages, on three years of days and three days of readings.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { after, test } from "node:test";

import { PHONE, accessible, open, wellFormed, withPage } from "./browser.js";
import { Station } from "./station.js";

const YEAR = new Date().getUTCFullYear() - 2;
const HOT = `${YEAR}-06-14`;

const station = await Station.start({
  settings: "[Site]\nShowDiary=1\nColour=#ffd000\nAccentColour=#ffd000\nLink1=Club|club.htm",
  prepare(folder) {
    const days = Array.from({ length: 3 * 365 }, (_, index) => {
      const date = new Date(Date.UTC(YEAR - 1, 0, 1 + index)).toISOString().slice(0, 10);
      const high = date === HOT ? 35.5 : 14 - 9 * Math.cos(index / 58.1) + (index % 5);
      return Date.parse(date) < Date.now() - 5 * 86_400_000 ? `${date},${high.toFixed(1)},${(high - 8).toFixed(1)},${index % 3 ? 0 : 4}` : "";
    });
    writeFileSync(folder.path("days.csv"), ["Date,Max Temperature (°C),Min Temperature (°C),Rain (mm)", ...days].join("\n"));
    folder.run("import", folder.path("days.csv"));
  },
});
after(() => station.stop());

/** @type {(page: import("./browser.js").Page, title: string) => Promise<void>} */
const shows = (page, title) => page.getByRole("heading", { level: 1, name: title }).waitFor();

test("a record leads to its day, which has its rank, and every step survives Back and reload", () => withPage(async (page) => {
  await open(page, `${station.address}climate.htm`);
  await wellFormed(page);
  await accessible(page);
  await page.locator(".ranking a").first().click();
  await shows(page, `14 June ${YEAR}`);
  assert.match(await page.innerText("#headline"), /35\.5 °C/);
  assert.match(await page.innerText(".ranks"), /Warmest\s+1 of 3\s+1 of 1\d\d\d/);
  await page.getByRole("button", { name: "Next" }).click();
  await shows(page, `15 June ${YEAR}`);
  await page.getByRole("button", { name: "Month" }).click();
  await page.locator(".calendar a", { hasText: "35.5" }).click();
  await shows(page, `14 June ${YEAR}`);
  await page.goBack();
  await page.reload();
  await page.locator(".calendar").waitFor();
  await page.getByLabel("Compare with").first().check();
  await page.locator(".u-legend").getByText(`High, June ${YEAR - 1}`).waitFor();
  assert.ok(page.url().endsWith(`#${YEAR}-06/${YEAR - 1}-06`));
  await accessible(page);
  await page.locator(".chart").first().press("ArrowLeft");
  await page.keyboard.press("Enter");
  await shows(page, `29 June ${YEAR}`);
  await page.locator("#chosen input").fill(`${YEAR - 1}-02-03`);
  await shows(page, `3 February ${YEAR - 1}`);
}));

test("the pages have their figures without JavaScript", () => withPage(async (page) => {
  for (const file of ["index", "today", "week", "month", "year", "records", "climate", "reports"]) {
    await page.goto(`${station.address}${file}.htm`);
    assert.match(await page.innerText(".content"), /\d\.\d/, file);
  }
}, { javaScriptEnabled: false }));

test("fingers zoom a chart, and zooming out goes back to the chosen period", () => withPage(async (page) => {
  await open(page, `${station.address}charts.htm#Temperature/3%20months`);
  const inView = () => page.innerText("#chart > table tbody");
  const [before, zoomOut, plot] = [await inView(), page.getByRole("button", { name: "Zoom out" }), page.locator(".u-over")];
  await plot.scrollIntoViewIfNeeded();
  const { x = 0, y = 0 } = (await plot.boundingBox()) ?? {};
  const screen = await page.context().newCDPSession(page);
  for (const [start, end] of [[[60], [160]], [[100, 140], [40, 200]]]) {
    for (const [type, places] of /** @type {const} */ ([["touchStart", start], ["touchMove", end], ["touchEnd", []]])) {
      await screen.send("Input.dispatchTouchEvent", { type, touchPoints: (places ?? []).map((left, id) => ({ id, x: x + left, y: y + 50 })) });
    }
    await zoomOut.waitFor();
    assert.notEqual(await inView(), before);
    await plot.dblclick();
    await zoomOut.waitFor({ state: "hidden" });
    assert.equal(await inView(), before);
  }
}, { viewport: PHONE, hasTouch: true }));
