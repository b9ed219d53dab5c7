// The toolkit's parsers and its boot-time checks, with no network around them.
import assert from 'node:assert/strict';
import { isUtf8 } from 'node:buffer';
import { createHmac } from 'node:crypto';
import { describe, test } from 'node:test';
import { frameCases } from '../cases/frames.js';
import { get, head, takeResponse, withBody } from '../support/client.js';
import { runOnV8 } from '../support/core.js';
import { seeded } from '../support/random.js';
import { chunk, clientFrame, multipart, UPGRADE } from '../support/toolkit.js';

const IMPORTS = `
  import { serve } from './firmware';
  import { toForm } from './firmware/bodies/form';
  import { receive, upload } from './firmware/bodies/upload';
  import { resource } from './firmware/resources/resource';
  import { sessions } from './firmware/cookies/session';
  import { basicAuth, bearerAuth } from './firmware/middleware/auth';
  import { cors } from './firmware/middleware/cors';
  import { group } from './firmware/middleware/group';
  import { requestLog } from './firmware/middleware/log';
  import { clientAddress, trustProxies } from './firmware/middleware/proxy';
  import { rateLimit } from './firmware/middleware/rate-limit';
  import { webSocket } from './firmware/streams/websocket';`;

const { play, checkUtf8, hmac, sha1, ...boot } = await runOnV8(`${IMPORTS}
  export { play } from './test/support/sockets.js';
  export { checkUtf8 } from './firmware/streams/utf8';
  export { hmac } from './firmware/crypto/hmac';
  export { sha1 } from './firmware/platform';
  export { basicAuth, bearerAuth, cors, group, rateLimit, requestLog, resource, sessions, trustProxies, upload };
  const echo = webSocket({ limit: 1000, buffer: 1e6, message: (s, data, isBinary) => isBinary ? s.sendBinary(data) : s.send(data) });
  const address = (req) => clientAddress(req);
  const proxies = ['10.0.0.0/9', '192.168.1.10', 'fd00::1'];
  serve({
    use: [
      group('/x', { use: [trustProxies(proxies)], routes: { 'GET /': address, 'GET /once': [rateLimit({ requests: 1, window: 1e6 }), address] } }),
      group('/forwarded', { use: [trustProxies(proxies, 'Forwarded')], routes: { 'GET /': address } }),
    ],
    routes: {
      'GET /ws': echo.accept,
      'POST /form': [upload({ limit: 1e5 }), (req) => receive(req, toForm(req, {
        file: (part) => ({ piece: (bytes) => (part.value += bytes), end() {} }),
        end: ({ entries }) => entries.map(({ name, value, filename }) => filename ? [name, value, filename] : [name, value]),
      }))],
    },
  });`);

const everySplit = (text) => [...text].slice(1).map((_, at) => [text.slice(0, at + 1), text.slice(at + 1)]);
const someBytes = (random, most, alphabet) =>
  Array.from({ length: random.below(most) }, () => random.pick(alphabet)).join('');

describe('WebSocket frames', () => {
  const session = (pieces) => {
    const { output, closed } = play([get('/ws', ...UPGRADE), ...pieces]);
    return { closed, frames: takeResponse(output, true).rest };
  };

  test('get the same answer however they are split', () => {
    for (const [name, [send, expected]] of Object.entries(frameCases)) {
      const whole = session([send]);
      if (typeof expected === 'string') assert.equal(whole.frames, expected, name);
      else
        assert.deepEqual([Buffer.from(whole.frames, 'latin1').readUInt16BE(2), whole.closed], [expected, true], name);
      for (const pieces of [...everySplit(send), [...send]]) assert.deepEqual(session(pieces), whole, name);
    }
  });

  test('and so do mutated ones', () => {
    const random = seeded(4);
    const inputs = Object.values(frameCases).map(([send]) => send);
    for (let round = 0; round < 3000; round++) {
      const input = random.mutate(
        random.pick(inputs) + random.pick(inputs),
        '\0\x01\x02\x7e\x7f\x80\x81\x88\x89\xfe\xff',
      );
      assert.deepEqual(session(random.split(input)), session([input]), JSON.stringify(input));
    }
  });

  test('carry any message, in any fragments and under any mask', () => {
    const random = seeded(5);
    const bytes = Array.from({ length: 256 }, (_, byte) => String.fromCharCode(byte));
    for (let round = 0; round < 300; round++) {
      const message = `x${someBytes(random, 1000, bytes)}`;
      const frames = random.split(message).map((part, index, { length }) => {
        const mask = [0, 0, 0, 0].map(() => random.pick(bytes)).join('');
        return clientFrame((index === length - 1 ? 128 : 0) + (index === 0 ? 2 : 0), part, mask);
      });
      assert.equal(session(random.split(frames.join(''))).frames.slice(message.length < 126 ? 2 : 4), message);
    }
  });

  test('UTF-8 is judged as Node judges it', () => {
    const random = seeded(6);
    const edges = '\0a\x7f\x80\x8f\x90\x9f\xa0\xbf\x80\xbf\xc0\xc1\xc2\xdf\xe0\xe1\xed\xef\xf0\xf1\xf4\xf5\xff';
    for (let round = 0; round < 50_000; round++) {
      const text = someBytes(random, 6, edges);
      const state = [...text].reduce((before, byte) => checkUtf8(before, byte), 0);
      assert.equal(state === 0, isUtf8(Buffer.from(text, 'latin1')), JSON.stringify(text));
    }
  });
});

