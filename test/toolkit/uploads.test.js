import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { beforeEach, describe, test } from 'node:test';
import { get, head, until, utf8, withBody } from '../support/client.js';
import { filesOf } from '../support/device.js';
import { extra, LUA_53, MODEL, MODEL_PICO, NODE, onEach, REAL, REAL_OLD, VM_51 } from '../support/lanes.js';
import { chunk, jsonOf, multipart, talk } from '../support/toolkit.js';

/** Every byte value, in no short cycle. */
const noise = (size, seed = '') => createHash('shake128', { outputLength: size }).update(seed).digest('latin1');
const EXPECT = 'Expect: 100-continue';

onEach(
  [MODEL, REAL, extra(REAL_OLD), extra(VM_51), LUA_53, extra(MODEL_PICO), extra(NODE)],
  'test/apps/uploads.ts',
  (running) => {
    const { call, json, open, notes, advance, atRest, request, ...tools } = talk(running);
    const onRealOnly = { skip: !running.lane.espruino && 'the model counts no memory' };
    const several = { skip: running.lane.oneReader };
    const onBoards = { skip: running.lane === NODE && 'its limits are far higher' };
    const stored = async (name) => (await tools.get(`/files/${name}`)).body;
    const flash = () => filesOf(running.board).list(/^data|file/);
    /** Sends a head, and waits until the app has seen it. */
    const begin = async (line, size, ...fields) => {
      await json('GET /notes');
      const client = (await open()).send(head(`${line} HTTP/1.1`, `Content-Length: ${size}`, ...fields));
      await notes(1);
      return client;
    };
    beforeEach(async () => {
      for (const { name } of await json('GET /files')) await call(`DELETE /files/${encodeURIComponent(name)}`);
      await json('GET /notes');
    });

    describe('an upload', () => {
      test('may be refused before 100-continue, and then ends the connection', async () => {
        const client = (await open()).send(head('POST /count HTTP/1.1', 'Content-Length: 9000', EXPECT, 'X-Refuse: 1'));
        const { status, headers, body } = await client.response();
        assert.deepEqual([status, headers.connection, body], [403, 'close', 'refused']);
        // What was meant as the body must not be taken for a request.
        client.send(get('/notes'));
        await client.untilClosed();
        assert.equal(client.received, '');
      });

      test('gets 100-continue once it is wanted, and the connection then serves the next request', async () => {
        const client = (await open()).send(head('POST /count HTTP/1.1', 'Content-Length: 9000', EXPECT));
        assert.equal((await client.response()).status, 100);
        client.send('a'.repeat(9000) + get('/notes'));
        assert.deepEqual(jsonOf(await client.response()), { size: 9000, told: 9000 });
        assert.deepEqual(jsonOf(await client.response()), ['start 9000']);
        client.send(head('POST /form HTTP/1.1', `Content-Length: ${running.limits.body + 1}`));
        assert.deepEqual(jsonOf(await client.response()), { error: 'body over limits.body' });
      });

      test('from a client that asks for 100-continue and does not wait is answered whole', async () => {
        for (const size of [1, 500, 600, 1200]) {
          const client = (await open()).send(withBody('POST', '/count', 'a'.repeat(size), EXPECT, 'Connection: close'));
          await client.untilClosed();
          assert.ok(client.received.endsWith(`{"size":${size},"told":${size}}`), client.received);
        }
      });

      test('may be chunked, or empty', async () => {
        const start = head('POST /count HTTP/1.1', 'Transfer-Encoding: chunked');
        assert.deepEqual(jsonOf(await request(start + chunk('a'.repeat(3000)).repeat(3) + chunk(''))), { size: 9000 });
        assert.deepEqual(await json('POST /count'), { size: 0, told: 0 });
      });

      test('over its limit is refused by its head, or as soon as its chunks show it', async () => {
        const error = "body over the upload's limit of 20000 bytes";
        const told = await request(head('POST /count HTTP/1.1', 'Content-Length: 20001', EXPECT));
        assert.deepEqual([told.status, jsonOf(told), await json('GET /notes')], [413, { error }, []]);
        const chunked = await request(
          `${head('POST /count HTTP/1.1', 'Transfer-Encoding: chunked')}${chunk('a')}4e20\r\n`,
        );
        assert.deepEqual(
          [chunked.status, jsonOf(chunked), await notes(2)],
          [413, { error }, ['start undefined', 'abort']],
        );
      });

      test('tells its receiver of every way in which it can fail', several, async () => {
        const failures = [
          [422, (client) => client.send('a!')],
          [500, (client) => client.send('a?')],
          [408, async (client) => (client.send('a'), await advance(6), client.send('a'), advance(6))],
          [undefined, (client) => client.close()],
        ];
        for (const [status, cause] of failures) {
          const client = await begin('POST /count', 9000);
          await cause(client);
          if (status) assert.equal((await client.response()).status, status);
          assert.deepEqual(await notes(1), ['abort']);
        }
        const malformed = await request(`${head('POST /count HTTP/1.1', 'Transfer-Encoding: chunked')}1\r\nab`);
        assert.deepEqual([malformed.status, (await notes(2))[1]], [400, 'abort']);
      });

      test('may take longer than any timeout, as long as it makes progress', several, async () => {
        const client = await begin('POST /count', 3000);
        for (let count = 0; count < 5; count++) {
          await advance(7);
          client.send('a'.repeat(600));
          await json('GET /files');
        }
        assert.equal(jsonOf(await client.response()).size, 3000);
      });

      test('waits behind slow middleware, within a bound', { skip: several.skip || onBoards.skip }, async () => {
        const polite = await begin('PUT /slowly', 9000, EXPECT);
        await advance(4);
        assert.equal((await polite.response()).status, 100);
        assert.equal(jsonOf(await polite.send(noise(9000)).response()).size, 9000);
        const short = (await begin('PUT /slowly', 700)).send(noise(700));
        await advance(4);
        assert.deepEqual([(await short.response()).status, await stored('slow')], [200, noise(700)]);
        const hasty = await (await begin('PUT /slowly', 9000)).send(noise(6000)).response();
        assert.deepEqual([hasty.status, /send Expect/.test(hasty.body)], [503, true]);
      });

      test('cannot be mistaken for an empty body', async () => {
        assert.equal((await call('POST /whole', 'abc')).status, 500);
        await until(() => running.log.join().includes('take the body with receive()'));
      });
    });

    describe('stored files', () => {
      test('come back whole at every size, with any name', async () => {
        for (const size of [0, 1, 511, 512, 513, 4096, 4097, 9000]) {
          assert.deepEqual(await json('PUT /files/a', noise(size)), { name: 'a', size });
          assert.equal(await stored('a'), noise(size), `${size}`);
        }
        assert.equal((await tools.get('/read/a/500/3700')).body, noise(9000).slice(500, 4200));
        assert.equal((await tools.get('/read/a/8990/50')).body, noise(9000).slice(8990));
        const name = `größe "1" ${'n'.repeat(100)}.txt`;
        await call(`PUT /files/${encodeURIComponent(name)}`, 'x');
        await call('PUT /small', 'no upload()');
        await running.board.powerCycle();
        assert.deepEqual(await json('GET /files'), [
          { name: 'a', size: 9000 },
          { name, size: 1 },
          { name: 'small', size: 11 },
        ]);
        for (const each of ['a', encodeURIComponent(name), 'small'])
          assert.equal(await json(`DELETE /files/${each}`), true);
        assert.deepEqual([await json('DELETE /files/a'), await flash()], [false, []]);
      });

      test("no name reaches the board's own files", async () => {
        for (const name of ['pinroute.id.0', '.bootcde', '../pinroute.id.0', 'pinroute.0']) {
          assert.equal((await tools.get(`/files/${name}`)).status, 404, name);
          assert.equal(await json(`DELETE /files/${name}`), false);
        }
        await call('PUT /files/.bootcde', 'harmless');
        await running.board.powerCycle();
        assert.equal(await stored('.bootcde'), 'harmless');
        for (const name of ['', 'a%0Ab', '%FF'])
          assert.equal((await call(`PUT /files/${name}`, 'x')).status, 400, name);
      });

      test('two names with one checksum do not overwrite each other', async () => {
        await call('PUT /files/plumless', 'first');
        assert.equal((await call('PUT /files/buckeroo', 'second')).status, 409);
        assert.deepEqual([(await tools.get('/files/buckeroo')).status, await stored('plumless')], [404, 'first']);
      });

      test('have an ETag that follows their bytes, and ranges', async () => {
        await call('PUT /files/a', noise(5000));
        const { headers } = await tools.get('/files/a');
        assert.deepEqual(
          [headers['content-type'], headers['x-content-type-options']],
          ['application/octet-stream', 'nosniff'],
        );
        assert.equal((await tools.get('/files/a?type=text/csv')).headers['content-type'], 'text/csv');
        assert.equal((await tools.get('/files/a', `If-None-Match: ${headers.etag}`)).status, 304);
        assert.equal((await tools.get('/files/a', 'Range: bytes=4000-4200')).body, noise(5000).slice(4000, 4201));
        await call('PUT /files/a', noise(5000, 'other'));
        assert.equal((await tools.get('/files/a', `If-None-Match: ${headers.etag}`)).status, 200);
      });

      test('are read, replaced and deleted only if the preconditions hold', async () => {
        const status = async (line, field) => (await call(line, line.startsWith('PUT') ? field : '', field)).status;
        assert.equal(await status('PUT /files/a', 'If-Match: *'), 412);
        assert.equal(await status('GET /files/a', 'If-Match: *'), 404);
        assert.equal(await status('PUT /files/a', 'If-None-Match: *'), 200);
        const { etag } = (await tools.get('/files/a')).headers;
        for (const field of ['If-None-Match: *', `If-None-Match: W/${etag}`, 'If-Match: "old"', `If-Match: W/${etag}`])
          assert.deepEqual(
            [await status('PUT /files/a', field), await status('DELETE /files/a', field)],
            [412, 412],
            field,
          );
        assert.equal(await stored('a'), 'If-None-Match: *');
        assert.equal(await status('PUT /files/a', `If-Match: ${etag}`), 200);
        assert.equal((await tools.get('/files/a', 'Range: bytes=1-', `If-Match: ${etag}`)).status, 412);
        assert.equal(await status('DELETE /files/a', 'If-Match: *'), 200);
      });

      test('a broken upload leaves the old file whole, and nothing of itself', several, async () => {
        await call('PUT /files/a', noise(5000));
        const before = await flash();
        const growing = () =>
          until(
            async () =>
              (await flash()).length > before.length + (running.board.engine.flash || running.lane === NODE ? 0 : 8),
          );
        const client = (await begin('PUT /files/a', 9000)).send(noise(6000, 'new'));
        await growing();
        assert.deepEqual([await stored('a'), (await call('PUT /files/a', 'rival')).status], [noise(5000), 409]);
        client.close();
        await until(async () => (await flash()).length === before.length);

        (await begin('PUT /files/a', 9000)).send(noise(6000, 'new'));
        (await begin('PUT /files/never', 9000)).send(noise(100));
        await growing();
        await running.board.powerCycle();
        assert.deepEqual([await stored('a'), await json('GET /files')], [noise(5000), [{ name: 'a', size: 5000 }]]);
        await call('PUT /files/b', 'sweeps');
        await call('DELETE /files/b');
        assert.deepEqual(await flash(), before);
      });

      test('one that cannot fit gets 507, before it is sent if its size is told', onBoards, async () => {
        const { engine } = running.board;
        await call('PUT /files/a', 'old');
        const announce = (size) => request(head('PUT /files/a HTTP/1.1', `Content-Length: ${size}`, EXPECT));
        const room = Number(/room for (\d+) more/.exec((await announce(2_000_000)).body)[1]);
        if (engine.flash) {
          engine.flash.write('filler', 'x'.repeat(room / (running.lane.lua ? 0.9 : 1) - 12_000));
          await running.board.powerCycle();
        } else await engine.evaluate(`require("Storage").write("filler","x",0,${room - 12_000})`);
        const told = await announce(15_000);
        assert.match(`${told.status} ${told.body}`, /^507 .*room for \d{4,5} more bytes/);
        const chunked = await request(
          head('PUT /files/a HTTP/1.1', 'Transfer-Encoding: chunked') + chunk(noise(17_000)),
        );
        assert.deepEqual([chunked.status, await stored('a')], [507, 'old']);
        await filesOf(running.board).erase(/^filler$/);
        await running.board.powerCycle();
      });

      test('200 KB peak at the same memory as 20 KB', { skip: running.lane !== REAL && 'it takes long' }, async (t) => {
        const peak = async (size) => {
          const client = (await open()).send(head('PUT /measured HTTP/1.1', `Content-Length: ${size}`, EXPECT));
          await client.response();
          const variables = jsonOf(await client.send(noise(size)).response());
          client.close();
          assert.equal(await stored('measured'), noise(size));
          await call('DELETE /files/measured');
          await atRest();
          return variables;
        };
        await peak(600);
        const [small, large] = [await peak(20 * 1024), await peak(200 * 1024)];
        t.diagnostic(`${small} variables for 20 KB, ${large} for 200 KB`);
        // The network decides how long the longest piece is, and a piece takes up to 24 variables.
        assert.ok(small > 100 && Math.abs(large - small) <= 24, `${small} and ${large}`);
      });

      test('a download never mixes two versions, and 50 aborted ones leave nothing behind', onRealOnly, async (t) => {
        await call('PUT /files/a', noise(40_000));
        const stall = async () => {
          const socket = (await running.board.engine.connect()).on('error', () => {});
          socket.write(get('/files/a'));
          await until(() => (socket.read(0), socket.readableLength > 0));
          return socket;
        };
        const abort = async (rounds, atOnce) => {
          for (let round = 0; round < rounds; round++) {
            for (const socket of await Promise.all(Array.from({ length: atOnce }, stall))) socket.destroy();
          }
          return atRest();
        };
        // A slot gets some of its fields when it is first used.
        await atRest();
        const before = await abort(1, running.limits.connections);
        const after = await abort(10, 5);
        t.diagnostic(`${before} variables before, ${after} after`);
        assert.equal(after, before);

        const reader = await stall();
        await call('PUT /files/a', noise(40_000, 'new'));
        const received = Buffer.concat(await reader.toArray()).toString('latin1');
        const body = received.slice(received.indexOf('\r\n\r\n') + 4);
        assert.ok(noise(40_000).startsWith(body), 'it has bytes of the new file');
      });
    });

    describe('forms', () => {
      const MULTIPART = 'Content-Type: multipart/form-data; boundary=x-y';

      test('URL-encoded ones keep repeated keys, in order', async () => {
        const { entries, a, all } = await json('POST /form', 'a=1+2&b&&a=%C3%A9%26&c==');
        assert.deepEqual(
          [entries.map(({ name, value }) => `${name}:${value}`), a, all],
          [['a:1 2', 'b:', 'a:é&', 'c:='], '1 2', ['1 2', 'é&']],
        );
      });

      test("multipart ones are read as Node's FormData writes them", async () => {
        const body = new FormData();
        body.append('a', 'é');
        body.append('a', 'two\r\nlines');
        body.append('say "hi";', new Blob(['bytes'], { type: 'text/csv' }), 'C:\\dir\\größe; 1.csv');
        const { entries, all } = await (await fetch(`${running.board.url}/form`, { method: 'POST', body })).json();
        assert.deepEqual(all, ['é', 'two\r\nlines']);
        assert.deepEqual(entries[2], { name: 'say "hi";', filename: 'größe; 1.csv', type: 'text/csv', value: 'bytes' });
      });

      test('what is no form gets an error that says why', async () => {
        const cases = [
          [415, /send a form/, '{}', 'Content-Type: application/json'],
          [400, /percent/, 'a=%z'],
          [413, /over \d+ fields/, 'a&'.repeat(running.limits.body / 20)],
          [400, /no boundary/, '', 'Content-Type: multipart/form-data'],
          [400, /before its last boundary/, multipart('x-y', [['a', '1']]).slice(0, -4), MULTIPART],
          [400, /no name/, '--x-y\r\n\r\n1\r\n--x-y--', MULTIPART],
          [400, /inside a part/, multipart('x-y', [['a', '1\r\n--x-yz\r\n\r\n']]), MULTIPART],
        ];
        for (const [status, message, body, ...fields] of cases) {
          const reply = await call('POST /form', body, ...fields);
          assert.deepEqual([reply.status, message.test(reply.body)], [status, true], reply.body);
        }
      });

      test('files go to storage, and only once the whole form has come', async () => {
        const tricky = `${noise(5000)}\r\n--x-\r\n-\0x-y${noise(600)}\r\n`;
        const parts = [
          ['f', tricky, utf8('é.png')],
          ['tag', 'a'],
          ['skip', noise(5000), 's'],
          ['f', '', ''],
          ['f', 'two', '../b'],
        ];
        const body = multipart('x-y', parts);
        await call('PUT /files/b', 'old');
        assert.equal((await call('POST /files', body.slice(0, -5), MULTIPART)).status, 400);
        assert.deepEqual([await json('GET /files'), await stored('b')], [[{ name: 'b', size: 3 }], 'old']);

        const entries = await json('POST /files', body, MULTIPART);
        assert.deepEqual(
          entries.map(({ filename, value }) => filename ?? value),
          ['é.png', 'a', 's', 'b'],
        );
        assert.deepEqual(
          [await stored('%C3%A9.png'), await stored('b'), (await json('GET /files')).length],
          [tricky, 'two', 2],
        );
        assert.equal(
          (await call('POST /files', multipart('x-y', [['tag', noise(running.limits.body + 1)]]), MULTIPART)).status,
          413,
        );
      });
    });
  },
);
