// Requests and their answers, for the routes of apps/portable.ts.
import { get, head, utf8 } from '../support/client.js';
import { BROWSER } from './wire.js';

const to = (line, status, more) => [line, { send: head(`${line} HTTP/1.1`), expect: [{ status, ...more }] }];
const finds = (line, body) => to(line, 200, { body: utf8(body) });
const reads = (name, fields, body) => [name, { send: get('/header', ...fields), expect: [{ status: 200, body }] }];

// The two tables hold the same routes in opposite orders.
const inEitherOrder = ['/up', '/down'].flatMap((table) => [
  finds(`GET ${table}/new`, 'literal'),
  finds(`GET ${table}/n%65w`, 'literal'),
  finds(`GET ${table}/42`, 'int number 42'),
  finds(`GET ${table}/-7`, 'int number -7'),
  finds(`GET ${table}/010`, 'int number 10'),
  finds(`GET ${table}/4294967296`, 'int number 4294967296'),
  finds(`GET ${table}/-2.5`, 'float number -2.5'),
  finds(`GET ${table}/2.`, 'name string 2.'),
  finds(`GET ${table}/0x10`, 'name string 0x10'),
  finds(`GET ${table}/-`, 'name string -'),
  finds(`GET ${table}/1%0A`, 'name string 1\n'),
  finds(`GET ${table}/__proto__`, 'name string __proto__'),
  finds(`GET ${table}/*`, 'name string *'),
  finds(`GET ${table}/new/a%20b/`, 'rest string new/a b/'),
  finds(`GET ${table}/`, 'rest string '),
  finds(`GET ${table}`, 'rest string '),
]);

export const routingCases = Object.fromEntries([
  ...inEitherOrder,
  // Neighbours with one handler share a record only if their parameters agree too.
  finds('GET /same/7', 'id string 7'),
  finds('PUT /same/x', 'id string x'),
  finds('PUT /same/7', 'id number 7'),
  finds('PUT /same/deeper/8', 'id number 8'),
  finds('GET /a/b/c?x=/d', 'abc'),
  finds('POST /a/b/d', 'axd string b'),
  finds('PUT /a/b/c', 'ayc string b'),
  to('DELETE /a/b/c', 405, { headers: { allow: 'GET, HEAD, PUT, OPTIONS' } }),
  to('OPTIONS /a/b/d', 204, { headers: { allow: 'POST, OPTIONS', 'content-length': undefined } }),
  to('constructor /a/b/c', 405),
  to('get /a/b/c', 405),
  to('GET /a/b', 404),
  to('GET /a/b/c/', 404),
  to('PUT /a//c', 404),
  to('GET /A/b/c', 404),
  to('GET /a%2Fb/c', 404),
  to('GET /constructor', 404),
  to('OPTIONS /nothing', 404),
  to('HEAD /own', 200, { bodiless: true, headers: { 'content-length': '13' } }),
  finds('GET /own', 'get'),
  finds('OPTIONS /own', 'options'),
  finds('PATCH /own', 'any PATCH'),
  finds('GET /p%61th/%C3%A4%2f%25?q', '/path/ä%2f%25'),

  reads('an absent header', ['X-Reader: 1', 'X-Rea: 1'], 'absent'),
  reads('a header, trimmed of blanks only', [utf8('x-READ: \t là \t')], utf8('là')),
  reads('an empty header', ['X-Read:  '], ''),
  reads('a repeated header', ['X-Read: a', 'Y: 1', 'X-Read: b'], 'a, b'),
  reads(
    'a header that the app reads outlasts shorter ones',
    [`X-Read: ${'r'.repeat(150)}`, ...BROWSER, `Cookie: ${'c'.repeat(4096)}`, 'X-Read: z'],
    `${'r'.repeat(150)}, z`,
  ),
  reads('a header absent from a large head', [`Cookie: ${'c'.repeat(4096)}`], 'absent'),
]);
