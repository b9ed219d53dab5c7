import { APP_CLEARS_TIMERS } from '../../firmware/constants';
import type { Timer } from '../../firmware/platform';

type Id = Timer & number;
type Clear = (id?: number) => void;

declare const global: { clearTimeout: Clear; clearInterval: Clear };
declare function setInterval(run: () => void, ms: number): Id;
declare function setTimeout(run: () => void, ms: number): Id;
declare function clearTimeout(id?: number): void;

/** The ids of the firmware's own timers. */
const own: Record<number, boolean | undefined> = {};

export function every(ms: number, run: () => void): Timer {
  return APP_CLEARS_TIMERS ? markOwn(setInterval(run, ms)) : setInterval(run, ms);
}

export function after(ms: number, run: () => void): Timer {
  if (!APP_CLEARS_TIMERS) return setTimeout(run, ms);
  const id: Id = markOwn(
    setTimeout(() => {
      delete own[id];
      run();
    }, ms),
  );
  return id;
}

export function cancel(timer: Timer): void {
  if (APP_CLEARS_TIMERS) delete own[timer as Id];
  clearTimeout(timer as Id);
}

function markOwn(id: Id): Id {
  own[id] = true;
  return id;
}

// Espruino gives the id of a timer that has fired to the next, and clears all if it is given none. Either could cost a relay its timer.
if (APP_CLEARS_TIMERS) {
  const clear = clearTimeout;
  // It declares no parameter, since Espruino counts those among the arguments.
  global.clearTimeout = global.clearInterval = function () {
    // eslint-disable-next-line prefer-rest-params -- Espruino has none
    const id = arguments[0] as number;
    if (arguments.length > 0) return own[id] ? undefined : clear(id);
    // A new timer has the highest id.
    for (let each: number = setTimeout(() => 0, 0); each > 0; each--) if (!own[each]) clear(each);
  };
}
