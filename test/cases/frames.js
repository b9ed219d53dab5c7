// What a client sends to an echo server whose limit is 1,000 bytes, and the bytes that come back; or the close code.
import { utf8 } from '../support/client.js';
import { clientFrame as frame } from '../support/toolkit.js';

const [MORE, TEXT, BINARY, LAST, CLOSE, PING, PONG] = [0, 1, 2, 0x80, 0x88, 0x89, 0x8a];
const text = (bytes) => frame(LAST + TEXT, bytes);
const closing = (code, reason = '') => frame(CLOSE, String.fromCharCode(code >> 8, code & 255) + reason);
const each = (label, values, make) =>
  Object.fromEntries(values.map((value) => [`${label} ${JSON.stringify(value)}`, make(value)]));

export const frameCases = {
  'empty text': [text(''), '\x81\0'],
  'the longest short length': [text('a'.repeat(125)), `\x81\x7d${'a'.repeat(125)}`],
  'the shortest long length': [text('a'.repeat(126)), `\x81\x7e\0\x7e${'a'.repeat(126)}`],
  'binary is not checked as text': [frame(LAST + BINARY, '\xff\0\xc0'), '\x82\x03\xff\0\xc0'],
  'fragments, with control frames and an empty one between': [
    frame(TEXT, 'a\xe2') + frame(PING, 'p\xff') + frame(MORE) + frame(PONG) + frame(MORE, '\x82') + frame(LAST, '\xac'),
    `\x8a\x02p\xff\x81\x04${utf8('a€')}`,
  ],
  'the edges of UTF-8': [
    text(utf8('\0\x7f\x80\u07ff\u0800\ud7ff\ue000\uffff\u{10000}\u{10ffff}')),
    `\x81\x1a${utf8('\0\x7f\x80\u07ff\u0800\ud7ff\ue000\uffff\u{10000}\u{10ffff}')}`,
  ],
  'a closing frame with no code': [frame(CLOSE), '\x88\0'],
  'nothing counts after a closing frame': [closing(1000, 'bye') + text('more') + frame(PING), '\x88\x05\x03\xe8bye'],
  ...each('close code', [1001, 1003, 1007, 1014, 3000, 4999], (code) => [closing(code), code]),
  ...each('no such close code', [0, 999, 1004, 1005, 1006, 1015, 2999, 5000], (code) => [closing(code), 1002]),
  'half a close code': [frame(CLOSE, '\x03'), 1002],
  'a reason that is not UTF-8': [closing(1000, '\xff'), 1007],
  'no mask': ['\x81\x01a', 1002],
  ...each('reserved bit or opcode', [0xc1, 0xa1, 0x91, 0x83, 0x87, 0x8b, 0x8f], (lead) => [frame(lead), 1002]),
  'a split ping': [frame(9), 1002],
  'a long ping': [frame(PING, 'a'.repeat(126)), 1002],
  'a continuation of nothing': [frame(LAST, 'a'), 1002],
  'a message inside another': [frame(TEXT, 'a') + text('b'), 1002],
  'a length that could be shorter': ['\x81\xfe\0\x01maska', 1002],
  ...each(
    'not UTF-8',
    [
      '\x80',
      '\xc0\x80',
      '\xe0\x9f\xbf',
      '\xed\xa0\x80',
      '\xf0\x8f\xbf\xbf',
      '\xf4\x90\x80\x80',
      '\xf5',
      '\xc3',
      '\xc3a',
    ],
    (bytes) => [text(bytes), 1007],
  ),
  'bad text is refused before its message ends': [frame(TEXT, 'a\xff'), 1007],
  'too large, refused by its head': [text('a'.repeat(1001)).slice(0, 8), 1009],
  'too large in sum': [frame(TEXT, 'a'.repeat(600)) + frame(LAST, 'a'.repeat(401)), 1009],
  'far too large': ['\x82\xff\x7f\xff\xff\xff\xff\xff\xff\xffmask', 1009],
};
