// Every page: keeps values live, and says when they are stale.

import { fetchJson, number } from "./data.js";
import { all, one } from "./dom.js";
import { drawGauges } from "./gauges.js";
import { settings, t } from "./words.js";

/** @typedef {Record<string, string>} Now The values of templates/_site/live.j2. */

/** Beyond two missed updates, for a slow upload or a reader's clock that is a little out. */
const GRACE_MINUTES = 5;
const RELOAD_MILLIS = 3_600_000;

const page = location.pathname.split("/").pop()?.replace(/\.htm$/, "") || "index";

/** @type {Now} */
let now = JSON.parse(one("#now").textContent ?? "");

function show() {
  for (const element of all("[data-live]")) {
    const text = now[element.dataset.live ?? ""];
    if (text !== undefined && text !== element.textContent) element.textContent = text;
  }
  // A sensor may report for the first time after the page was made.
  for (const part of all("[data-awaits]")) part.hidden &&= !/[1-9]|0\D0/.test(now[part.dataset.awaits ?? ""] ?? "");
  // Pages that were edited under the first release mark the same thing in another way.
  for (const part of all('[data-needs="none"]')) {
    const first = part.querySelector("[data-live]")?.textContent ?? "";
    if (/\d/.test(first)) part.dataset.needs = first;
  }
  Object.assign(one(".masthead").dataset, {
    sunUp: now.IsSunUp,
    daylight: now.isdaylight,
    raining: now.IsRaining,
    beaufort: now.beaufortnumber,
  });
  drawGauges(now);
}

/** @param {number} minutes */
function age(minutes) {
  const format = new Intl.RelativeTimeFormat(document.documentElement.lang || "en");
  if (minutes < 120) return format.format(-Math.max(1, Math.round(minutes)), "minute");
  return minutes < 48 * 60 ? format.format(-Math.round(minutes / 60), "hour") : format.format(-Math.round(minutes / 1440), "day");
}

const minutesOld = () => (Date.now() / 1000 - number(now.readUnix)) / 60;
const isFresh = () => now.DataStopped !== "1" && minutesOld() < 2 * number(now.interval) + GRACE_MINUTES;

function staleness() {
  if (Number.isNaN(minutesOld())) return t("The station has not reported yet.");
  return isFresh() ? "" : t("These readings are out of date. Last reading: {when}.", { when: `${now.readDate}, ${now.readTime} (${age(minutesOld())})` });
}

/**
 * Takes a file's values if they are newer. A host may have an old one, or none.
 * @param {string} name
 */
async function take(name) {
  /** @type {Now} */
  const latest = await fetchJson(name).catch(() => now);
  if (!(number(latest.timeUnix) > number(now.timeUnix))) return false;
  now = { ...now, ...latest };
  show();
  return true;
}

async function refresh() {
  if (document.hidden) return;
  if (await take("realtime.json")) {
    // A front page that is left up as a display also needs new plots and a new day's sun and moon.
    const untouched = scrollY === 0 && document.activeElement === document.body;
    if (page === "index" && untouched && performance.now() > RELOAD_MILLIS) location.reload();
  }
  // A page that is made once a day is no sign that the station has stopped.
  if (!isFresh() && settings.tz) await take("state.json");
  const [notice, words] = [one("#stale"), staleness()];
  if (notice.textContent !== words) notice.textContent = words;
}

for (const link of all(".masthead nav a")) {
  if (link.getAttribute("href") === `${page}.htm`) link.setAttribute("aria-current", "page");
}
for (const strip of all("a.strip")) {
  const year = strip.getAttribute("href") ?? "";
  /** @param {PointerEvent} event */
  const aim = (event) => {
    const { left, width } = strip.getBoundingClientRect();
    const day = new Date(Date.parse(strip.dataset.first ?? "") + Math.floor((366 * (event.clientX - left)) / width) * 86_400_000);
    strip.setAttribute("href", `history.htm#${day.toISOString().slice(0, 10)}`);
    strip.title = day.toLocaleDateString(document.documentElement.lang, { dateStyle: "medium", timeZone: "UTC" });
  };
  strip.addEventListener("pointermove", aim);
  strip.addEventListener("pointerdown", aim);
  strip.addEventListener("keydown", () => strip.setAttribute("href", year));
}
show();
refresh();
setInterval(refresh, 1000 * Math.max(2, number(now.realtimeinterval) || 30));
document.addEventListener("visibilitychange", refresh);
