import type { Timer } from '../../firmware/platform';
import { guarded } from './system';

declare function setInterval(run: () => void, ms: number): number;
declare function setTimeout(run: () => void, ms: number): number;
declare function clearTimeout(id: number): void;
declare function millis(): number;

/** An interval that is further behind than this has been held up by a call that blocks. */
const MOST_LAG_MS = 2000;

type Pending = Timer & { id?: number };

/** After a block, Kaluma makes up for every tick at once, which would time new clients out. */
export function every(ms: number, run: () => void): Timer {
  let due = millis();
  let ranAt = due;
  const tick = () => {
    due += ms;
    if (millis() - due > MOST_LAG_MS && millis() - ranAt < ms) return;
    ranAt = millis();
    guarded(run);
  };
  return { id: setInterval(tick, ms) } as Pending;
}

/** Kaluma counts from the start of its loop's round, which a call that blocks leaves far behind. */
export function after(ms: number, run: () => void): Timer {
  const due = millis() + ms;
  const fire = () => {
    if (millis() < due) return void (timer.id = setTimeout(fire, due - millis()));
    // Kaluma would close a timeout twice that is cleared while it runs.
    timer.id = undefined;
    guarded(run);
  };
  const timer = { id: setTimeout(fire, ms) } as Pending;
  return timer;
}

export function cancel(timer: Timer): void {
  const { id } = timer as Pending;
  if (id !== undefined) clearTimeout(id);
}
