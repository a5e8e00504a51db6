// An interactive time chart of any series, in the site's colours, with its figures as a table.
// The page must load vendor/uPlot.iife.min.js and vendor/uPlot.min.css first.

import { html } from "./dom.js";
import { COMPASS, t } from "./words.js";
import { Zoom } from "./zoom.js";

/**
 * @typedef {object} Series
 * @property {string} label
 * @property {import("./data.js").Points} points In time order.
 * @property {string} ink A colour of base.css, such as `warm`.
 * @property {"line" | "area" | "bars" | "dots"} [shape]
 * @property {string} [unit] Series with another unit than the first get the right-hand axis.
 * @property {number} [decimals]
 * @property {boolean} [dashed]
 * @property {"sum" | "rises"} [total] How its total is found: from amounts, or from a count that starts again each day.
 */

/**
 * @typedef {object} Plan
 * @property {string} title
 * @property {Series[]} series
 * @property {import("./data.js").Style} style
 * @property {boolean} [daily] One point a day, so no time of day is shown.
 * @property {boolean} [fromZero]
 * @property {boolean} [compass] The values are bearings.
 * @property {boolean} [brief] Small, and without its table.
 * @property {(time: number) => string} [link] The address that a point leads to.
 */

const DAY = 86_400_000;
const FONT = "12px Figtree, system-ui, sans-serif";

/** Read at each drawing, so that a chart follows a change between light and dark. */
const colour = (name = "", opacity = "") => () => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim() + opacity;

/**
 * A series as columns, with a null wherever points are missing, so that its line breaks there.
 * @param {Series} series
 * @returns {uPlot.AlignedData}
 */
function columns({ points }) {
  const steps = points.slice(1).map(([time], index) => time - (points[index]?.[0] ?? time)).sort((a, b) => a - b);
  const longest = Math.max(1.5 * (steps[steps.length >> 1] ?? 0), 31 * 60_000);
  const broken = points.flatMap((point, index) => {
    const before = points[index - 1]?.[0] ?? point[0];
    return point[0] - before > longest ? [[before + longest / 1.5, null], point] : [point];
  });
  return [broken.map(([time]) => time ?? 0), broken.map(([, value]) => value)];
}

/**
 * @param {Plan} plan
 * @returns {uPlot.Axis[]}
 */
function axes({ style, series, compass }) {
  const common = { font: FONT, stroke: colour("faint"), ticks: { show: false }, grid: { stroke: colour("rule"), width: 1 } };
  /** @type {[number, Intl.DateTimeFormatOptions][]} */
  const ticks = [[360 * DAY, { year: "numeric" }], [28 * DAY, { month: "short", year: "2-digit" }], [DAY, { day: "numeric", month: "short" }]];
  const [clock, digits] = [style.dates({ timeStyle: "short" }), style.dates({ hour: "2-digit", minute: "2-digit", hourCycle: "h23" })];
  const day = style.dates({ weekday: "short", day: "numeric" });
  /** @param {number} time */
  const hour = (time) => (/^00\D00$/.test(digits(time)) ? day(time) : clock(time));
  /** @type {uPlot.Axis} */
  const time = {
    ...common,
    space: 70,
    size: 32,
    values: (_plot, times, _axis, _space, step) => {
      const parts = ticks.find(([least]) => step >= least)?.[1];
      return times.map(parts ? style.dates(parts) : hour);
    },
  };
  /** @type {uPlot.Axis} */
  const value = compass
    ? { ...common, size: 36, splits: [0, 90, 180, 270, 360], values: [...COMPASS, COMPASS[0] ?? ""] }
    : { ...common, size: 46, values: (_plot, values) => values.map(style.numbers(0, 3)) };
  const two = series.some(({ unit }) => unit !== series[0]?.unit);
  return [time, value, ...(two ? [{ ...value, scale: "right", side: 1, grid: { show: false } }] : [])];
}

/**
 * @param {Plan} plan
 * @param {Series} series
 * @returns {uPlot.Series}
 */
function look(plan, series) {
  const { label, ink, shape = "line", unit } = series;
  const write = writer(plan, series);
  const scale = unit === plan.series[0]?.unit ? "y" : "right";
  return {
    label,
    scale,
    dash: series.dashed ? [5, 4] : undefined,
    stroke: colour(ink),
    width: shape === "bars" ? 0 : 1.6,
    fill: shape === "bars" ? colour(ink) : shape === "area" ? colour(ink, "22") : undefined,
    fillTo: (plot) => plot.scales[scale]?.min ?? 0,
    paths: shape === "bars" ? uPlot.paths.bars?.({ size: [0.75, 40, 1] }) : shape === "dots" ? () => null : undefined,
    points: { show: shape === "dots" || series.points.length === 1, size: 3, width: 0, fill: colour(ink) },
    value: (_plot, value) => write(value),
  };
}

