/** The servers that the benchmark compares. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { findProgram } from '../../sim/real/locate';
import { loadBoard } from '../boards';
import { build } from '../build';
import { openRecord } from '../flash/settings';
import { ownPath } from '../paths';
import { PASSWORD, TOKEN } from './callers';

export const PORT = 8391;

/** A command line, with the script that its last word names. */
export interface Server {
  command: string[];
  script?: string;
}

const BUILT_IN_HELLO = `require("http").createServer(function (req, res) {
  var body = JSON.stringify({ hello: req.url.substr(7) });
  res.writeHead(200, { "Content-Type": "application/json", "Content-Length": body.length });
  res.end(body);
}).listen(${PORT})`;

/** The desktop build would look for pins among the computer's files. */
const NO_PINS = 'var pinMode = () => 0, digitalRead = () => 0, digitalWrite = () => 0, setWatch = () => 0;';
/** It joins any network at once. */
const RADIO = `var heard = {};
  "disconnect stopAP restore".split(" ").forEach(name => exports[name] = () => 0);
  exports.on = (event, listener) => heard[event] = heard[event] || listener;
  exports.connect = ssid => ssid && setTimeout(heard.connected, 0, { ip: "192.168.1.23" });
  exports.getHostname = () => "";
  exports.getAPDetails = () => ({});
  exports.getStatus = () => ({ station: "connected" })`;

/** From RAM: the desktop build reads its Storage through a file, which no board does. */
export const onEspruino = (espruino: string, script: string): Server => ({ command: [espruino, 'server.js'], script });

export async function bundleOf(app: string): Promise<string> {
  return (await build({ app: ownPath(app), board: loadBoard('espruino-linux'), port: PORT })).code;
}

/** An ESP32's bundle on a board that has joined a network, and so asks for the password. */
async function stockFirmware(): Promise<string> {
  const { code } = await build({ board: loadBoard('esp32'), port: PORT, dnsPort: PORT });
  let records = '';
  const files = {
    read: async () => '',
    write: async (...file: string[]) =>
      void (records += `require("Storage").write(${JSON.stringify(file).slice(1, -1)});`),
  };
  await (await openRecord(files, 'id')).save({ name: 'bench', password: PASSWORD, token: TOKEN });
  await (await openRecord(files, 'wifi')).save({ network: { ssid: 'Home', password: '' } });
  return `${records}${NO_PINS}Modules.addCached("Wifi", ${JSON.stringify(RADIO)});${code}`;
}

/** Each has the stock firmware's switch, behind the same three checks. The first is the yardstick. */
export async function switches(espruino: string): Promise<Record<string, Server>> {
  const settings = `var PORT = ${PORT}, PASSWORD = "${PASSWORD}", TOKEN = "${TOKEN}";`;
  const servers: Record<string, Server> = {
    'built-in http': onEspruino(
      espruino,
      settings + NO_PINS + readFileSync(ownPath('scripts/bench/apps/built-in.js'), 'utf8'),
    ),
    pinroute: onEspruino(espruino, await stockFirmware()),
  };
  const python = findProgram(process.env.MICROPYTHON_BIN || 'micropython');
  for (const [name, module] of [
    ['Microdot', 'microdot'],
    ['uhttp', 'uhttp.server'],
  ]) {
    const app = ownPath(`scripts/bench/apps/${name.toLowerCase()}_app.py`);
    if (python && spawnSync(python, ['-c', `import ${module}`]).status === 0) {
      servers[name] = { command: [python, app, `${PORT}`, PASSWORD, TOKEN] };
    } else console.log(`${name} is left out: it needs micropython on the PATH, or in MICROPYTHON_BIN, with ${module}.`);
  }
  return servers;
}

export async function oneRouteServers(espruino: string): Promise<Record<string, Server>> {
  return {
    'built-in http': onEspruino(espruino, BUILT_IN_HELLO),
    pinroute: onEspruino(espruino, await bundleOf('examples/hello.ts')),
    'with a middleware': onEspruino(espruino, await bundleOf('scripts/bench/apps/middleware.ts')),
  };
}
