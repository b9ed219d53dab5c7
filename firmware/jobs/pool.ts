import { extras } from '../status/status';
import { toJson } from '../platform';
import type { Pool, PoolFigures, PoolOptions, PoolSettings } from './types';
import { reportStart } from './watchdog';
import { scheduleSoon, submit, type PoolState } from './workers';

const pools: PoolState[] = [];

/**
 * Makes a named queue for slow work, which `/status` reports on.
 *
 * @example
 * const sensor = pool('sensor', { work: (channel: number) => measure(channel) });
 * serve({ routes: { 'GET /sensor/:n<int>': (req) => sensor.run(req.param('n')) } });
 */
export function pool<Input = void, Output = unknown, State = undefined>(
  name: string,
  options: PoolOptions<Input, Output, State>,
): Pool<Input, Output> {
  if (pools.some((other) => other._name === name)) throw `there are two pools named ${toJson(name)}`;
  if (typeof options.work !== 'function') throw `the pool ${toJson(name)} needs a function for its work`;
  const state: PoolState = {
    _name: name,
    _hooks: options as PoolState['_hooks'],
    _settings: { concurrency: 1, queue: 4, timeout: 5000, idleAfter: 1000, restarts: 3, coolDown: 30000 },
    _counts: { done: 0, failed: 0, timedOut: 0, refused: 0, restarts: 0 },
    _queue: [],
    _workers: [],
    _failuresInARow: 0,
    run,
    configure,
    figures,
  };
  applySettings(state, options);
  pools.push(state);
  extras._jobs = describePools;
  reportStart();
  return state as Pool<Input, Output>;
}

function run(this: PoolState, input: unknown): Promise<unknown> {
  return new Promise((resolve, reject) => {
    submit(this, { _input: input, _resolve: (output) => resolve(output), _reject: (error) => reject(error) });
  });
}

function configure(this: PoolState, settings: Partial<PoolSettings>): void {
  for (const name in settings) {
    if (typeof this._settings[name as 'queue'] !== 'number') throw `a pool has no setting ${toJson(name)}`;
  }
  applySettings(this, settings);
  scheduleSoon(this);
}

/** All of them, or none. */
function applySettings(state: PoolState, given: Partial<PoolSettings>): void {
  const names = Object.keys(state._settings).filter((name) => given[name as 'queue'] !== undefined) as 'queue'[];
  for (const name of names) {
    const value = given[name];
    const least = name === 'queue' || (name as string) === 'idleAfter' ? 0 : 1;
    if (typeof value !== 'number' || value % 1 !== 0 || value < least || value > 1000000000) {
      throw `a pool's ${name} is a whole number from ${least} to 1000000000`;
    }
  }
  for (const name of names) state._settings[name] = given[name]!;
}

function figures(this: PoolState): PoolFigures {
  const counts = this._counts;
  return {
    state: this._isDegraded ? 'degraded' : 'ok',
    running: this._workers.filter((worker) => worker._job !== undefined).length,
    queued: this._queue.length,
    done: counts.done,
    failed: counts.failed,
    timedOut: counts.timedOut,
    refused: counts.refused,
    restarts: counts.restarts,
  };
}

function describePools(): object {
  const all: Record<string, PoolFigures> = {};
  for (const each of pools) all[each._name] = each.figures();
  return all;
}
