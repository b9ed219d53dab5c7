import assert from 'node:assert/strict';
import { afterEach, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { ask, Client, get, head, until, utf8, withBody } from '../support/client.js';
import { LANES, LUA_53, MODEL, MODEL_PICO, NODE, onEach, withQuick } from '../support/lanes.js';

onEach(withQuick([MODEL, LUA_53, MODEL_PICO], LANES), 'test/apps/behaviour.ts', (running) => {
  const request = (bytes) => ask(running.board, bytes);
  const post = (path, body = '') => request(withBody('POST', path, body));
  const body = async (path, ...fields) => (await request(get(path, ...fields))).body;
  const advance = (seconds) => running.board.engine.advance(seconds * 1000);
  const clients = [];
  const open = async () => clients[clients.push(await Client.open(running.board)) - 1];
  const openMany = (count) => Promise.all(Array.from({ length: count }, open));
  const { lua, oneReader } = running.lane;
  /** For a test in which a client sends on a connection after another has been opened. */
  const several = { skip: oneReader };
  /** Returns once the board has dealt with what was sent before. */
  const settle = async () => {
    // A further connection would end one that is waiting.
    if (oneReader) await sleep(30).then(() => advance(0.001));
    else for (let count = 0; count < 2; count++) await body('/held');
  };
  const hold = async (...fields) => {
    const before = Number(await body('/held'));
    const client = (await open()).send(get('/hold', ...fields));
    if (oneReader) await settle();
    await until(async () => Number(await body('/held')) > before);
    return client;
  };

  // Node 20 hands a hook only to the suites that come after it.
  afterEach(() => clients.splice(0).forEach((client) => client.close()));

  describe('replies', () => {
    test('a string is UTF-8 text, and any other value is JSON', async () => {
      const text = await request(get('/text'));
      assert.deepEqual([text.headers['content-type'], text.body], ['text/plain; charset=utf-8', utf8('größe €')]);
      const json = await request(get('/gr%C3%B6%C3%9Fe'));
      assert.deepEqual([json.headers['content-type'], json.body], ['application/json', utf8('{"größe":"€\\\\ä"}')]);
      assert.equal(await body('/double/21'), '{"result":42}');
      assert.deepEqual([await body('/falsy/0'), await body('/falsy/1')], ['0', 'false']);
      // Lua has no null.
      if (!lua) assert.equal(await body('/falsy/2'), 'null');
      assert.deepEqual(JSON.parse(await body('/empty')), { list: [], record: {}, zero: 'no', blank: 'no', half: '2' });
    });

    test('a handler sets the status', async () => {
      const { status, body } = await post('/notes', utf8('é"'));
      assert.deepEqual([status, body], [201, utf8('{"saved":"é\\""}')]);
      for (const code of [99, 100, 1000]) assert.equal((await request(get(`/status/${code}`))).status, 500);
    });

    test('204 and 304 have no body, and a second reply is dropped', async () => {
      const client = await open();
      client.send(get('/status/204') + get('/status/304') + get('/twice') + get('/held'));
      for (const status of [204, 304]) assert.equal((await client.response()).status, status);
      assert.deepEqual([(await client.response()).body, (await client.response()).body], ['first', '0']);
    });

    test('the catch-all takes what no other route does', async () => {
      const { status, body } = await post('/text/more');
      assert.deepEqual([status, body], [404, 'no POST text/more']);
    });

    test('a header cannot be made to break the reply apart', async () => {
      const injections = ['value=a%0D%0AX-Evil:1', 'value=a%0A', 'value=%00', 'name=X%0D%0AX-Evil', 'name=X:', 'name='];
      for (const query of [...injections, 'name=content-LENGTH&value=1', 'name=Transfer-Encoding&value=chunked']) {
        const { status, headers } = await request(get(`/set?${query}`));
        assert.deepEqual([status, Object.keys(headers)], [500, ['content-type', 'content-length']], query);
      }
      assert.equal((await request(get('/set?value=%C3%A0+b'))).headers['x-value'], utf8('à b'));
      assert.equal((await request(get('/set?name=content-type&value=text/html'))).headers['content-type'], 'text/html');
    });

    test('a handler can close the connection', async () => {
      const client = (await open()).send(get('/set?name=Connection&value=close'));
      assert.equal((await client.response()).headers.connection, 'close');
      await client.untilClosed();
    });

    test('a large reply arrives whole, and the next one follows it', async () => {
      const client = (await open()).send(get('/large/530') + get('/large/540') + get('/large/20000') + get('/held'));
      for (const size of [53, 54, 2000]) assert.equal((await client.response()).body, '0123456789'.repeat(size));
      assert.equal((await client.response()).body, '0');
      assert.equal((await request(head('HEAD /large/20000 HTTP/1.1', 'Connection: close'))).rest, '');
    });

    test('a header with a computed name is read if it fitted, and never passed off as absent', async () => {
      const cookie = `Cookie: ${'c'.repeat(Math.max(4096, running.limits.buffer))}`;
      assert.equal(await body('/any-header/x-a', 'X-A: 1', cookie), '1');
      assert.equal(await body('/any-header/cookie'), 'absent');
      assert.equal(await body('/any-header/cookie', 'Cookie: a=1', 'Cookie: b=2'), 'a=1; b=2');
      assert.equal((await request(get('/any-header/cookie', cookie))).status, 431);
      assert.match(running.warnings.join(), /behaviour\.ts:\d+:\d+: this header is not named by a literal/);
    });
  });

  describe('JSON', () => {
    test('UTF-8 comes in raw or escaped, and goes out raw', async () => {
      const text = '{"ü":["é€😀","\\u00e9\\u20AC\\ud83d\\ude00","\\\\u00e9 \\u0022\\u005c\\u0001\\/"],"n":-1.5e2}';
      const reply = Buffer.from((await post('/json', utf8(text))).body, 'latin1').toString();
      assert.deepEqual(JSON.parse(reply), [JSON.parse(text)]);
      assert.match(reply, /"é€😀","é€😀"/);
      assert.equal((await post('/length', utf8('"é\\u20ac"'))).body, '5');
    });

    test('what is not JSON gets 400', async () => {
      const bad = [
        '',
        '{',
        '{"a":1,}',
        '[1]x',
        '1 2',
        "'a'",
        '{a:1}',
        '010',
        '0x1',
        '"\\x41"',
        '"\t"',
        '/**/1',
        '[1 2]',
        'NaN',
      ];
      for (const text of [
        ...bad,
        '{"__proto__":{}}',
        '[-]',
        '[-.5]',
        '{"\\u005f_proto__":1}',
        `${'['.repeat(200)}${']'.repeat(200)}`,
      ]) {
        const { status, body } = await post('/json', text);
        assert.deepEqual([status, body], [400, '{"error":"the body is not valid JSON"}'], text);
      }
    });
  });

  describe('late replies', () => {
    test('a promise is awaited, and the request stays readable meanwhile', async () => {
      assert.equal(await body('/promise'), '{"late":true}');
      assert.equal(await body('/async', 'X-Late: b'), 'ab');
    });

    test('a pipelined request waits its turn', several, async () => {
      const client = (await hold()).send(get('/double/1'));
      await settle();
      assert.equal(client.received, '');
      await post('/release');
      assert.deepEqual([(await client.response()).body, (await client.response()).body], ['released', '{"result":2}']);
    });

    test('a client too far ahead gets its reply, and then loses its connection', several, async () => {
      const client = (await hold()).send(get('/double/1').repeat((running.limits.body + running.limits.buffer) / 20));
      for (let count = 0; count < 20; count++) await settle();
      await post('/release');
      assert.equal((await client.response()).body, 'released');
      await client.untilClosed();
      assert.equal(client.received, '');
    });

    test('a reply for a client that has gone reaches nobody, and neither do its headers', several, async () => {
      (await hold('X-Late: mine')).close();
      await settle();
      const others = await openMany(running.limits.connections);
      for (const other of others) await other.send(get('/held', 'X-Late: theirs')).response();
      assert.equal((await others[0].send(get('/late-read', 'X-Late: theirs')).response()).status, 500);
      assert.equal((await others[0].send(withBody('POST', '/release', '')).response()).body, '1');
      for (const other of others) assert.equal((await other.send(get('/double/2')).response()).body, '{"result":4}');
    });
  });

  describe('errors', () => {
    test('a handler that throws gives 500 and a log line, and the connection goes on', async () => {
      const client = await open();
      for (const [path, cause] of [
        ['/throw', 'Error: secret detail'],
        ['/throw-null', lua ? 'undefined' : 'null'],
        ['/reject', 'Error: late failure'],
      ]) {
        const { status, headers, body } = await client.send(get(path)).response();
        assert.deepEqual([status, headers['content-encoding']], [500, undefined]);
        assert.equal(body, `{"error":"the handler failed; see the board's log"}`);
        await until(() => running.log.includes(`pinroute: GET "${path}" failed: ${cause}`));
      }
      assert.equal((await client.send(get('/double/2')).response()).body, '{"result":4}');
    });
  });

  describe('middleware', () => {
    const order = async (path) => (await request(get(path))).headers['x-order'];

    test('it runs around the handler, from the outside in and out again', async () => {
      for (const path of ['/tagged', '/tagged/late']) {
        assert.equal(await order(path), 'before shared, before own, after own 200, after shared 200');
      }
      assert.equal(await order('/tagged/throw'), 'after shared 500');
      assert.equal(await order('/tagged/nothing'), 'before shared, after shared 404');
    });

    test('it can replace the reply', async () => {
      const { status, body } = await request(get('/replaced'));
      assert.deepEqual([status, body], [202, 'replaced']);
    });

    test('the handler runs once if it calls next, however often, and else not at all', async () => {
      const before = Number(await body('/actions'));
      assert.equal((await post('/denied')).status, 401);
      await post('/next-twice');
      assert.equal(Number(await body('/actions')), before + 1);
    });

    test('it can call next later, but not for a client that has gone', several, async () => {
      const before = Number(await body('/actions'));
      const [patient, gone] = await openMany(2);
      for (const client of [patient, gone]) client.send(withBody('POST', '/gated', ''));
      await until(async () => (await body('/gates')) === '2');
      gone.close();
      await settle();
      await post('/open-gates');
      assert.equal(Number((await patient.response()).body), before + 1);
      assert.equal(Number(await body('/actions')), before + 1);
    });
  });

  describe('timeouts', () => {
    /** Moves the clock to well before a timeout, sees that nothing has happened, and moves it past. */
    const pass = async (seconds, client) => {
      await settle();
      await advance(seconds - 25);
      await settle();
      assert.deepEqual([client.closed, client.received], [false, '']);
      await advance(26);
    };

    test('firstRequest closes a connection that never speaks', async () => {
      const client = await open();
      await pass(60, client);
      await client.untilClosed();
    });

    test('request answers 408 to a half-sent head or body, however it drips', async () => {
      for (const half of ['GET / HTTP/1.1\r\nX: ', head('POST /notes HTTP/1.1', 'Content-Length: 9')]) {
        const client = (await open()).send(half);
        await settle();
        await advance(40);
        await pass(50, client.send('a'));
        assert.equal((await client.response()).status, 408);
        await advance(1);
        await client.untilClosed();
      }
    });

    test('idle closes a connection that asks for nothing more', async () => {
      const client = await open();
      await client.send(get('/held')).response();
      await pass(120, client);
      await client.untilClosed();
      assert.equal(client.received, '');
    });

    test('handler answers 504, and drops the reply that comes after', async () => {
      const client = await hold();
      await pass(150, client);
      assert.equal((await client.response()).status, 504);
      await post('/release');
      if (oneReader) return client.untilClosed();
      assert.equal((await client.send(get('/double/2')).response()).body, '{"result":4}');
    });

    test('write closes a connection whose client has stopped reading, and others are served meanwhile', async () => {
      // The reply must outgrow the system's buffers. Those of the real interpreter's network are small.
      const { engine } = running.board;
      const size = oneReader ? 24_000 : engine.connect ? 60_000 : 50_000_000;
      const client = engine.connect ? new Client(await engine.connect()) : await open();
      client.socket.pause();
      client.send(get(`/large/${size}`));
      if (!engine.connect) await until(() => [...running.board.clients].some((socket) => socket.writableNeedDrain));
      assert.equal(await body('/double/2'), '{"result":4}');
      // Each round lets an engine in another process write some more, until the buffers are full.
      for (let count = 0; count < (running.lane.espruino || running.lane === NODE ? 20 : 4); count++) {
        await settle();
        await advance(100);
      }
      client.socket.resume();
      await client.untilClosed();
      assert.ok(client.received.startsWith('HTTP/1.1 200') && client.received.length < size);
    });
  });

  describe('slots', () => {
    for (const [kind, bytes] of Object.entries({ silent: '', 'half-sent': 'GET / HT', idle: get('/held') })) {
      test(`with every slot held by a socket that is ${kind}, six parallel requests are answered`, async () => {
        const idlers = await openMany(running.limits.connections);
        for (const idler of idlers) idler.send(bytes);
        await running.board.engine.evaluate('0');
        if (oneReader) await settle().then(() => advance(1));
        // Until it is overdue, a request that has begun outranks a newcomer that has not yet been heard.
        else if (kind === 'half-sent') await sleep(200).then(() => advance(3));
        const replies = await Promise.all([1, 2, 3, 4, 5, 6].map((n) => body(`/double/${n}`, `X: ${'x'.repeat(600)}`)));
        assert.deepEqual(
          replies.map(JSON.parse).map(({ result }) => result),
          [2, 4, 6, 8, 10, 12],
        );
        await until(() => idlers.some(({ closed }) => closed));
      });
    }

    test('with every slot being answered, a new client gets 503, and nobody is thrown out', several, async () => {
      const waiting = await openMany(running.limits.connections - 1);
      for (const client of waiting) client.send(get('/hold'));
      const last = await open();
      await until(async () => Number((await last.send(get('/held')).response()).body) === waiting.length);
      last.send(get('/hold'));
      await running.board.engine.evaluate('0');
      const turnedAway = await open();
      const { status, headers } = await turnedAway.response();
      assert.deepEqual([status, headers['retry-after']], [503, '1']);
      await turnedAway.untilClosed();

      last.close();
      await until(async () => (await post('/release').catch(() => ({}))).status === 200);
      for (const client of waiting) assert.equal((await client.response()).body, 'released');
    });

    test('clients that hang up at once leave no slot behind', async () => {
      for (let count = 0; count < 20; count++) (await open()).send(count % 2 ? get('/large/5000') : '').close();
      await until(async () => (await request(get('/held')).catch(() => ({}))).status === 200);
      await settle();
      const all = await openMany(oneReader ? 1 : running.limits.connections);
      for (const round of [0, 1]) {
        for (const client of all) assert.equal((await client.send(get(`/falsy/${round}`)).response()).status, 200);
      }
    });
  });

  test('nothing escaped as an uncaught error', () => assert.doesNotMatch(running.log.join('\n'), /Uncaught/));
});
