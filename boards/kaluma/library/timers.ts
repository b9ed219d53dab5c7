/** Kaluma's timers pass no arguments on, and throw unless a delay and an id are numbers. */
import { guarded } from '../system';

declare function setTimeout(run: () => void, ms: number): number;
declare function setInterval(run: () => void, ms: number): number;
declare function clearTimeout(id: number): void;
declare function millis(): number;

type Callback = (...values: unknown[]) => void;

const LONGEST_MS = 0x7fffffff;
/** Kaluma would close a timeout twice that is cleared while it runs. */
let firing: number | undefined;
/** Kaluma counts from the start of its loop's round, so a timeout may fire early. Then one of these takes over. */
const renewed: Record<number, number | undefined> = {};

const delayOf = (ms: number) => (ms >= 1 && ms <= LONGEST_MS ? Math.floor(ms) : 1);

export function startTimeout(run: Callback, ms: number, ...values: unknown[]): number {
  const due = millis() + delayOf(ms);
  const fire = () => {
    if (millis() < due) return void (renewed[id] = setTimeout(fire, due - millis()));
    delete renewed[id];
    firing = id;
    guarded(() => run(...values));
  };
  const id = setTimeout(fire, delayOf(ms));
  return id;
}

export function startInterval(run: Callback, ms: number, ...values: unknown[]): number {
  return setInterval(() => guarded(() => run(...values)), delayOf(ms));
}

export function stopTimer(id: unknown): void {
  if (typeof id !== 'number' || id === firing) return;
  clearTimeout(renewed[id] ?? id);
  delete renewed[id];
}

export function queueJob(run: () => void): void {
  void Promise.resolve().then(() => guarded(run));
}
