// The default site on stations that are not like the demo's, uploaded by FTP to a folder of a static host.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";

import { PAGES, accessible, open, wellFormed, withPage } from "./browser.js";
import { Host } from "./host.js";
import { Station } from "./station.js";

const BOB = `Bob's "Hill" </script>`;

/**
 * Opens every page of a new station, and hands their texts to `check`.
 * @param {string} name
 * @param {Parameters<typeof Station.start>[0]} wishes
 * @param {(text: (file: string) => string, page: import("./browser.js").Page, station: Station) => Promise<void>} check
 */
function scenario(name, wishes, check) {
  test(name, async (context) => {
    const host = await Host.start();
    const station = await Station.start({ ...wishes, settings: `${wishes.settings ?? ""}\n${host.settings}` });
    context.after(() => station.stop().then(() => host.stop()));
    await host.received(station);
    await withPage(async (page) => {
      const texts = new Map();
      for (const file of PAGES.toReversed()) {
        await open(page, `${host.address}${file}.htm`);
        texts.set(file, await wellFormed(page));
        await accessible(page);
      }
      await check((file) => texts.get(file), page, station);
    }, { viewport: { width: 320, height: 640 }, colorScheme: wishes.daysAgo ? "dark" : "light" });
  });
}

scenario("a new station says that it has nothing yet, then shows its first reading", { sensors: [] }, async (text, page, station) => {
  await page.getByText("The station has not reported yet.").waitFor();
  assert.match(text("index"), /Sunrise/);
  assert.doesNotMatch(text("index"), /Temperature|Wind|Pressure|Rain|24 hours/);
  assert.match(text("charts"), /no readings/);
  await station.send(4.4);
  await page.locator("[data-gauge=temperature]").getByText("4.4").waitFor();
});

scenario("absent sensors are hidden, and a value updates live", { sensors: ["temperature_c"] }, async (text, page, station) => {
  for (const file of PAGES.filter((it) => it !== "reports")) {
    assert.doesNotMatch(text(file), /Wind|Gust|Pressure|Humidity|Rain|Ultraviolet|Wet /i, file);
  }
  assert.doesNotMatch(station.read("web/feed.xml") + text("index"), /Feels like:? -|Wind|Rain|Humidity/);
  assert.equal(await page.locator(".plots img:visible").count(), 1);
  const needle = () => page.getAttribute("[data-gauge=temperature] .needle", "d");
  const before = await needle();
  await station.send(4.4);
  await page.locator(".degrees").getByText("4.4").waitFor();
  assert.notEqual(await needle(), before);
  assert.equal(await page.innerText("#stale"), "");
});

scenario("old readings are said to be old", { daysAgo: 1 }, async (text, page) => {
  await page.getByText(/out of date\. Last reading: \d+ \w+ \d{4}, .* \(24 hours ago\)/).waitFor();
  // The last logged row is the last reading or the one before, as the clock falls.
  assert.match(await page.innerText(".degrees"), /^(2\.9|3\.0)/);
  assert.equal(await page.innerText("[data-live=rfall]"), "-");
  assert.match(text("today"), /High\s+-\s+\d\.\d °C/);
  assert.match(text("records"), /9\.0 °C/);
});

scenario("US units are used throughout", { settings: "TempUnit=1\nWindUnit=1\nPressureUnit=2\nRainUnit=1\n[Program]\nLocale=en-US\n[Station]\nRainSeasonStart=10" }, async (text) => {
  for (const file of PAGES) assert.doesNotMatch(text(file), /°C|km\/h|hPa|\bmm\b/, file);
  assert.match(text("records"), /48\.2 °F[^]*19 mph[^]*29\.91 in/);
  assert.match(text("charts"), /48\.2 °F/);
  assert.match(text("week"), /48\.2°/);
  assert.match(text("index"), /This season/);
  for (const file of PAGES.filter((it) => it !== "reports")) assert.doesNotMatch(text(file), /(1[3-9]|2\d):\d\d(?!(:\d\d)?\s[AP]M|\s+Length)|\b1 days|\bin in\b/, file);
});

scenario("German numbers and an awkward name break nothing", { settings: `LocName=${BOB}\nLocDesc=${BOB}\n[Program]\nLocale=de-DE` }, async (text, page, station) => {
  for (const file of PAGES) assert.ok(text(file).includes(BOB), file);
  for (const file of ["records", "charts", "week", "month", "year"]) assert.match(text(file), /9,0 ?°/, file);
  assert.match(text("today"), /(tag|woch), \d+\. \S+ \d{4}/);
  assert.match(text("reports"), /\(°C\)/);
  assert.ok((await page.title()).includes(BOB));
  assert.equal(await page.locator("[data-gauge=pressure] .needle").count(), 1);
  for (const file of readdirSync(station.path("web")).filter((it) => it.endsWith(".json") || it === "realtimegauges.txt")) {
    assert.doesNotThrow(() => JSON.parse(station.read(`web/${file}`)), file);
  }
  const feedTitle = await page.evaluate(
    (feed) => new DOMParser().parseFromString(feed, "text/xml").querySelector(":root:not(:has(parsererror)) title")?.textContent,
    station.read("web/feed.xml"),
  );
  assert.ok(feedTitle?.includes(BOB));
});
