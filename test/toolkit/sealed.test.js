import assert from 'node:assert/strict';
import { diffieHellman, generateKeyPairSync, hkdfSync, sign } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { loadBoard } from '../../scripts/boards.ts';
import { build } from '../../scripts/build/index.ts';
import { ownPath } from '../../scripts/paths.ts';
import { Client, head, until } from '../support/client.js';
import { pinroute } from '../support/command.js';
import { boot, extra, MODEL, NODE, onEach, REAL, REAL_OLD, SLOW } from '../support/lanes.js';
import { seeded } from '../support/random.js';
import { enclose, sealRequest } from '../support/sealing.js';
import { listening } from '../support/servers.js';
import { talk } from '../support/toolkit.js';

const hex = (digits) => Buffer.from(digits, 'hex').toString('latin1');
const ticketFrom = async (request, path) =>
  (await request(head(`OPTIONS ${path} HTTP/1.1`, 'Sealed: v1'))).headers.sealed.slice(3);

onEach([MODEL, REAL, extra({ ...REAL_OLD, board: 'esp32' }), NODE], 'test/apps/sealed.ts', (running) => {
  const { request, get, call, json, advance } = talk(running);
  const ticket = () => ticketFrom(request, '/safe/act');
  const prepare = async (method, target, text, key = running.identity.sealKey) =>
    sealRequest(key, await ticket(), method, target, text);
  const exchange = async (...args) => prepare(...args).then(async ({ bytes, read }) => read(await request(bytes)));
  const acts = () => json('GET /acts');
  const primitives = async (...texts) =>
    (await json('POST /primitives', texts.map(btoa))).map((each) => (each === true ? each : atob(each)));

  test('the cipher gives the vector of RFC 7518, B.1, and HKDF that of RFC 5869, A.1', async () => {
    const text =
      'A cipher system must not be required to be secret, and it must be able to fall into the hands of the enemy without inconvenience';
    const key = String.fromCharCode(...Array(32).keys());
    const [envelope] = await primitives(
      key,
      hex('1af38c2dc2b96ffdd86694092341bc04'),
      'The second principle of Auguste Kerckhoffs',
      text,
      '',
    );
    assert.deepEqual(
      [envelope.slice(16, 32), envelope.slice(-16)],
      [hex('c80edfa32ddf39d5ef00c0b468834279'), hex('652c3fa36b0a7c5b3219fab3a30bc1c4')],
    );
    assert.equal(
      (await json('POST /hkdf', [hex('0b'.repeat(22)), key.slice(0, 13), hex('f0f1f2f3f4f5f6f7f8f9')].map(btoa)))[0],
      btoa(hex('3cb25f25faacd57a90434f64d0362f2a2d2d0a90cf1a5a4c5db02d56ecc4c5bf34007208d5b887185865')),
    );
  });

  test('both agree with node:crypto', async () => {
    const random = seeded(6);
    const noise = (size) => Buffer.from(Array.from({ length: size }, () => random.below(256)));
    for (const size of [0, 1, 15, 16, 17, 64, 700]) {
      const [key, iv, context, text] = [32, 16, size, size].map(noise);
      const texts = [key, iv, context, text].map((each) => each.toString('latin1'));
      assert.deepEqual(await primitives(...texts, 'info'), [
        enclose(key, texts[2], texts[3], iv),
        true,
        Buffer.from(hkdfSync('sha256', key, iv, 'info', 42)).toString('latin1'),
      ]);
    }
  });

  test('a handler gets the text, and its reply is sealed, whatever that is', async () => {
    const before = await acts();
    assert.equal(await exchange('PUT', '/safe/act?a=%20', 'open \xff'), `200 ${before + 1} PUT open \xff`);
    assert.equal(await exchange('GET', '/safe/act', ''), `200 ${before + 2} GET `);
    assert.equal(await exchange('HEAD', '/safe/act', ''), '200 ');
    assert.equal(await exchange('POST', '/safe/echo', 'x'.repeat(3000)), `200 ${'x'.repeat(3000)}`);
    assert.match(await exchange('GET', '/safe/throw', ''), /^400 .*not valid JSON/);
    assert.match(await exchange('GET', '/safe/missing', ''), /^404 /);
    assert.match(await exchange('GET', '/safe/stream', ''), /^500 /);
    assert.deepEqual([await exchange('GET', '/either', ''), (await get('/either')).body], ['200 either', 'either']);
  });

  test('a request that is plain, changed or under another key reaches no handler', async () => {
    const before = await acts();
    const { bytes, read } = await prepare('POST', '/safe/act', 'open');
    const flip = (at) => bytes.slice(0, at) + String.fromCharCode(bytes.charCodeAt(at) ^ 1) + bytes.slice(at + 1);
    const empty = (await prepare('PUT', '/safe/upload', '')).bytes;
    const changed = [
      bytes.replace('POST', 'PUT'),
      bytes.replace('/act', '/other'),
      bytes.replace('/act', '/act?a'),
      bytes.replace('text/plain', 'text/html'),
      bytes.replace(/v1 \S+/, `v1 ${await ticket()}`),
      bytes.replace(/Sealed.*\r\n/, ''),
      bytes.replace(' nonce', ''),
      ...[1, 17, 33, 48].map((back) => flip(bytes.length - back)),
      `${empty.replace('Length: 0', 'Length: 1')}x`,
      (await prepare('POST', '/safe/act', 'open', 'another key, which is just as long')).bytes,
      sealRequest(running.identity.sealKey, (await ticket()).replace(/^\d+/, '999'), 'POST', '/safe/act', 'open').bytes,
    ];
    for (const each of changed) assert.match(`${(await request(each)).status}`, /40[03]/, each);
    assert.equal(await acts(), before);
    assert.match(read(await request(bytes)), /^200 /);
  });

  test('a request works once: not again, not after a restart, and not when held back', async () => {
    await running.board.powerCycle();
    const [first, second, unsent] = [
      await prepare('GET', '/safe/act', ''),
      await prepare('POST', '/safe/act', 'a'),
      await prepare('POST', '/safe/act', 'b'),
    ];
    const client = await Client.open(running.board);
    const statuses = [];
    for (const { bytes } of [second, first, first, second]) statuses.push((await client.send(bytes).response()).status);
    client.close();
    assert.deepEqual(statuses, [200, 200, 403, 403]);
    for (let count = 0; count < 33; count++) await exchange('GET', '/safe/act', '');
    assert.equal((await request(first.bytes)).status, 403);

    await running.board.powerCycle();
    for (let count = 0; count < 4; count++) await ticket();
    for (const { bytes } of [first, second, unsent]) assert.equal((await request(bytes)).status, 403);
    assert.equal(await acts(), 0);
    // Only the model's uptime can be moved ahead.
    if (running.lane !== MODEL) return;
    const held = await prepare('POST', '/safe/act', 'late');
    await advance(32);
    assert.match((await request(held.bytes)).body, /too old/);
  });

  test("the board's client speaks it, and takes no reply that is changed or replayed", async (t) => {
    const far = await boot(MODEL, 'test/apps/sealed.ts');
    t.after(() => far.board.stop());
    const heard = { requests: '', replies: [] };
    let tamper = (reply) => reply;
    const url = await listening(
      createServer((near) => {
        const onward = connect(far.board.port, '127.0.0.1').on('error', () => {});
        near.on('data', (bytes) => (heard.requests += bytes.toString('latin1'))).pipe(onward);
        onward
          .setEncoding('latin1')
          .on('data', (reply) => (heard.replies.push(reply), near.write(tamper(reply), 'latin1')));
      }),
    );
    const send = async (method, path, body, key = far.identity.sealKey) =>
      (await call('POST /call', { key, method, url: url + path, body })).body;
    assert.equal(await send('POST', '/safe/act', 'sesame'), '200 1 POST sesame');
    const old = [...heard.replies];
    assert.equal(await send('GET', '/safe/moved'), '200 2 GET ');
    assert.doesNotMatch(heard.requests + heard.replies, /sesame/);
    assert.match(await send('POST', '/safe/act', 'a', 'k'.repeat(32)), /^seal: .*403 .*another key/);
    assert.match(await send('POST', '/acts', 'a'), /^seal: the reply is not sealed/);

    tamper = (reply) => reply.replace('Location: /safe/act', 'Location: /safe/abc');
    assert.equal(await send('GET', '/safe/moved'), "seal: the reply's seal is broken");
    tamper = (reply) => reply.replace('200 OK', '201 OK');
    assert.equal(await send('GET', '/safe/act'), "seal: the reply's seal is broken");
    await running.board.powerCycle();
    tamper = () => old.shift();
    assert.equal(await send('POST', '/safe/act', 'sesame'), "seal: the reply's seal is broken");
  });

  if (running.lane !== MODEL) return;

  test('pinroute request speaks it', async () => {
    const args = ['request', `${running.board.url}/safe/echo`, '--json', '"é"', '--seal'];
    assert.deepEqual(await pinroute([...args, running.identity.sealKey]), { code: 0, output: '"é"' });
    assert.equal((await pinroute([...args, 'k'.repeat(32)])).code, 12);
  });
});

