// Servers on loopback for the client to call.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after } from 'node:test';
import { findProgram } from '../../sim/real/locate.ts';
import { until } from './client.js';

const folder = mkdtempSync(join(tmpdir(), 'pinroute-servers-'));
const stoppers = [];
after(async () => {
  await Promise.all(stoppers.map((stop) => stop()));
  rmSync(folder, { recursive: true });
});

/** Returns its URL. `server.sockets` has every connection that it has had. */
export async function listening(server, scheme = 'http') {
  server.sockets = [];
  server.on('connection', (socket) => server.sockets.push(socket.setNoDelay().on('error', () => {})));
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  stoppers.push(() => (server.close(), server.sockets.forEach((socket) => socket.destroy())));
  return `${scheme}://127.0.0.1:${server.address().port}`;
}

export async function freePort() {
  const server = createServer();
  const { port } = new URL(await listening(server));
  await once(server.close(), 'close');
  return Number(port);
}

export const noOpenssl = !findProgram('openssl') && 'it needs openssl';

/** A self-signed one for 127.0.0.1. */
export function certificate() {
  const [certFile, keyFile] = ['cert.pem', 'key.pem'].map((name) => join(folder, name));
  const args = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...args.split(' '), '-out', certFile, '-keyout', keyFile], { stdio: 'ignore' });
  return { certFile, cert: readFileSync(certFile), key: readFileSync(keyFile) };
}

async function startProgram(port, program, args) {
  const child = spawn(program, args, { cwd: folder, stdio: 'ignore', timeout: 600_000 });
  const exit = once(child, 'exit');
  stoppers.push(() => (child.kill(), exit));
  await until(async () => {
    const probe = connect(port, '127.0.0.1');
    return once(probe, 'connect').then(
      () => probe.destroy(),
      () => false,
    );
  }, program);
  return `http://127.0.0.1:${port}`;
}

const nginx = findProgram('nginx') ?? findProgram('/usr/sbin/nginx');
export const noNginx = !nginx && 'it needs nginx';

/** `blocks(port)` gives what goes inside `http { }`, with a server on that port. */
export async function startNginxWith(blocks) {
  const port = await freePort();
  const scratch = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`);
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {}
    http { ${scratch.join(' ')} access_log off; ${blocks(port)} }`,
  );
  return startProgram(port, nginx, ['-p', folder, '-e', 'stderr', '-c', 'nginx.conf']);
}

/** It serves these files, and ends each connection after two requests. */
export function startNginx(files) {
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  return startNginxWith(
    (port) => `keepalive_requests 2;
      server { listen 127.0.0.1:${port}; root .; location /old { return 308 /small.txt; }
        location /chunked/ { alias ./; ssi on; ssi_types *; } }`,
  );
}

const PYTHON = '/usr/bin/python3';
const HAS_HTTPBIN = 'import importlib.util as u; exit(not u.find_spec("httpbin"))';
export const noHttpbin = spawnSync(PYTHON, ['-c', HAS_HTTPBIN]).status !== 0 && 'it needs python3-httpbin';

export async function startHttpbin() {
  const port = await freePort();
  return startProgram(port, PYTHON, [
    '-c',
    `from httpbin import app; app.run("127.0.0.1", ${port}, load_dotenv=False)`,
  ]);
}
