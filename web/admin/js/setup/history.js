// Sending a folder or a backup, and following its import.

import { html, one } from "../../../assets/js/dom.js";
import { call, request } from "../api.js";
import { field } from "../forms.js";
import { browserZone, pause } from "./steps.js";

/** The most that the server takes in one request. */
const PIECE = 256 * 1024;
/** Cumulus's program, daily backups and diagnostics are large, and hold nothing to import. */
const NEEDLESS = /^[^/]+\/(backup|MXdiags|interface|webfiles|runtimes)\/|\.(dll|exe|pdb)$/i;

const form = one("#history");
const picker = /** @type {HTMLInputElement} */ (field(form, "files"));
let source = "";

/** @param {string} chosen One of the first step's choices. */
export function prepare(chosen) {
  source = chosen;
  picker.value = "";
  picker.webkitdirectory = source !== "backup";
  const hasZone = source === "cumulus" || source === "backup";
  field(form, "zone").value = hasZone ? "" : browserZone();
  one("#own-zone").hidden = !hasZone;
}

/** @type {(words: string, percent: number) => void} */
function progress(words, percent) {
  one("#progress").hidden = false;
  one("#progress span").textContent = words;
  one("#progress progress").setAttribute("value", String(percent));
}

/** @param {File} file */
const name = (file) => file.webkitRelativePath || file.name;

/** @param {File[]} files */
async function upload(files) {
  await call("DELETE", "setup/upload");
  const total = files.reduce((sum, file) => sum + file.size, 1);
  let sent = 0;
  for (const file of files) {
    const path = name(file).split("/").map(encodeURIComponent).join("/");
    for (let offset = 0; offset < Math.max(file.size, 1); offset += PIECE) {
      const piece = file.slice(offset, offset + PIECE);
      await request("POST", `setup/upload/${offset}/${path}`, piece);
      progress(`Sending ${file.name}`, (100 * (sent += piece.size)) / total);
    }
  }
}

/** Brings in what the form names, and fills in the report. */
export async function bring() {
  const files = [...(picker.files ?? [])].filter((file) => source !== "cumulus" || !NEEDLESS.test(name(file)));
  const path = files[0] ? name(files[0]).split("/")[0] : field(form, "path").value.trim();
  if (!path) throw new Error("Choose it, or write where it is.");
  const zone = field(form, "zone");
  if (!zone.value.trim() && source !== "cumulus" && !/\.zip$/i.test(path)) {
    zone.value = browserZone();
    throw new Error("It names no time zone. Check the one that is proposed, and press again.");
  }
  try {
    await upload(files);
    await call("POST", "setup/history", { path, uploaded: files.length > 0, backup: source === "backup", zone: zone.value });
    await follow();
  } finally {
    one("#progress").hidden = true;
  }
}

/** Waits for the import that has been started. */
export async function follow() {
  let job;
  while ((job = await call("GET", "setup/history")).state === "working") {
    progress(`Importing: ${job.stage}`, job.percent);
    await pause(400);
  }
  if (job.state === "failed") {
    const hint = job.cause.includes("--timezone") ? " Here, write the zone in the box above." : "";
    throw new Error(job.cause + hint);
  }
  one("#report pre").textContent = job.report;
  one("#warnings").replaceChildren(...job.warnings.map((/** @type {string} */ words) => html("p", { class: "notice" }, words)));
}
