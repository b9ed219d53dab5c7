// Bytes in, outcome beside them, for the routes of examples/echo.ts. Right answers follow RFC 9110 and RFC 9112.
import assert from 'node:assert/strict';
import { get, head, utf8, withBody } from '../support/client.js';

const post = (...fields) => head('POST / HTTP/1.1', ...fields);
const chunked = (chunks) => post('Transfer-Encoding: chunked') + chunks;
const ok = (body) => ({ status: 200, body });
const served = (send, ...bodies) => ({ send, expect: bodies.map(ok) });
const last = (send, body) => ({ send, expect: [{ ...ok(body), headers: { connection: 'close' } }], closes: true });
const answered = (send, status, more) => ({ send, expect: [{ status, ...more }] });
const refused = (send, status = 400) => ({
  ...answered(send, status, { headers: { connection: 'close' } }),
  closes: true,
});

const EVERY_BYTE = String.fromCharCode(...Array(256).keys());
const COOKIE = `Cookie: id=${'c'.repeat(4096)}`;
export const BROWSER = [
  'Connection: keep-alive',
  'sec-ch-ua: "Google Chrome";v="131", "Chromium";v="131", "Not_A Brand";v="24"',
  'sec-ch-ua-mobile: ?0',
  'Upgrade-Insecure-Requests: 1',
  'User-Agent: Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/131.0.0.0 Safari/537.36',
  'Accept: text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,image/apng,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7',
  'Sec-Fetch-Site: none',
  'Sec-Fetch-Mode: navigate',
  'Accept-Encoding: gzip, deflate, br, zstd',
  'Accept-Language: de-DE,de;q=0.9,en-US;q=0.8,en;q=0.7',
];

export function check(response, { status, body, headers = {} }) {
  assert.equal(response.status, status, response.body);
  if (body !== undefined) assert.equal(response.body, body);
  for (const [name, value] of Object.entries(headers)) assert.equal(response.headers[name], value, name);
  if (status >= 400) assert.match(JSON.parse(response.body).error, /\w/);
}

