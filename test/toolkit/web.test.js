import assert from 'node:assert/strict';
import { createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { ownPath } from '../../scripts/paths.ts';
import { head, until, utf8 } from '../support/client.js';
import { extra, LUA_51, MODEL, NODE, onEach, PICO_LANES, REAL, REAL_OLD, VM_53 } from '../support/lanes.js';
import { jsonOf, talk } from '../support/toolkit.js';

const file = (name) => readFileSync(ownPath(`test/apps/public/${name}`), 'latin1');
const GZIP = 'Accept-Encoding: gzip, deflate';

// With all these parts at once, the app is too much for an ESP8266, though not for the desktop build.
const ROOMY_OLD = extra({ ...REAL_OLD, config: { variables: 4000, warnings: [] } });

onEach([MODEL, REAL, ROOMY_OLD, LUA_51, extra(VM_53), ...PICO_LANES, NODE], 'test/apps/web.ts', (running) => {
  const { call, json, get, request, advance, open } = talk(running);
  const status = async (...args) => (await get(...args)).status;
  const logged = (pattern) => until(() => running.log.find((line) => pattern.test(line)), pattern);
  const refusal = ({ status, body }) => `${status} ${jsonOf({ body }).error}`;

  describe('static files', () => {
    test('come with their type and bytes', async () => {
      const cases = {
        '': ['index.html', 'text/html; charset=utf-8'],
        'a%20b.txt': ['a b.txt', 'text/plain; charset=utf-8'],
        'gr%C3%B6%C3%9Fe/': ['größe/index.html', 'text/html; charset=utf-8'],
        'empty.css?v=1': ['empty.css', 'text/css; charset=utf-8'],
        'noise.bin': ['noise.bin', 'application/octet-stream'],
      };
      for (const [path, [name, type]] of Object.entries(cases)) {
        const { status, headers, body } = await get(`/site/${path}`, GZIP);
        assert.deepEqual(
          [status, headers['content-type'], headers['cache-control'], body],
          [200, type, 'no-cache', file(name)],
          path,
        );
      }
    });

    test('are gzipped only for a client that takes that', async () => {
      const tags = new Set();
      const takes = {
        'gzip, br': true,
        'br,GZIP;q=0.5': true,
        '*': true,
        'gzip;q=0, *': false,
        'gzip; q=0.000': false,
        identity: false,
        '': false,
      };
      for (const [accept, isGzip] of Object.entries(takes)) {
        const { headers, body } = await get('/site/docs/', ...(accept ? [`Accept-Encoding: ${accept}`] : []));
        assert.deepEqual(
          [headers['content-encoding'], headers.vary],
          [isGzip ? 'gzip' : undefined, 'Accept-Encoding'],
          accept,
        );
        assert.equal(
          isGzip ? gunzipSync(Buffer.from(body, 'latin1')).toString('latin1') : body,
          file('docs/index.html'),
        );
        tags.add(headers.etag);
      }
      assert.equal(tags.size, 2);
      assert.match(refusal(await get('/app/')), /^406 .*Accept-Encoding: gzip/);
    });

    test('get 304 for their ETag, and HEAD gets the head alone', async () => {
      const { headers } = await get('/site/noise.bin');
      for (const known of [headers.etag, `"other", W/${headers.etag}`, '*']) {
        const reply = await get('/site/noise.bin', `If-None-Match: ${known}`);
        assert.deepEqual(
          [reply.status, reply.headers.etag, reply.headers['content-length']],
          [304, headers.etag, undefined],
        );
      }
      assert.equal(await status('/site/noise.bin', 'If-None-Match: "other"'), 200);
      const client = (await open()).send(head('HEAD /site/noise.bin HTTP/1.1', 'Connection: close'));
      await client.untilClosed();
      const reply = await client.response(true);
      assert.deepEqual([reply.headers, reply.rest], [{ ...headers, connection: 'close' }, '']);
    });

    test('serve ranges', async () => {
      const whole = file('noise.bin');
      const ranges = {
        '0-0': [0, 1],
        '1-2': [1, 3],
        '2-1100': [2, 1101],
        '2990-': [2990, 3001],
        '-5': [2996, 3001],
        '010-99999999999999999999': [10, 3001],
        '-9999': [0, 3001],
      };
      for (const [range, [from, to]] of Object.entries(ranges)) {
        const { status, headers, body } = await get('/site/noise.bin', `Range: bytes=${range}`);
        assert.deepEqual(
          [status, headers['content-range'], body],
          [206, `bytes ${from}-${to - 1}/3001`, whole.slice(from, to)],
        );
      }
      for (const range of ['3001-', '-0']) {
        const { status, headers } = await get('/site/noise.bin', `Range: bytes=${range}`);
        assert.deepEqual([status, headers['content-range']], [416, 'bytes */3001']);
      }
      for (const range of ['bytes=5-1', 'bytes=0-1,5-6', 'lines=1-2', 'bytes=-'])
        assert.equal(await status('/site/noise.bin', `Range: ${range}`), 200);
      const { etag } = (await get('/site/noise.bin')).headers;
      assert.equal(await status('/site/noise.bin', 'Range: bytes=0-1', `If-Range: ${etag}`), 206);
      assert.equal(await status('/site/noise.bin', 'Range: bytes=0-1', 'If-Range: "old"'), 200);
      assert.equal((await get('/site/docs/', GZIP, 'Range: bytes=2-8')).body, 'doctype');
    });

    test("heed preconditions in RFC 9110's order", async () => {
      const { etag } = (await get('/site/noise.bin')).headers;
      const [part, longAgo] = ['Range: bytes=0-1', 'Sun, 06 Nov 1994 08:49:37 GMT'];
      for (const [expected, ...fields] of [
        [412, 'If-Match: "old"'],
        [412, 'If-Match: "old"', part],
        [412, `If-Match: W/${etag}`, part],
        [412, 'If-Match: "old"', 'Range: bytes=9999-'],
        [412, 'If-Match: "old"', `If-None-Match: ${etag}`],
        [304, `If-Match: ${etag}`, `If-None-Match: ${etag}`, part],
        [206, `If-Match: "old", ${etag}`, part],
        [206, 'If-Match: *', part],
        [200, `If-Match: ${etag}`, 'If-Range: "old"', part],
        [200, `If-Range: W/${etag}`, part],
        [200, `If-Range: ${longAgo}`, part],
        [206, `If-Unmodified-Since: ${longAgo}`, `If-Modified-Since: ${longAgo}`, part],
      ])
        assert.equal(await status('/site/noise.bin', ...fields), expected, fields.join());

      const refused = await get('/site/docs/', GZIP, 'If-Match: "old"');
      assert.match(refusal(refused), /^412 If-Match/);
      assert.equal(refused.headers['content-encoding'], undefined);
      const zipped = await get('/site/docs/', GZIP);
      const rest = await get('/site/docs/', GZIP, 'Range: bytes=10-', `If-Match: ${zipped.headers.etag}`);
      assert.deepEqual([rest.status, rest.body], [206, zipped.body.slice(10)]);
    });

    test('a folder gets its slash, by a Location that stays on the board', async () => {
      for (const [path, location] of [
        ['/site', './site/'],
        ['/site/docs?a=1', './docs/?a=1'],
        ['/site/gr%C3%B6%C3%9Fe', './gr%C3%B6%C3%9Fe/'],
      ]) {
        const { status, headers } = await get(path);
        assert.deepEqual([status, headers.location], [301, location]);
      }
    });

    test("a single-page app gets its page for any path but a missing asset's", async () => {
      for (const path of ['/app/users/7', '/app/users/jo.doe']) {
        const { status, headers } = await get(path, GZIP);
        assert.deepEqual([status, headers['cache-control']], [200, 'max-age=60']);
      }
      assert.equal(await status('/app/missing.js', GZIP), 404);
    });

    test('nothing else can be read', async () => {
      const paths = [
        '../web.ts',
        '%2e%2e/web.ts',
        'docs/../../web.ts',
        '..%2Fweb.ts',
        '..\\web.ts',
        '/etc/passwd',
        '.hidden/secret.txt',
        'pinroute.id.0',
        '.bootcde',
        'constructor',
        '__proto__',
        'index.htm',
        'index.html/',
      ];
      for (const path of paths) assert.equal(refusal(await get(`/site/${path}`)), '404 no such file', path);
    });
  });

  describe('helpers', () => {
    const setCookie = async (...args) => (await call('POST /cookie', args)).headers['set-cookie'];

    test('a cookie has safe defaults, and takes every attribute', async () => {
      assert.equal(await setCookie('a', '1'), 'a=1; Path=/; SameSite=Lax; HttpOnly');
      const expires = 'Wed, 21 Oct 2026 07:28:00 GMT';
      const all = {
        maxAge: 60,
        expires,
        domain: 'shed.local',
        path: '/x',
        secure: true,
        httpOnly: false,
        sameSite: 'None',
        partitioned: true,
      };
      assert.equal(
        await setCookie('a', '', all),
        `a=; Max-Age=60; Expires=${expires}; Domain=shed.local; Path=/x; SameSite=None; Secure; Partitioned`,
      );
      assert.match((await call('DELETE /cookie')).headers['set-cookie'], /^a=; Max-Age=0; Path=\/x;/);
      for (const bad of [
        ['a=b', ''],
        ['', ''],
        ['a', '', { path: '/; Secure' }],
        ['a', '', { sameSite: 'None' }],
        ['__Host-a', ''],
      ]) {
        assert.equal((await call('POST /cookie', bad)).status, 500, `${bad}`);
      }
    });

    test('any text goes through a cookie', async () => {
      const text = 'é; a="b", 100%\\\r\n\0-[]~';
      const [pair] = (await setCookie('a', text)).split('; ');
      assert.equal(pair, 'a=%C3%A9%3B%20a=%22b%22%2C%20100%25%5C%0D%0A%00-[]~');
      const read = async (cookies) => jsonOf(await get('/cookie/a', `Cookie: ${cookies}`))[0];
      assert.equal(await read(`ba=1;${pair}; a=second`), text);
      assert.deepEqual(
        [await read('a="q"'), await read('a=5%'), await read('a=%4'), await read('a; b=1')],
        ['q', '5%', '%4', false],
      );
    });

    test('a session is signed with HMAC, and counts only as it was written', async () => {
      const [pair] = (await call('PUT /session', { user: 'zoë' })).headers['set-cookie'].split('; ');
      const read = async (cookie) => jsonOf(await get('/session', `Cookie: ${cookie}`));
      const signed = pair.slice(0, pair.lastIndexOf('.'));
      assert.equal(pair, `${signed}.${createHmac('sha1', 'a secret of some length').update(signed).digest('base64')}`);
      assert.deepEqual(await read(pair), [{ user: 'zoë' }, false, false]);
      const forgeries = [
        pair.replace('session', 'other'),
        pair.replace('.1000.', '.9000.'),
        pair.replace('=ey', '=ez'),
        `${signed}.`,
        signed,
        pair.slice(0, -2),
        'session=..',
      ];
      for (const forged of forgeries) assert.deepEqual(await read(forged), [false, false, false], forged);
      await call('POST /clock', 61);
      assert.deepEqual(await read(pair), [false, false, false]);
      assert.match((await call('DELETE /session')).headers['set-cookie'], /^session=; Max-Age=0;/);
      assert.equal((await call('PUT /session', ['x'.repeat(running.limits.buffer / 2)])).status, 500);
      await logged(/half of limits\.buffer/);

      const [own] = (await call('PUT /session/own', 7)).headers['set-cookie'].split('; ');
      await running.board.powerCycle();
      assert.deepEqual(await read(own), [false, false, 7]);
    });

    test('a redirect suits the method, and its Location stays one URL', async () => {
      const where = async (line) => {
        const { status, headers } = await call(line);
        return `${status} ${headers.location}`;
      };
      assert.equal(await where('GET /redirect?to=/a%3Fb=%2541%23c'), '302 /a?b=%41#c');
      assert.equal(await where('POST /redirect?to=/%5C%C3%A9+%0D%0AX:1'), '303 /%5C%C3%A9%20%0D%0AX:1');
      assert.equal(await where('POST /redirect?keep=1&to=http://[::1]/'), '308 http://[::1]/');
    });

    test('html escapes text, nests markup, and refuses the places where escaping is not enough', async () => {
      const render = async (place, value) => {
        const { status, body } = await call(`POST /html/${place}`, utf8(value));
        return status === 200 ? Buffer.from(body, 'latin1').toString() : status;
      };
      const escaped = '&#60;é&#62; &#34;&#39;&#38;';
      assert.equal(await render('text', `<é> "'&`), `<p title="${escaped}" class='${escaped}'>a < b, x=${escaped}`);
      assert.equal(await render('list', '<'), '<ul><li>&#60;<li>0<li><li>true</ul><hr /><b>');
      assert.equal(await render('after', '<'), '<script></script>&#60;');
      assert.equal(await render('word', 'checked'), '<input checked>');
      for (const url of ['/a:b', 'https://a/', 'a?b:c']) assert.equal(await render('link', url), `<a href="${url}">`);
      for (const url of ['javascript:a()', ' JavaScript:a', 'java\tscript:a', 'data:text/html,a'])
        assert.equal(await render('link', url), '<a href="#">');
      for (const place of ['unquoted', 'script', 'handler']) assert.equal(await render(place, 'a'), 500, place);
      assert.equal(await render('word', 'a onfocus=b'), 500);
      for (let count = 0; count < 2; count++) {
        const { headers, body } = await get('/rule');
        assert.deepEqual([headers['content-type'], body], ['text/html; charset=utf-8', '<hr />']);
      }
    });

    test("a client's JSON cannot pass for markup, whatever its keys", async () => {
      const letters = [...'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'];
      const object = Object.fromEntries([
        ['text', '<b>'],
        ...[...letters, ...letters.map((letter) => `$a${letter}`)].map((key) => [key, 1]),
      ]);
      assert.doesNotMatch((await call('POST /html/json', object)).body, /<b>/);
      assert.deepEqual(await json('POST /json', object), object);
    });

    test('query values are typed, have defaults, and a bad one is named', async () => {
      assert.deepEqual(await json('GET /typed?n=010&x='), { n: 10, x: 0.5, on: true });
      assert.deepEqual(await json('GET /typed?n=-5&x=-.25&on=OFF&mode=b'), { n: -5, x: -0.25, on: false, mode: 'b' });
      assert.deepEqual(await json('GET /typed?n=0&x=0&on=0'), { n: 0, x: 0, on: false });
      for (const query of ['', 'n=', 'n=1.5', 'n=501', 'n=-6', 'n=1x', 'n=0x1', 'n=--1', 'n=1%0A']) {
        assert.equal(refusal(await get(`/typed?${query}`)), '400 "n" must be a whole number from -5 up to 500', query);
      }
      assert.equal(refusal(await get('/typed?n=1&x=NaN')), '400 "x" must be a number');
      assert.equal(refusal(await get('/typed?n=1&on=2')), '400 "on" must be true or false');
      assert.equal(refusal(await get('/typed?n=1&mode=c')), '400 "mode" must be one of: a, b');
    });
  });

  describe('a resource', () => {
    const DEFAULTS = { on: false, level: 50, name: 'lamp' };

    test('is read, set exactly, updated and reset', async () => {
      assert.deepEqual(await json('GET /lamp'), DEFAULTS);
      assert.deepEqual(await json('POST /lamp', { on: true, name: 'é' }), { on: true, level: 50, name: 'é' });
      assert.deepEqual(await json('POST /lamp', 'level=0&on=off'), { on: false, level: 0, name: 'é' });
      await logged(/^level 50 to 0$/);
      assert.deepEqual(await json('PUT /lamp', { level: 7 }), { ...DEFAULTS, level: 7 });
      assert.deepEqual(
        [await json('POST /dim', 9), (await call('POST /dim', 101)).status],
        [{ ...DEFAULTS, level: 9 }, 500],
      );
      assert.deepEqual([await json('DELETE /lamp'), await json('GET /lamp')], [DEFAULTS, DEFAULTS]);
      assert.equal((await call('PATCH /lamp')).headers.allow, 'GET, HEAD, POST, PUT, DELETE, OPTIONS');
    });

    test('is left as it was by a request with any fault', async () => {
      const faults = {
        '{"on":true,"level":101}': /"level" must be a whole number from 0 up to 100/,
        '{"on":"true"}': /"on" must be true or false/,
        '{"level":"5"}': /"level" must/,
        '{"level":1e999}': /"level" must/,
        '{"level":null}': /"level" must|null/,
        '{"name":"far too long"}': /"name" must be text of at most 8 bytes/,
        '{"on":true,"levle":1}': /no field "levle"; use level, name, on/,
        '{"toString":1}': /no field "toString"/,
        '{"on":true,"on":false}': /twice/,
        'on=1&on=0': /"on" is there twice/,
        'on=1&level=x': /"level" must/,
        '{"on":true': /not valid JSON/,
        '[1]': /JSON object or a form/,
        '': /JSON object or a form/,
      };
      for (const [body, message] of Object.entries(faults)) {
        const text = refusal(await call('POST /lamp', body));
        assert.ok(text.startsWith('400 ') && message.test(text), `${body}: ${text}`);
      }
      assert.equal((await call('POST /lamp', { on: true, level: 13 })).status, 500);
      assert.deepEqual(await json('GET /lamp'), DEFAULTS);
    });
  });

  describe('middleware', () => {
    const basic = (pair) => `Authorization: Basic ${Buffer.from(pair).toString('base64')}`;
    const KEY = 'Authorization: Bearer key';

    test('Basic lets in its users and those that check approves', async () => {
      const { status: code, headers } = await get('/basic');
      assert.deepEqual([code, headers['www-authenticate']], [401, 'Basic realm="Shed", charset="UTF-8"']);
      for (const pair of ['zoë:a:b', 'same:same']) assert.equal(await status('/basic', basic(pair)), 200, pair);
      for (const pair of ['zoë:a', 'zoë:a:bb', 'zoe:a:b', 'zoë', ''])
        assert.equal(await status('/basic', basic(pair)), 401, pair);
      for (const value of ['Basic !!!!', 'Bearer same:same', 'Basic'])
        assert.equal(await status('/basic', `Authorization: ${value}`), 401);
    });

    test('Bearer takes only a whole token, and no promise for a yes', async () => {
      assert.equal((await get('/rooms/1')).headers['www-authenticate'], 'Bearer realm="pinroute"');
      for (const [token, code] of Object.entries({ first: 200, second: 200, firs: 401, firstfirst: 401, '': 401 })) {
        assert.equal(await status('/rooms/1', `Authorization: bearer ${token}`), code, token);
      }
      assert.equal(await status('/async', KEY), 401);
    });

    test("a group has its prefix's parameters, and its middleware guards all that is under it and no more", async () => {
      const token = 'Authorization: Bearer first';
      assert.deepEqual(
        [(await get('/rooms/41', token)).body, (await call('PUT /rooms/1/lights/a', '', token)).body],
        ['42', 'a'],
      );
      assert.deepEqual([await status('/rooms/1/inner', token), await status('/rooms/1/none', token)], [200, 404]);
      for (const path of ['/rooms/1/inner', '/%72ooms/1', '/rooms/01/none', 'http://a/rooms/1', '/rooms/1/'])
        assert.equal(await status(path), 401, path);
      for (const path of ['/rooms', '/rooms/x', '/roomsx/1', '//rooms/1']) assert.equal(await status(path), 404, path);
    });

    test('a preflight needs no credentials, and only named origins may read', async () => {
      const FRIEND = 'Origin: https://friend.example';
      const preflight = (path, method, ...fields) =>
        request(head(`OPTIONS ${path} HTTP/1.1`, `Access-Control-Request-Method: ${method}`, ...fields));
      const allowed = {
        vary: 'Origin',
        'access-control-allow-origin': 'https://friend.example',
        'access-control-allow-credentials': 'true',
        'access-control-expose-headers': 'X-A',
      };
      const cors = ({ status, headers }) => [
        status,
        Object.fromEntries(Object.entries(headers).filter(([name]) => /^access|^vary/.test(name))),
      ];
      assert.deepEqual(
        cors(await preflight('/shared', 'PUT', FRIEND, 'Access-Control-Request-Headers: authorization')),
        [
          204,
          {
            ...allowed,
            'access-control-allow-headers': 'authorization',
            'access-control-allow-methods': 'PUT',
            'access-control-max-age': '600',
            'access-control-allow-private-network': 'true',
          },
        ],
      );
      assert.deepEqual(cors(await preflight('/shared', 'DELETE', FRIEND)), [403, {}]);
      assert.deepEqual(cors(await preflight('/shared', 'PUT', `${FRIEND}.evil`)), [403, {}]);
      assert.deepEqual(
        [cors(await get('/shared', FRIEND, KEY)), cors(await get('/shared', FRIEND))],
        [
          [200, allowed],
          [401, allowed],
        ],
      );
      assert.deepEqual(cors(await get('/shared', 'Origin: null', KEY)), [200, { vary: 'Origin' }]);
      assert.deepEqual(cors(await get('/open', FRIEND)), [200, { 'access-control-allow-origin': '*' }]);
      assert.equal((await preflight('/open', 'GET', FRIEND)).headers['access-control-allow-headers'], 'X-A');
      assert.deepEqual(cors(await get('/rule', FRIEND)), [200, {}]);
    });

    test("the log has levels, and a client's text stays on its line", async () => {
      running.log.length = 0;
      for (const path of [
        '/quiet/none',
        '/logged/ok?secret=1',
        '/logged/%0Aerror%1B[2J',
        '/logged/boom',
        '/quiet/boom',
        '/loud',
      ])
        await get(path);
      await logged(/^warn: /);
      const lines = running.log
        .filter((line) => !line.startsWith('pinroute'))
        .map((line) => line.replace(/ \d+ ms$/, '').replace('127.0.0.1 ', ''));
      assert.deepEqual(
        lines.map((line) => line.replace('u001B', 'u001b')),
        [
          'info GET "/logged/ok" 200',
          'warn GET "/logged/\\nerror\\u001b[2J" 404',
          'error GET "/logged/boom" 500',
          'error GET "/quiet/boom" 500',
          'debug: debug GET "/loud"',
          'warn: warn GET "/loud" 404',
        ],
      );
    });

    test('a rate limit counts clients apart, within a bound, and starts afresh', async () => {
      const statuses = async (names) => {
        const codes = [];
        for (const name of names) codes.push(await status(`/limited?who=${name}`));
        return codes.join(' ');
      };
      assert.equal(await statuses('aaab'), '200 200 429 200');
      assert.equal(await statuses('cdeb'), '200 200 429 200');
      const wait = Number((await get('/limited?who=a')).headers['retry-after']);
      assert.ok(wait >= 1 && wait <= 60, `${wait}`);
      await advance(61);
      assert.equal(await statuses('ea'), '200 200');
    });

    test('custom handlers answer for errors, refusals, timeouts and missing things', async () => {
      const text = async (path) => {
        const { status, body } = await get(`/custom${path}`);
        return `${status} ${body}`;
      };
      assert.equal(await text('/boom'), '500 <p>500 the handler failed; see the board&#39;s log boom</p>');
      const locked = await get('/custom/locked');
      assert.deepEqual(
        [locked.body, locked.headers['www-authenticate']],
        ['<p>401 send a Bearer token </p>', 'Bearer realm="pinroute"'],
      );
      assert.deepEqual(
        [await text('/none'), await text('/files/none')],
        ['404 nothing at /custom/none', '404 nothing at /custom/files/none'],
      );
      for (const query of ['silent', 'worse']) {
        const reply = await get(`/custom/locked?${query}=1`);
        assert.deepEqual([refusal(reply), reply.headers['x-custom']], ['401 send a Bearer token', undefined]);
      }
      assert.deepEqual(
        [(await call('PUT /custom/boom')).status, refusal(await get('/none'))],
        [405, '404 no such route'],
      );
      const late = text('/never');
      await logged(/^never$/);
      await advance(11);
      assert.match(await late, /^504 <p>504 no reply/);
    });

    test("a trusted proxy's word counts only on a runtime that tells the peer", async () => {
      const addresses = [(await get('/address')).body, (await get('/address', 'X-Forwarded-For: 1.2.3.4')).body];
      assert.deepEqual(
        addresses,
        running.lane.lua || running.lane === NODE ? ['127.0.0.1', '1.2.3.4'] : ['unknown', 'unknown'],
      );
    });
  });
});
