import { setImmediate as nextTurn } from 'node:timers/promises';

// Kept, since a program may be given this clock's timers in their place.
const { setTimeout, clearTimeout } = globalThis;

interface Timer {
  due: number;
  period?: number;
  run: () => void;
}

/** Timers that follow real time, and can also be moved ahead of it. */
export class Clock {
  private readonly timers = new Map<number, Timer>();
  private lastId = 0;
  private skipped = 0;
  private alarm?: NodeJS.Timeout;

  /** `settled` resolves once what the timers have set off is done. */
  constructor(private readonly settled: () => Promise<unknown> = nextTurn) {}

  now(): number {
    return performance.now() + this.skipped;
  }

  add(run: () => void, ms: number, repeats: boolean): number {
    const delay = Math.max(Number(ms) || 0, repeats ? 0.1 : 0);
    this.timers.set(++this.lastId, { due: this.now() + delay, period: repeats ? delay : undefined, run });
    this.setAlarm();
    return this.lastId;
  }

  /** As in Espruino, leaving the id out clears every timer. */
  clear(...ids: (number | undefined)[]): void {
    if (ids.length === 0) this.timers.clear();
    else if (ids[0] === undefined) throw new Error('clearTimeout(undefined) not allowed');
    else this.timers.delete(ids[0]);
    this.setAlarm();
  }

  async advance(ms: number): Promise<void> {
    await this.settled();
    for (let left = ms; left > 0; await this.settled()) {
      const step = Math.min(left, Math.max(0, (this.soonest()?.[1].due ?? Infinity) - this.now()));
      this.skipped += step;
      left -= step;
      this.runSoonest();
    }
  }

  private soonest(): [number, Timer] | undefined {
    return [...this.timers].sort(([, a], [, b]) => a.due - b.due)[0];
  }

  private runSoonest(): void {
    const [id, timer] = this.soonest() ?? [];
    if (timer && timer.due <= this.now()) {
      if (timer.period === undefined) this.timers.delete(id!);
      else timer.due += timer.period;
      timer.run();
    }
    this.setAlarm();
  }

  private setAlarm(): void {
    clearTimeout(this.alarm);
    const due = this.soonest()?.[1].due;
    if (due !== undefined) this.alarm = setTimeout(() => this.runSoonest(), Math.min(due - this.now(), 2 ** 30));
  }
}
