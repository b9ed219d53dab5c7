import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadBoard } from '../../scripts/boards.ts';
import { routingCases } from '../cases/routing.js';
import { check, wireCases } from '../cases/wire.js';
import { Client, get, head } from '../support/client.js';
import { extra, LANES, onEach, SIZED_8266 } from '../support/lanes.js';

function playAll(running, cases) {
  for (const [name, { send, expect, closes }] of Object.entries(cases)) {
    test(name, async (t) => {
      const client = await Client.open(running.board);
      t.after(() => client.close());
      client.send(send);
      for (const wanted of expect) check(await client.response(wanted.bodiless), wanted);
      if (closes) {
        await running.board.engine.advance(1000);
        await client.untilClosed();
      } else {
        assert.equal((await client.send(get('/echo/next')).response()).body, 'next');
      }
      assert.equal(client.received, '');
    });
  }
}

describe('the wire and routing cases', () => {
  onEach([...LANES, extra(SIZED_8266)], 'test/apps/portable.ts', (running) => {
    playAll(running, { ...wireCases(loadBoard(running.lane.board).limits), ...routingCases });

    test('a request that comes a byte at a time', async () => {
      const client = await Client.open(running.board);
      for (const byte of `${head('POST / HTTP/1.1', 'Transfer-Encoding: chunked')}2\r\nhi\r\n0\r\n\r\n`) {
        assert.equal(client.received, '');
        client.send(byte);
        await sleep(5);
      }
      assert.equal((await client.response()).body, 'hi');
      client.close();
    });

    test('100 Continue comes before the body is sent', async () => {
      const client = await Client.open(running.board);
      client.send(head('PUT / HTTP/1.1', 'Expect: 100-continue', 'Content-Length: 2'));
      assert.equal((await client.response()).status, 100);
      assert.equal((await client.send('hi').response()).body, 'hi');
      client.close();
    });

    test(
      'six clients, or all that fit, with 4 KB cookies at once are all served',
      { skip: running.lane.oneReader },
      async () => {
        const names = [...'012345'].slice(0, running.limits.connections);
        const clients = await Promise.all(names.map(() => Client.open(running.board)));
        const replies = clients.map((client, n) =>
          client.send(get(`/echo/${n}`, `Cookie: ${'c'.repeat(4096)}`)).response(),
        );
        assert.deepEqual(
          (await Promise.all(replies)).map(({ body }) => body),
          names,
        );
        for (const client of clients) client.close();
      },
    );

    test('nothing went wrong on the board', () => assert.match(running.log.join('\n'), /^[^]*listening on port \d+$/));
  });
});
