// A web host: vsftpd takes the uploads, and a plain file server shows them. Both are on loopback.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir, userInfo } from "node:os";
import { extname, join } from "node:path";
import { setTimeout } from "node:timers/promises";

const FOLDER = "bob/weather";
/** @type {Record<string, string>} With no charset, as on many hosts. */
const TYPES = { ".htm": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".json": "application/json" };

/** @param {import("node:http").Server} server */
async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return /** @type {import("node:net").AddressInfo} */ (server.address()).port;
}

export class Host {
  dir = mkdtempSync(join(tmpdir(), "webtag-host-"));
  /** The site's address, with a final slash. */
  address = "";
  /** What a station needs in Cumulus.ini to upload here. */
  settings = "";
  /** @type {import("node:child_process").ChildProcess | undefined} */
  #ftp;
  #web = createServer((request, response) => {
    const path = join(this.dir, "www", new URL(request.url ?? "", this.address).pathname);
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    response.writeHead(isFile ? 200 : 404, { "content-type": TYPES[extname(path)] ?? "text/plain" }).end(isFile ? readFileSync(path) : "");
  });

  static async start() {
    const [host, spare] = [new Host(), createServer()];
    const port = await listen(spare);
    await once(spare.close(), "close");
    mkdirSync(join(host.dir, "www"));
    const settings = `listen=YES listen_address=127.0.0.1 listen_port=${port} run_as_launching_user=YES seccomp_sandbox=NO
      isolate=NO isolate_network=NO anonymous_enable=YES ftp_username=${userInfo().username} anon_root=${host.dir}/www write_enable=YES
      anon_upload_enable=YES anon_mkdir_write_enable=YES anon_other_write_enable=YES anon_world_readable_only=NO`;
    writeFileSync(join(host.dir, "conf"), `${settings.split(/\s+/).join("\n")}\n`);
    host.#ftp = spawn("/usr/sbin/vsftpd", [join(host.dir, "conf")], { stdio: "inherit" });
    host.address = `http://127.0.0.1:${await listen(host.#web)}/${FOLDER}/`;
    host.settings = `[FTP site]\nHost=127.0.0.1\nPort=${port}\nUsername=anonymous\nPassword=test\nDirectory=${FOLDER}\nAutoUpdate=1\nRealtimeFTPEnabled=1\n`;
    return host;
  }

  /**
   * Waits until every file of a station's site is here.
   * @param {import("./station.js").Station} station
   */
  async received(station) {
    const names = readdirSync(station.path("web"), { recursive: true, encoding: "utf8" }).filter((name) => !/(^|\/)\./.test(name));
    const missing = () => names.filter((name) => !existsSync(join(this.dir, "www", FOLDER, name)));
    for (let tries = 0; missing().length; tries += 1) {
      if (tries > 1200) throw new Error(`Never uploaded: ${missing().join(", ")}`);
      await setTimeout(100);
    }
  }

  async stop() {
    if (this.#ftp?.exitCode === null && this.#ftp.kill()) await once(this.#ftp, "exit");
    this.#web.close().closeAllConnections();
    rmSync(this.dir, { recursive: true });
  }
}
