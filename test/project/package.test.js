// The package, installed outside the checkout as a user installs it. This needs npm's registry.
import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { loadBoard } from '../../scripts/boards.ts';
import { entryPoints, ownPath } from '../../scripts/paths.ts';
import { engineFor } from '../../scripts/virtual.ts';
import { VirtualBoard } from '../../sim/board.ts';
import { plugIn } from '../support/cable.js';
import { until } from '../support/client.js';
import { start } from '../support/command.js';
import { SLOW } from '../support/lanes.js';

const root = mkdtempSync(join(tmpdir(), 'pinroute-'));
const source = join(root, 'source');
after(() => rmSync(root, { recursive: true }));

// npm tells its scripts where this project is, and Node its tests that they have a runner.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_config_(local_)?prefix|NODE_TEST_CONTEXT)$/.test(name)),
);
Object.assign(env, { npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false' });
const run = (cwd, line) =>
  promisify(execFile)('sh', ['-c', line], { cwd, env, timeout: 300_000 }).then(
    ({ stdout }) => stdout,
    ({ stdout, stderr }) => assert.fail(`${line}\n${stdout}${stderr}`),
  );

/** A copy, since packing makes files anew that other tests are reading. */
async function copySource() {
  const files = execFileSync('git', ['ls-files', '-coz', '--exclude-standard'], {
    cwd: ownPath('.'),
    encoding: 'utf8',
  });
  for (const file of files.split('\0').filter((name) => name && existsSync(ownPath(name)))) {
    cpSync(ownPath(file), join(source, file));
  }
  await run(source, 'git init -q && git add . && git -c user.name=test -c user.email=test@localhost commit -qm all');
}

const ORIGINS = {
  async 'npm pack'() {
    symlinkSync(ownPath('node_modules'), join(source, 'node_modules'));
    return join(source, (await run(source, 'npm pack --silent')).trim());
  },
  'a git URL': () => `git+${pathToFileURL(source)}`,
};

const skip = process.platform === 'win32' || (!existsSync(ownPath('.git')) && 'this is no git checkout');
describe('the package', { skip: skip || SLOW }, () => {
  before(copySource);

  for (const [origin, specifierOf] of Object.entries(ORIGINS)) {
    describe(`from ${origin}`, () => {
      const cwd = join(root, `project from ${origin}`);
      const script = 'node_modules/pinroute/scripts/pinroute.js';
      before(async () => {
        mkdirSync(cwd);
        writeFileSync(join(cwd, 'package.json'), '{}');
        await run(cwd, `npm install --save-dev "${await specifierOf()}" && npx pinroute init`);
      });

      test('it builds, and has none of the uploader but its own files', async () => {
        assert.match(await run(cwd, 'npm run build'), /app\.js: \d+ bytes/);
        assert.ok(!existsSync(join(cwd, 'node_modules/espruino')));
        assert.match(readFileSync(join(cwd, 'node_modules/pinroute/LICENSE'), 'utf8'), /^MIT License/);
      });

      test('it simulates', async (t) => {
        const sim = start(['sim', 'app.ts', '--port', '0'], { cwd, script });
        t.after(() => sim.child.kill());
        await until(() => /ready \S+\n/.test(sim.output) || sim.child.exitCode !== null, 'it to start');
        const reply = await fetch(`${/ready (\S+)/.exec(sim.output)?.[1] ?? assert.fail(sim.output)}/hello/you`);
        assert.deepEqual(await reply.json(), { hello: 'you' });
      });

      test('it flashes', async (t) => {
        const board = await VirtualBoard.start({ model: loadBoard('esp32'), engine: engineFor() });
        const cable = plugIn(board);
        t.after(() => (cable.pull(), board.stop()));
        await run(cwd, `npm run flash -- --device ${cable.path}`);
        assert.equal((await fetch(`${board.url}/gpio/led`)).status, 200);
      });

      if (origin !== 'npm pack') return;

      test("the new project's test passes, and it builds for Lua", async () => {
        assert.match(await run(cwd, 'npm test'), /pass 1/);
        assert.match(await run(cwd, 'npx pinroute build app.ts --board nodemcu-esp32 --openapi'), /openapi\.json/);
      });

      test('every entry point has types, whichever way modules are resolved', async () => {
        const imports = Object.keys(entryPoints).map((name, index) => `export * as part${index} from '${name}';`);
        const misuse = [
          "import { serve } from 'pinroute';",
          "import { connect } from 'pinroute/api';",
          "import type { app } from './app.js';",
          '// @ts-expect-error',
          "serve({ routes: { 'GET /:name': (req) => req.param('nmae') } });",
          '// @ts-expect-error',
          "void connect<typeof app>('')('GET /hello/:name');",
        ];
        writeFileSync(join(cwd, 'all.ts'), [...imports, ...misuse].join('\n'));
        await run(cwd, 'npm run typecheck -- --skipLibCheck false --skipDefaultLibCheck && npx tsc --module nodenext');
        await run(cwd, `node --input-type module -e "import { connect } from 'pinroute/api'; connect('')"`);
      });
    });
  }
});
