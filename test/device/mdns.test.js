import assert from 'node:assert/strict';
import { execFile, spawnSync } from 'node:child_process';
import { describe, test } from 'node:test';
import { promisify } from 'node:util';
import { answerMdns } from '../../firmware/device/wifi/mdns.ts';
import { device, HOME } from '../support/device.js';
import { MODEL, onEach, REAL } from '../support/lanes.js';
import { seeded } from '../support/random.js';

const noDig = spawnSync('dig', ['-v']).error && 'dig is not installed';
const NAME = '\x06garage\x05local\0';
const [A, AAAA, PTR] = ['\0\x01\0\x01', '\0\x1c\0\x01', '\0\x0c\0\x01'];
const ADDRESS = '\xc0\xa8\x0a\x2a';
const query = (...questions) => `id\0\0\0${String.fromCharCode(questions.length)}\0\0\0\0\0\0${questions.join('')}`;
const answer = (packet, isPlain = false) => answerMdns(packet, 'garage', '192.168.10.42', isPlain);

describe('NAME.local on an ESP32', () => {
  onEach(
    [MODEL, REAL],
    undefined,
    (running) => {
      const tools = device(running);
      const dig = async (...args) => {
        const where = ['@127.0.0.1', '-p', running.board.port, '+tries=1', '+time=20'];
        const { stdout } = await promisify(execFile)('dig', [...where, ...args]);
        assert.doesNotMatch(stdout, /malformed|mismatch|extra bytes/i);
        return stdout;
      };
      tools.startFresh();

      test('it has the address, no other type, and gives way to the portal', { skip: noDig }, async () => {
        await tools.join(HOME);
        assert.match(await dig('Garage.local'), /ANSWER SECTION:\ngarage\.local\.\s+10\s+IN\s+A\s+192\.168\.10\.42\n/);
        assert.match(await dig('garage.local', 'AAAA'), /ANSWER SECTION:\n.*NSEC\s+garage\.local\. A\n/);
        tools.radio().switchRouter(tools.home, false);
        await tools.advance(6);
        assert.match(await dig('garage.local'), /IN\s+A\s+192\.168\.4\.1\n/);
      });

      test('an empty datagram harms neither socket', async () => {
        for (const address of ['\xc0\xa8\x04\x01', ADDRESS]) {
          await running.board.engine.exchange('');
          assert.ok((await running.board.engine.exchange(query(NAME + A))).includes(address));
          await tools.join(HOME);
        }
        assert.doesNotMatch(running.log.join(), /listening/);
      });

      if (running.lane === MODEL) {
        test('a question to the group is answered there', async () => {
          await tools.join(HOME);
          const from = { address: '192.168.10.7', port: 5353 };
          const { bytes, ...to } = running.board.engine.sendDatagram(query(NAME + A), from, '224.0.0.251');
          assert.deepEqual(to, { address: '224.0.0.251', port: 5353 });
          assert.ok(bytes.startsWith(`\0\0\x84\0\0\0\0\x01\0\0\0\x01${NAME}\0\x01\x80\x01\0\0\0\x78\0\x04${ADDRESS}`));
        });
      }
    },
    { config: { hostname: 'garage' } },
  );
});

test('the name is found behind other questions and through pointers, and no other name is', () => {
  const wanted = answer(query(NAME + A));
  assert.equal(answer(query(`\x05_http\x04_tcp\x05local\0${PTR}`, `\x06GARAGE\xc0\x17${A}`)), wanted);
  assert.equal(answer(query(NAME + A, `\xc0\x0c${AAAA}`)), wanted);
  for (const name of ['\x07xgarage\x05local\0', '\x06garage\x03lan\0', `\x01a${NAME}`, '\x06garage\xc0\x0c'])
    assert.equal(answer(query(name + A)), undefined, JSON.stringify(name));
});

test('whatever comes, the answer is short and whole, or there is none, and an answer gets none', () => {
  const random = seeded(9);
  const seeds = [query(NAME + A), query(`\x01x\x05local\0${PTR}`, `\x06garage\xc0\x0e${AAAA}`)];
  let answered = 0;
  for (let round = 0; round < 20_000; round++) {
    const packet = random.mutate(random.pick(seeds), '\0\x01\x0c\x3f\x40\xc0\xff').slice(0, 20 + random.below(40));
    const isPlain = round % 2 === 0;
    const reply = answer(packet, isPlain);
    if (reply === undefined) continue;
    answered++;
    assert.match(reply, isPlain ? /^[\0-\xff]{99}$/ : /^[\0-\xff]{81}$/, JSON.stringify(packet));
    assert.equal(answer(reply, isPlain), undefined);
  }
  assert.ok(answered > 100);
});
