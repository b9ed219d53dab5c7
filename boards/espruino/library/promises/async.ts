/**
 * Runs the state machine that Babel makes of an async function. Babel's own helpers put ten calls between such a function
 * and its body, so that one that calls another overflows an ESP32's stack. These put two.
 */

/** How a step has ended. Babel's code has the numbers of `Return` and `Jump`. */
const enum End {
  Await,
  Throw,
  Return,
  Jump,
}

/** The places at which the parts of a `try` begin, and the one after it. */
type Try = [start: number, onError?: number, atLast?: number, after?: number];

/** Babel's code knows the fields of one letter. */
interface Task {
  /** The next place, the present one, and what was awaited or caught. */
  n: number;
  p?: number;
  v?: unknown;
  a: typeof leave;
  f: typeof leaveFinally;
  step(task: Task): unknown;
  end: End;
  /** The innermost comes first. */
  tries: Try[];
  /** What goes on once a `finally` is over, by its place. */
  held: ([End, unknown] | undefined)[];
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

/** So many bodies may be on the stack at once. A further one starts when they have come to their `await`. */
const DEEPEST = 3;
let depth = 0;

export function runAsync(step: Task['step'], _outer: null, self: unknown, tries: Try[] | null): Promise<unknown> {
  const task = { n: 0, a: leave, f: leaveFinally, step: self ? step.bind(self) : step, tries: tries ?? [] } as Task;
  if (tries) task.held = [];
  const result = new Promise((resolve, reject) => {
    task.resolve = resolve;
    task.reject = reject;
  });
  if (++depth > DEEPEST) wait(task, undefined);
  else advance(task, End.Await, undefined);
  depth--;
  return result;
}

export function awaited(value: unknown): unknown {
  return value;
}

function advance(task: Task, end: End, value: unknown): void {
  task.v = value;
  while (end === End.Await || findPlace(task, end, value)) {
    task.end = End.Await;
    try {
      value = task.step(task);
    } catch (error) {
      task.end = End.Throw;
      value = error;
    }
    end = task.end;
    if (end === End.Await) return wait(task, value);
  }
  if (end === End.Throw) task.reject(value);
  else task.resolve(value);
}

function wait(task: Task, value: unknown): void {
  const goOn = (end: End) => (outcome: unknown) => {
    // Set rather than counted, since Espruino skips the rest of every function when memory runs out.
    depth = 1;
    advance(task, end, outcome);
    depth = 0;
  };
  Promise.resolve(value).then(goOn(End.Await), goOn(End.Throw));
}

function leave(this: Task, end: End, value: unknown): unknown {
  this.end = end;
  return value;
}

function leaveFinally(this: Task, place: number): unknown {
  const held = this.held[place] ?? [End.Jump, this.tries.find((parts) => parts[2] === place)![3]];
  this.end = held[0];
  return held[1];
}

/** Points the task at the `catch` or `finally` that comes first, or else at a jump's target. False if it is over. */
function findPlace(task: Task, end: End, value: unknown): boolean {
  const at = task.p!;
  const isJumpWithin = (from: number, to: number) =>
    end === End.Jump && (value as number) >= from && (value as number) < to;
  for (const parts of task.tries) {
    if (at < parts[0]) continue;
    const onError = parts[1] ?? 0;
    const atLast = parts[2] ?? 0;
    const after = parts[3] ?? 0;
    if (end === End.Throw && at < onError) {
      task.n = onError;
      task.v = value;
      return true;
    }
    if (at >= after) continue;
    if (at < atLast ? isJumpWithin(parts[0], atLast + 1) : isJumpWithin(atLast, after)) break;
    task.held[atLast] = at < atLast ? [end, value] : undefined;
    if (at < atLast) {
      task.n = atLast;
      return true;
    }
  }
  task.n = value as number;
  return end === End.Jump;
}
