import assert from 'node:assert/strict';
import { beforeEach, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '../support/client.js';
import { JERRY, NODE, onEach, PART_LANES, REAL, VM_51 } from '../support/lanes.js';
import { jsonOf, talk } from '../support/toolkit.js';

onEach(PART_LANES, 'test/apps/jobs.ts', (running) => {
  const { get, call, json, advance, notes } = talk(running);
  const figures = async () => (await json('GET /status')).jobs.bus;
  const brief = ({ status, body, headers }) =>
    status === 200 ? body : `${status} ${headers['retry-after'] ?? ''}`.trim();
  const run = (order) => get(`/run/${order}`).then(brief);
  /** Resolves once the pool has the job, with its reply to come. */
  const hold = async (order, running, queued) => {
    const reply = run(order);
    await sleep(20);
    await until(async () =>
      figures().then(
        (now) => now.running === running && now.queued === queued,
        () => false,
      ),
    );
    return { reply };
  };
  beforeEach(() => running.board.powerCycle());

  test('jobs take turns on a worker, a full queue is 503, and an idle worker is told', async () => {
    const jobs = [await hold('a', 1, 0), await hold('b', 1, 1)];
    assert.equal(await run('c'), '503 1');
    for (const [index, { reply }] of jobs.entries()) {
      await call('POST /finish');
      assert.equal(await reply, `${'ab'[index]} by 1`);
      await advance(0.1);
    }
    await advance(21);
    assert.deepEqual([await run('quick'), await notes(2)], ['quick by 1', ['up 1', 'idle 1']]);
    assert.deepEqual(await figures(), {
      state: 'ok',
      running: 0,
      queued: 0,
      done: 3,
      failed: 0,
      timedOut: 0,
      refused: 1,
      restarts: 0,
    });
  });

  test('a stuck worker is replaced, its job is 504, and its late result goes nowhere', async () => {
    const stuck = await hold('stuck', 1, 0);
    await advance(61);
    assert.equal(await stuck.reply, '504');
    const next = await hold('next', 1, 0);
    await call('POST /finish');
    assert.equal((await figures()).running, 1);
    await call('POST /finish');
    assert.deepEqual([await next.reply, await notes(3)], ['next by 2', ['up 1', 'down 1', 'up 2']]);
  });

  test('a job whose time runs out in the queue is never done', async () => {
    const first = await hold('first', 1, 0);
    await call('PUT /settings', { timeout: 10_000 });
    const second = await hold('second', 1, 1);
    await advance(11);
    await call('POST /finish');
    assert.deepEqual([await first.reply, await second.reply], ['first by 1', '504']);
    const { running: busy, timedOut, restarts } = await figures();
    assert.deepEqual([busy, timedOut, restarts], [0, 1, 0]);
  });

  test('failures in a row degrade the pool, until it has cooled down', async () => {
    assert.deepEqual(
      [await run('throw'), await run('quick'), await run('throw'), await run('throw')],
      ['500', 'quick by 2', '500', '500'],
    );
    const [third, waiting] = [await hold('reject', 1, 0), await hold('waiting', 1, 1)];
    await call('POST /finish');
    assert.deepEqual([await third.reply, await waiting.reply, await run('quick')], ['500', '503 90', '503 90']);
    assert.equal((await figures()).state, 'degraded');
    await advance(91);
    assert.deepEqual([await run('quick'), (await figures()).state], ['quick by 5', 'ok']);
    await call('POST /unplug');
    assert.deepEqual([await run('throw'), await run('quick')], ['500', '500']);
    await until(() => running.log.some((line) => /restarting a worker of the pool "bus": Error: no bus/.test(line)));
  });

  test('settings change while it runs, and bad ones change nothing', async () => {
    const jobs = [await hold('a', 1, 0), await hold('b', 1, 1)];
    for (const bad of [{ concurrency: 2, queue: -1 }, { concurrency: 1.5 }, { concurency: 2 }])
      assert.equal((await call('PUT /settings', bad)).status, 500);
    assert.equal((await figures()).running, 1);
    await call('PUT /settings', { concurrency: 2 });
    await until(async () => (await figures()).running === 2);
    await call('PUT /settings', { concurrency: 1 });
    for (const { reply } of jobs) await call('POST /finish').then(() => reply);
    assert.deepEqual(await notes(3), ['up 1', 'up 2', 'down 1']);
  });

  // An interpreter inside this process would hang the simulator too.
  if (![REAL, VM_51, JERRY].includes(running.lane)) return;

  test('the watchdog restarts a program that hangs, and /status tells why', async () => {
    const [before, after] = { esp32: ['power', 'restart, crash or watchdog'], 'pico-w': ['unknown', 'unknown'] }[
      running.lane.board
    ] ?? ['power', 'watchdog'];
    assert.equal((await json('GET /status')).started, before);
    await run('quick');
    await call('POST /watchdog');
    await advance(10);
    assert.equal((await figures()).done, 1);
    running.log.length = 0;
    await call('POST /hang');
    await until(() => running.log.includes('the watchdog restarts the board'));
    await until(() => running.log.some((line) => /listening|starting in 3 s/.test(line)));
    await advance(4);
    const { started, jobs } = await json('GET /status');
    assert.deepEqual([started, jobs.bus.done], [after, 0]);
  });
});

describe('a pool of threads', () =>
  onEach([NODE], 'test/apps/threads.ts', (running) => {
    const { get, json, advance } = talk(running);

    test('keeps its state, blocks nothing, and replaces a thread that spins, throws or exits', async () => {
      const first = await json('GET /%C3%A9');
      assert.deepEqual([first.thread > 0, first.order, (await json('GET /a')).jobs], [true, 'é', 2]);
      const spinning = get('/spin');
      await until(async () => (await json('GET /status')).jobs.workers.running === 1);
      assert.notEqual((await json('GET /a')).thread, first.thread);
      await advance(61);
      assert.match(jsonOf(await spinning).error, /"workers" has not done the job within 60000 ms/);
      assert.deepEqual([(await get('/throw')).status, (await get('/exit')).status], [500, 500]);
      assert.deepEqual([(await json('GET /a')).jobs, (await json('GET /status')).jobs.workers.restarts], [1, 3]);
      assert.equal(running.log.filter((line) => line.includes('listening')).length, 1);
    });
  }));
