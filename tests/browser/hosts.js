// What the set-up guide talks to, on loopback: an emulated Ecowitt gateway and a real FTPS server.

import { spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer } from "node:http";
import { createInterface } from "node:readline";

const LIVE = {
  common_list: [{ id: "0x02", val: "12.3", unit: "C" }, { id: "0x07", val: "81%" }, { id: "0x0B", val: "2.0 m/s" }, { id: "0x0C", val: "3.0 m/s" }, { id: "0x0A", val: "200" }],
  wh25: [{ intemp: "20.1", unit: "C", inhumi: "50%", abs: "1003.0 hPa", rel: "1013.0 hPa" }],
};

/** It answers a search by UDP, and gives its readings by HTTP, on one port. */
export async function gateway() {
  const web = createServer((request, response) => response.end(JSON.stringify(request.url === "/get_livedata_info" ? LIVE : {})));
  await once(web.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (web.address());
  const name = Buffer.from("GW2000A-WIFI05AB V3.1.5");
  const answer = Buffer.from([0xff, 0xff, 0x12, 0, name.length + 17, 1, 2, 3, 4, 5, 0xab, 127, 0, 0, 1, port >> 8, port & 0xff, name.length, ...name, 0]);
  const search = createSocket("udp4", (question, from) => question[0] === 0xff && search.send(answer, from.port, from.address));
  await once(search.bind(port, "127.0.0.1"), "listening");
  const stop = () => {
    search.close();
    web.close().closeAllConnections();
  };
  return { address: `127.0.0.1:${port}`, stop };
}

/** vsftpd, as tests/servers starts it. It changes to a user of its own, which only root may do. */
export async function ftps() {
  const python = ["python3", "-B", "ftps.py"];
  const [command = "", ...args] = process.getuid?.() === 0 ? python : ["sudo", ...python];
  const server = spawn(command, args, { cwd: "tests/servers", stdio: ["pipe", "pipe", "inherit"] });
  for await (const line of createInterface(server.stdout)) {
    /** @type {{port: number, user: string, password: string, home: string}} */
    const login = JSON.parse(line);
    return { ...login, stop: () => server.stdin.end() };
  }
  throw new Error("vsftpd did not start");
}