/** @type {(plan: Plan, series: Series) => (value: number | null) => string} */
function writer({ style }, { decimals = 1, unit = "" }) {
  const write = style.numbers(decimals);
  return (value) => (value === null ? "–" : `${write(value)} ${unit}`.trim());
}

/**
 * The low, mean and high of what is in view: the chart for those who cannot see it.
 * @param {Plan} plan
 * @param {uPlot.Scale} view
 */
function summary(plan, { min = -Infinity, max = Infinity }) {
  return plan.series.map((series) => {
    const values = series.points.flatMap(([time, value]) => (value !== null && time >= min && time <= max ? value : []));
    /** @type {(number | null)[]} */
    const figures = values.length
      ? [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => a + b) / values.length, values.reduce((a, b) => Math.max(a, b))]
      : [null, null, null];
    const rises = series.total === "rises" ? values.slice(1).map((it, at) => (it < (values[at] ?? 0) ? it : it - (values[at] ?? 0))) : values;
    if (plan.series.some(({ total }) => total)) figures.push(series.total ? rises.reduce((a, b) => a + b, 0) : null);
    return html("tr", {}, html("th", { scope: "row" }, series.label), ...figures.map((it) => html("td", {}, writer(plan, series)(it))));
  });
}

export class Chart {
  /**
   * Replaces what is in `place`.
   * @param {HTMLElement} place
   * @param {Plan} plan
   */
  constructor(place, plan) {
    const hint = t("The arrow keys read the values, + and − zoom, and Enter opens that date.");
    const frame = html("div", { class: plan.brief ? "chart brief" : "chart", tabindex: 0, role: "group", "aria-label": `${plan.title}. ${hint}` });
    const rows = html("tbody");
    const titles = [t("In view"), t("Low"), t("Mean"), t("High"), ...(plan.series.some(({ total }) => total) ? [t("Total")] : [])];
    const link = html("a", { hidden: true });
    const tools = html("div", { class: "chart-tools" }, link);
    const headings = titles.map((text) => html("th", { scope: "col" }, text));
    // Bearings have no lowest, and their plain mean misleads.
    place.replaceChildren(frame, html("table", { hidden: plan.compass || plan.brief }, html("thead", {}, html("tr", {}, ...headings)), rows), tools);

    const size = () => ({ width: frame.clientWidth, height: plan.brief ? 210 : Math.min(400, Math.max(260, frame.clientWidth / 2.6)) });
    const when = plan.style.dates({ dateStyle: "medium", timeStyle: plan.daily ? undefined : "short" });
    const day = plan.style.dates({ dateStyle: "medium" });
    /** @type {uPlot.Scale} */
    const scale = plan.compass ? { range: [0, 360] } : plan.fromZero ? { range: (_plot, _low, high) => [0, high * 1.08 || 1] } : {};
    this.plot = new uPlot({
      ...size(),
      ms: 1,
      tzDate: (time) => uPlot.tzDate(new Date(time), plan.style.zone),
      scales: { y: scale, right: scale },
      axes: axes(plan),
      series: [{ label: plan.daily ? t("Day") : t("Time"), value: (_plot, time) => (time === null ? "–" : when(time)) }, ...plan.series.map((it) => look(plan, it))],
      cursor: { y: false, points: { size: 8 }, bind: { dblclick: () => () => null } },
      legend: { markers: { width: 0, fill: (_plot, index) => `var(--${plan.series[index - 1]?.ink})` } },
      hooks: {
        setScale: [(plot, key) => {
          if (key !== "x") return;
          rows.replaceChildren(...summary(plan, plot.scales.x ?? {}));
          this.zoom.changed();
        }],
        setCursor: [({ cursor, data }) => {
          const time = data[0][cursor.idx ?? -1];
          if (time !== undefined && plan.link) Object.assign(link, { hidden: false, href: plan.link(time), textContent: `${day(time)} →` });
        }],
      },
    }, uPlot.join(plan.series.map(columns)), frame);

    /** @type {Zoom} */
    this.zoom = new Zoom(this.plot, frame, () => link.hidden || link.click());
    tools.prepend(this.zoom.button);
    this.watcher = new ResizeObserver(() => frame.clientWidth !== this.plot.width && this.plot.setSize(size()));
    this.watcher.observe(frame);
    this.scheme = matchMedia("(prefers-color-scheme: dark)");
    this.scheme.onchange = () => this.plot.redraw(false);
  }

  /** @param {number} millis How much to show, back from the last point. */
  showLast(millis) {
    const { min, max } = this.zoom.whole;
    this.zoom.home = { min: Math.max(min, max - millis), max };
    this.zoom.reset();
  }

  remove() {
    this.watcher.disconnect();
    this.scheme.onchange = null;
    this.plot.destroy();
  }
}
