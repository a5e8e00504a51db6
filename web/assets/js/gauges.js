// The instruments of the front page. Each is drawn in a square of 200 around the origin, behind
// the same figures as text.

import { number } from "./data.js";
import { all, svg } from "./dom.js";
import { COMPASS } from "./words.js";

/** @typedef {import("./site.js").Now} Now */

/** Degrees on each side of the top that a dial covers, and its ticks. */
const SWEEP = 135;
const TICKS = 45;

/**
 * @param {number} degrees Clockwise from the top.
 * @param {number} radius
 */
function polar(degrees, radius) {
  const angle = (degrees * Math.PI) / 180;
  return [radius * Math.sin(angle), -radius * Math.cos(angle)].map((part) => Number(part.toFixed(2)));
}

/** @type {(style: string, degrees: number, from: number, to: number) => SVGElement} */
const spoke = (style, degrees, from, to) => svg("path", { class: style, d: `M${polar(degrees, from)}L${polar(degrees, to)}` });

/** @type {(from: number, to: number, radius: number) => string} */
const arc = (from, to, radius) => `${polar(from, radius)}A${radius},${radius} 0 ${Number(to - from > 180)} 1 ${polar(to, radius)}`;

/** @type {(text: string, degrees: number, radius: number) => SVGElement} */
function label(text, degrees, radius) {
  const [x, y] = polar(degrees, radius);
  return svg("text", { x, y }, text);
}

/** @type {(radius: number) => SVGElement[]} */
const compassPoints = (radius) => COMPASS.map((point, quarter) => label(point, quarter * 90, radius));

/**
 * A dial whose scale grows by whole steps until the values fit.
 * @param {[number, number, number]} scale The usual ends, and the step.
 * @param {(string | undefined)[]} texts The value, then today's low and high if they matter.
 */
function dial([least, most, step], ...texts) {
  const [value = NaN, low = NaN, high = NaN] = texts.map(number);
  const known = [value, low, high].filter(Number.isFinite);
  const start = Math.min(least, ...known.map((it) => Math.floor(it / step) * step));
  const end = Math.max(most, ...known.map((it) => Math.ceil(it / step) * step));
  /** @param {number} it */
  const angle = (it) => SWEEP * ((2 * (it - start)) / (end - start) - 1);
  const parts = Array.from({ length: TICKS + 1 }, (_, tick) => {
    const degrees = SWEEP * ((2 * tick) / TICKS - 1);
    return spoke(degrees < angle(value) ? "tick lit" : "tick", degrees, 76, 88);
  });
  if (high > low) parts.push(svg("path", { class: "span", d: `M${arc(angle(low), angle(high), 96)}` }));
  if (Number.isFinite(value)) parts.push(spoke("needle", angle(value), 70, 90));
  return [...parts, label(String(start), -SWEEP - 14, 88), label(String(end), SWEEP + 14, 88)];
}

/** @param {Now} now */
function compass(now) {
  const [bearing, from, to] = [number(now.avgbearing), number(now.BearingRangeFrom), number(now.BearingRangeTo)];
  const spread = (to - from + 360) % 360;
  const parts = Array.from({ length: 60 }, (_, tick) => {
    const within = spread > 0 && (tick * 6 - from + 360) % 360 <= spread;
    return spoke(within ? "tick lit" : "tick", tick * 6, tick % 15 ? 81 : 76, 88);
  });
  // Cumulus gives north as 360 and a calm as 0.
  if (bearing > 0) {
    const corners = [polar(bearing, 68), polar(bearing - 7, 99), polar(bearing, 92), polar(bearing + 7, 99)];
    parts.push(svg("polygon", { class: "solid", points: corners.join(" ") }));
  }
  return [...compassPoints(64), ...parts];
}

/** @param {Now} now */
function rose(now) {
  const winds = (now.rose ?? now.WindRoseData ?? "").split(",").map(Number);
  const [most, width] = [Math.max(...winds), 360 / winds.length];
  const rings = [28, 56, 84].map((r) => svg("circle", { class: "ring", r }));
  const lines = [0, 45, 90, 135].map((degrees) => spoke("ring", degrees, -84, 84));
  const petals = (most > 0 ? winds : []).map((wind, point) => {
    // A petal's area, not its length, is its share of the wind.
    const edge = arc((point - 0.5) * width, (point + 0.5) * width, 84 * Math.sqrt(wind / most));
    return svg("path", { class: "solid", d: `M0,0L${edge}Z`, opacity: 0.45 + (0.55 * wind) / most });
  });
  return [...rings, ...lines, ...petals, ...compassPoints(94)];
}

/** @param {Now} now */
function sunPath(now) {
  const minutes = (hhmm = "") => Math.trunc(number(hhmm) / 100) * 60 + (number(hhmm) % 100);
  const sinceRise = (hhmm = "") => (minutes(hhmm) - minutes(now.sunriseClock) + 1440) % 1440;
  const gone = sinceRise(now.clock) / sinceRise(now.sunsetClock);
  const parts = [svg("path", { class: "tick", "stroke-dasharray": "0.1 7", d: `M${arc(-90, 90, 86)}` })];
  if (now.IsSunUp === "1") {
    // Under the midnight sun there is no rising to count from.
    const degrees = Number.isFinite(gone) ? 180 * Math.min(gone, 1) - 90 : 0;
    const [cx, cy] = polar(degrees, 86);
    parts.push(
      svg("path", { class: "wash", d: `M${arc(-90, degrees, 86)}V0Z` }),
      svg("path", { class: "tick lit", d: `M${arc(-90, degrees, 86)}` }),
      svg("circle", { class: "disc", cx, cy, r: 10 }),
    );
  }
  return [svg("g", { transform: "translate(0 22)" }, spoke("tick", 90, -98, 98), ...parts)];
}

/**
 * By unit; any other is hPa or mb.
 * @type {Record<string, [number, number, number]>}
 */
const SCALES = {
  C: [-10, 40, 10],
  F: [10, 110, 10],
  kPa: [96, 105, 1],
  inHg: [28, 31, 1],
  mm: [0, 10, 10],
  in: [0, 1, 1],
};

/** @type {(unit?: string) => [number, number, number]} */
const scale = (unit = "") => SCALES[unit] ?? [960, 1050, 10];

/** @type {Record<string, (now: Now) => SVGElement[]>} */
const GAUGES = {
  temperature: (now) => dial(scale(now.tempunitnodeg), now.temp, now.tempTL, now.tempTH),
  humidity: (now) => dial([0, 100, 10], now.hum, now.humTL, now.humTH),
  pressure: (now) => dial(scale(now.pressunit === "in" ? "inHg" : now.pressunit), now.press, now.pressTL, now.pressTH),
  rain: (now) => dial(scale(now.rainunit), now.rfall),
  solar: (now) => dial([0, 1000, 200], now.SolarRad, "0", now.CurrentSolarMax),
  uv: (now) => dial([0, 11, 1], now.UV, "0", now.UVTH),
  wind: compass,
  rose,
  sun: sunPath,
};

/** @param {Now} now */
export function drawGauges(now) {
  for (const face of all("[data-gauge]")) {
    const parts = GAUGES[face.dataset.gauge ?? ""]?.(now) ?? [];
    face.querySelector("svg")?.remove();
    face.append(svg("svg", { viewBox: "-100 -100 200 200", "aria-hidden": "true" }, ...parts));
  }
}
