// Makes what the package has beyond its source: the uploader's files, types that any tsconfig can read, and the
// browser's client as JavaScript.
import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { copyTools } from './flash/espruino-tools.js';

copyTools();
rmSync('generated', { recursive: true, force: true });
execFileSync(
  process.execPath,
  [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '-p', 'tsconfig.package.json'],
  { stdio: 'inherit' },
);
// Their imports have no extensions, which "nodenext" allows only in CommonJS.
writeFileSync('generated/types/package.json', '{ "type": "commonjs" }\n');
buildSync({ entryPoints: ['api/index.ts'], outfile: 'generated/api.js', format: 'esm', target: 'es2020' });
