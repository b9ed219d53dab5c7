import { READ_HEADERS } from '../constants';
import { move, search, store } from '../platform';
import { AfterTarget, Flag, refuse, Stage, type Parser } from './parser-state';
import { Pattern } from './patterns';

/** Lines this long go first: cookies, User-Agent, Accept. */
const LONG_LINE = 64;
/** With less room than this, a long line would take too many rounds to pass through. */
const LEAST_ROOM = 32;

/** Frees part of a full buffer by dropping header lines that nobody reads. They have been checked already. */
export function makeRoom(parser: Parser): void {
  const size = parser._fill;
  if (parser._targetEnd === 0) return refuse(parser, Stage.TargetTooLong, 'URL over limits.buffer');

  for (let shortest = LONG_LINE; shortest >= 0 && parser._fill > size - size / 4; shortest -= LONG_LINE) {
    const buffer = parser._buffer;
    const fill = parser._fill;
    let kept = parser._targetEnd + AfterTarget.Fields;
    for (let start = kept; start < fill;) {
      const lineFeed = search(buffer, start, fill, Pattern.LineFeed);
      const end = lineFeed < 0 ? fill : lineFeed + 1;
      const colon = search(buffer, start, end, Pattern.Colon);
      const needed =
        colon < 0 ||
        search(buffer, start, colon + 1, Pattern.FramingLine, 'i') >= 0 ||
        search(buffer, start, colon + 1, READ_HEADERS, 'i') >= 0;
      if (needed || end - start < shortest || end - start < 4) {
        move(buffer, kept, start, end);
        kept += end - start;
      } else {
        parser._dropped = Flag.On;
        if (lineFeed < 0) {
          // The rest of this line is yet to come. It follows a stand-in name and the last byte, which
          // is checked together with the next one.
          store(buffer, kept, '!:', 0, 2);
          move(buffer, kept + 2, end - 1, end);
          kept += 3;
        }
      }
      start = end;
    }
    parser._fill = kept;
  }
  if (parser._fill > size - LEAST_ROOM) refuse(parser, Stage.HeadTooLarge, 'headers over limits.buffer');
}