export function wireCases(limits) {
  const headOf = (size) => get('/echo/a', `X: ${'x'.repeat(size - get('/echo/a', 'X: ').length)}`);
  const text = (size) => 'b'.repeat(size);
  return {
    'a plain GET': served(get('/echo/a'), 'a'),
    "a browser's head": served(get('/echo/a', ...BROWSER), 'a'),
    'a 4 KB cookie that nobody reads': served(get('/echo/a', ...BROWSER, COOKIE), 'a'),
    'framing on both sides of a 4 KB cookie': last(post('Content-Length: 2', COOKIE, 'Connection: close') + 'hi', 'hi'),
    'two hundred short headers': served(get('/echo/a', ...Array.from({ length: 200 }, (_, n) => `X-${n}: ${n}`)), 'a'),
    'blank lines first': served(`\r\n\r\n${get('/echo/a')}`, 'a'),
    'names in any case': served(post('cOnTeNt-LeNgTh: 2') + '{}', '{}'),
    'blanks around a value': served(post('Content-Length: \t 2 \t') + 'hi', 'hi'),
    'no blank after the colon': served(post('Content-Length:2') + 'hi', 'hi'),
    'an empty value, and bytes above 127': served(get('/echo/a', 'X-A:', 'X-B: \xe2\x82\xac\xff'), 'a'),
    'every token byte in a name': served(get('/echo/a', "!#$%&'*+-.^_`|~09azAZ: 1"), 'a'),
    'a name that only ends like a framing one': served(get('/echo/a', 'X-Content-Length: 5', 'X-Host: b'), 'a'),
    'an IPv6 Host': served('GET /echo/a HTTP/1.1\r\nHost: [::1]:80\r\n\r\n', 'a'),
    'a length with leading zeros is decimal': served(post('Content-Length: 010') + '0123456789', '0123456789'),
    'a length of zero': served(post('Content-Length: 0'), ''),
    'every byte in a body': served(withBody('POST', '/', EVERY_BYTE), EVERY_BYTE),
    'a body that looks like a request': served(withBody('POST', '/', get('/echo/a')), get('/echo/a')),
    'a GET with a body': served(withBody('GET', '/', 'hi'), 'hi'),
    'a method of its own': served(withBody('PROPFIND', '/', 'hi'), 'hi'),

    chunks: served(
      chunked('2\r\nhi\r\n00A\r\n0123456789\r\nb\r\n\r\n0\r\n\r\nabcd\r\n0\r\n\r\n'),
      'hi0123456789\r\n0\r\n\r\nabcd',
    ),
    'no chunks': served(post('Transfer-Encoding:  Chunked ') + '0\r\n\r\n', ''),
    'chunk extensions and trailers': served(chunked('2;a="b c"\r\nhi\r\n0;z\r\nX-Sum: 1\r\nY:\r\n\r\n'), 'hi'),
    'a trailer has no say in framing': served(chunked('0\r\nContent-Length: 5\r\n\r\n') + get('/echo/a'), '', 'a'),
    '100-continue': {
      send: post('Content-Length: 2', 'Expect: 100-Continue') + 'hi',
      expect: [{ status: 100 }, ok('hi')],
    },
    '100-continue, then close': {
      ...last(post('Connection: close', 'Content-Length: 2', 'Expect: 100-continue') + 'hi'),
      expect: [{ status: 100 }, ok('hi')],
    },
    '100-continue with nothing to send': served(get('/echo/a', 'Expect: 100-continue'), 'a'),
    '100-continue means nothing in HTTP/1.0': last(
      'POST / HTTP/1.0\r\nExpect: 100-continue\r\nContent-Length: 1\r\n\r\nx',
      'x',
    ),

    pipelining: served(
      withBody('POST', '/', 'a') + get('/echo/b') + chunked('1\r\nc\r\n0\r\n\r\n') + get('/echo/d'),
      ...'abcd',
    ),
    'the same request thirty times': served(get('/echo/a').repeat(30), ...'a'.repeat(30)),
    'the same head with another body': served(withBody('POST', '/', 'a') + withBody('POST', '/', 'b'), 'a', 'b'),
    'a line end after a body': served(`${withBody('POST', '/', 'a')}\r\n${get('/echo/b')}`, 'a', 'b'),
    'Connection: close': last(get('/echo/a', 'Connection: close'), 'a'),
    'close in a list': last(get('/echo/a', 'Connection: TE,Close , x'), 'a'),
    'close inside another word': served(get('/echo/a', 'Connection: closer, enclose') + get('/echo/b'), 'a', 'b'),
    'nothing is served after close': last(get('/echo/a', 'Connection: close') + get('/echo/b'), 'a'),
    'HTTP/1.0 without Host': last('GET /echo/a HTTP/1.0\r\n\r\n', 'a'),
    'keep-alive inside another word': last(head('GET /echo/a HTTP/1.0', 'Connection: no-keep-alive'), 'a'),
    'keep-alive after another word': last(head('GET /echo/a HTTP/1.0', 'Connection: no keep-alive'), 'a'),
    'keep-alive before another word': last(head('GET /echo/a HTTP/1.0', 'Connection: keep-alive no'), 'a'),
    'keep-alive in a list': answered(head('GET /echo/a HTTP/1.0', 'Connection: TE, keep-alive , x'), 200, {
      headers: { connection: 'keep-alive' },
    }),
    'HTTP/1.0 kept alive': answered('GET /echo/a HTTP/1.0\r\nConnection: Keep-Alive\r\n\r\n', 200, {
      headers: { connection: 'keep-alive' },
    }),
    'HEAD has a length and no body': {
      send: head('HEAD /echo/abc HTTP/1.1') + get('/echo/b'),
      expect: [{ status: 200, bodiless: true, headers: { 'content-length': '3' } }, ok('b')],
    },

    'UTF-8 in a path': served(get('/echo/L%C3%b6s%F0%9F%98%80'), utf8('Lös😀')),
    'raw UTF-8 in a path': served(get(utf8('/echo/Lös')), utf8('Lös')),
    'a path is decoded once': served(get('/echo/a%2Fb%2541+'), 'a/b%41+'),
    'a query': served(get('/query?vv=1&%76=a+b%26c%2B=?&v=2'), 'a b&c+=?'),
    'a query key without a value': served(get('/query?a&v'), ''),
    'an absolute URL': served(
      get('HTTP://192.168.4.1:80/echo/a') + get('http://h') + get('http://h/query?v=/b'),
      'a',
      '',
      '/b',
    ),
    'OPTIONS *': answered(head('OPTIONS * HTTP/1.1'), 204),
    'an unknown path': answered(get('/nothing'), 404),
    'the wrong method': answered(head('DELETE /echo/a HTTP/1.1'), 405, { headers: { allow: 'GET, HEAD, OPTIONS' } }),
    'a broken escape': answered(get('/echo/%4'), 400),
    'a broken escape in a query': answered(get('/query?v=%zz'), 400),
    'a NUL in a path': answered(get('/query%00'), 400),
    'a target that is no path': answered(get('echo/a'), 400),
    'a query without a path': answered(get('?v=1'), 400),
    'a star for GET': answered(get('*'), 400),

    'the longest target': served(get(`/echo/${text(limits.target - 6)}`, ...BROWSER), text(limits.target - 6)),
    'a target one byte too long': refused(get(`/echo/${text(limits.target - 5)}`), 414),
    'a target without end': refused(`GET /${text(limits.target + 2000)}`, 414),
    'the largest head': served(headOf(limits.head), 'a'),
    'a head one byte too large': refused(headOf(limits.head + 1), 431),
    'a needed header that cannot fit': refused(get('/', `Connection: ${text(limits.buffer)}`), 431),
    'a name that cannot fit': refused(get('/', `${text(limits.buffer)}: 1`), 431),
    'the largest body': served(withBody('POST', '/', text(limits.body)), text(limits.body)),
    'a length one too large': refused(post(`Content-Length: ${limits.body + 1}`), 413),
    'a large body, sent regardless': refused(withBody('POST', '/', text(limits.body + 8000)), 413),
    'a length that would wrap around': refused(post('Content-Length: 18446744073709551617') + 'x', 413),
    'no 100 for a body too large': refused(post('Content-Length: 999999999', 'Expect: 100-continue'), 413),
    'chunks too large together': refused(chunked(`${limits.body.toString(16)}\r\n${text(limits.body)}\r\n1\r\n`), 413),
    'a chunk size that would wrap around': refused(chunked('10000000000000001\r\nx\r\n0\r\n\r\n'), 413),

    'no Host': refused('GET / HTTP/1.1\r\n\r\n'),
    'two Hosts': refused(get('/', 'host: other')),
    'two Hosts, far apart': refused(get('/', COOKIE, 'Host: other')),
    'a Host that is none': refused('GET / HTTP/1.1\r\nHost: a b/c\r\n\r\n'),
    'a blank before the colon': refused(post('Content-Length : 2') + 'hi'),
    'a line without a colon': refused(get('/', 'nonsense')),
    'a line without a name': refused(get('/', ': x')),
    'a folded line': refused(get('/', 'X-A: a', ' b')),
    'a bracket in a name': refused(get('/', 'X[A: a')),
    'NUL in a value': refused(get('/', 'X-A: a\0b')),
    'DEL at the end of a value': refused(get('/', 'X-A: a\x7f')),
    'a lone CR': refused(get('/', 'X-A: a\rContent-Length: 1')),
    'a lone LF': refused(get('/', 'X-A: a\nContent-Length: 1')),
    'a lone LF deep in a dropped line': refused(get('/', `${COOKIE}\nContent-Length: 1`)),
    'a lone CR for the last line': refused('GET / HTTP/1.1\r\nHost: a\r\n\rx'),
    'lines that end in LF': refused('GET / HTTP/1.1\nHost: a\n\n'),
    'a negative length': refused(post('Content-Length: -1')),
    'a length with a sign': refused(post('Content-Length: +1') + 'x'),
    'a hexadecimal length': refused(post('Content-Length: 0x1') + 'x'),
    'an empty length': refused(post('Content-Length: ')),
    'a list of lengths': refused(post('Content-Length: 1, 1') + 'x'),
    'two lengths': refused(post('Content-Length: x', 'Content-Length: 2') + 'hi'),
    'a length and chunks': refused(post('Content-Length: 5', 'Transfer-Encoding: chunked') + '0\r\n\r\n'),
    'chunked twice': refused(post('Transfer-Encoding: chunked', 'Transfer-Encoding: chunked') + '0\r\n\r\n'),
    'chunked, but not last': refused(post('Transfer-Encoding: chunked, br') + '0\r\n\r\n'),
    'a coding under the chunks': refused(post('Transfer-Encoding: gzip, chunked'), 501),
    'chunks in HTTP/1.0': refused('POST / HTTP/1.0\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n'),
    'a chunk size that is none': refused(chunked('zz\r\nhi\r\n0\r\n\r\n')),
    'an empty chunk size': refused(chunked('\r\n\r\n')),
    'a blank after a chunk size': refused(chunked('2 \r\nhi\r\n0\r\n\r\n')),
    'a chunk longer than its size': refused(chunked('1\r\nhi\r\n0\r\n\r\n')),
    'LF inside a chunk extension': refused(chunked('2;a\nhi\r\n0\r\n\r\n')),
    'a request in place of a trailer': refused(chunked('0\r\nGET / HTTP/1.1\r\n\r\n')),
    'a comma in the name of a trailer': refused(chunked('0\r\na,b: c\r\n\r\n')),
    'an unknown expectation': refused(post('Expect: 200-ok'), 417),
    'an unknown version': refused('GET / HTTP/3.7\r\nHost: a\r\n\r\n', 505),
    'a version in lower case': refused('GET / http/1.1\r\nHost: a\r\n\r\n'),
    'no version': refused('GET /\r\n'),
    'two blanks in the request line': refused('GET  / HTTP/1.1\r\nHost: a\r\n\r\n'),
    'a method without end': refused('G'.repeat(30)),
    'TLS on the plain port': refused('\x16\x03\x01\x02\x00\x01\x00\x01\xfc\x03\x03'),
  };
}
