import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { createServer as createHttp } from 'node:http';
import { createServer as createHttps } from 'node:https';
import { createServer as createTcp } from 'node:net';
import { beforeEach, describe, test } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { loadBoard } from '../../scripts/boards.ts';
import { dateOf, KNOWN_DATES, randomDate } from '../cases/cookie-dates.js';
import { REPLIES, REPLY_LIMIT } from '../cases/replies.js';
import { until, utf8 } from '../support/client.js';
import { NODE, onEach, PART_LANES } from '../support/lanes.js';
import { FUZZ, seeded } from '../support/random.js';
import * as servers from '../support/servers.js';
import { talk } from '../support/toolkit.js';

/** What Node's servers have been asked, and how they answer. */
const asked = [];
let answer;
async function handle(req, res) {
  const body = Buffer.concat(await req.toArray().catch(() => [])).toString('latin1');
  asked.push({ line: `${req.method} ${req.url}`, headers: req.headers, body, socket: req.socket });
  const { searchParams: query } = new URL(req.url, 'http://any');
  if (query.has('to')) res.writeHead(Number(query.get('status') ?? 302), { Location: query.get('to') }).end('moved');
  else answer(req, res);
}
const [home, other] = await Promise.all(
  [1, 2].map(() => servers.listening(createHttp({ keepAliveTimeout: 600_000 }, handle))),
);
const secure = servers.noOpenssl ? '' : await servers.listening(createHttps(servers.certificate(), handle), 'https');

let speak;
const raw = await servers.listening(createTcp((socket) => socket.once('data', () => speak(socket))));
const LARGE = Array.from({ length: 2000 }, (_, line) => `${line}\n`.padStart(10)).join('');
const nginx = servers.noNginx ? '' : await servers.startNginx({ 'small.txt': 'small', 'large.txt': LARGE });
const httpbin = servers.noHttpbin ? '' : await servers.startHttpbin();

