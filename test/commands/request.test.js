// The request command.
import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createHttps } from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { pinroute, start } from '../support/command.js';
import { certificate, freePort, listening, noOpenssl } from '../support/servers.js';
import { QUICK, SLOW } from '../support/lanes.js';

const cwd = mkdtempSync(join(tmpdir(), 'pinroute test '));
after(() => rmSync(cwd, { recursive: true }));
const request = (args, env) => pinroute(['request', ...args], { cwd, env: { ...process.env, ...env } });

async function handle(req, res) {
  const body = Buffer.concat(await req.toArray());
  if (/^\/\d+$/.test(req.url)) return res.writeHead(Number(req.url.slice(1)), { Location: req.url }).end('why');
  if (req.url === '/cut') return res.writeHead(200, { 'Content-Length': 9 }).write('half', () => req.socket.end());
  if (req.url === '/junk') return req.socket.end('junk junk junk\r\n');
  if (req.url === '/silent') return;
  if (req.url === '/bytes') return res.end(body);
  const isForm = /form/.test(req.headers['content-type']);
  const fields = isForm ? [...(await new Response(body, { headers: req.headers }).formData())] : [];
  const shown = await Promise.all(
    fields.map(async ([name, value]) => [name, value.name, (await value.text?.()) ?? value]),
  );
  res.end(JSON.stringify({ method: req.method, headers: req.headers, body: isForm ? shown : body.toString() }));
}
const url = await listening(createServer(handle));

describe('pinroute request', { concurrency: 2 }, () => {
  test('sends headers, JSON and credentials, and prints only the body', { skip: QUICK }, async () => {
    const { code, output } = await request([
      'put',
      url.slice(7),
      '-H',
      'A: 1',
      '-H',
      'a:2',
      '--json',
      '"é"',
      '--basic',
      'me:p:w',
    ]);
    const { method, headers, body } = JSON.parse(output);
    assert.deepEqual([code, method, body, headers.a], [0, 'PUT', '"é"', '1, 2']);
    assert.deepEqual([headers.authorization, headers['content-type']], [`Basic ${btoa('me:p:w')}`, 'application/json']);
  });

  test('sends forms and files', { skip: SLOW }, async () => {
    writeFileSync(join(cwd, 'größe 1.txt'), 'é');
    const plain = JSON.parse((await request([url, '--form', 'a=b=é', '--form', 'a='])).output);
    assert.deepEqual(
      [plain.method, plain.body],
      [
        'POST',
        [
          ['a', null, 'b=é'],
          ['a', null, ''],
        ],
      ],
    );
    const withFile = JSON.parse((await request([url, '--form', 'a=b', '--file', 'f=größe 1.txt'])).output);
    assert.deepEqual(withFile.body, [
      ['a', null, 'b'],
      ['f', 'größe 1.txt', 'é'],
    ]);
  });

  test('writes a file only when the reply is whole, and shows heads without secrets', { skip: SLOW }, async () => {
    const bytes = Buffer.alloc(3_000_000, Buffer.from([0, 255, 13, 10, 128]));
    const running = start(['request', `${url}/bytes`, '--body', '-', '-o', 'out', '-v', '--bearer', 'secret'], { cwd });
    running.child.stdin.end(bytes);
    assert.equal(await running.done, 0);
    assert.match(running.output, /^> POST http:.*\/bytes\n[^]*> Authorization: Bearer \.\.\.\n< HTTP\/1\.1 200 OK\n/);
    assert.equal((await request([`${url}/cut`, '-o', 'out'])).code, 7);
    assert.ok(readFileSync(join(cwd, 'out')).equals(bytes));
    assert.deepEqual(
      readdirSync(cwd).filter((name) => name.startsWith('out')),
      ['out'],
    );
  });

  const failures = [
    [1, [url, '--json', '{a}'], /--json is not valid/],
    [3, [`${url}/302`], /more than 10 redirects/],
    [4, [`${url}/404`], /^why\nstatus 404\n$/],
    [5, [`${url}/503`], /status 503/],
    [6, ['no..host'], /cannot find no\.\.host/],
    [7, [freePort().then((port) => `127.0.0.1:${port}`)], /ECONNREFUSED/],
    [8, [`${url}/silent`, '--timeout', '0.2'], /within 200 ms/],
    [9, [`${url}/junk`], /no HTTP\/1 status line/],
  ];
  for (const [exit, args, message] of failures) {
    test(`exits with ${exit}: ${message.source}`, { skip: SLOW }, async () => {
      const { code, output } = await request(await Promise.all(args));
      assert.equal(code, exit, output);
      assert.match(output, message);
    });
  }

  test('verifies certificates', { skip: noOpenssl || SLOW }, async () => {
    const files = certificate();
    const secure = await listening(createHttps(files, handle), 'https');
    const trusting = { NODE_EXTRA_CA_CERTS: files.certFile };
    assert.deepEqual([(await request([secure])).code, (await request([secure], trusting)).code], [10, 0]);
  });
});
