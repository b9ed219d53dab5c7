/** Runs servers in turn on loopback, with wrk as their client, and prints medians and ratios. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { canIsolate, findEspruino, findProgram, isolated } from '../../sim/real/locate';
import { CALLERS, ONE_ROUTE } from './callers';
import { bundleOf, oneRouteServers, onEspruino, PORT, switches, type Server } from './servers';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 7);
const SECONDS = 1;
const CLIENTS = 4;
const INSIDE = '--inside-namespace';
const URL = `http://127.0.0.1:${PORT}`;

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

/** The whole reply to one request. */
async function ask(request: string): Promise<string> {
  const socket = connect(PORT, '127.0.0.1')
    .setEncoding('latin1')
    .setTimeout(1000, () => socket.destroy());
  socket.write(request.replaceAll(/[#@]/g, '1'));
  let reply = '';
  for await (const piece of socket) if ((reply += piece as string).endsWith('}')) break;
  return reply;
}

/** wrk counts what is no 2xx. Before it starts, the body is checked, and so is that a stranger is turned away. */
function rate(server: Server, request: string): Promise<number> {
  return withServer(server, async (output) => {
    const reply = (await poll(() => ask(request), output)).replaceAll(/([:,]) /g, '$1');
    if (!/^HTTP\S+ 200[^]*("hello":"1"|"name":"led")/.test(reply)) throw new Error(`Wrong reply: ${reply}`);
    if (request.includes('/gpio/')) {
      const refusal = await poll(() => ask(request.replace(/(Authorization|Cookie):.*\r\n/, '')), output);
      if (!/^HTTP\S+ 401/.test(refusal)) throw new Error(`No password is asked for: ${refusal}`);
      // pinroute joins its network first.
      if (server.script?.includes('joined')) await poll(async () => output().includes('joined') || undefined, output);
    }
    const script = `local n = 0 function request() n = n + 1 return ((${JSON.stringify(request)}):gsub("#", n):gsub("@", n % 2)) end`;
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

async function table(title: string, servers: Record<string, Server>, loads: Record<string, string>): Promise<void> {
  const rows: Record<string, object> = {};
  for (const [load, request] of Object.entries(loads)) {
    const rates = await medians(Object.values(servers), request);
    const cells = rates.map((each) => `${each} (${(each / rates[0]).toFixed(2)})`);
    rows[load] = Object.fromEntries(Object.keys(servers).map((name, index) => [name, cells[index]]));
  }
  console.log(title);
  console.table(rows);
}

async function compare(espruino: string): Promise<void> {
  console.log(
    `Requests a second, and as a multiple of built-in http: ${CLIENTS} connections, medians of ${ROUNDS} runs of ${SECONDS} s.`,
  );
  await table('A switch, with Host, Origin and password checked', await switches(espruino), CALLERS);
  await table('One route with a parameter', await oneRouteServers(espruino), ONE_ROUTE);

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
