// A scratch station with the real service running in it, on a free loopback port.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";

const WEBTAG = resolve(process.env.WEBTAG ?? "target/debug/webtag");
const [MINUTE, DAY] = [60_000, 86_400_000];

export const TOKEN = "öpen sesame";

/** @type {Record<string, (wave: number, row: number) => number>} By the columns of `feed`. */
const SENSORS = {
  temperature_c: (wave) => 3 + 6 * wave,
  humidity: (wave) => 70 - 15 * wave,
  pressure_hpa: (wave) => 1010 + 3 * wave,
  wind_speed_mph: (wave) => 8 + 3 * wave,
  wind_gust_mph: (wave) => 14 + 5 * wave,
  wind_bearing: (wave) => 220 + 50 * wave,
  rain_counter_mm: (_wave, row) => 0.2 * Math.floor(row / 20),
};

export class Station {
  dir = mkdtempSync(join(tmpdir(), "webtag-"));
  /** Where it is served, with a final slash. */
  address = "";
  /** @type {import("node:child_process").ChildProcess | undefined} */
  #service;

  /** The simulated year that a newcomer sees first. */
  static demo() {
    return new Station().#serve("demo");
  }

  /** An empty folder with the set-up guide in it, and the address that was printed, code and all. */
  static async guide() {
    const station = new Station();
    const invitation = await station.#launch(["init", "--web", "--bind", "127.0.0.1"], /open (http:\S+)\s/);
    station.address = new URL("/", invitation).href;
    return { station, invitation };
  }

  /**
   * A station that takes its readings from `send`, after three days of made-up ones.
   * @param {{settings?: string, sensors?: string[], daysAgo?: number, prepare?: (station: Station) => void}} wishes
   *   The settings start in `[Station]`.
   */
  static start({ settings = "", sensors = Object.keys(SENSORS), daysAgo = 0, prepare }) {
    const station = new Station();
    station.run("--locale", "en-GB", "--timezone", "Europe/London", "init");
    const own = `[Server]\nToken=${TOKEN}\n[FTP site]\nRealtimeInterval=1000\n[Station]\nType=21\n${settings}\n`;
    appendFileSync(station.path("Cumulus.ini"), own);
    if (sensors.length) {
      const end = Date.now() - MINUTE - daysAgo * DAY;
      const rows = Array.from({ length: 865 }, (_, row) => {
        const time = end - (864 - row) * 5 * MINUTE;
        const wave = Math.sin((2 * Math.PI * row) / 288);
        return [new Date(time).toISOString(), ...sensors.map((name) => SENSORS[name]?.(wave, row).toFixed(1))];
      });
      writeFileSync(station.path("readings.csv"), [["time", ...sensors], ...rows].join("\n"));
      station.run("feed", station.path("readings.csv"));
    }
    prepare?.(station);
    return station.#serve("run");
  }

  /** @param {string} name */
  path(name) {
    return join(this.dir, name);
  }

  /** @param {string} name */
  read(name) {
    return readFileSync(this.path(name), "utf8");
  }

  /** @param {string[]} args */
  run(...args) {
    return execFileSync(WEBTAG, ["--dir", this.dir, ...args], { encoding: "utf8", stdio: "pipe" });
  }

  /** @param {string} password */
  choosePassword(password) {
    execFileSync(WEBTAG, ["--dir", this.dir, "password"], { input: `${password}\n`, stdio: "pipe" });
  }

  /** @param {number} celsius The temperature to report now. */
  async send(celsius) {
    const reading = { lastupdated: Math.floor(Date.now() / 1000), units: { temperature: "C" }, temperature: { outdoor: celsius } };
    const response = await fetch(`${this.address}station/json`, { method: "POST", body: JSON.stringify(reading) });
    if (!response.ok) throw new Error(await response.text());
  }

  async stop() {
    if (this.#service?.exitCode === null && this.#service.kill()) await once(this.#service, "exit");
    rmSync(this.dir, { recursive: true });
  }

  /**
   * @param {string[]} args
   * @param {RegExp} printed Finds the address in its log.
   * @returns {Promise<string>}
   */
  #launch(args, printed) {
    const service = spawn(WEBTAG, ["--dir", this.dir, ...args, "--port", "0"], { stdio: ["ignore", "ignore", "pipe"] });
    this.#service = service;
    let log = "";
    return new Promise((found, failed) => {
      service.on("error", failed).on("exit", () => failed(new Error(log)));
      service.stderr.on("data", (text) => {
        const [, address] = printed.exec((log += text)) ?? [];
        if (address) found(address);
      });
    });
  }

  /** @param {string} command */
  async #serve(command) {
    this.address = await this.#launch([command], /serving (http:\/\/127\.0\.0\.1:\d+\/)/);
    // The service listens before its first pass over the site, of which the styles come last.
    const passed = async () => (await (await fetch(`${this.address}api/status`)).text()).includes("styles and scripts");
    while (!(await passed())) await setTimeout(100);
    return this;
  }
}
