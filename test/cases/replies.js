// A reply's bytes, and the outcome: `status body`, or the kind of the error. The server closes after each.
const ok = (...rest) => ['HTTP/1.1 200 OK', ...rest].join('\r\n');
const chunked = (body) => ok('Transfer-Encoding: chunked', '', body);

export const REPLIES = [
  ['by length', ok('Content-Length: 5', '', 'hello'), '200 hello'],
  [
    'by chunks, with an extension and a trailer',
    chunked('2;a=b\r\nhe\r\n003\r\nllo\r\n0\r\nX: y\r\n\r\n'),
    '200 hello',
  ],
  ['until the close', ok('', 'hel\r\n\r\nlo'), '200 hel\r\n\r\nlo'],
  ['until the close, and empty', 'HTTP/1.0 200 OK\r\n\r\n', '200 '],
  ['with no reason', 'HTTP/1.1 404\r\ncontent-length:2\r\n\r\nno', '404 no'],
  [
    'after 100 and 103',
    `HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 103 \r\nLink: </a>\r\n\r\n${ok('Content-Length: 1', '', 'a')}`,
    '200 a',
  ],
  ['204, whatever its length', 'HTTP/1.1 204 No Content\r\nContent-Length: 5\r\n\r\n', '204 '],
  ['304, whatever its coding', 'HTTP/1.1 304 \r\nTransfer-Encoding: chunked\r\n\r\n', '304 '],
  ['with bytes past its length', ok('Content-Length: 1', '', 'abc'), '200 a'],
  ['with a head larger than the buffer', ok(`Policy: ${'x'.repeat(1200)}`, 'Content-Length: 1', '', 'a'), '200 a'],

  ['nothing at all', '', 'connection'],
  ['cut in the head', ok('Content-Le'), 'connection'],
  ['cut in the body', ok('Content-Length: 5', '', 'hell'), 'connection'],
  ['cut before the last chunk', chunked('2\r\nhe\r\n'), 'connection'],
  ['cut in the trailer', chunked('2\r\nhe\r\n0\r\n'), 'connection'],
  ['only 100', 'HTTP/1.1 100 Continue\r\n\r\n', 'connection'],

  ['another protocol', 'SSH-2.0-OpenSSH_9.2\r\n', 'protocol'],
  ['another protocol, with no line end', '\x15\x03\x01\x00\x02\x02\x46 more bytes', 'protocol'],
  ['a status of two digits', 'HTTP/1.1 20 OK\r\n\r\n', 'protocol'],
  ['101', 'HTTP/1.1 101 Switching Protocols\r\nUpgrade: x\r\n\r\n', 'protocol'],
  ['a folded line', ok('A: b', ' c', '', ''), 'protocol'],
  ['two lengths', ok('Content-Length: 1', 'Content-Length: 2', '', 'ab'), 'protocol'],
  ['a length and chunks', ok('Content-Length: 1', 'Transfer-Encoding: chunked', '', '0\r\n\r\n'), 'protocol'],
  ['a negative length', ok('Content-Length: -1', '', ''), 'protocol'],
  ['an unknown coding', ok('Transfer-Encoding: gzip', '', 'a'), 'protocol'],
  ['a chunk that is too long', chunked('1\r\nab\r\n0\r\n\r\n'), 'protocol'],

  ['a length over the limit', ok('Content-Length: 99999999999999999999', '', 'a'), 'limit'],
  ['a chunk over the limit', chunked('fffffffffff\r\na'), 'limit'],
  ['over the limit before the close', ok('', 'x'.repeat(101)), 'limit'],
];

export const REPLY_LIMIT = 100;
