// Generated and mutated input, split at random. `npm run fuzz` runs much more of it, from a new seed.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { Duplex } from 'node:stream';
import { test } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { frameCases } from '../cases/frames.js';
import { REPLIES } from '../cases/replies.js';
import { BROWSER, wireCases } from '../cases/wire.js';
import { Client, get, head, utf8, withBody } from '../support/client.js';
import { board, onV8, runOnV8 } from '../support/core.js';
import { onEach, PART_LANES } from '../support/lanes.js';
import { FUZZ, seeded } from '../support/random.js';
import { multipart } from '../support/toolkit.js';

const { judge } = await runOnV8(`export { judge } from './test/apps/judges';`);

const FIELDS = [
  ...['Content-Length: 3', 'content-length:03', 'Content-Length: 3, 3', 'Content-Length: +3', 'Content-Length : 3'],
  ...[
    'Transfer-Encoding: chunked',
    'transfer-encoding: Chunked ',
    'Transfer-Encoding: identity',
    'Transfer-Encoding: a, chunked',
  ],
  ...[
    'Connection: close',
    'Connection: keep-alive',
    'connection: a,close',
    'Connection: closer',
    'Expect: 100-continue',
  ],
  ...[
    'Host: b',
    'host:b',
    'Hosts: b',
    ': a',
    ' folded',
    'X-Read: é',
    'X_1:\ta',
    'Cookie: a=b',
    'Content-Type: a/b',
    ...BROWSER.slice(0, 4),
  ],
].map(utf8);
const BODIES = ['', '', 'abc', '3\r\nabc\r\n0\r\n\r\n', '1;a=b\r\na\r\n0\r\nA: b\r\n\r\n', '0\r\n\r\n'];

function someRequest(random) {
  const line = `${random.pick(['GET', 'POST'])} ${random.pick(['/', '/echo/a', '/header', '/query?v=1'])} HTTP/1.${random.pick('1110')}`;
  return head(line, ...Array.from({ length: random.below(3) }, () => random.pick(FIELDS))) + random.pick(BODIES);
}

const short = (inputs) => inputs.filter(({ length }) => length < 330);
const WIRE = short(Object.values(wireCases(board.limits)).map(({ send }) => send));
const FRAMES = short(Object.values(frameCases).map(([send]) => send));
const HTTP_BYTES = '\r\n\r\n :;,%\t\0\x7f\xff0a1';

/** By parser: what makes an input, and the bytes to mutate it with. */
const INPUTS = {
  request: [(random) => (random.below(3) ? someRequest(random) : random.pick(WIRE)) + get('/next'), HTTP_BYTES],
  reply: [(random) => random.pick(short(REPLIES.map(([, bytes]) => bytes))), HTTP_BYTES],
  frames: [(random) => random.pick(FRAMES) + random.pick(FRAMES), '\0\x01\x02\x7e\x7f\x80\x81\x88\x89\xfe\xff'],
  multipart: [
    (random) =>
      multipart('b-b', [
        ['a', random.pick(['', '\r\n--b-', '\xff\0'])],
        ['b;c', 'x', 'f.png'],
      ]),
    '\r\n-b";=: \\\xff',
  ],
  dns: [
    (random) =>
      `id\x01\0\0\x01\0\0\0\0\0\x01\x01a\x03com\0\0${random.pick('\x01\x1c')}\0\x01\0\0\x29\x02\0\0\0\0\0\0\0`,
    '\0\x01\x03\x3f\x40\x80\xc0\xff',
  ],
  json: [
    (random) => random.pick(['{"a":[1,-2.5e3,true,null],"b":{}}', '["\\u00e9\\n\\"",[[0]]]', ' "a" ']),
    '[]{},:"\\0-.eux \t\x01',
  ],
};

function someInput(kind, random) {
  const [make, alphabet] = INPUTS[kind];
  return random.below(4) ? random.mutate(make(random), alphabet) : make(random);
}

