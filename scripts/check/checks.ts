/** What `pinroute check` tries. Whatever is no GET goes to a path that no app has, or to the pin that was named. */
import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import type { Probe, Reply } from './probe';

/** Thrown by a check that does not apply. */
export class Skip extends Error {}

export interface Context {
  probe: Probe;
  /** What the board says to a GET of `NOWHERE`. */
  usual: number;
  board?: string;
  pin?: string;
}

export const NOWHERE = '/pinroute-check';
const HOLD_MS = 500;

function expect({ status }: Reply, ...wanted: number[]): void {
  if (!wanted.includes(status)) throw new Error(`status ${status}, and not ${wanted.join(' or ')}`);
}

function insist(condition: boolean, otherwise: string): void {
  if (!condition) throw new Error(otherwise);
}

/** A route that only some apps have. */
async function ifServed(probe: Probe, path: string, fields?: Record<string, string>): Promise<Reply> {
  const reply = await probe.ask(`GET ${path}`, fields);
  if (reply.status === 404) throw new Skip(`the app has no ${path}`);
  expect(reply, 200);
  return reply;
}

/** An app's catch-all route might act on a write. */
function onlyIfUnrouted({ usual }: Context): void {
  if (usual !== 404) throw new Skip('the app answers every path');
}

async function refused({ probe }: Context, bytes: string, status: number): Promise<void> {
  expect(await (await probe.open()).send(bytes).reply(), status);
}

/** Each may return a few words for the report. */
export const CHECKS: Record<string, (context: Context) => Promise<string | void>> = {
  async 'keep-alive'({ probe, usual }) {
    const line = await probe.open();
    const times: number[] = [];
    for (let count = 0; count < 9; count++) {
      const start = performance.now();
      expect(await line.send(probe.head(`GET ${NOWHERE}?${count}`)).reply(), usual);
      times.push(performance.now() - start);
    }
    return `${Math.round(times.sort((a, b) => a - b)[4])} ms a request`;
  },
  async 'HEAD, and a request sent ahead'({ probe, usual }) {
    const line = (await probe.open()).send(probe.head(`HEAD ${NOWHERE}`) + probe.head(`GET ${NOWHERE}`));
    for (const hasBody of [false, true]) expect(await line.reply(hasBody), usual);
  },
  async 'HTTP/1.0 closes'({ probe, usual }) {
    const line = (await probe.open()).send(probe.head(`GET ${NOWHERE} HTTP/1.0`));
    expect(await line.reply(), usual);
    await line.closes();
  },
  async 'a request in pieces'({ probe, usual }) {
    const line = await probe.open();
    for (const piece of probe.head(`GET ${NOWHERE}`).match(/[^]{1,9}/g)!) await sleep(10, line.send(piece));
    expect(await line.reply(), usual);
  },
  'a head larger than the buffer': async ({ probe, usual }) =>
    expect(await probe.ask(`GET ${NOWHERE}`, { 'X-Padding': 'x'.repeat(2000) }), usual),
  async 'bodies by length and by chunks'(context) {
    onlyIfUnrouted(context);
    const line = await context.probe.open();
    expect(await line.send(`${context.probe.head(`POST ${NOWHERE}`, { 'Content-Length': '2' })}hi`).reply(), 404, 405);
    expect(
      await line
        .send(`${context.probe.head(`POST ${NOWHERE}`, { 'Transfer-Encoding': 'chunked' })}2\r\nhi\r\n0\r\n\r\n`)
        .reply(),
      404,
      405,
    );
  },
  'a malformed request gets 400': (context) => refused(context, `GET ${NOWHERE} HTTP/1.1\r\nno colon\r\n\r\n`, 400),
  'ambiguous framing gets 400': (context) =>
    refused(
      context,
      context.probe.head(`GET ${NOWHERE}`, { 'Content-Length': '1', 'Transfer-Encoding': 'chunked' }),
      400,
    ),
  'a huge body gets 413': (context) =>
    refused(context, context.probe.head(`GET ${NOWHERE}`, { 'Content-Length': '2000000000' }), 413),
  async 'three clients at once'({ probe, usual, board }) {
    if (board === 'pico-w') throw new Skip('Kaluma reads from one at a time');
    for (const reply of await Promise.all([1, 2, 3].map(() => probe.ask(`GET ${NOWHERE}`)))) expect(reply, usual);
  },
  async 'the pins are listed'({ probe }) {
    return `${(JSON.parse((await ifServed(probe, '/gpio')).body) as unknown[]).length} of them`;
  },
  async 'the Wi-Fi state is told'({ probe }) {
    return (JSON.parse((await ifServed(probe, '/wifi')).body) as { state: string }).state;
  },
  async 'the page comes whole'({ probe }) {
    // Any other app's own `/` is not ours to call.
    if ((await probe.ask('OPTIONS /login')).status !== 204) throw new Skip('the app has no page()');
    const { body } = await ifServed(probe, '/', { 'Accept-Encoding': 'gzip' });
    insist(gunzipSync(Buffer.from(body, 'latin1')).includes('</script>'), 'it has no script');
    await (await probe.open()).send(probe.head('GET /events')).hears('event: ');
  },
  async 'the guards hold'(context) {
    const { probe } = context;
    await ifServed(probe, '/gpio');
    onlyIfUnrouted(context);
    expect(await probe.ask(`POST ${NOWHERE}`, { Origin: 'http://elsewhere.invalid' }), 403);
    expect(await probe.ask('GET /gpio', { Host: 'elsewhere.invalid' }), 302, 403);
    const link = await probe.ask('GET /wifi');
    if (link.body.includes('"joined"')) expect(await probe.ask('GET /gpio', { Authorization: '' }), 401);
  },
  async "Espruino's console is closed"({ probe, board }) {
    if (probe.url.port !== '' || board?.startsWith('esp') !== true)
      throw new Skip('it needs Espruino, on port 80 of its own address');
    // A port forward takes the connection whatever lies behind it, and ends it if that is closed.
    const line = await probe.open(23).catch(() => undefined);
    await line?.closes().catch(() => insist(false, 'port 23 is open'));
  },
  async 'a pin switches over and back'({ probe, pin }) {
    if (pin === undefined) throw new Skip('name an output with --pin');
    const path = `/gpio/${encodeURIComponent(pin)}`;
    const valueIn = (reply: Reply) => (expect(reply, 200), (JSON.parse(reply.body) as { value: number }).value);
    const set = async (value: number) =>
      valueIn(await probe.ask(`PUT ${path}`, { 'Content-Length': `${`${value}`.length}` }, `${value}`));
    const before = valueIn(await probe.ask(`GET ${path}`));
    const other = before > 0 ? 0 : 1;
    try {
      insist((await set(other)) === other, 'it did not switch');
      await sleep(HOLD_MS);
    } finally {
      insist((await set(before)) === before, 'it did not switch back');
    }
  },
};
