// The channels page: a table of every channel, and a chart of one.

import { Chart } from "./chart.js";
import { Style, fetchJson, orExplain } from "./data.js";
import { choices, html, one } from "./dom.js";
import { settings, t } from "./words.js";

/** @typedef {(number | null)[]} Figures The lowest, the mean and the highest. */
/**
 * @typedef {object} Channel An entry of channeldata.json.
 * @property {string} title
 * @property {string} description
 * @property {string} units
 * @property {number} decimals
 * @property {number | null} value
 * @property {Figures} today
 * @property {import("./data.js").Points} recent
 * @property {[number, Figures][]} days
 */

const DAY = 86_400_000;
const SPANS = [{ label: t("Day"), days: 1 }, { label: t("Week"), days: 7 }, { label: t("Month"), days: 31 }, { label: t("Year"), days: 366 }];

/** @type {(channel: Channel) => string} DataGS's maps write `none` for no unit. */
const unitOf = ({ units }) => (units === "none" ? "" : units);

/** @type {(channels: Channel[], style: Style) => HTMLElement} */
function table(channels, style) {
  const headings = [t("Sensor"), t("Now"), t("Low today"), t("Mean"), t("High today")].map((text) => html("th", { scope: "col" }, text));
  const rows = channels.map((channel) => {
    const [now, ...today] = [channel.value, ...channel.today].map(style.numbers(channel.decimals));
    return html("tr", {},
      html("th", { scope: "row", title: channel.description || undefined }, channel.title),
      html("td", {}, html("b", {}, now ?? ""), ` ${unitOf(channel)}`),
      ...today.map((text) => html("td", {}, text)));
  });
  return html("table", {}, html("thead", {}, html("tr", {}, ...headings)), html("tbody", {}, ...rows));
}

/** @type {(channel: Channel, daily: boolean) => import("./chart.js").Series[]} */
function series(channel, daily) {
  const common = { unit: unitOf(channel), decimals: channel.decimals };
  if (!daily) return [{ ...common, label: channel.title, points: channel.recent, ink: "water", shape: "area" }];
  return [[t("Low"), "cold"], [t("Mean"), "faint"], [t("High"), "warm"]].map(([label = "", ink = ""], index) => {
    /** @type {import("./data.js").Points} */
    const points = channel.days.map(([time, figures]) => [time, figures[index] ?? null]);
    return { ...common, label, ink, points };
  });
}

/** @type {(channels: Channel[], style: Style) => void} */
function charts(channels, style) {
  const subjects = channels.filter(({ days }) => days.length).map((channel) => ({ label: channel.title, channel }));
  let [subject, span] = [subjects[0], SPANS[0]];
  /** @type {Chart | undefined} */
  let chart;
  const draw = () => {
    if (!subject || !span) return;
    const daily = span.days > 7 || !subject.channel.recent.length;
    chart?.remove();
    chart = new Chart(one("#chart"), { title: subject.label, series: series(subject.channel, daily), style, daily });
    chart.showLast(span.days * DAY);
  };
  one("#graph").hidden = !subject;
  choices(one("#subjects"), subjects, subject, (chosen) => {
    subject = chosen;
    draw();
  });
  choices(one("#spans"), SPANS, span, (chosen) => {
    span = chosen;
    draw();
  });
  draw();
}

const place = one("#channels");
orExplain(place, async () => {
  if (place.dataset.count === "0") throw new Error(t("There are no readings for this time."));
  /** @type {[{channels: Channel[]}, Style]} */
  const [{ channels }, style] = await Promise.all([fetchJson(`${settings.root ?? ""}channeldata.json`), Style.load()]);
  // A page that was edited under the first release has no table of its own.
  if (!place.querySelector("table")) place.replaceChildren(table(channels, style));
  charts(channels, style);
});
