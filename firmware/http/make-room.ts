import { READ_HEADERS } from '../constants';
import { byteAt, move, search, store, textAt } from '../platform';
import { AfterTarget, Flag, refuse, Stage, type Parser } from './parser-state';
import { Byte, Pattern } from './patterns';

/** Lines this long go first: cookies, User-Agent, Accept. */
const LONG_LINE = 64;
/** With less room than this, a long line would take too many rounds to pass through. */
const LEAST_ROOM = 32;

export const lostLines: {
  /** Gives what is to be kept of the value of a line that goes. More of the value may follow it. */
  _salvage?: (this: void, name: string, value: string) => string;
} = {};

/** Frees part of a full buffer by dropping header lines. They have been checked already. */
export function makeRoom(parser: Parser): void {
  const size = parser._fill;
  if (parser._targetEnd === 0) return refuse(parser, Stage.TargetTooLong, 'URL over limits.buffer');
  parser._dropped = Flag.On;
  dropLines(parser, LONG_LINE, size);
  if (parser._fill > size - size / 4) dropLines(parser, 0, size);
  // That the app reads a header does not mean that it will for this request.
  if (parser._fill > size - LEAST_ROOM) dropLines(parser, 0, size / 4);
  if (parser._fill > size - LEAST_ROOM) refuse(parser, Stage.HeadTooLarge, 'headers over limits.buffer');
}

/**
 * Drops the lines longer than these, of the headers that the app does not read and of those that it does.
 * The latter leave their name behind as `name!:`, so that reading one cannot pass it off as absent.
 */
function dropLines(parser: Parser, longestUnread: number, longestRead: number): void {
  const buffer = parser._buffer;
  const fill = parser._fill;
  let kept = parser._targetEnd + AfterTarget.Fields;
  for (let start = kept; start < fill;) {
    const lineFeed = search(buffer, start, fill, Pattern.LineFeed);
    const end = lineFeed < 0 ? fill : lineFeed + 1;
    const colon = search(buffer, start, end, Pattern.Colon);
    const isLost = colon > start + 1 && byteAt(buffer, colon - 1) === Byte.Bang;
    const isRead = colon >= 0 && search(buffer, start, colon + 1, READ_HEADERS, 'i') >= 0;
    const nameEnd = isLost ? colon - 1 : isRead ? colon : start;
    // The rest of an unfinished line is yet to come, and its last byte is checked together with the next.
    const tail = lineFeed < 0 ? 1 : 2;
    const goes = colon >= 0 && (isLost || end - start > (isRead ? longestRead : longestUnread));
    const stump =
      goes && lostLines._salvage && nameEnd > start && colon < end - tail
        ? `!:${lostLines._salvage(textAt(buffer, start, nameEnd), textAt(buffer, colon + 1, end - tail))}`
        : '!:';

    if (
      !goes ||
      end - nameEnd < stump.length + tail ||
      search(buffer, start, colon + 1, Pattern.FramingLine, 'i') >= 0
    ) {
      move(buffer, kept, start, end);
      kept += end - start;
    } else if (nameEnd > start || lineFeed < 0) {
      move(buffer, kept, start, nameEnd);
      kept += nameEnd - start;
      store(buffer, kept, stump, 0, stump.length);
      kept += stump.length;
      move(buffer, kept, end - tail, end);
      kept += tail;
    }
    start = end;
  }
  parser._fill = kept;
}
