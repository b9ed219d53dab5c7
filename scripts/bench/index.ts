/** Compares pinroute with Espruino's built-in `http` module, on the same interpreter and in one run. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { canIsolate, findEspruino, isolated } from '../../sim/real/locate';
import { loadBoard } from '../boards';
import { build } from '../build';
import { ownPath } from '../paths';
import { measure, type Load } from './load';

const PORT = 8391;
const ROUNDS = 3;
const SECONDS = 2;
const CLIENTS = 4;
const INSIDE = '--inside-namespace';

const BUILT_IN = `require("http").createServer(function (req, res) {
  var body = JSON.stringify({ hello: req.url.substr(7) });
  res.writeHead(200, { "Content-Type": "application/json", "Content-Length": body.length });
  res.end(body);
}).listen(${PORT}); print("listening");`;

const SHORT = 'Host: 192.168.4.1\r\n';
const BROWSER = `${SHORT}${[
  'Connection: keep-alive',
  'User-Agent: Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/131.0.0.0 Safari/537.36',
  'Accept: text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,image/apng,*/*;q=0.8',
  'Referer: http://192.168.4.1/',
  'Accept-Encoding: gzip, deflate',
  'Accept-Language: en-US,en;q=0.9',
].join('\r\n')}\r\n`;

const load = (fields: string, name: (n: number) => string): Load => ({
  port: PORT,
  request: (n) => `GET /hello/${name(n)} HTTP/1.1\r\n${fields}\r\n`,
  replyEnd: (n) => `{"hello":"${name(n)}"}`,
  clients: CLIENTS,
  seconds: SECONDS,
});

const LOADS = {
  'same request, short head': load(SHORT, () => 'world'),
  'same request, browser head': load(BROWSER, () => 'world'),
  'new path each time, short head': load(SHORT, String),
  'new path each time, browser head': load(BROWSER, String),
};

/** Runs from RAM: the desktop build reads its Storage through a file, which no board does. */
async function rate(espruino: string, code: string, given: Load): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), 'pinroute-'));
  writeFileSync(join(folder, 'server.js'), code);
  const server = spawn(espruino, ['server.js'], { cwd: folder });
  const exit = once(server, 'exit');
  try {
    let output = '';
    await new Promise((resolve, reject) => {
      server.stdout.on('data', (bytes) => (output += String(bytes)).includes('listening') && resolve(undefined));
      void exit.then(() => reject(new Error(`The server ended:\n${output}`)));
    });
    return await measure(given);
  } finally {
    server.kill('SIGKILL');
    await exit;
    rmSync(folder, { recursive: true });
  }
}

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function compare(espruino: string): Promise<void> {
  const { code } = await build({ app: ownPath('examples/hello.ts'), board: loadBoard('espruino-linux'), port: PORT });
  console.log(
    `Requests a second on ${espruino}: ${CLIENTS} keep-alive clients, medians of ${ROUNDS} runs of ${SECONDS} s.`,
  );
  const rows: Record<string, object> = {};
  for (const [name, given] of Object.entries(LOADS)) {
    const ours: number[] = [];
    const theirs: number[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      ours.push(await rate(espruino, code, given));
      theirs.push(await rate(espruino, BUILT_IN, given));
    }
    const ratio = Number((median(ours) / median(theirs)).toFixed(2));
    rows[name] = { pinroute: Math.round(median(ours)), 'built-in http': Math.round(median(theirs)), ratio };
  }
  console.table(rows);
}

const espruino = findEspruino();
if (!espruino) {
  console.error("The benchmark needs Espruino's desktop build, as espruino-linux on the PATH or in ESPRUINO_BIN.");
  process.exitCode = 1;
} else if (process.argv.includes(INSIDE) || !canIsolate()) {
  await compare(espruino);
} else {
  const [program, ...args] = isolated([process.execPath, ...process.execArgv, process.argv[1], INSIDE]);
  process.exitCode = spawnSync(program, args, { stdio: 'inherit' }).status ?? 1;
}
