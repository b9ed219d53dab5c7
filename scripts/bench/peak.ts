/** Finds out whether the stock firmware gets through heavy use with a given number of variables. */
import { Agent, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Board } from '../boards';
import type { Simulation } from '../simulate';

/** More than the interpreter uses with no program, which counts against the budget too. */
const INTERPRETER = 30;
const DEADLINE_MS = 90_000;
const NETWORKS = 8;

const BROWSER = {
  'User-Agent':
    'Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/131.0.0.0 Mobile Safari/537.36',
  Accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,image/apng,*/*;q=0.8',
  'Accept-Encoding': 'gzip, deflate',
  'Accept-Language': 'en-US,en;q=0.9',
  Referer: 'http://192.168.4.1/',
};

/** What the program holds, with the interpreter's own, and without the simulator's. It ends the program. */
export async function variablesAtRest({ board }: Simulation): Promise<number> {
  const usage = async () => Number(await board.engine.evaluate('process.memory().usage'));
  const withProgram = await usage();
  await board.engine.restart('reset');
  return withProgram - (await usage()) + INTERPRETER;
}

/** Restarts the board with all but `variables` taken up by ballast. The simulator's pins and radio are not counted. */
export async function limitVariables({ board }: Simulation, variables: number): Promise<void> {
  const spare = `process.memory().free-${variables - INTERPRETER}`;
  const ballast = `var $ballast=new Uint8Array(Math.max(0,${spare}-6)*process.memory().blocksize);if(${spare}<-20)throw"too few variables"`;
  await board.engine.evaluate(`require("Storage").write(".boot2",${JSON.stringify(ballast)})`);
  await board.powerCycle();
}

/**
 * Six browser connections at once, or as many as the board takes, one of them on `/events`, go through the page, the pins, a scan and
 * joining a network, and then through the same with the password. Throws at the first thing that goes wrong.
 */
export async function useHeavily(
  { board, identity }: Simulation,
  { leavesOut, runtime, limits, pins }: Board,
): Promise<void> {
  const radio = board.hardware.radio!;
  while (radio.routers.length < NETWORKS)
    radio.addRouter({ ssid: `Neighbourhood ${radio.routers.length}`, password: 'correct horse' });
  const fault = new Promise((_, reject) => {
    board.on('log', (line) => /Uncaught|failed|out of memory|PANIC|\bMEMORY/.test(line) && reject(new Error(line)));
  });

  const hasDns = !leavesOut?.includes('portal DNS');
  const agent = new Agent({ keepAlive: true, maxSockets: runtime === 'kaluma' ? 2 : Math.min(6, limits.connections) });
  const headers = { ...BROWSER, Origin: board.url, Cookie: `pinroute=${identity.token}` };
  const call = (line: string, body?: object) =>
    new Promise<void>((resolve, reject) => {
      const [method, path] = line.split(' ');
      request(board.url + path, { method, headers, agent }, (reply) => {
        if (reply.statusCode! >= 300) reject(new Error(`${line}: ${reply.statusCode}`));
        reply
          .on('error', path === '/events' ? () => undefined : reject)
          .on(path === '/events' ? 'data' : 'end', () => resolve())
          .resume();
      })
        .on('error', reject)
        .end(body && JSON.stringify(body));
    });
  const browse = async () => {
    await Promise.all([1, 2, 3, 4, 5].map(() => call('GET /')));
    await Promise.all(
      ['POST /login', 'GET /status', 'GET /wifi/scan', 'GET /wifi', 'GET /gpio'].map((line) => call(line)),
    );
    await Promise.all([1, 0, 1, 0, 1].map((value) => call(`PUT /gpio/${pins.led}`, { value })));
    await Promise.all([1, 2, 3, 4, 5].map(() => call(`POST /gpio/${pins.led}/toggle`)));
  };
  const use = async () => {
    await board.engine.advance(1000);
    await call('GET /events');
    if (hasDns) await board.engine.exchange('id\x01\0\0\x01\0\0\0\0\0\0\x07example\x03com\0\0\x01\0\x01');
    await browse();
    await call('PUT /wifi', { ssid: radio.routers[0].ssid, password: radio.routers[0].password });
    await board.engine.advance(5000);
    if (!radio.station) throw new Error('It did not join.');
    if (runtime === 'kaluma') await call('GET /events');
    await browse();
    await call('DELETE /wifi');
    const flags = runtime === 'espruino' ? ((await board.engine.evaluate('E.getErrorFlags()')) as string[]) : [];
    if (flags.includes('MEMORY')) throw new Error('It ran out of memory.');
  };

  try {
    const stuck = sleep(DEADLINE_MS, undefined, { ref: false }).then(() => Promise.reject(new Error('stuck')));
    await Promise.race([use(), stuck, fault]);
  } finally {
    agent.destroy();
  }
}