test('a board without the primitives refuses at build time', async () => {
  for (const name of ['esp8266', 'nodemcu-esp8266', 'nodemcu-esp32', 'pico-w']) {
    await assert.rejects(
      build({ app: ownPath('test/apps/sealed.ts'), board: loadBoard(name) }),
      /"pinroute\/sealed" cannot run on .* no AES/,
    );
  }
  await assert.rejects(
    build({ app: ownPath('test/apps/public-keys.ts'), board: loadBoard('esp32') }),
    /"pinroute\/node" runs only on the node board/,
  );
});

describe('with public keys', () => {
  const folder = (process.env.TEST_KEYS = mkdtempSync(join(tmpdir(), 'pinroute-keys-')));
  after(() => rmSync(folder, { recursive: true }));
  const newPair = () => generateKeyPairSync('ec', { namedCurve: 'secp256k1' });
  const der = ({ publicKey }) => publicKey.export({ type: 'spki', format: 'der' });
  const [server, friend, other] = ['server', 'friend', 'other', 'stranger'].map((name) => {
    const pair = newPair();
    writeFileSync(join(folder, `${name}.pem`), pair.privateKey.export({ type: 'sec1', format: 'pem' }));
    writeFileSync(join(folder, `${name}.pub`), pair.publicKey.export({ type: 'spki', format: 'pem' }));
    return pair;
  });

  onEach([NODE], 'test/apps/public-keys.ts', (running) => {
    const { request } = talk(running);

    test('pinroute request gets in with a listed key, and only to the server that it names', async () => {
      const send = (own, peer) =>
        pinroute(['request', running.board.url, '--json', '1', '--seal-own', own, '--seal-peer', peer], {
          cwd: folder,
        });
      assert.deepEqual(await send('friend.pem', 'server.pub'), { code: 0, output: 'got 1' });
      assert.deepEqual(
        [(await send('stranger.pem', 'server.pub')).code, (await send('friend.pem', 'other.pub')).code],
        [12, 12],
      );
    });

    test('it is as the docs say, and no client can sign in the name of another', async () => {
      const send = async (named, signer) => {
        const fleeting = newPair();
        const secret = Buffer.concat([
          diffieHellman({ privateKey: fleeting.privateKey, publicKey: server.publicKey }),
          der(named),
        ]);
        const prove = (signed) => {
          const transcript = Buffer.concat([
            Buffer.from('pinroute sealed v1'),
            der(server),
            der(fleeting),
            Buffer.from(signed, 'latin1'),
          ]);
          return [der(named), der(fleeting), sign('sha256', transcript, signer.privateKey)]
            .map((each) => each.toString('base64'))
            .join('.');
        };
        const { bytes, read } = sealRequest(secret, await ticketFrom(request, '/'), 'POST', '/', 'hi', prove);
        const reply = await request(bytes);
        assert.equal((await request(bytes.replace(/ \S+\r\nContent-Type/, ' a.b\r\nContent-Type'))).status, 403);
        return reply.status === 200 ? read(reply) : reply.status;
      };
      assert.deepEqual([await send(friend, friend), await send(friend, other)], ['200 got hi', 403]);
    });
  });
});

for (const lane of [MODEL, extra(REAL)]) {
  test(
    `${lane.name}: in examples/remote, one board's button switches another's relay`,
    { skip: lane.skip || SLOW },
    async (t) => {
      const relay = await boot(lane, 'examples/remote/relay.ts', { key: 'replace-this-with-the-key-of-the-relay' });
      t.after(() => relay.board.stop());
      const button = await boot(lane, 'examples/remote/button.ts', { peers: { '192.168.1.20': relay.board.port } });
      t.after(() => button.board.stop());
      // Once it has joined a network, the relay takes nothing without its password or a seal.
      relay.board.hardware.radio.addRouter({ ssid: 'Home', password: 'correct horse' });
      await fetch(`${relay.board.url}/wifi`, { method: 'PUT', body: 'ssid=Home&password=correct+horse' });
      await relay.board.engine.advance(8000);
      assert.equal((await fetch(`${relay.board.url}/gpio/relay/toggle`, { method: 'POST' })).status, 401);

      for (const level of [1, 0]) {
        for (const held of [0, undefined]) {
          button.board.hardware.pins.apply(4, held);
          await button.board.engine.advance(100);
        }
        await until(() => relay.board.hardware.pins.level(23) === level);
      }
    },
  );
}
