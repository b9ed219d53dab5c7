import assert from 'node:assert/strict';
import { execFile, spawnSync } from 'node:child_process';
import { describe, test } from 'node:test';
import { promisify } from 'node:util';
import { answerDns } from '../../firmware/device/wifi/dns.ts';
import { ask } from '../support/client.js';
import { device, HOME } from '../support/device.js';
import { LUA_51, MODEL, onEach, REAL } from '../support/lanes.js';
import { seeded } from '../support/random.js';

const noDig = spawnSync('dig', ['-v']).error && 'dig is not installed';
const QUERY = 'id\x01\0\0\x01\0\0\0\0\0\0\x07example\x03com\0\0\x01\0\x01';
const PROBES = [
  ['connectivitycheck.gstatic.com', '/generate_204'],
  ['captive.apple.com', '/hotspot-detect.html'],
  ['www.msftconnecttest.com', '/connecttest.txt'],
  ['www.msftconnecttest.com', '/redirect'],
];

describe('the captive portal', () => {
  onEach([MODEL, REAL, LUA_51], undefined, (running) => {
    const tools = device(running);
    const probe = ([host, path]) => ask(running.board, `GET ${path} HTTP/1.1\r\nHost: ${host}\r\n\r\n`);
    const dig = async (...args) => {
      const { stdout } = await promisify(execFile)('dig', [
        '@127.0.0.1',
        '-p',
        running.board.port,
        '+tries=1',
        '+time=20',
        ...args,
      ]);
      assert.doesNotMatch(stdout, /malformed|mismatch|extra bytes|WARNING/i);
      return stdout;
    };
    tools.startFresh();

    test('every name has its address, and other types are empty, with or without EDNS', { skip: noDig }, async () => {
      assert.match(
        await dig('Captive.Apple.com'),
        /NOERROR[^]*EDNS: version: 0[^]*Captive\.Apple\.com\.\s+0\s+IN\s+A\s+192\.168\.4\.1\n/,
      );
      assert.match(await dig('+noedns', 'a.b.c.example'), /ANSWER: 1, AUTHORITY: 0, ADDITIONAL: 0/);
      for (const type of ['AAAA', 'TYPE65'])
        assert.match(await dig('example.com', type), /NOERROR[^]*ANSWER: 0, AUTHORITY: 0, ADDITIONAL: 1/);
      assert.match(await dig('+edns=1', '+noednsneg', 'example.com'), /BADVERS/);
    });

    test("phones' probes are redirected, with a body, and do not count as using the portal", async () => {
      await tools.join(HOME);
      tools.radio().switchRouter(tools.home, false);
      await tools.advance(6);
      tools.radio().switchRouter(tools.home, true);
      for (const { status, headers, body } of await Promise.all(PROBES.map(probe))) {
        assert.deepEqual([status, headers.location], [302, 'http://192.168.4.1/']);
        assert.match(body, /192\.168\.4\.1/);
      }
      await tools.advance(20);
      assert.ok(tools.radio().station);
    });

    test('a joined board answers no names, and refuses foreign hosts', async () => {
      assert.ok((await running.board.engine.exchange(QUERY)).endsWith('\xc0\xa8\x04\x01'));
      await tools.join(HOME);
      assert.equal(await running.board.engine.exchange(QUERY), undefined);
      assert.equal((await probe(PROBES[0])).status, 403);
    });
  });
});

test('whatever comes, the name server answers briefly with the same id, or not at all', () => {
  const random = seeded(5);
  const withEdns = `${QUERY}\0\0\x29\x10\0\0\0\0\0\0\0`;
  const codes = new Set();
  for (let round = 0; round < 20_000; round++) {
    const query = random
      .mutate(random.pick([QUERY, withEdns]), '\0\x01\x3f\x40\xc0\xff\x29')
      .slice(0, 8 + random.below(60));
    const answer = answerDns(query);
    codes.add(answer && answer.charCodeAt(3) % 16);
    if (answer === undefined) continue;
    assert.ok(answer.startsWith(query.slice(0, 2)) && answer.length <= query.length + 16, JSON.stringify(query));
    assert.match(answer, /^[\0-\xff]{12,}$/);
    assert.equal(answerDns(answer), undefined);
  }
  assert.deepEqual([...codes].sort(), [0, 1, 4, undefined]);
});
