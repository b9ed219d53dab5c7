/** The queue of microtasks. */
import { engineTimers } from '../engine-timers';

const jobs: (() => void)[] = [];
/** One of Espruino's own, made before `Promise` is replaced. What waits on it runs once the timers that are due have fired. */
const settled = /* @__PURE__ */ Promise.resolve();

export function afterThisTurn(run: () => void): void {
  void settled.then(run);
}

export function queueJob(job: () => void): void {
  if (jobs.push(job) === 1) afterThisTurn(runJobs);
}

export function runJobs(): void {
  for (; jobs.length > 0; jobs.shift()) runAlone(jobs[0]);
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
