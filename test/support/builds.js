// Many test files boot the same app. Builds are kept on disk, under a hash of all that could change them.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ownPath } from '../../scripts/paths.ts';
import { findProgram } from '../../sim/real/locate.ts';

// Loaded only when it is wanted, which is slow.
const build = async (options) => (await import('../../scripts/build/index.ts')).build(options);

const sources = createHash('sha256').update(readFileSync(ownPath('package-lock.json')));
sources.update(ownPath('.'));
for (const folder of ['boards', 'examples', 'firmware', 'scripts', 'test/apps']) {
  for (const entry of readdirSync(ownPath(folder), { recursive: true, withFileTypes: true })) {
    if (entry.isFile()) sources.update(entry.name).update(readFileSync(join(entry.parentPath, entry.name)));
  }
}
const root = ownPath('node_modules/.cache/pinroute-builds');
const version = sources.digest('hex').slice(0, 16);
mkdirSync(join(root, version), { recursive: true });
for (const old of readdirSync(root)) if (old !== version) rmSync(join(root, old), { recursive: true, force: true });

const STAND_IN_PORT = 54321;

export async function buildOnce(options) {
  if (!(options.port >= 10_000) || options.dnsPort !== options.port) return cached(options);
  // A free port is new each time. One of as many digits moves no offset in the bundle.
  const built = await cached({ ...options, port: STAND_IN_PORT, dnsPort: STAND_IN_PORT });
  return { ...built, code: built.code.replaceAll(STAND_IN_PORT, options.port) };
}

async function cached(options) {
  if (options.withPlaces) return build(options);
  if (options.app && !resolve(options.app).startsWith(ownPath('.'))) return build(options);
  const { board, port, dnsPort, config } = options;
  const app = options.app && resolve(options.app);
  const compiler = board.runtime === 'nodemcu' && findProgram(process.env.LUAC_CROSS || 'luac.cross');
  const key = [app, board, port, dnsPort, { ...config, warnings: config?.warnings ?? [] }, compiler];
  const file = join(root, version, createHash('sha256').update(JSON.stringify(key)).digest('hex'));
  if (!existsSync(file) && process.env.TEST_BUILDER) {
    await fetch(process.env.TEST_BUILDER, {
      method: 'POST',
      headers: { Connection: 'close' },
      body: JSON.stringify({ ...options, app }),
    });
  }
  if (existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'));
  const built = await build(options);
  mkdirSync(join(root, version), { recursive: true });
  writeFileSync(`${file}.${process.pid}`, JSON.stringify(built));
  renameSync(`${file}.${process.pid}`, file);
  return built;
}
