import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ownPath } from '../../scripts/paths.ts';

/** Starts the pinroute command, by default with the tests' cache of builds. `output` grows as it prints, and `done` gives its exit code. */
export function start(args, { script = ownPath('test/support/cached-command.js'), ...options } = {}) {
  const child = spawn(process.execPath, [script, ...args], { timeout: 120_000, ...options });
  const running = { child, output: '', done: once(child, 'close').then(([code]) => code) };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (running.output += text));
  return running;
}

export async function pinroute(args, options) {
  const running = start(args, options);
  return { code: await running.done, output: running.output };
}
