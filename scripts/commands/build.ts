import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from '../build';
import { inKilobytes, lfsBytesOf } from '../build/lua/lfs';
import { loadProject } from '../config';
import { IMAGE_FILE, PROGRAM_FILE } from '../flash/nodemcu-install';

export async function run(
  app: string | undefined,
  options: { board?: string; out: string; port?: number; openapi?: boolean },
): Promise<void> {
  const { board, config } = loadProject(app, options.board);
  if (board.cautions?.running) console.warn(board.cautions.running);
  const { code, modules, image, needsLfs, warnings, size, room, memory } = await build({
    app,
    board,
    port: options.port,
    config,
  });
  for (const warning of warnings) console.warn(warning);
  const main = modules ? 'init.lua' : 'app.js';
  mkdirSync(options.out, { recursive: true });
  for (const old of modules ? readdirSync(options.out) : []) {
    if (PROGRAM_FILE.test(old) || old === IMAGE_FILE) rmSync(join(options.out, old));
  }
  for (const [name, bytes] of Object.entries({ [main]: code, ...modules, [IMAGE_FILE]: image })) {
    if (bytes !== undefined) writeFileSync(join(options.out, name), bytes, 'latin1');
  }
  const beside = modules ? ` and ${Object.keys(modules).length} more files` : '';
  console.log(`${join(options.out, main)}${beside}: ${size} bytes of the ${room} that ${board.name} has room for`);
  if (memory)
    console.log(
      `memory: about ${memory.atRest} of ${memory.total} ${memory.unit} at rest${needsLfs ? ', with LFS' : ''}`,
    );
  const lfsBytes = image && lfsBytesOf(image);
  const needed = lfsBytes ? `, of which it needs ${inKilobytes(lfsBytes)}` : '';
  if (image !== undefined) console.log(`${join(options.out, IMAGE_FILE)}: the same code for LFS${needed}`);
  else if (needsLfs)
    console.warn(
      "This code fits only into LFS. To make its image, put NodeMCU's luac.cross on the PATH, or name it in LUAC_CROSS.",
    );
  if (!options.openapi) return;

  const description = (await import('../openapi')).describeApp(app, board, config.hostname);
  for (const warning of description.warnings) console.warn(warning);
  writeFileSync(join(options.out, 'openapi.json'), `${JSON.stringify(description.document, undefined, 2)}\n`);
  console.log(`${join(options.out, 'openapi.json')}: its routes`);
}
