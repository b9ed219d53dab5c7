import assert from 'node:assert/strict';
import { once } from 'node:events';
import { beforeEach, describe, test } from 'node:test';
import WebSocket from 'ws';
import { frameCases } from '../cases/frames.js';
import { noBrowser, openPage } from '../support/browser.js';
import { get, head, until, utf8 } from '../support/client.js';
import { extra, MODEL, NODE, onEach, REAL, REAL_OLD, TWO_LUAS, VM_51 } from '../support/lanes.js';
import { clientFrame, jsonOf, talk, UPGRADE } from '../support/toolkit.js';

onEach([MODEL, REAL, extra(REAL_OLD), ...TWO_LUAS, extra(NODE)], 'test/apps/streams.ts', (running) => {
  const { call, json, open, notes, advance, atRest, ...tools } = talk(running);
  const sockets = [];
  /** Connects with the ws package. `next()` gives its messages in turn. */
  const connect = async (path = '/ws', ...args) => {
    const socket = new WebSocket(running.board.url + path, ...args);
    const messages = [];
    sockets.push(socket.on('message', (data, isBinary) => messages.push(isBinary ? data : { text: `${data}` })));
    socket.next = () => until(() => messages.shift());
    await once(socket, 'open');
    return socket;
  };
  /** A raw connection that has read the head of its reply. */
  const start = async (path, ...fields) => {
    const client = (await open()).send(get(path, ...fields));
    return Object.assign(client, await client.response(true));
  };
  const closeOf = async (socket) => (await once(socket, 'close')).join(' ');
  beforeEach(async () => {
    for (const socket of sockets.splice(0)) socket.on('error', () => {}).terminate();
    await until(async () => (await json('GET /sockets')) === 0);
    await advance(0.01);
    await json('GET /notes');
    running.log.length = 0;
  });

  describe('WebSocket', () => {
    test('text and binary come back as they went, with the ws package', async () => {
      const socket = await connect('/ws', ['v0', 'v1', 'v2']);
      assert.equal(socket.protocol, 'v2');
      const bytes = Buffer.from(Array.from({ length: 1000 }, (_, at) => at % 256));
      socket.send('größe €😀');
      socket.send(bytes);
      assert.deepEqual([await socket.next(), await socket.next()], [{ text: 'größe €😀' }, bytes]);
      socket.send('frag', { fin: false });
      socket.ping('between');
      assert.equal(`${await once(socket, 'pong')}`, 'between');
      socket.send('ments');
      socket.send('ping');
      assert.deepEqual([await socket.next(), await notes(1)], [{ text: 'fragments' }, ['pong there?']]);
      socket.close(3001, 'tschüß');
      assert.deepEqual([await closeOf(socket), await notes(1)], ['3001 tschüß', ['3001 tschüß']]);
    });

    test('a message over 64 KB goes out whole', { skip: running.lane === REAL_OLD && 'too slow there' }, async () => {
      const socket = await connect();
      socket.send('long');
      assert.equal(`${await socket.next()}`, '0123456789'.repeat(7000));
    });

    test('the handshake is as RFC 6455 has it, and frames may come right behind it', async () => {
      const client = (await open()).send(get('/ws', ...UPGRADE) + clientFrame(0x81, 'early'));
      const { status, headers } = await client.response(true);
      const accept = 's3pPLMBiTxaQ9kYGzzhZRbK+xOo=';
      assert.deepEqual(
        [status, headers],
        [101, { upgrade: 'websocket', connection: 'Upgrade', 'sec-websocket-accept': accept, 'x-after': '1' }],
      );
      await until(() => client.received === '\x81\x05early');
    });

    test('a request that is no handshake, or comes from a foreign page, is refused', async () => {
      const statusWith = async (...fields) => (await start('/ws', ...fields)).status;
      const plain = await tools.get('/ws');
      assert.deepEqual([plain.status, plain.headers['sec-websocket-version']], [426, '13']);
      assert.equal(await statusWith(...UPGRADE.with(3, 'Sec-WebSocket-Version: 8')), 426);
      assert.equal(await statusWith(...UPGRADE.with(2, 'Sec-WebSocket-Key: short')), 400);
      assert.equal((await tools.request(head('GET /ws HTTP/1.0', ...UPGRADE))).status, 426);
      for (const origin of [
        'http://evil.example',
        'null',
        'http://192.168.4.1.evil.example',
        'http://192.168.4.1:81',
      ]) {
        assert.equal(await statusWith(...UPGRADE, `Origin: ${origin}`), 403, origin);
      }
      assert.equal(await statusWith(...UPGRADE, 'Origin: http://192.168.4.1'), 101);
      const firefox = UPGRADE.with(1, 'Connection: keep-alive, Upgrade');
      assert.equal(await statusWith(...firefox, 'Origin: https://friend.example'), 101);
    });

    test('middleware can still refuse it, and then it never opens', async () => {
      const { status, body } = await tools.get('/ws?deny=1', ...UPGRADE);
      assert.deepEqual([status, body, await json('GET /sockets'), await json('GET /notes')], [403, 'no', 0, []]);
    });

    test('frames', async () => {
      for (const [name, [send, expected]] of Object.entries(frameCases)) {
        const client = (await start('/ws', ...UPGRADE)).send(send);
        if (typeof expected === 'number') {
          await until(() => client.received.length >= 4, name);
          const bytes = Buffer.from(client.received, 'latin1');
          assert.deepEqual([bytes[0], bytes.readUInt16BE(2)], [0x88, expected], name);
        } else {
          await until(() => client.received.length >= expected.length, name);
          assert.equal(client.received, expected, name);
        }
        if (name.includes('closing frame') || name === 'no mask') await client.untilClosed();
        client.close();
      }
    });

    test('the server closes with its code, and does not wait for ever for the answer', async () => {
      const socket = await connect();
      socket.send('close');
      assert.deepEqual([await closeOf(socket), await notes(1)], ['4001 adiós', ['4001 adiós']]);
      const deaf = (await start('/ws', ...UPGRADE)).send(clientFrame(0x81, 'close') + clientFrame(0x81, 'unheard'));
      await until(() => deaf.received !== '');
      await advance(3);
      await deaf.untilClosed();
      assert.equal(deaf.received, `\x88\x08\x0f\xa1${utf8('adiós')}`);
    });

    test('a handler that throws closes with 1011, and the cause goes to the log', async () => {
      for (const [message, cause] of [
        ['throw', /asked to/],
        ['bad text', /not UTF-8; send it as binary/],
      ]) {
        const socket = await connect();
        socket.send(message);
        assert.equal(await closeOf(socket), "1011 see the board's log");
        await until(() => running.log.some((line) => cause.test(line)));
      }
    });

    test('a message of any size can be taken in pieces', async () => {
      const socket = await connect('/pieces/you');
      assert.deepEqual(await socket.next(), { text: 'hello you' });
      socket.send(Buffer.alloc(66_000, 7));
      const { size, largest, isBinary } = JSON.parse((await socket.next()).text);
      assert.deepEqual([size, largest <= (running.lane === NODE ? 65_536 : 1460), isBinary], [66_000, true, true]);
    });

    test('a broadcast reaches the others, and one that has stopped reading is cut off alone', async () => {
      const [first, second] = [await connect(), await connect()];
      first.send('all é');
      first.send('mine');
      assert.deepEqual([await first.next(), await second.next()], [{ text: 'mine' }, { text: '{"said":"é"}' }]);
      if (!running.lane.espruino) return;
      // Only the real engine's network has buffers small enough to fill.
      first.terminate();
      const stalled = await running.board.engine.connect();
      stalled.on('error', () => {}).write(get('/ws', ...UPGRADE));
      await until(async () => (await notes(0), (await json('GET /sockets')) === 2));
      let wasSlow = false;
      await until(async () => {
        wasSlow = (await json('POST /broadcast', 'x'.repeat(1000))) || wasSlow;
        assert.equal((await second.next()).length, 1000);
        return (await json('GET /sockets')) === 1;
      });
      stalled.destroy();
      assert.ok(wasSlow);
      assert.match(running.log.join(), /cut off a client that is over \d+ bytes behind/);
    });

    test('a client that has vanished is pinged and then dropped; one that answers stays', async () => {
      const [alive, silent] = [await connect(), await start('/ws', ...UPGRADE)];
      await advance(21);
      assert.deepEqual(await notes(1), ['pong ']);
      await advance(20);
      await silent.untilClosed();
      assert.deepEqual([silent.received, alive.readyState], ['\x89\0', WebSocket.OPEN]);
      assert.ok((await notes(2)).includes('1006 '));
    });
  });

  describe('streamed replies', () => {
    const lines = (count) => Array.from({ length: count }, (_, n) => `${`${n}`.padStart(99)}\n`).join('');

    test('go out in chunks, and the connection serves the next request', async () => {
      assert.equal(await (await fetch(`${running.board.url}/count/100`)).text(), lines(100));
      const client = (await open()).send(get('/count/1') + head('HEAD /count/1 HTTP/1.1') + get('/sockets'));
      await until(() => client.received.endsWith('\r\n\r\n0'));
      const first =
        'HTTP/1.1 200 OK\r\nContent-Type: text/plain; charset=utf-8\r\nTransfer-Encoding: chunked\r\nX-After: 1\r\n\r\n';
      assert.ok(
        client.received.startsWith(`${first}64\r\n${lines(1)}\r\n0\r\n\r\n${first}HTTP/1.1 200`),
        client.received,
      );
      assert.deepEqual(await notes(3), ['closed', 'closed', 'closed']);
    });

    test('end with the connection for HTTP/1.0', async () => {
      const client = (await open()).send(head('GET /count/10 HTTP/1.0', 'Connection: keep-alive'));
      await client.untilClosed();
      const { headers, rest } = await client.response(true);
      assert.deepEqual([headers.connection, headers['transfer-encoding'], rest], ['close', undefined, lines(10)]);
    });

    test('last beyond every timeout, and an empty write does not end one', async () => {
      const client = await start('/held');
      assert.deepEqual([client.status, await json('POST /put', '')], [202, [true, false, true]]);
      await advance(45);
      await call('POST /put', 'late');
      assert.equal(await json('POST /end'), false);
      await until(() => client.received === '4\r\nlate\r\n0\r\n\r\n');
      assert.deepEqual(await json('POST /put', 'more'), [false, false, false]);
    });

    test('one that is aborted, or whose writer throws, does not look whole', async () => {
      const reply = await fetch(`${running.board.url}/held`);
      await call('POST /abort');
      await assert.rejects(reply.text());
      await assert.rejects(async () => (await fetch(`${running.board.url}/fails`)).text());
      await until(() => running.log.join().includes('a stream failed'));
    });

    test('the writer learns that the client has gone, also before the start', async () => {
      (await start('/held')).close();
      assert.deepEqual([await notes(1), await json('POST /put', 'a')], [['closed'], [false, false, false]]);
      const early = (await open()).send(get('/later'));
      await notes(1);
      early.close();
      const next = await open();
      await json('GET /sockets');
      await advance(6);
      assert.deepEqual([await notes(2), next.received], [[false, 'closed'], '']);
    });

    test(
      'the writer learns that the client is slow',
      { skip: !running.lane.espruino && 'it needs small buffers' },
      async () => {
        const stalled = await running.board.engine.connect();
        stalled.on('error', () => {}).write(get('/held'));
        await until(async () => (await call('POST /put', '')).body === '[true,false,true]');
        const states = new Set();
        await until(async () => states.add(`${await json('POST /put', 'x'.repeat(400))}`).has('false,false,false'));
        stalled.destroy();
        assert.deepEqual([...states], ['true,false,true', 'false,true,true', 'false,false,false']);
      },
    );

    test('leave one slot for plain requests', async () => {
      for (let count = 1; count < running.limits.connections; count++) assert.equal((await start('/held')).status, 202);
      for (const fields of [['/held'], ['/ws', ...UPGRADE]]) {
        const { status, headers, body } = await tools.get(...fields);
        assert.deepEqual([status, headers['retry-after'], body], [503, '5', '{"error":"too many open streams"}']);
      }
    });

    test('a reply from middleware takes its place cleanly', async () => {
      const { status, headers, body } = await tools.get('/held?deny=1');
      assert.deepEqual([status, headers['transfer-encoding'], body], [403, undefined, 'no']);
      assert.deepEqual(await notes(1), ['closed']);
    });

    test('NDJSON has one value on each line', async () => {
      const reply = await fetch(`${running.board.url}/lines`);
      assert.equal(reply.headers.get('content-type'), 'application/x-ndjson');
      assert.equal(await reply.text(), '{"text":"é\\n"}\n"a"\n[1]\nnull\n');
    });

    test('server-sent events have names, ids, a retry, several lines and a heartbeat', async () => {
      const reply = await fetch(`${running.board.url}/events`, { headers: { 'Last-Event-ID': '41' } });
      assert.deepEqual(
        [reply.headers.get('content-type'), reply.headers.get('cache-control')],
        ['text/event-stream', 'no-store'],
      );
      await call('POST /event', ['a\r\n\nevent: b\r é', { event: 'note', id: 42 }]);
      await call('POST /event', [{ a: '\n' }]);
      for (const options of [{ event: 'a\ndata: b' }, { id: 'a\r' }, { id: '\0' }]) {
        assert.equal((await call('POST /event', ['x', options])).status, 500);
      }
      await advance(16);
      await call('POST /end');
      assert.equal(
        await reply.text(),
        'retry: 50\n\nevent: last\ndata: 41\n\nevent: note\nid: 42\ndata: a\ndata: \ndata: event: b\ndata:  é\n\n' +
          'data: {"a":"\\n"}\n\n:\n\n',
      );
    });

    test('frames each come with the boundary that ends them', async () => {
      const reply = await fetch(`${running.board.url}/frames`);
      const [, boundary] = /^multipart\/x-mixed-replace; boundary=(.+)$/.exec(reply.headers.get('content-type'));
      await call('POST /put', 'one');
      assert.equal((await call('POST /put', `--${boundary}`)).status, 500);
      await call('POST /end');
      const part = 'Content-Type: image/svg+xml\r\nContent-Length: 3\r\n\r\none';
      assert.equal(await reply.text(), `--${boundary}\r\n${part}\r\n--${boundary}\r\n`);
    });

    test(
      '50 dropped streams leave memory and sockets as they were',
      { skip: !running.lane.espruino && 'the model counts no memory' },
      async (t) => {
        const kinds = [['/events'], ['/ws', ...UPGRADE], ['/count/100000'], ['/frames'], ['/held']];
        const drop = async (rounds) => {
          for (let round = 0; round < rounds; round++) {
            const clients = [];
            for (const kind of kinds) clients.push(await start(...kind));
            clients[1].send(clientFrame(0x01, 'half a message'));
            for (const client of clients) client.socket[round % 2 ? 'resetAndDestroy' : 'destroy']();
            assert.equal((await notes(kinds.length)).length, kinds.length);
          }
          await call('POST /forget');
          return atRest();
        };
        // A slot keeps the names of the fields that it has had, so each is given a stream and a length first.
        for (let slot = 0; slot < running.limits.connections; slot++) {
          const client = (await open()).send(get('/count/1') + get('/sockets', 'Content-Length: 0'));
          await until(() => client.received.endsWith('\r\n\r\n0'));
        }
        await advance(31);
        await json('GET /notes');
        const before = await drop(1);
        const after = await drop(10);
        t.diagnostic(`${before} variables before, ${after} after`);
        // On 2v28, a slot's count goes up and down by one. The least leak would take five.
        assert.ok(Math.abs(after - before) <= (running.lane === REAL_OLD ? 1 : 0), `${before} and ${after}`);
      },
    );
  });

  test(
    'a graceful stop finishes requests, ends streams, frees the port, and cuts what lasts too long',
    { skip: running.lane === VM_51 && 'it needs six slots' },
    async () => {
      const [idle, half, slow] = [await open(), await open(), await open()];
      const [socket, events] = [await connect(), await start('/events')];
      const closing = closeOf(socket);
      half.send('GET /sockets HTTP/1.1\r\n');
      slow.send(get('/slow'));
      await until(async () => (await json('GET /notes')).includes('asked'));
      const endless = await start('/held');
      if (running.limits.connections < 7) idle.close();
      const reply = await call('POST /stop');
      assert.deepEqual([reply.body, reply.headers.connection], ['stopping', 'close']);

      assert.equal(await closing, '1001 ');
      await Promise.all([idle.untilClosed(), events.untilClosed()]);
      assert.ok(events.received.endsWith('\r\n0\r\n\r\n'));
      const finished = await half.send('Host: a\r\n\r\n').response();
      assert.deepEqual([jsonOf(finished), finished.headers.connection], [0, 'close']);
      await assert.rejects(tools.get('/sockets'));
      await advance(2);
      assert.equal((await slow.response()).body, 'in the end');
      await advance(4);
      await endless.untilClosed();
      assert.equal(endless.received, '');
      await until(() => running.log.includes('stopped'));
      await advance(21);
      assert.equal(await json('GET /sockets'), 0);
    },
  );

  // Last, since the browser's streams hold slots for a moment after it.
  test(
    'Chromium speaks WebSocket and events, and shows frames',
    { skip: noBrowser || (running.lane !== REAL && running.lane !== MODEL && 'two lanes are enough') },
    async (t) => {
      const page = await openPage(t, `${running.board.url}/sockets`);
      const heard = await page.evaluate(async () => {
        const socket = Object.assign(new globalThis.WebSocket('/ws', 'v1'), { binaryType: 'arraybuffer' });
        const heard = [];
        socket.onopen = () => ['é€😀', new Uint8Array([0, 255]), 'x'.repeat(1001)].forEach((data) => socket.send(data));
        socket.onmessage = ({ data }) => heard.push(typeof data === 'string' ? data : [...new Uint8Array(data)]);
        const { code, wasClean } = await new Promise((resolve) => (socket.onclose = resolve));
        return [...heard, code, wasClean];
      });
      assert.deepEqual(heard, ['é€😀', [0, 255], 1009, true]);

      await page.evaluate(() => {
        const source = new globalThis.EventSource('/events');
        globalThis.heard = [];
        for (const name of ['last', 'note']) source.addEventListener(name, ({ data }) => globalThis.heard.push(data));
      });
      await page.waitForFunction('heard.length === 1');
      await call('POST /event', ['two\nlines', { event: 'note', id: 'é7' }]);
      await call('POST /end');
      await page.waitForFunction('heard.length === 3');
      assert.deepEqual(await page.evaluate('heard'), ['none', 'two\nlines', 'é7']);

      const asked = page.waitForResponse('**/frames');
      await page.evaluate('void document.body.append(Object.assign(new Image(), { src: "/frames" }))');
      await asked;
      for (const width of [10, 20]) {
        // It shows a frame once the next has begun.
        const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="5"/>`;
        await until(
          async () => (
            await call('POST /put', svg),
            (await page.evaluate('document.images[0].naturalWidth')) === width
          ),
        );
      }
    },
  );
});
