import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from '../build';
import { loadProject } from '../config';

export async function run(
  app: string | undefined,
  options: { board?: string; out: string; port?: number },
): Promise<void> {
  const { board, config } = loadProject(app, options.board);
  const { code, warnings, room } = await build({ app, board, port: options.port, config });
  for (const warning of warnings) console.warn(warning);
  const file = join(options.out, 'app.js');
  mkdirSync(options.out, { recursive: true });
  writeFileSync(file, code);
  console.log(`${file}: ${code.length} bytes of the ${room} that ${board.name} has room for`);
}
