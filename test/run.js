// Runs the quick part of the tests, or with --more the second part, or with --all everything. Other arguments go
// to Node's test runner. It builds for the tests meanwhile: a compiler that is already loaded and warm takes a third
// of the time that it would in each test's own process.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import pLimit from 'p-limit';
import { ownPath } from '../scripts/paths.ts';
import { buildOnce } from './support/builds.js';

const PARTS = {
  // With NodeMCU's compiler hidden, the builds are the same on every machine.
  quick: { TEST_PART: 'quick', LUAC_CROSS: ownPath('test/no-luac.cross') },
  more: { TEST_PART: 'more' },
  all: { TEST_PART: 'all', EVERY_LANE: '1' },
};
const given = process.argv.slice(2);
const part = Object.keys(PARTS).find((name) => given.includes(`--${name}`)) ?? 'quick';
Object.assign(process.env, PARTS[part]);

// Only a file that imports the lanes can leave anything to the second part.
const files = readdirSync(ownPath('test'), { recursive: true })
  .filter((name) => name.endsWith('.test.js'))
  .sort()
  .map((name) => ownPath(`test/${name}`))
  .filter((file) => part !== 'more' || readFileSync(file, 'utf8').includes('/lanes.js'));
const flags = ['--test', '--test-concurrency=3', '--test-reporter=spec', ...given.filter((arg) => arg !== `--${part}`)];

const inTurn = pLimit(1);
// The result reaches the test through the cache. After a failure it finds none, and meets the error itself.
const builder = createServer((req, res) =>
  json(req)
    .then((options) => inTurn(() => buildOnce(options)))
    .catch(() => {})
    .finally(() => res.end()),
);
await once(builder.listen(0, '127.0.0.1'), 'listening');

const runner = spawn(process.execPath, [...process.execArgv, ...flags, ...files], {
  stdio: 'inherit',
  env: { ...process.env, TEST_BUILDER: `http://127.0.0.1:${builder.address().port}` },
});
const [code] = await once(runner, 'exit');
process.exit(code ?? 1);
