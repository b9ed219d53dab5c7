import type { Timer } from '../../firmware/platform';

declare function setInterval(run: () => void, ms: number): Timer;
declare function setTimeout(run: () => void, ms: number): Timer;
declare function clearTimeout(timer: Timer): void;

export function every(ms: number, run: () => void): Timer {
  return setInterval(run, ms);
}

export function after(ms: number, run: () => void): Timer {
  return setTimeout(run, ms);
}

/** Espruino gives the id of a timer that has fired to the next. An app clears its own through `library/timers.ts`. */
export function cancel(timer: Timer): void {
  clearTimeout(timer);
}