onEach(PART_LANES, 'test/apps/client.ts', (running) => {
  const { json, get, advance, atRest } = talk(running);
  const board = loadBoard(running.lane.board);
  const { oneReader, espruino } = running.lane;
  const use = (options) => json('PUT /client', options);
  const decoded = (outcome) => ({ ...outcome, body: atob(outcome.body ?? '') });
  const call = async (url, order) => decoded(await json('POST /call', { url, ...order }));
  const brief = async (...args) => call(...args).then(({ kind, status, body }) => kind ?? `${status} ${body}`);
  const lines = () => asked.splice(0).map(({ line }) => line);
  beforeEach(async () => {
    answer = (_req, res) => res.end('fine');
    await use({ base: home });
    asked.length = 0;
  });

  describe('requests', () => {
    test('every method goes out, and HEAD waits for no body', async () => {
      const methods = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'PROPFIND'];
      answer = (_req, res) => res.setHeader('Content-Length', 4).end('fine');
      for (const method of methods) assert.equal(await brief('/', { method }), method === 'HEAD' ? '200 ' : '200 fine');
      assert.equal(new Set(asked.map(({ socket }) => socket)).size, 1);
      assert.deepEqual([asked[0].headers.host, asked[2].headers['content-length']], [new URL(home).host, '0']);
      assert.deepEqual(
        lines(),
        methods.map((method) => `${method} /`),
      );
    });

    test("a path goes under the base's, and a query is encoded", async () => {
      await use({ base: `${home}/api/` });
      for (const url of ['/a', 'a b/é?x=1#part', '', `${other}/whole`]) await call(url, { query: { k: ['&=é', 2] } });
      const query = 'k=%26%3D%C3%A9&k=2';
      assert.deepEqual(lines(), [
        `GET /api/a?${query}`,
        `GET /api/a%20b/%C3%A9?x=1&${query}`,
        `GET /api/?${query}`,
        `GET /whole?${query}`,
      ]);
    });

    test('JSON, form, multipart and binary bodies arrive as Node reads them', async () => {
      const parts = [
        { name: 'a"\r\n', value: '--pinroute-part\r\n' },
        { name: 'f', filename: 'é.txt', value: 'bytes' },
      ];
      for (const order of [{ json: { a: ['é'] } }, { form: { a: 'b c&é' } }, { parts }, { noise: 5 }])
        await call('/', { method: 'POST', ...order });
      const [asJson, form, multipart, binary] = asked.map(
        ({ headers, body }) => new Response(Buffer.from(body, 'latin1'), { headers }),
      );
      assert.deepEqual([asJson.headers.get('content-type'), await asJson.json()], ['application/json', { a: ['é'] }]);
      assert.equal((await form.formData()).get('a'), 'b c&é');
      const [[name, value], [, file]] = await multipart.formData();
      assert.deepEqual([name, value, file.name, await file.text()], [parts[0].name, parts[0].value, 'é.txt', 'bytes']);
      assert.deepEqual(
        new Uint8Array(await binary.arrayBuffer()),
        new Uint8Array(1280).map((_, at) => at),
      );
    });

    test('what could break a request apart is refused, and nothing is sent', async () => {
      const orders = [
        { headers: { A: 'b\r\nC: d' } },
        { headers: { 'A b': 'c' } },
        { headers: { 'content-length': '1' } },
        { method: 'GET / HTTP/1.1\r\n' },
        { json: 1, body: 'a' },
        { body: { a: 1 } },
        ...[
          'ftp://a/',
          'http://',
          'http://a:0/',
          'http://a:65536',
          'http://a b/',
          'http://me:secret@a/',
          'http://[1',
        ].map((url) => ({ url })),
      ];
      for (const order of orders) {
        const { kind, message } = await call('/', order);
        assert.deepEqual([kind, message.includes('secret')], ['usage', false], JSON.stringify(order));
      }
      await call('/a\r\nB: c');
      assert.deepEqual(lines(), ['GET /a%0D%0AB:%20c']);
    });
  });

  describe('replies', () => {
    test('each case has its outcome, as it trickles in', async () => {
      for (const [name, bytes, outcome] of REPLIES) {
        speak = async (socket) => {
          for (let at = 0, step = bytes.length > 200 ? 97 : 3; at < bytes.length; at += step)
            await nextTurn(socket.write(bytes.slice(at, at + step), 'latin1'));
          socket.end();
        };
        assert.equal(await brief(raw, { limit: REPLY_LIMIT, headers: { Connection: 'close' } }), outcome, name);
        await advance(5);
      }
    });

    test('JSON is read, and a failure in a handler is a 500 that the log explains', async () => {
      answer = (req, res) => res.end(req.url === '/good' ? '{"a":["é"]}' : '<html>');
      assert.deepEqual(await json('GET /json?url=/good'), { a: ['é'] });
      assert.equal((await get('/json?url=/bad')).status, 500);
      await until(() => running.log.some((line) => /failed: .*200 reply is not valid JSON/.test(line)));
    });

    test('a receiver gets a 2xx in pieces, and hears of one that is cut short', async () => {
      answer = (req, res) =>
        res
          .writeHead(req.url === '/404' ? 404 : 200, { 'Content-Length': req.url === '/404' ? 2 : 9000 })
          .end(req.url === '/404' ? 'no' : 'x'.repeat(9000));
      assert.deepEqual((await call('/?to=/big', { into: 'pieces' })).seen, {
        size: 9000,
        events: ['start 9000', 'end'],
      });
      const missing = await call('/404', { into: 'pieces' });
      assert.deepEqual([missing.status, missing.body, missing.seen.size], [404, 'no', 0]);
      assert.equal(await brief('/big', { limit: 8999 }), 'limit');
      speak = (socket) => socket.end('HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf');
      const { kind, seen } = await call(raw, { into: 'pieces' });
      assert.deepEqual([kind, seen.events], ['connection', ['start 9', 'abort']]);
    });

    test(
      'a reset is no end for a reply without a length',
      { skip: (espruino || oneReader || board.runtime === 'espruino') && 'the runtime does not tell' },
      async () => {
        speak = (socket) =>
          socket.write('HTTP/1.1 200 OK\r\n\r\nhalf', () => setTimeout(() => socket.resetAndDestroy(), 50));
        assert.equal(await brief(raw), 'connection');
      },
    );
  });

  describe('connections', () => {
    test('a stale one costs a GET one retry, and a POST is never sent twice', async () => {
      const hangUpOnce = () => (answer = (req) => ((answer = (_req, res) => res.end('again')), req.socket.end()));
      await call('/');
      hangUpOnce();
      assert.equal(await brief('/get'), '200 again');
      hangUpOnce();
      assert.equal(await brief('/post', { method: 'POST' }), 'connection');
      await call('/');
      answer = (req) => req.socket.end();
      assert.equal(await brief('/never'), 'connection');
      assert.deepEqual(lines(), ['GET /', 'GET /get', 'GET /get', 'POST /post', 'GET /', 'GET /never', 'GET /never']);
    });

    test("requests run side by side within the board's sockets, and the server goes on", async () => {
      const held = [];
      answer = (req, res) => held.push(() => res.end(req.url));
      const urls = Array.from({ length: board.outgoing + 2 }, (_, index) => `/${index}`);
      const all = json(
        'POST /calls',
        urls.map((url) => ({ url })),
      );
      await until(() => held.length === board.outgoing);
      const before = await json('GET /ticks');
      await advance(1);
      assert.ok((await json('GET /ticks')) >= before + 9);
      assert.equal(held.length, board.outgoing);
      answer = (req, res) => res.end(req.url);
      for (const release of held) release();
      assert.deepEqual((await all).map((outcome) => decoded(outcome).body).sort(), urls.sort());
    });

    test('a silent peer is a timeout, and its connection is closed', async () => {
      answer = () => undefined;
      const outcome = call('/', { timeout: 60_000 });
      await until(() => asked.length === 1);
      await advance(61);
      assert.match((await outcome).message, /^no whole reply from 127\.0\.0\.1:\d+ within 60000 ms/);
      await until(() => asked[0].socket.destroyed);
    });

    test('a name that is not found, and a closed port, are told apart', async () => {
      // A name with an empty label fails on this computer, with no question to a name server.
      assert.equal(await brief('http://no..host/'), 'dns');
      const refused = await call(`http://127.0.0.1:${await servers.freePort()}/`, {
        connectTimeout: 30_000,
      });
      assert.match(`${refused.kind}: ${refused.message}`, /^connection: cannot connect to/);
    });

    test('HTTPS is verified, or needs insecure, and never steps down', { skip: servers.noOpenssl }, async () => {
      const { kind, message } = await call(secure);
      assert.deepEqual([kind, lines()], ['tls', []]);
      assert.match(message, { verified: /self-signed/, unverified: /insecure: true/ }[board.tls] ?? /has no HTTPS/);
      if (!board.tls) return;
      assert.equal(await brief(secure, { insecure: true }), '200 fine');
      assert.equal(await brief(secure), 'tls');
      const three = await json(
        'POST /calls',
        Array(3).fill({ url: secure, insecure: true, headers: { Connection: 'close' } }),
      );
      assert.deepEqual(
        three.map(({ status }) => status),
        [200, 200, 200],
      );
      // On Espruino, this ends in one of two ways, by timing.
      for (let round = 0; round < 8; round++)
        assert.equal(await brief(other.replace('http', 'https'), { insecure: true }), 'tls');
      assert.equal(await brief(`${secure}/?to=${home}`, { insecure: true }), 'redirect');
    });

    test('failures leave no memory and no socket behind', { skip: !espruino && 'it needs real Espruino' }, async () => {
      speak = (socket) => socket.end('HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf');
      const round = async (count) => {
        for (; count > 0; count--) await json('POST /calls', [{ url: raw }, { url: '/' }, { url: 'http://no..host' }]);
        await advance(5);
        return atRest();
      };
      const before = await round(2);
      assert.equal(await round(10), before);
    });
  });

  describe('redirects', () => {
    test('each status keeps or drops the method and the body', async () => {
      for (const status of [301, 302, 303, 307, 308])
        await call(`/?status=${status}&to=/${status}`, { method: 'POST', json: 1 });
      assert.deepEqual(
        asked
          .filter((_, index) => index % 2)
          .map(({ line, body, headers }) => `${line} ${body} ${headers['content-type'] ?? ''}`.trim()),
        ['GET /301', 'GET /302', 'GET /303', 'POST /307 1 application/json', 'POST /308 1 application/json'],
      );
    });

    test('a relative target leads where it does in a browser', async () => {
      for (const to of [
        'c',
        './',
        '../c?x=../y',
        '../../../c',
        '?x',
        '/c/./d/..',
        `//${new URL(other).host}/c#d`,
        'é',
      ]) {
        const from = `${home}/a/b/?to=${encodeURIComponent(utf8(to))}`;
        assert.equal((await call(from)).url, new URL(to, from).href.replace('#d', ''));
      }
    });

    test('they have a limit, and may be left alone', async () => {
      answer = (_req, res) => res.writeHead(302, { Location: '/loop' }).end('x'.repeat(200));
      assert.deepEqual([await brief('/', { redirects: 2, limit: 10 }), lines().length], ['redirect', 3]);
      assert.equal(await brief('/?to=/a', { redirects: 0 }), '302 moved');
      assert.equal(await brief('/?to=file:///etc/passwd'), 'redirect');
    });

    test('no credential, cookie or header of the app goes to another origin', async () => {
      await use({ base: home, headers: { 'X-Key': 'secret' }, plugins: [['bearer', 'secret'], ['jar']] });
      answer = (_req, res) => res.setHeader('Set-Cookie', 'a=secret; Domain=127.0.0.1').end();
      await call('/');
      await call(`/?status=307&to=${other}`, {
        headers: { 'X-Own': 'secret', Cookie: 'b=secret', Accept: 'text/plain' },
      });
      await use({ base: home, headers: { 'X-Key': 'secret' }, plugins: [['basic', 'me', 'secret']] });
      await call(other);
      const [, first, ...foreign] = asked.map(({ headers }) => headers);
      assert.deepEqual(
        [first.authorization, first.cookie, first['x-key']],
        ['Bearer secret', 'b=secret; a=secret', 'secret'],
      );
      assert.deepEqual(
        foreign.map((headers) => Object.keys(headers).sort().join()),
        ['accept,host,user-agent', 'host,user-agent'],
      );
    });
  });

  describe('plugins', () => {
    test('the jar keeps to paths and lifetimes', async () => {
      await use({ base: home, plugins: [['jar']] });
      const set = (...cookies) => (
        (answer = (_req, res) =>
          res.setHeader('Date', 'Wed, 28 Feb 2024 23:59:55 GMT').setHeader('Set-Cookie', cookies).end()),
        call('/dir/page')
      );
      const sentTo = async (url) => (
        (answer = (_req, res) => res.end()),
        await call(url),
        asked.at(-1).headers.cookie?.split('; ').sort().join()
      );
      await set('a=1; Path=/', 'b=2', 'c=3; Max-Age=20; Path=/', 'd=4; Secure');
      await set('e=5; path=/; expires=Thursday, 29-Feb-24 00:00:15 GMT');
      assert.deepEqual([await sentTo('/dir/x'), await sentTo('/dirt')], ['a=1,b=2,c=3,e=5', 'a=1,c=3,e=5']);
      await set('a=; Path=/; Expires=Thu, 01 Jan 1970 00:00:00 GMT', 'b=new');
      if (espruino || running.lane === NODE) return assert.equal(await sentTo('/dir'), 'b=new,c=3,e=5');
      await advance(21);
      assert.equal(await sentTo('/dir'), 'b=new');
    });

    test('the jar sends cookies in the order of their making, and knows the past without a Date', async () => {
      await use({ base: home, plugins: [['jar']] });
      const cookies = [
        'a=b',
        'z=y',
        'm=n; Max-Age=000000000060',
        'gone=1; Expires=Mon Dec 10 16:32:30 2007 GMT',
        'a=c',
      ];
      answer = (_req, res) => Object.assign(res, { sendDate: false }).setHeader('Set-Cookie', cookies).end();
      await call('/');
      await call('/');
      assert.equal(asked.at(-1).headers.cookie, 'a=c; z=y; m=n');
    });

    test(`the jar agrees with RFC 6265 on random cookies, from seed ${FUZZ.seed}`, async () => {
      await use({ base: home, plugins: [['jar']] });
      const random = seeded(FUZZ.seed);
      const { pick } = random;
      /** By name and path. A Map keeps the order in which its keys were first set. */
      const jar = new Map();
      for (let round = 0; round < 40 * FUZZ.scale; round++) {
        const due = [...jar.values()].sort((a, b) => b.path.length - a.path.length).map(({ pair }) => pair);
        const text = KNOWN_DATES[round]?.[0] ?? randomDate(random);
        const expiry = dateOf(text);
        // The reply's Date is the very second of expiry, or shortly before, or the end of time if there is none.
        const isOver = expiry !== undefined && pick([true, false]);
        const now = expiry === undefined ? Date.UTC(9999, 11, 31) : isOver ? expiry : expiry - 36e5 * FUZZ.scale;
        const lines = [`; Expires=${text}`, ''].map((lifetime, index) => {
          const [name, path] = [pick([...'azmb']), pick(['/', '/a', '/a/b', 'a'])];
          const cookie = { pair: `${name}=${round}`, path: path === 'a' ? '/a/b' : path };
          if (isOver && index === 0) jar.delete(name + cookie.path);
          else jar.set(name + cookie.path, cookie);
          return `${cookie.pair}; Path=/other; Path=${path}${lifetime}${pick(['', '; Expires=soon'])}`;
        });
        answer = (_req, res) => res.setHeader('Date', new Date(now).toUTCString()).setHeader('Set-Cookie', lines).end();
        await call('/a/b/c');
        assert.deepEqual(asked.at(-1).headers.cookie?.split('; ') ?? [], due, `in round ${round}`);
      }
    });

    test('the cache answers until its time is up, or a write has come', async () => {
      await use({ base: home, plugins: [['cache']] });
      answer = (req, res) =>
        res.setHeader('Cache-Control', req.url === '/live' ? 'private, no-store' : 'public').end(`${asked.length}`);
      const bodies = async (...urls) => {
        const all = [];
        for (const url of urls) all.push((await call(url)).body);
        return all.join();
      };
      assert.equal(await bodies('/a', '/a', '/live', '/live', '/b', '/a', '/c', '/a'), '1,1,2,3,4,1,5,6');
      await call('/z', { method: 'POST' });
      assert.equal(await bodies('/a', '/a'), '8,8');
      assert.equal((await call('/a', { headers: { Accept: 'other' } })).body, '9');
      await advance(61);
      assert.equal(await bodies('/a'), '10');
    });

    test('Digest with MD5-sess counts its uses, and tries a wrong password once', async () => {
      const md5 = (text) => createHash('md5').update(text).digest('hex');
      answer = (req, res) => {
        const given = Object.fromEntries(
          [...(req.headers.authorization ?? '').matchAll(/(\w+)=(?:"((?:\\.|[^"])*)"|([^,]*))/g)].map(
            ([, name, quoted, bare]) => [name, bare ?? quoted],
          ),
        );
        const secret = md5(`${md5('me:a, "b":päss')}:n0nce:${given.cnonce}`);
        const right = md5(`${secret}:n0nce:${given.nc}:${given.cnonce}:auth:${md5(`${req.method}:${req.url}`)}`);
        if (given.response === right && given.opaque === 'o') return res.end(given.nc);
        res
          .writeHead(401, {
            'WWW-Authenticate': [
              'Basic realm="x"',
              'Digest realm="a, \\"b\\"", qop="auth-int, auth", nonce="n0nce", opaque="o", algorithm=MD5-sess',
            ],
          })
          .end();
      };
      await use({ base: home, plugins: [['digest', 'me', 'päss']] });
      assert.deepEqual([await brief('/a?b'), await brief('/c'), lines().length], ['200 00000001', '200 00000002', 3]);
      await use({ base: home, plugins: [['digest', 'me', 'wrong']] });
      assert.deepEqual([await brief('/'), lines().length], ['401 ', 2]);
    });
  });

  test('nginx: files, chunks, a redirect and a download', { skip: servers.noNginx }, async () => {
    await use({ base: nginx });
    for (const url of ['/small.txt', '/old', '/chunked/small.txt']) assert.equal(await brief(url), '200 small');
    const { header } = await call('/small.txt', { method: 'HEAD', show: 'etag' });
    assert.equal(await brief('/small.txt', { headers: { 'If-None-Match': header } }), '304 ');
    // The model of Kaluma keeps its files in the heap.
    if (oneReader && running.lane.interpreter) return;
    assert.equal(await brief('/chunked/large.txt', { into: 'file', timeout: 60_000 }), '200 ');
    assert.equal((await call('/missing', { into: 'file' })).status, 404);
    speak = (socket) => socket.end('HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf');
    assert.equal(await brief(raw, { into: 'file' }), 'connection');
    for (const at of [0, 12_340, 19_990]) assert.equal((await get(`/file/${at}`)).body, LARGE.slice(at, at + 10));
  });

  test('httpbin: Basic, Bearer, Digest, cookies and redirects', { skip: servers.noHttpbin }, async () => {
    const passes = async (url, ...plugins) => {
      await use({ base: httpbin, plugins, timeout: 60_000 });
      const outcome = await call(url);
      assert.equal(outcome.status, 200, `${url}: ${JSON.stringify(outcome)}`);
      return outcome.body;
    };
    await passes('/basic-auth/me/pw', ['basic', 'me', 'pw']);
    assert.equal(JSON.parse(await passes('/bearer', ['bearer', 'token'])).token, 'token');
    for (const algorithm of ['MD5', 'SHA-256'])
      await passes(`/digest-auth/auth/me/pw/${algorithm}`, ['digest', 'me', 'pw'], ['jar']);
    assert.deepEqual(JSON.parse(await passes('/cookies/set?a=1', ['jar'])).cookies, { a: '1' });
    await passes('/relative-redirect/3');
    assert.equal((await passes('/stream-bytes/300?chunk_size=7')).length, 300);
  });
});
