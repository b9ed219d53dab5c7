/** Times are in milliseconds. */
export interface PoolSettings {
  /** Workers, each with one job at a time. By default 1. */
  concurrency: number;
  /** Jobs that may wait for a worker; then 503. By default 4. */
  queue: number;
  /** For a job to wait and be done; then 504. A worker that spends this long on one is stuck. By default 5,000. */
  timeout: number;
  /** How long a worker has had no job when `idle` is called. By default 1,000. */
  idleAfter: number;
  /** Restarts in a row, with no job done between them, that make the pool degraded. By default 3. */
  restarts: number;
  /** How long a degraded pool answers 503 before it tries again. By default 30,000. */
  coolDown: number;
}

export interface PoolOptions<Input, Output, State> extends Partial<PoolSettings> {
  /** Does one job. While its promise is pending, the server goes on. */
  work: (this: void, input: Input, state: State) => Output | Promise<Output>;
  /** Starts a worker, when a job needs one. What it returns is that worker's state. */
  setUp?: (this: void) => State | Promise<State>;
  idle?: (this: void, state: State) => void;
  /** Ends a worker that has thrown, is stuck, or is one too many. It must stop what the job has left running. */
  tearDown?: (this: void, state: State) => void;
}

export interface PoolFigures {
  state: 'ok' | 'degraded';
  running: number;
  queued: number;
  done: number;
  failed: number;
  timedOut: number;
  refused: number;
  restarts: number;
}

export interface Pool<Input, Output> {
  /** Rejects with what the job throws, or with a `JobError`. A handler can return the promise as it is. */
  run(input: Input): Promise<Output>;
  /** Jobs that are under way or queued keep their place and their timeout. */
  configure(settings: Partial<PoolSettings>): void;
  figures(): PoolFigures;
}

export interface JobError extends Error {
  kind: 'full' | 'degraded' | 'timeout';
}