describe('a multipart form', () => {
  const TYPE = 'Content-Type: multipart/form-data; charset=x; boundary="b-b"';
  const answer = (pieces) => takeResponse(play(pieces).output);
  const someParts = (random) =>
    Array.from({ length: random.below(4) }, () => [
      random.pick(['a', 'b;c=d', '']),
      someBytes(random, 20, ['\r\n', '\r', '\n', '-', '--b', '\r\n--b-', 'x', '\0', '\xff']).replaceAll(
        '\r\n--b-b',
        '',
      ),
      ...random.pick([[], ['f.png']]),
    ]);

  test('comes out as it went in, with a boundary split anywhere', () => {
    const random = seeded(7);
    for (let round = 0; round < 150; round++) {
      const parts = someParts(random);
      const body = random.pick(['', 'preamble\r\n']) + multipart('b-b', parts) + random.pick(['', 'epilogue']);
      const start = withBody('POST', '/form', body, TYPE).slice(0, -body.length);
      const chunked =
        head('POST /form HTTP/1.1', TYPE, 'Transfer-Encoding: chunked') +
        [...random.split(body), ''].map(chunk).join('');
      for (const pieces of [
        ...everySplit(body).map((halves) => [start, ...halves]),
        [start, ...body],
        random.split(chunked),
      ]) {
        assert.deepEqual(JSON.parse(answer(pieces).body), parts, JSON.stringify(pieces));
      }
    }
  });

  test('that is damaged gets the same answer however it is split, and never a 500', () => {
    const random = seeded(8);
    const statuses = new Set();
    for (let round = 0; round < 3000; round++) {
      const input = withBody('POST', '/form', random.mutate(multipart('b-b', someParts(random)), '\r\n-b";=: '), TYPE);
      const [whole, split] = [answer([input]), answer(random.split(input))];
      assert.deepEqual([split.status, split.body], [whole.status, whole.body], JSON.stringify(input));
      statuses.add(whole.status);
    }
    assert.deepEqual([...statuses].sort(), [200, 400]);
  });

  test("with a part's head that has no end gets 413", () => {
    assert.equal(answer([withBody('POST', '/form', `--b-b\r\nX: ${'x'.repeat(2000)}`, TYPE)]).status, 413);
  });
});

test('HMAC agrees with Node, for keys of every length', () => {
  for (let size = 0; size < 130; size++) {
    const key = '\xffk'.repeat(65).slice(0, size);
    assert.equal(
      hmac(sha1, key, 'm\xe9'),
      createHmac('sha1', Buffer.from(key, 'latin1')).update('m\xe9', 'latin1').digest('latin1'),
    );
  }
});

describe('where the runtime knows the peer', () => {
  const reply = (peer, path, ...fields) => takeResponse(play([get(path, ...fields)], peer).output);

  test("only a trusted proxy's word counts, and only as far back as the first stranger", () => {
    const cases = [
      ['8.8.8.8', '1.1.1.1', '8.8.8.8'],
      ['10.128.0.1', '1.1.1.1', '10.128.0.1'],
      ['192.168.1.100', '1.1.1.1', '192.168.1.100'],
      ['10.127.0.1', '1.1.1.1', '1.1.1.1'],
      ['192.168.1.10', '6.6.6.6, 1.1.1.1:4000 , 10.0.0.2', '1.1.1.1'],
      ['fd00::1', '2001:DB8::7', '2001:db8::7'],
      ['10.0.0.1', '1.1.1.1, <script>', '10.0.0.1'],
      ['10.0.0.1', '', '10.0.0.1'],
    ];
    for (const [peer, chain, client] of cases) {
      assert.equal(reply(peer, '/x', `X-Forwarded-For: ${chain}`, 'Forwarded: for=9.9.9.9').body, client, chain);
    }
    const forwarded = 'Forwarded: for=6.6.6.6, proto=http;For="[2001:db8::7]:80", for=10.0.0.2';
    assert.equal(reply('10.0.0.1', '/forwarded', forwarded, 'X-Forwarded-For: 9.9.9.9').body, '2001:db8::7');
  });

  test('a rate limit goes by that address', () => {
    const tries = [
      ['1.1.1.1', '5.5.5.5'],
      ['1.1.1.1', '6.6.6.6'],
      ['10.0.0.1', '1.1.1.1'],
      ['10.0.0.1', '2.2.2.2'],
    ];
    assert.deepEqual(
      tries.map(([peer, said]) => reply(peer, '/x/once', `X-Forwarded-For: ${said}`).status),
      [200, 429, 429, 200],
    );
  });
});

test('options that cannot be meant are refused at boot, with the reason', () => {
  const refusals = [
    [() => boot.basicAuth({}), /needs users/],
    [() => boot.basicAuth({ users: { a: '' } }), /is empty/],
    [() => boot.basicAuth({ users: { 'a:b': 'c' } }), /has a colon/],
    [() => boot.bearerAuth({ tokens: ['a'], realm: 'a"\r\n' }), /realm/],
    [() => boot.cors({ origins: '*', credentials: true }), /origins by name/],
    [() => boot.cors({ origins: ['https://a.example/'] }), /is not like/],
    [() => boot.group('/api/', {}), /is not like "\/api"/],
    [() => boot.group('/a', { routes: { 'GET /': 1 }, use: [{ routes: { 'GET /': 1 } }] }), /"GET \/a" is there twice/],
    [() => boot.rateLimit({ requests: 5 }), /needs requests and window/],
    [() => boot.requestLog({ level: 'warning' }), /one of: debug/],
    [() => boot.resource('/a', { n: { type: 'int', min: 1, default: 0 } }), /"n" must be a whole number from 1/],
    [() => boot.sessions({ secret: 'short' }), /needs 16 bytes/],
    [() => boot.sessions(), /needs a secret/],
    [() => boot.trustProxies(['10.0.0.0/33']), /is not like/],
    [() => boot.upload({}), /needs a limit/],
  ];
  for (const [make, reason] of refusals) assert.throws(make, (error) => reason.test(error), `${make}`);
});
