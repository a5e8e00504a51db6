// Zooming and reading a chart by mouse, finger and keyboard.

import { html } from "./dom.js";
import { t } from "./words.js";

/** Pixels that a pointer may wander without it being a drag. */
const SLOP = 12;
/** How long to wait for the second half of a double click, in milliseconds. */
const DOUBLE_CLICK = 350;

export class Zoom {
  /** @type {Map<number, number>} Each finger's place across the plot, when it landed or last zoomed. */
  #fingers = new Map();
  #pinched = false;
  #pressedAt = 0;
  #timer = 0;
  button = html("button", { type: "button", hidden: true }, t("Zoom out"));

  /**
   * @param {uPlot} plot
   * @param {HTMLElement} frame What has the keyboard's focus.
   * @param {() => void} follow Opens the date under the cursor.
   */
  constructor(plot, frame, follow) {
    this.plot = plot;
    this.follow = follow;
    const times = plot.data[0];
    this.whole = { min: times[0] ?? 0, max: times[times.length - 1] ?? 0 };
    /** The chosen period, which zooming out goes back to. */
    this.home = this.whole;
    const { over } = plot;
    over.style.touchAction = "pan-y";
    over.addEventListener("pointerdown", (event) => this.#press(event));
    over.addEventListener("pointermove", (event) => this.#move(event));
    over.addEventListener("pointerup", (event) => this.#lift(event));
    over.addEventListener("pointercancel", (event) => this.#forget(event));
    over.addEventListener("dblclick", () => this.reset());
    frame.addEventListener("keydown", (event) => this.#key(event));
    this.button.addEventListener("click", () => {
      this.reset();
      frame.focus();
    });
  }

  get view() {
    const { min, max } = this.plot.scales.x ?? {};
    return { min: min ?? 0, max: max ?? 0 };
  }

  reset() {
    clearTimeout(this.#timer);
    if (this.home.max > this.home.min) this.plot.setScale("x", this.home);
  }

  /** To be called when the view has changed. */
  changed() {
    const { min, max } = this.view;
    this.button.hidden = this.home.max <= this.home.min || (min === this.home.min && max === this.home.max);
  }

  /** @type {(min: number, max: number) => void} */
  #show(min, max) {
    const width = Math.min(max - min, this.whole.max - this.whole.min);
    const start = Math.min(Math.max(min, this.whole.min), this.whole.max - width);
    if (width >= 600_000) this.plot.setScale("x", { min: start, max: start + width });
  }

  /** @type {(factor: number, about: number) => void} */
  #scale(factor, about) {
    const { min, max } = this.view;
    this.#show(about - (about - min) * factor, about + (max - about) * factor);
  }

  /** @param {PointerEvent} event */
  #across(event) {
    return event.clientX - this.plot.over.getBoundingClientRect().left;
  }

  /** @param {PointerEvent} event */
  #press(event) {
    clearTimeout(this.#timer);
    this.#pressedAt = this.#across(event);
    if (event.pointerType === "mouse") return;
    this.#fingers.set(event.pointerId, this.#pressedAt);
    this.#pinched = this.#fingers.size > 1;
    this.plot.setCursor({ left: this.#pressedAt, top: 0 });
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const [from, to] = [this.#fingers.get(event.pointerId), this.#across(event)];
    const other = [...this.#fingers].find(([id]) => id !== event.pointerId)?.[1];
    if (from === undefined) return;
    if (other !== undefined && Math.min(Math.abs(to - other), Math.abs(from - other)) > SLOP) {
      this.#scale(Math.abs((from - other) / (to - other)), this.plot.posToVal(other, "x"));
      this.#fingers.set(event.pointerId, to);
    } else if (!this.#pinched) {
      this.plot.setCursor({ left: to, top: 0 });
      this.plot.setSelect({ left: Math.min(from, to), width: Math.abs(to - from), top: 0, height: this.plot.over.clientHeight }, false);
    }
  }

  /** @param {PointerEvent} event */
  #lift(event) {
    const ends = [this.#pressedAt, this.#across(event)].sort((a, b) => a - b);
    const [left = 0, right = 0] = ends;
    if (event.pointerType === "mouse") {
      if (right - left < 3 && event.button === 0) this.#timer = window.setTimeout(this.follow, DOUBLE_CLICK);
      return;
    }
    if (!this.#pinched && right - left > SLOP) this.#show(this.plot.posToVal(left, "x"), this.plot.posToVal(right, "x"));
    this.#forget(event);
  }

  /** @param {PointerEvent} event */
  #forget(event) {
    this.#fingers.delete(event.pointerId);
    this.plot.setSelect({ left: 0, width: 0, top: 0, height: 0 }, false);
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const [first = 0, last = 0] = this.plot.series[0]?.idxs ?? [];
    const [times, at] = [this.plot.data[0], this.plot.cursor.idx ?? last];
    /** @param {number} way */
    const step = (way) => {
      const time = times[Math.min(Math.max(at + way * Math.ceil((last - first) / 100), 0), times.length - 1)] ?? 0;
      const { min, max } = this.view;
      const shift = Math.min(time - min, 0) + Math.max(time - max, 0);
      if (shift) this.#show(min + shift, max + shift);
      this.plot.root.querySelector(".u-legend")?.setAttribute("aria-live", "polite");
      // A new view takes effect only after this event.
      queueMicrotask(() => this.plot.setCursor({ left: this.plot.valToPos(time, "x"), top: 0 }));
    };
    const closer = () => this.#scale(0.5, times[at] ?? 0);
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowLeft: () => step(-1),
      ArrowRight: () => step(1),
      "+": closer,
      "=": closer,
      "-": () => this.#scale(2, times[at] ?? 0),
      Escape: () => this.reset(),
      Enter: this.follow,
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
