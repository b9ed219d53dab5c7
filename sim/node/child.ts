/** Runs an app for the `node` board as it is, with timers that the simulator can move ahead. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { Clock } from '../clock';

export interface Order {
  id: number;
  advance?: number;
  evaluate?: string;
}

const clock = new Clock();
const timer =
  (repeats: boolean) =>
  (run: (...args: unknown[]) => void, ms: number, ...args: unknown[]) => {
    const id = clock.add(() => run(...args), ms, repeats);
    const handle = { ref: () => handle, unref: () => handle, hasRef: () => true, [Symbol.toPrimitive]: () => id };
    return handle;
  };
const clear = (handle: unknown) => handle === undefined || handle === null || clock.clear(Number(handle));
Object.assign(globalThis, {
  setTimeout: timer(false),
  setInterval: timer(true),
  clearTimeout: clear,
  clearInterval: clear,
});

process.on('uncaughtException', (error) => {
  console.log(`Uncaught ${String(error)}`);
  process.exit(1);
});

process.argv.splice(1, 1);
// The bundle waits for an import of its own before it runs.
const booted = import(pathToFileURL(process.argv[1]).href).then(() => import('node:module')).then(() => nextTurn());

process.on('disconnect', () => process.exit());
process.on('message', async ({ id, advance, evaluate }: Order) => {
  await booted;
  if (advance !== undefined) await clock.advance(advance);
  const value: unknown = evaluate === undefined ? undefined : (0, eval)(evaluate);
  // After what has been printed, so that the log is whole by then.
  process.stdout.write('', () => process.send!({ id, value }));
});
