/** One board's update, from asking what it is to keeping the new program. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Build } from '../build';
import { inKilobytes, lfsBytesOf } from '../build/lua/lfs';
import { checksum } from '../flash/settings';
import { UserError } from '../user-error';
import { Unreachable, type Remote, type Running } from './remote';

/** A little more than a board gives a program to be kept. */
const TRIAL_MS = 150_000;
const POLL_MS = 500;

export interface Program {
  id: string;
  /** The last has no name: it fills the slot, and makes the board try it. */
  files: { name?: string; bytes: string }[];
}

export function programOf({ code, modules, image, needsLfs }: Build): Program {
  if (!modules) return { id: checksum(code), files: [{ bytes: code }] };
  if (needsLfs && image === undefined) {
    throw new UserError(
      "this app's code fits only into LFS. Put NodeMCU's luac.cross on the PATH, or name it in LUAC_CROSS",
    );
  }
  const [, id, count] = /"(\w+)", (\d+)/.exec(code)!;
  // The image goes first, since the board refuses one that its LFS cannot hold.
  const parts = Object.entries({ ...(needsLfs && { [`${id}img`]: image! }), ...modules });
  return { id, files: [...parts.map(([name, bytes]) => ({ name, bytes })), { bytes: `${id} ${count}` }] };
}

/** Returns what became of it. */
export async function update(
  remote: Remote,
  buildFor: (running: Running) => Promise<Build>,
  report: (step: string) => void,
): Promise<string> {
  const running = await remote.describe();
  const built = await buildFor(running);
  const { id, files } = programOf(built);
  if (running.program === id && running.state === 'running') return 'runs this program already';

  if (running.program !== id) {
    const total = files.reduce((sum, { bytes }) => sum + bytes.length, 0);
    let before = 0;
    for (const { name, bytes } of files) {
      const query = new URLSearchParams({ board: running.board, crc: checksum(bytes), ...(name && { file: name }) });
      const progress = (done: number) =>
        report(`sending ${total} bytes: ${25 * Math.floor((4 * (before + done)) / total)}%`);
      await remote.send('PUT', `/firmware?${query}`, bytes, progress);
      before += bytes.length;
    }
  }
  report('restarting');
  await keepOnceItServes(remote, id, built.needsLfs ? lfsBytesOf(built.image!) : undefined);
  return 'updated';
}

async function keepOnceItServes(remote: Remote, id: string, lfsBytes: number | undefined): Promise<void> {
  // The first release's programs take an image of any size.
  const lfsHint = lfsBytes === undefined ? '' : ` It needs ${inKilobytes(lfsBytes)} of LFS, which flash checks.`;
  for (const deadline = Date.now() + TRIAL_MS; Date.now() < deadline; await sleep(POLL_MS)) {
    try {
      const { program, state } = await remote.describe();
      if (program === id) return void (await remote.keep(id));
      if (state === 'running')
        throw new UserError(
          `the new program did not start, and the board has gone back to the old one.${lfsHint} See why with pinroute sim, or pinroute monitor`,
        );
    } catch (error) {
      if (!(error instanceof Unreachable)) throw error;
    }
  }
  throw new UserError(
    'it has not come back at this address. A program that is not kept gives way to the old one after two minutes',
  );
}
