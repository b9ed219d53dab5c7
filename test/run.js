// Runs Node's test runner with these arguments, and builds for its tests meanwhile. A compiler that is
// already loaded and warm takes a third of the time that it would in each test's own process.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import pLimit from 'p-limit';
import { buildOnce } from './support/builds.js';

const inTurn = pLimit(1);
// The result reaches the test through the cache. After a failure it finds none, and meets the error itself.
const builder = createServer((req, res) =>
  json(req)
    .then((options) => inTurn(() => buildOnce(options)))
    .catch(() => {})
    .finally(() => res.end()),
);
await once(builder.listen(0, '127.0.0.1'), 'listening');

const runner = spawn(process.execPath, [...process.execArgv, '--test', ...process.argv.slice(2)], {
  stdio: 'inherit',
  env: { ...process.env, TEST_BUILDER: `http://127.0.0.1:${builder.address().port}` },
});
const [code] = await once(runner, 'exit');
process.exit(code ?? 1);
