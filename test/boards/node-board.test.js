// The built app as an ordinary process, with no simulator around it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { get as getOverTls } from 'node:https';
import { createServer } from 'node:net';
import { networkInterfaces, tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { after, test } from 'node:test';
import { loadBoard } from '../../scripts/boards.ts';
import { build } from '../../scripts/build/index.ts';
import { ownPath } from '../../scripts/paths.ts';
import { canIsolate, findProgram, isolated } from '../../sim/real/locate.ts';
import { until } from '../support/client.js';
import { start } from '../support/command.js';

const folder = mkdtempSync(join(tmpdir(), 'pinroute test '));
after(() => rmSync(folder, { recursive: true }));
const board = loadBoard('node');
const script = join(folder, 'app.js');

const probe = createServer().listen(0, '127.0.0.1');
await once(probe, 'listening');
const { port } = probe.address();
await once(probe.close(), 'close');
writeFileSync(script, (await build({ app: ownPath('test/apps/gateway.ts'), board, port })).code, 'latin1');

async function run(t, env) {
  const running = start([], { script, cwd: folder, env: { ...process.env, PINROUTE_HOST: '127.0.0.1', ...env } });
  t.after(() => (running.child.kill('SIGKILL'), running.done));
  await until(() => running.output.includes('\n'));
  return running;
}

test("it runs as a script and as a module, with Node's own modules, and keeps its secrets over a restart", async (t) => {
  let cookie;
  for (const type of ['commonjs', 'module']) {
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
    const running = await run(t);
    const reply = await fetch(`http://127.0.0.1:${port}/visits`, {
      headers: { Cookie: cookie ?? '', Connection: 'close' },
    });
    assert.deepEqual(await reply.json(), { visits: cookie ? 2 : 1, file: 'app.js', text: 'é' });
    [cookie] = reply.headers.get('set-cookie').split(';');
    running.child.kill();
    assert.equal(await running.done, 0);
  }
});

test('on SIGTERM it takes no more clients, finishes its requests, and ends', async (t) => {
  const running = await run(t);
  const slow = fetch(`http://127.0.0.1:${port}/slow`);
  await until(() => running.output.includes('asked'));
  running.child.kill('SIGTERM');
  await until(() =>
    fetch(`http://127.0.0.1:${port}/peer`).then(
      () => false,
      () => true,
    ),
  );
  running.child.stdin.write('answer\n');
  assert.deepEqual([await (await slow).text(), await running.done], ['in the end', 0]);
});

test('it serves HTTPS', { skip: !findProgram('openssl') && 'it needs openssl' }, async (t) => {
  const options =
    '-x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', ['req', ...options.split(' '), '-keyout', 'key.pem', '-out', 'cert.pem'], {
    cwd: folder,
    stdio: 'ignore',
  });
  await run(t, { PINROUTE_CERT: 'cert.pem', PINROUTE_KEY: 'key.pem' });
  await assert.rejects(fetch(`http://127.0.0.1:${port}/peer`));
  const [reply] = await once(
    getOverTls(`https://127.0.0.1:${port}/peer`, { ca: readFileSync(join(folder, 'cert.pem')) }),
    'response',
  );
  assert.equal(await text(reply), '127.0.0.1');
});

const hasIpv6 = Object.values(networkInterfaces())
  .flat()
  .some(({ address }) => address === '::1');

// By default it listens on every interface, so it gets a network of its own, with the client inside.
test(
  'by default it takes IPv6 and IPv4 clients, and knows their addresses',
  { skip: !(hasIpv6 && canIsolate()) && 'it needs IPv6, unshare and ip' },
  () => {
    const client = `await import(process.argv[1]);
    const ask = (host) => fetch('http://' + host + ':${port}/peer').then((reply) => reply.text(), () => ask(host));
    console.log(await ask('[::1]'), await ask('127.0.0.1'));
    process.exit();`;
    const [program, ...args] = isolated([process.execPath, '--input-type=module', '-e', client, script]);
    assert.match(
      execFileSync(program, args, { cwd: folder, encoding: 'utf8', timeout: 60_000 }),
      /^::1 127\.0\.0\.1$/m,
    );
  },
);

test('a port in use or half a certificate ends it with the reason', async (t) => {
  const half = await run(t, { PINROUTE_CERT: 'cert.pem' });
  assert.deepEqual([await half.done, half.output], [1, 'pinroute: HTTPS needs both PINROUTE_CERT and PINROUTE_KEY\n']);
  await run(t);
  const second = await run(t);
  assert.equal(await second.done, 1);
  assert.match(second.output, /cannot listen on port \d+: .*EADDRINUSE/);
});

test('what a board lacks is a build error, with its line and the reason', async () => {
  await assert.rejects(
    build({ app: ownPath('examples/gate.ts'), board }),
    /gate\.ts:2:\d+: "pinroute\/gpio" cannot run on node: it has no pins\.\n.*gate\.ts:3:\d+: .*no radio/,
  );
  await assert.rejects(build({ board }), /stock firmware cannot run on node/);
  await assert.rejects(
    build({ app: ownPath('examples/chat.ts'), board: loadBoard('pico-w') }),
    /chat\.ts:2:\d+: .*one connection at a time/,
  );
  writeFileSync(join(folder, 'espruino.ts'), '\nconsole.log(getTime());');
  await assert.rejects(
    build({ app: join(folder, 'espruino.ts'), board: loadBoard('pico-w') }),
    /espruino\.ts:2:13: Kaluma has no getTime/,
  );
});
