/**
 * The app's timers. Espruino gives the id of a timer that has fired to the next, so a late `clearTimeout` could cost
 * a relay its timer. These have numbers of their own, which are never used again and name none of the firmware's.
 */
import { engineTimers } from './engine-timers';
import { afterThisTurn, runAlone, runJobs } from './promises/jobs';

type Start = (run: (handle: number) => void, ms: number, handle: number) => number;

interface Timer {
  /** Espruino's, for as long as it holds the timer. */
  id?: number;
  run: () => void;
  /** In seconds. It only orders timers that have fired, so it does no harm if the clock is set. */
  due: number;
  period: number;
}

declare function getTime(): number;

const timers: Record<number, Timer | undefined> = {};
/** Espruino fires those that are due together in the order of their ids, with no microtask in between. */
const fired: number[] = [];
let lastHandle = 0;

export function startTimeout(run: () => void, ms?: number, ...values: unknown[]): number {
  return addTimer(false, run, ms, values);
}

export function startInterval(run: () => void, ms?: number, ...values: unknown[]): number {
  return addTimer(true, run, ms, values);
}

function addTimer(repeats: boolean, run: () => void, ms: number | undefined, values: unknown[]): number {
  const delay = ms! >= 1 ? ms! * 1 : 1;
  const start = (repeats ? engineTimers.setInterval : engineTimers.setTimeout) as unknown as Start;
  // Espruino also takes source text.
  if (typeof run === 'string') run = Function(run) as () => void;
  if (typeof run !== 'function') throw new TypeError('The callback must be a function');
  timers[++lastHandle] = {
    id: start(noteFired, delay, lastHandle),
    run: values.length > 0 ? withValues(run, values) : run,
    due: getTime() + delay / 1000,
    period: repeats ? delay / 1000 : 0,
  };
  return lastHandle;
}

function withValues(run: () => void, values: unknown[]): () => void {
  return () => run(...(values as []));
}

function noteFired(handle: number): void {
  const timer = timers[handle]!;
  if (!timer.period) timer.id = undefined;
  let at = fired.length;
  while (at > 0 && timers[fired[at - 1]] && timers[fired[at - 1]]!.due > timer.due) at--;
  fired.splice(at, 0, handle);
  // For each, since Espruino breaks off a run in which memory or the stack ends.
  afterThisTurn(runFired);
}

function runFired(): void {
  while (fired.length > 0) {
    runJobs();
    const handle = fired.shift()!;
    const timer = timers[handle];
    if (!timer) continue;
    if (timer.period) timer.due += timer.period;
    else delete timers[handle];
    runAlone(timer.run);
  }
}

export function stopTimer(handle?: number): void {
  const timer = handle! > 0 && timers[handle!];
  if (!timer) return;
  delete timers[handle!];
  if (timer.id) engineTimers.clearTimeout(timer.id);
}

/** Espruino's `clearTimeout()`, with nothing in the brackets. */
export function stopAllTimers(): void {
  for (const handle of Object.keys(timers)) stopTimer(+handle);
}

/** For a call whose arguments the build cannot count. */
export function stopOneOrAll(...handles: number[]): void {
  if (handles.length > 0) stopTimer(handles[0]);
  else stopAllTimers();
}

/** Runs at boot, if the app may come by these globals in a way that the build cannot follow. */
export function replaceTimers(): void {
  Object.assign(globalThis, {
    setTimeout: startTimeout,
    setInterval: startInterval,
    clearTimeout: stopOneOrAll,
    clearInterval: stopOneOrAll,
    changeInterval: changeTimer,
  });
}

export function changeTimer(handle: number, ms: number): void {
  const timer = timers[handle];
  if (!timer || !timer.id) throw new Error('Unknown Interval');
  engineTimers.changeInterval(timer.id, ms);
  timer.period = Math.max(ms, 1) / 1000;
  timer.due = getTime() + timer.period;
}
