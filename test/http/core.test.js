import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { routingCases } from '../cases/routing.js';
import { check, wireCases } from '../cases/wire.js';
import { get, head, takeResponse } from '../support/client.js';
import { board, onLua, onV8, runOnV8 } from '../support/core.js';
import { seeded } from '../support/random.js';

const APP = 'test/apps/portable.ts';
const cases = { ...wireCases(board.limits), ...routingCases };
const engines = { V8: await onV8(APP), 'Lua 5.1': onLua(APP) };

for (const [engine, play] of Object.entries(engines)) {
  describe(`the core on ${engine}`, () => {
    for (const [name, { send, expect, closes = false }] of Object.entries(cases)) {
      test(name, () => {
        const whole = play([send]);
        let rest = whole.output;
        for (const wanted of expect) {
          const response = takeResponse(rest, wanted.bodiless);
          check(response, wanted);
          rest = response.rest;
        }
        assert.deepEqual({ rest, closed: whole.closed }, { rest: '', closed: closes });

        // V8 is quick enough to try every split.
        const random = seeded(1);
        const everySplit = () => [...send].slice(1, 1500).map((_, at) => [send.slice(0, at + 1), send.slice(at + 1)]);
        const splits = [random.split(send), random.split(send), ...(engine === 'V8' ? everySplit() : [])];
        if (engine === 'V8' || send.length < 200) splits.push([...send]);
        for (const pieces of splits)
          assert.deepEqual(play(pieces), whole, `split as ${pieces.map(({ length }) => length)}`);
      });
    }
  });
}

test('mutated requests get the same answer however they are split, on both engines', () => {
  const random = seeded(2);
  const inputs = Object.values(cases).map(({ send }) => send);
  const statuses = new Set();
  for (let round = 0; round < 4000; round++) {
    const input = random.mutate(random.pick(inputs), '\r\n\r\n :;,%\t\0\xff0a1');
    const whole = engines.V8([input]);
    statuses.add(whole.output.slice(9, 12));
    assert.deepEqual(engines.V8(random.split(input)), whole, JSON.stringify(input));
    if (round % 8 === 0) assert.deepEqual(engines['Lua 5.1'](random.split(input)), whole, JSON.stringify(input));
  }
  for (const status of ['200', '400', '404', '413', '414', '431']) assert.ok(statuses.has(status), status);
});

test('a forbidden byte is found at every place in a line that is dropped', () => {
  for (let at = 0; at < 1200; at++) {
    for (const byte of '\r\n\0') {
      const { output } = engines.V8([get('/echo/a', `Cookie: ${'c'.repeat(at)}${byte}x: ${'c'.repeat(1200 - at)}`)]);
      assert.match(output, /^HTTP\/1.1 400 /, `${JSON.stringify(byte)} at ${at}`);
    }
  }
});

test('remembering the last request never changes an answer', () => {
  const random = seeded(3);
  const requests = [
    ...['/echo/a', '/echo/b', '/up/1', '/up/2', '/echo/%', '/query?v=1'].map((path) => get(path)),
    ...['X-Read: a', 'X-Read: b', `Cookie: ${'c'.repeat(600)}`].map((field) => get('/header', field)),
    head('HEAD /echo/a HTTP/1.1'),
    head('POST / HTTP/1.1', 'Content-Length: 1') + 'a',
    head('POST / HTTP/1.1', 'Content-Length: 0'),
  ];
  for (let round = 0; round < 500; round++) {
    const few = [random.pick(requests), random.pick(requests)];
    const sequence = Array.from({ length: 8 }, () => random.pick(few));
    const eachAlone = sequence.map((request) => engines.V8([request]).output).join('');
    assert.equal(engines.V8(sequence).output, eachAlone);
  }
});

test("a trailer's name has the bytes that a header's may have, and no others", () => {
  const start = head('POST / HTTP/1.1', 'Transfer-Encoding: chunked');
  for (const [name, run] of Object.entries(engines)) {
    for (let code = 0; code < 256; code++) {
      const field = `a${String.fromCharCode(code)}b: c`;
      // After a colon, the rest is the value.
      const wanted = /^a[\w!#$%&'*+.^`|~:-]b/.test(field) ? '200' : '400';
      const statuses = [get('/echo/a', field), `${start}0\r\n${field}\r\n\r\n`].map((bytes) =>
        run([bytes]).output.slice(9, 12),
      );
      assert.deepEqual(statuses, [wanted, wanted], `${name}, byte ${code}`);
    }
  }
});

test('a trailer, an extension or a chunk size without end gets 431', () => {
  for (const endless of ['0\r\nX: ', '1;', ''].map((start) => start + '0'.repeat(board.limits.head))) {
    assert.match(
      engines.V8([head('POST / HTTP/1.1', 'Transfer-Encoding: chunked'), endless]).output,
      /^HTTP\/1.1 431 /,
    );
  }
});

test('a route table that cannot be meant is refused at boot, with the key', async () => {
  for (const key of ['/a', 'GET a', 'get /a', 'GET  /a', 'GET /*/a', 'GET /:n<hex>', 'GET /:', 'GET /:a/:a']) {
    const source = `import { serve } from './firmware'; serve({ routes: { '${key}': () => '' } });`;
    await assert.rejects(runOnV8(source), (error) => error.startsWith(`route "${key}" is not like`));
  }
  const twice = `import { serve } from './firmware'; serve({ routes: { 'GET /:a': () => '', 'GET /:b': () => '' } });`;
  await assert.rejects(runOnV8(twice), (error) => error === 'route "GET /:b" is there twice');
});
