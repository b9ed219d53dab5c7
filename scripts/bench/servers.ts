/** The servers that the benchmark compares. Each has `GET /hello/:name` with a JSON reply. */
import { spawnSync } from 'node:child_process';
import { fileName, FORMAT } from '../../firmware/device/formats';
import { findProgram } from '../../sim/real/locate';
import { loadBoard } from '../boards';
import { build } from '../build';
import { checksum } from '../flash/settings';
import { ownPath } from '../paths';

export const PORT = 8391;
export const PASSWORD = 'abcd-efgh-jkmn-pqrs';

/** A command line, with the script that its last word names. */
export interface Server {
  command: string[];
  script?: string;
  /** It does not look at the request. */
  isCanned?: boolean;
}

const BUILT_IN = `require("http").createServer(function (req, res) {
  var body = JSON.stringify({ hello: req.url.substr(7) });
  res.writeHead(200, { "Content-Type": "application/json", "Content-Length": body.length });
  res.end(body);
}).listen(${PORT})`;

const CANNED = 'HTTP/1.1 200 OK\r\nContent-Type: application/json\r\nContent-Length: 17\r\n\r\n{"hello":"world"}';
const CEILING = `function answer() { this.write(${JSON.stringify(CANNED)}); }
require("net").createServer(function (socket) { socket.on("data", answer); }).listen(${PORT})`;

/** From RAM: the desktop build reads its Storage through a file, which no board does. */
export const onEspruino = (espruino: string, script: string): Server => ({ command: [espruino, 'server.js'], script });

export async function bundleOf(app: string): Promise<string> {
  return (await build({ app: ownPath(app), board: loadBoard('espruino-linux'), port: PORT })).code;
}

/** An ESP32's bundle on a board that has joined a network, and so asks for the password. Pins and radio do nothing. */
export async function stockFirmware(espruino: string): Promise<Server> {
  const { code } = await build({ board: loadBoard('esp32'), port: PORT, dnsPort: PORT });
  const identity = JSON.stringify({
    format: FORMAT,
    serial: 0,
    value: { name: 'bench', password: PASSWORD, token: 'none' },
  });
  const idle = (owner: string, names: string) => `"${names}".split(" ").forEach(name => ${owner}[name] = () => 0);`;
  const wifi = `${idle('exports', 'on setHostname connect disconnect startAP stopAP scan')} exports.getStatus = () => ({ station: "connected" })`;
  return onEspruino(
    espruino,
    `require("Storage").write("${fileName('id', 0)}", ${JSON.stringify(`${checksum(identity)} ${identity}`)});
    ${idle('global', 'pinMode digitalRead digitalWrite setWatch')} Modules.addCached("Wifi", ${JSON.stringify(wifi)}); ${code}`,
  );
}

export async function serversFor(espruino: string): Promise<Record<string, Server>> {
  const servers: Record<string, Server> = {
    'built-in http': onEspruino(espruino, BUILT_IN),
    pinroute: onEspruino(espruino, await bundleOf('examples/hello.ts')),
    'with a middleware': onEspruino(espruino, await bundleOf('scripts/bench/apps/middleware.ts')),
    'no parsing': { ...onEspruino(espruino, CEILING), isCanned: true },
  };
  const python = findProgram(process.env.MICROPYTHON_BIN || 'micropython');
  for (const [name, module] of [
    ['Microdot', 'microdot'],
    ['uhttp', 'uhttp.server'],
  ]) {
    if (python && spawnSync(python, ['-c', `import ${module}`]).status === 0) {
      servers[name] = { command: [python, ownPath(`scripts/bench/apps/${name.toLowerCase()}_app.py`), `${PORT}`] };
    } else console.log(`${name} is left out: it needs micropython on the PATH, or in MICROPYTHON_BIN, with ${module}.`);
  }
  return servers;
}
