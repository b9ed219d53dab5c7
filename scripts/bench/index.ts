/** Runs servers in turn on loopback, with wrk as their client, and prints medians and ratios. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { canIsolate, findEspruino, findProgram, isolated } from '../../sim/real/locate';
import { bundleOf, onEspruino, PASSWORD, PORT, serversFor, stockFirmware, type Server } from './servers';

const ROUNDS = 7;
const SECONDS = 1;
const CLIENTS = 4;
const INSIDE = '--inside-namespace';
const URL = `http://127.0.0.1:${PORT}`;

const BROWSER = [
  'User-Agent: Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/131.0.0.0 Safari/537.36',
  'Accept: text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,image/apng,*/*;q=0.8',
  'Referer: http://192.168.4.1/',
  'Accept-Encoding: gzip, deflate',
  'Accept-Language: en-US,en;q=0.9',
];

/** A request, in which each `#` becomes a number that counts up. */
const head = (line: string, ...fields: string[]) =>
  [`${line} HTTP/1.1`, 'Host: 192.168.4.1', ...fields, '', ''].join('\r\n');

const LOADS = {
  'same request, short head': head('GET /hello/world'),
  'same request, browser head': head('GET /hello/world', 'Connection: keep-alive', ...BROWSER),
  'new path, short head': head('GET /hello/#'),
  'new path, browser head': head('GET /hello/#', 'Connection: keep-alive', ...BROWSER),
  'new connection, short head': head('GET /hello/#', 'Connection: close', 'X-Request: #'),
  'new connection, browser head': head('GET /hello/#', 'Connection: close', 'X-Request: #', ...BROWSER),
};
const TOGGLE = head(
  'POST /gpio/led/toggle',
  'Origin: http://192.168.4.1',
  `Authorization: Bearer ${PASSWORD}`,
  'Content-Length: 0',
);

const folder = mkdtempSync(join(tmpdir(), 'pinroute-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

async function withServer<Result>(
  { command, script }: Server,
  use: (output: () => string) => Promise<Result>,
): Promise<Result> {
  writeFileSync(join(folder, 'server.js'), script ?? '');
  const server = spawn(command[0], command.slice(1), { cwd: folder });
  const exit = once(server, 'exit');
  let output = '';
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (bytes) => (output += String(bytes)));
  try {
    return await use(() => output);
  } finally {
    server.kill('SIGKILL');
    await exit;
  }
}

async function poll<Value>(attempt: () => Promise<Value | undefined>, output: () => string): Promise<Value> {
  for (let tries = 0; tries < 100; tries++) {
    const value = await attempt().catch(() => undefined);
    if (value !== undefined) return value;
    await sleep(tries * 4);
  }
  throw new Error(`The server does not answer:\n${output()}`);
}

/** wrk counts what is no 2xx. The body is checked once, before it starts. */
function rate(server: Server, request: string): Promise<number> {
  return withServer(server, async (output) => {
    const reply = await poll(
      () =>
        fetch(`${URL}/hello/world`, { headers: { Connection: 'close' }, signal: AbortSignal.timeout(1000) }).then(
          (each) => each.text(),
        ),
      output,
    );
    if (request !== TOGGLE && reply.replace(' ', '') !== '{"hello":"world"}') throw new Error(`Wrong reply: ${reply}`);
    const script = `local n = 0 function request() n = n + 1 return ((${JSON.stringify(request)}):gsub("#", n)) end`;
    writeFileSync(join(folder, 'load.lua'), script);
    const report = execFileSync('wrk', ['-t1', `-c${CLIENTS}`, `-d${SECONDS}s`, '-s', 'load.lua', URL], {
      cwd: folder,
      encoding: 'utf8',
    });
    if (report.includes('Non-2xx')) throw new Error(report);
    return Number(/Requests\/sec: *([\d.]+)/.exec(report)![1]);
  });
}

/** Each round has every server once, so that a slow moment of the machine is not one server's. */
async function medians(servers: Server[], request: string): Promise<number[]> {
  const rates = servers.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, server] of servers.entries()) rates[index].push(await rate(server, request));
  }
  return rates.map((each) => Math.round(each.toSorted((a, b) => a - b)[ROUNDS >> 1]));
}

async function compare(espruino: string): Promise<void> {
  const all = await serversFor(espruino);
  console.log(
    `Requests a second, and as a multiple of built-in http: ${CLIENTS} connections, medians of ${ROUNDS} runs of ${SECONDS} s.`,
  );
  const shown = (rate: number, builtIn: number) => `${rate} (${(rate / builtIn).toFixed(2)})`;
  const rows: Record<string, object> = {};
  for (const [load, request] of Object.entries(LOADS)) {
    // One that does not read the request cannot know to close.
    const servers = Object.entries(all).filter(([, { isCanned }]) => !isCanned || !request.includes('close'));
    const rates = await medians(
      servers.map(([, server]) => server),
      request,
    );
    rows[load] = Object.fromEntries(servers.map(([name], index) => [name, shown(rates[index], rates[0])]));
  }
  console.table(rows);

  const [[builtIn], [toggle]] = [
    await medians([all['built-in http']], LOADS['same request, short head']),
    await medians([await stockFirmware(espruino)], TOGGLE),
  ];
  console.log(`The stock firmware's toggle, with Host, Origin and password checked: ${shown(toggle, builtIn)}`);

  const scaling = onEspruino(espruino, await bundleOf('scripts/bench/apps/scaling.ts'));
  const figures = await withServer(scaling, (output) => poll(async () => /figures (.*})/.exec(output())?.[1], output));
  for (const [what, times] of Object.entries(JSON.parse(figures) as object))
    console.log(`Microseconds for ${what}: ${times}`);
}

const espruino = findEspruino();
if (!espruino || !findProgram('wrk')) {
  console.error(
    "The benchmark needs wrk, and Espruino's desktop build as espruino-linux on the PATH or in ESPRUINO_BIN.",
  );
  process.exitCode = 1;
} else if (process.argv.includes(INSIDE) || !canIsolate()) {
  await compare(espruino);
} else {
  const [program, ...args] = isolated([process.execPath, ...process.execArgv, process.argv[1], INSIDE]);
  process.exitCode = spawnSync(program, args, { stdio: 'inherit' }).status ?? 1;
}
