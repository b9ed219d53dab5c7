import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** A language's interpreter, which runs a piece of source and returns what that printed. */
export interface Interpreter {
  run(source: string): Promise<string>;
  /** Takes the whole lines that a run has printed so far. */
  takeEarly?(): string;
  stop(): Promise<void>;
}

const PATIENCE_MS = 60_000;
/** The guest prints this line when it has dealt with its input. */
const END_OF_TURN = '\x1e.';

/** One that is a program, and reads its source from standard input. `endings` say what its exit codes mean. */
export function startProgram(
  command: string[],
  cwd: string,
  endings: Record<string, string | undefined> = {},
): Interpreter {
  // A board knows nothing of the computer's time zone.
  const child = spawn(command[0], command.slice(1), { cwd, detached: true, env: { ...process.env, TZ: 'UTC' } });
  const exit = once(child, 'close').catch(() => undefined);
  let output = '';
  let waiting: { resolve(output: string): void; reject(error: Error): void } | undefined;
  const take = (text: string) => {
    output += text;
    if (!output.includes(`${END_OF_TURN}\n`)) return;
    waiting?.resolve(output);
    output = '';
  };
  child.stdin.on('error', () => undefined);
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('latin1').on('data', take);
  const ended = () =>
    new Error(
      endings[`${child.exitCode}`] ??
        `${command.join(' ')} has ended with ${child.exitCode ?? child.signalCode}. ${output.trim()}`,
    );
  void exit.then(() => waiting?.reject(ended()));

  return {
    run(source) {
      const deadline = setTimeout(
        () => waiting?.reject(new Error(`${command.join(' ')} does not answer.`)),
        PATIENCE_MS,
      );
      return new Promise<string>((resolve, reject) => {
        if (child.exitCode !== null || child.signalCode !== null) throw ended();
        waiting = { resolve, reject };
        child.stdin.write(`${source}\n`, 'latin1');
      }).finally(() => clearTimeout(deadline));
    },
    takeEarly() {
      const lines = output.slice(0, output.lastIndexOf('\n') + 1);
      output = output.slice(lines.length);
      return lines;
    },
    async stop() {
      // The end of its input ends it, unless it is stuck.
      const deadline = setTimeout(() => process.kill(-child.pid!, 'SIGKILL'), 1000);
      child.stdin.end();
      await exit;
      clearTimeout(deadline);
    },
  };
}
