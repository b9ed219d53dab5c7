import { statSync } from 'node:fs';

const POLL_MS = 250;

/**
 * Calls `changed` when one of the files changes, appears or goes, and never twice at once. It may return a new
 * list. Polling sees an editor that saves by renaming, which `fs.watch` loses track of. Returns a way to stop.
 */
export function onChange(files: string[], changed: () => Promise<string[] | undefined>): () => void {
  const stamp = (file: string) => statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  let seen = new Map(files.map((file) => [file, stamp(file)]));
  let isBusy = false;
  const timer = setInterval(async () => {
    if (isBusy || [...seen].every(([file, time]) => stamp(file) === time)) return;
    isBusy = true;
    // Taken before the build, so that a change made during it starts another.
    const before = new Map([...seen.keys()].map((file) => [file, stamp(file)]));
    const next = (await changed()) ?? [...seen.keys()];
    seen = new Map(next.map((file) => [file, before.has(file) ? before.get(file) : stamp(file)]));
    isBusy = false;
  }, POLL_MS);
  return () => clearInterval(timer);
}
