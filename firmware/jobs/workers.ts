/** Hands a pool's jobs to its workers, and replaces those that fail. */
import type { Rejection } from '../http/exchange';
import { after, cancel, log, toJson, type Timer } from '../platform';
import type { JobError, Pool, PoolFigures, PoolOptions, PoolSettings } from './types';

export interface PoolState extends Pool<unknown, unknown> {
  readonly _name: string;
  readonly _hooks: PoolOptions<unknown, unknown, unknown>;
  readonly _settings: PoolSettings;
  readonly _counts: Omit<PoolFigures, 'state' | 'running' | 'queued'>;
  _queue: Job[];
  _workers: Worker[];
  _failuresInARow: number;
  _isDegraded?: boolean;
  _isScheduled?: boolean;
}

interface Job {
  readonly _input: unknown;
  readonly _resolve: (this: void, output: unknown) => void;
  readonly _reject: (this: void, error: unknown) => void;
  /** It has one until it is answered. */
  _deadline?: Timer;
}

interface Worker {
  _job?: Job;
  _state?: unknown;
  _isSetUp?: boolean;
  /** For being stuck, or for being idle. */
  _timer?: Timer;
}

export function submit(pool: PoolState, job: Job): void {
  const settings = pool._settings;
  const busy = pool._workers.filter((worker) => worker._job !== undefined).length;
  if (pool._isDegraded || pool._queue.length >= settings.queue + Math.max(0, settings.concurrency - busy)) {
    return refuse(pool, job);
  }
  const ms = settings.timeout;
  job._deadline = after(ms, () => {
    job._deadline = undefined;
    pool._queue = pool._queue.filter((other) => other !== job);
    pool._counts.timedOut++;
    job._reject(jobError(pool, 'timeout', `has not done the job within ${ms} ms`));
  });
  pool._queue.push(job);
  scheduleSoon(pool);
}

function refuse(pool: PoolState, job: Job): void {
  pool._counts.refused++;
  job._reject(pool._isDegraded ? jobError(pool, 'degraded', 'keeps failing') : jobError(pool, 'full', 'is full'));
}

/** It is a rejection too, so that a handler answers with its status. */
function jobError(pool: PoolState, kind: JobError['kind'], what: string): JobError {
  const error = new Error(`the pool ${toJson(pool._name)} ${what}`) as JobError & {
    -readonly [Key in keyof Rejection]: Rejection[Key];
  };
  error.kind = kind;
  error._problem = error.message;
  error._status = kind === 'timeout' ? 504 : 503;
  if (kind !== 'timeout')
    error._lines = `Retry-After: ${kind === 'full' ? 1 : Math.ceil(pool._settings.coolDown / 1000)}\r\n`;
  return error;
}

/** In a turn of its own, so that the server gets one between two jobs that block. */
export function scheduleSoon(pool: PoolState): void {
  if (pool._isScheduled) return;
  pool._isScheduled = true;
  after(0, () => {
    pool._isScheduled = false;
    schedule(pool);
  });
}

function schedule(pool: PoolState): void {
  const most = pool._settings.concurrency;
  let free: Worker | undefined;
  for (const worker of pool._workers.filter((each) => !each._job)) {
    if (pool._workers.length > most) retire(pool, worker);
    else free ??= worker;
  }
  if (pool._queue.length === 0 || (!free && pool._workers.length >= most)) return;
  if (!free) pool._workers.push((free = {}));
  start(pool, free, pool._queue.shift()!);
  if (pool._queue.length > 0) scheduleSoon(pool);
}

function start(pool: PoolState, worker: Worker, job: Job): void {
  const hooks = pool._hooks;
  const failed = (error: unknown): void => {
    if (worker._job !== job) return;
    if (isAwaited(job)) pool._counts.failed++;
    job._reject(error);
    restart(pool, worker, `${error as string}`);
  };
  const work = (): void => {
    if (!job._deadline) return rest(pool, worker);
    attempt(
      () => hooks.work(job._input, worker._state),
      (output) => worker._job === job && succeed(pool, worker, output),
      failed,
    );
  };
  const ready = (state: unknown): void => {
    worker._state = state;
    worker._isSetUp = true;
    if (worker._job === job) work();
    else callHook(pool, hooks.tearDown, worker);
  };
  worker._job = job;
  setTimer(worker, pool._settings.timeout, () => restart(pool, worker, 'it is stuck'));
  if (worker._isSetUp) work();
  else attempt(() => hooks.setUp?.(), ready, failed);
}

function attempt(run: () => unknown, done: (value: unknown) => unknown, failed: (error: unknown) => void): void {
  let result: unknown;
  try {
    result = run();
  } catch (error) {
    return failed(error);
  }
  if (typeof result !== 'object' || typeof (result as PromiseLike<unknown> | null)?.then !== 'function') done(result);
  else {
    (result as PromiseLike<unknown>).then(
      (value) => void done(value),
      (error: unknown) => failed(error),
    );
  }
}

/** Tells whether the job is still to be answered, and stops its deadline. */
function isAwaited(job: Job): boolean {
  const deadline = job._deadline;
  job._deadline = undefined;
  if (deadline) cancel(deadline);
  return deadline !== undefined;
}

function succeed(pool: PoolState, worker: Worker, output: unknown): void {
  if (isAwaited(worker._job!)) pool._counts.done++;
  worker._job!._resolve(output);
  pool._failuresInARow = 0;
  rest(pool, worker);
}

function rest(pool: PoolState, worker: Worker): void {
  worker._job = undefined;
  setTimer(
    worker,
    pool._settings.idleAfter,
    () => pool._queue.length === 0 && callHook(pool, pool._hooks.idle, worker),
  );
  scheduleSoon(pool);
}

function restart(pool: PoolState, worker: Worker, reason: string): void {
  log(`pinroute: restarting a worker of the pool ${toJson(pool._name)}: ${reason}`);
  retire(pool, worker);
  pool._counts.restarts++;
  scheduleSoon(pool);
  if (++pool._failuresInARow < pool._settings.restarts || pool._isDegraded) return;
  pool._isDegraded = true;
  for (const job of pool._queue) if (isAwaited(job)) refuse(pool, job);
  pool._queue = [];
  after(pool._settings.coolDown, () => (pool._isDegraded = false));
}

function retire(pool: PoolState, worker: Worker): void {
  if (worker._timer) cancel(worker._timer);
  worker._job = worker._timer = undefined;
  pool._workers = pool._workers.filter((other) => other !== worker);
  if (worker._isSetUp) callHook(pool, pool._hooks.tearDown, worker);
}

function setTimer(worker: Worker, ms: number, run: () => unknown): void {
  if (worker._timer) cancel(worker._timer);
  worker._timer = after(ms, () => {
    worker._timer = undefined;
    run();
  });
}

function callHook(pool: PoolState, hook: ((this: void, state: unknown) => void) | undefined, worker: Worker): void {
  attempt(
    () => hook?.(worker._state),
    () => undefined,
    (error) => log(`pinroute: a hook of the pool ${toJson(pool._name)} failed: ${error as string}`),
  );
}
