import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram } from '../../../sim/real/locate';
import { UserError } from '../../user-error';

/** An LFS image of the modules, if NodeMCU's cross compiler for that version of Lua is at hand. */
export function makeImage(
  modules: Record<string, string>,
  version: string,
  placeOf: (module: string, line: number) => string | undefined,
): string | undefined {
  const compiler = findProgram(process.env.LUAC_CROSS || 'luac.cross');
  if (!compiler || !spawnSync(compiler, ['-v'], { encoding: 'utf8' }).stdout?.includes(`Lua ${version}`))
    return undefined;
  const cwd = mkdtempSync(join(tmpdir(), 'pinroute-lfs-'));
  try {
    for (const [name, text] of Object.entries(modules)) writeFileSync(join(cwd, name), text, 'latin1');
    const { status, stderr } = spawnSync(compiler, ['-f', '-o', 'image', ...Object.keys(modules)], {
      cwd,
      encoding: 'utf8',
    });
    const [, module, line, fault] = /(\w+\.lua):(\d+): (.*)/.exec(stderr) ?? [];
    const place = module && placeOf(module, Number(line));
    if (place)
      throw new UserError(`${place}: NodeMCU cannot compile this (${fault}). Split it into smaller functions.`);
    if (status !== 0) throw new UserError(`${compiler} could not make the LFS image: ${stderr.trim()}`);
    return readFileSync(join(cwd, 'image'), 'latin1');
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
