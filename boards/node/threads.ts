import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { pool } from '../../firmware/jobs/pool';
import type { Pool, PoolOptions } from '../../firmware/jobs/types';

type Order = { hook: 'setUp' | 'idle' | 'work'; input?: unknown };
type Outcome = { output: unknown } | { error: unknown };

/**
 * A pool whose workers are threads, so that work that computes blocks nothing, and one that is stuck can be ended.
 * Each thread runs the app's top level again, and serves nothing. Make the pool there. Inputs and outputs are copied.
 *
 * @example
 * const primes = threadPool('primes', { concurrency: 2, work: (n: number) => nthPrime(n) });
 */
export function threadPool<Input = void, Output = unknown, State = undefined>(
  name: string,
  options: Omit<PoolOptions<Input, Output, State>, 'tearDown'>,
): Pool<Input, Output> {
  if (!isMainThread && (workerData as { pool?: string } | null)?.pool === name) takeOrders(options);
  return pool<Input, Output, Thread>(name, {
    ...options,
    // Not a promise, so that a thread that hangs as it starts can be torn down too.
    setUp: () => startThread(name),
    work: (input, thread) => thread.ask({ hook: 'work', input }) as Promise<Output>,
    idle: (thread) => thread.ask({ hook: 'idle' }),
    tearDown: (thread) => void thread.worker.terminate(),
  });
}

interface Thread {
  worker: Worker;
  ask(order: Order): Promise<unknown>;
}

function startThread(name: string): Thread {
  const worker = new Worker(process.argv[1], { workerData: { pool: name, isPinroute: true }, execArgv: [] });
  const waiting: ((outcome: Outcome) => void)[] = [];
  let last: Outcome | undefined;
  const end = (error: unknown) => {
    last ??= { error };
    for (const settle of waiting.splice(0)) settle(last);
  };
  worker.on('message', (outcome: Outcome) => waiting.shift()?.(outcome));
  worker.on('error', end).on('exit', (code) => end(new Error(`the thread has ended with ${code}`)));
  worker.unref();
  const send = (order: Order) =>
    new Promise((resolve, reject) => {
      const settle = (outcome: Outcome) => ('error' in outcome ? reject(outcome.error) : resolve(outcome.output));
      if (last) return settle(last);
      worker.postMessage(order);
      waiting.push(settle);
    });
  const isSetUp = send({ hook: 'setUp' });
  return { worker, ask: (order) => isSetUp.then(() => send(order)) };
}

function takeOrders<Input, Output, State>({ setUp, idle, work }: PoolOptions<Input, Output, State>): void {
  let state: State;
  let previous = Promise.resolve();
  const carryOut = async ({ hook, input }: Order) => {
    try {
      if (hook === 'setUp') state = (await setUp?.()) as State;
      if (hook === 'idle') idle?.(state);
      parentPort!.postMessage({ output: hook === 'work' ? await work(input as Input, state) : undefined });
    } catch (error) {
      parentPort!.postMessage({ error: error instanceof Error ? error : String(error) });
    }
  };
  parentPort!.on('message', (order: Order) => (previous = previous.then(() => carryOut(order))));
}
