/** The queue of microtasks. */
import { engineTimers } from '../engine-timers';

const jobs: (() => void)[] = [];
/** Whether a run is yet to start. One that has started cannot be counted on: Espruino breaks it off if memory or the stack ends. */
let isAwaited = false;
/** One of Espruino's own, made before `Promise` is replaced. What waits on it runs once the timers that are due have fired. */
const settled = /* @__PURE__ */ Promise.resolve();

export function afterThisTurn(run: () => void): void {
  void settled.then(run);
}

export function queueJob(job: () => void): void {
  jobs.push(job);
  if (!isAwaited) afterThisTurn(startJobs);
  isAwaited = true;
}

function startJobs(): void {
  isAwaited = false;
  runJobs();
}

export function runJobs(): void {
  while (jobs.length > 0) runAlone(jobs.shift()!);
}

/** What it throws is reported as uncaught, and holds up nothing else. */
export function runAlone(run: () => void): void {
  try {
    run();
  } catch (error) {
    throwLater(error);
  }
}

function throwLater(error: unknown): void {
  engineTimers.setTimeout(() => {
    throw error;
  }, 0);
}
