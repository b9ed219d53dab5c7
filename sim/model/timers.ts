import type { Clock } from '../clock';

type Run = (...args: unknown[]) => void;

/** Espruino's timers. A new one gets the id after the highest in use, so that of one that has fired comes again. */
export function createTimers(clock: Clock, guard: (code: () => void) => unknown): object {
  const timers = new Map<number, { alarm: number; run: () => void; repeats: boolean }>();
  const start =
    (repeats: boolean) =>
    (callback: Run, ms: number, ...args: unknown[]) => {
      const id = Math.max(0, ...timers.keys()) + 1;
      const run = () => {
        guard(() => callback(...args));
        if (!timer.repeats && timers.get(id) === timer) timers.delete(id);
      };
      const timer = { alarm: clock.add(run, ms, repeats), run, repeats };
      timers.set(id, timer);
      return id;
    };
  const clear = (...ids: (number | undefined)[]) => {
    if (ids.length > 0 && ids[0] === undefined) throw new Error('clearTimeout(undefined) not allowed');
    for (const [id, { alarm }] of timers) {
      if (ids.length > 0 && id !== ids[0]) continue;
      clock.clear(alarm);
      timers.delete(id);
    }
  };
  const changeInterval = (id: number, ms: number) => {
    const timer = timers.get(id);
    if (!timer) throw new Error('Unknown Interval');
    clock.clear(timer.alarm);
    Object.assign(timer, { alarm: clock.add(timer.run, ms, true), repeats: true });
  };
  return {
    setTimeout: start(false),
    setInterval: start(true),
    clearTimeout: clear,
    clearInterval: clear,
    changeInterval,
  };
}