onEach(PART_LANES, 'test/apps/fuzz.ts', (running) => {
  for (const kind of Object.keys(INPUTS)) {
    test(`${kind}: the outcome is that on V8, from seed ${FUZZ.seed}`, async (t) => {
      const random = seeded(FUZZ.seed);
      const client = await Client.open(running.board);
      t.after(() => client.close());
      const outcomes = new Set();
      for (let round = 0; round < 40 * FUZZ.scale; round++) {
        const input = someInput(kind, random);
        const pieces = random.split(input).flatMap((piece) => piece.match(/[^]{1,255}/g));
        const body = pieces.map((piece) => String.fromCharCode(piece.length) + piece).join('');
        const reply = await client.send(withBody('POST', `/${kind}`, body)).response();
        assert.equal(reply.body, judge(kind, [input]), JSON.stringify(pieces));
        outcomes.add(reply.body);
      }
      assert.ok(outcomes.size > 1);
    });
  }
});

test(`a known caller's head is read as the parser reads it, from seed ${FUZZ.seed}`, async () => {
  const [quick, plain] = await Promise.all(
    [true, false].map((KNOWS_CALLERS) => onV8('test/apps/portable.ts', { KNOWS_CALLERS })),
  );
  const random = seeded(FUZZ.seed);
  for (let round = 0; round < 6000 * FUZZ.scale; round++) {
    const first = someRequest(random);
    const pieces = [first, first.replace(/ \S+/, ' /echo/other'), first].map((request) =>
      random.below(3) ? request : random.mutate(request, HTTP_BYTES),
    );
    assert.deepEqual(quick(pieces), plain(pieces), JSON.stringify(pieces));
  }
});

/** What Node's parser makes of the bytes, in the words of `judge`, and why it has stopped if it has. */
async function readByNode(bytes) {
  const read = { messages: [] };
  const take = (req, res) => {
    let body = '';
    req.setEncoding('latin1').on('data', (piece) => (body += piece));
    req.on('end', () => (read.messages.push(`${req.method} ${req.url}|${body}`), res.end()));
  };
  const server = createServer({ requireHostHeader: false }, take).on('checkExpectation', take);
  server.on('clientError', (error) => (read.error ??= `${error.code} ${error.reason}`));
  const socket = new Duplex({ read() {}, write: (_bytes, _encoding, done) => done() });
  server.emit('connection', socket);
  socket.push(bytes, 'latin1');
  for (let turn = 0; turn < 3; turn++) await nextTurn();
  await once(socket.destroy(), 'close');
  return read;
}

/** Node stops at these, and so draws no boundary of its own. Any other refusal of what we accept is a fault. */
function isOnlyStricter(error = '', input) {
  return (
    /^HPE_INVALID_(METHOD|URL) |chunk extensions/.test(error) ||
    // A tab after the value is valid by RFC 9110, and a trailer has no say in framing.
    (/^HPE_INVALID_(CONTENT_LENGTH|TRANSFER_ENCODING) /.test(error) && /\t *\r\n|\n0+\r\ncontent-length/i.test(input))
  );
}

test(`no request is accepted whose framing Node reads differently, from seed ${FUZZ.seed}`, async (t) => {
  const random = seeded(FUZZ.seed);
  let compared = 0;
  for (let round = 0; round < 4000 * FUZZ.scale; round++) {
    const input = someInput('request', random);
    const ours = judge('request', [input]).split('<end>').slice(0, -1);
    if (ours.length === 0) continue;
    const { messages, error } = await readByNode(input);
    const count = isOnlyStricter(error, input) ? Math.min(ours.length, messages.length) : ours.length;
    assert.deepEqual(ours.slice(0, count), messages.slice(0, count), `${JSON.stringify(input)} ${error}`);
    compared += count;
  }
  t.diagnostic(`${compared} requests compared`);
  assert.ok(compared > 500);
});
