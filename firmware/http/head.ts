import { byteAt, search, store } from '../platform';
import { readFraming } from './framing';
import { makeRoom } from './make-room';
import { AfterTarget, LONGEST_METHOD, refuse, Stage, type Parser } from './parser-state';
import { Byte, Pattern } from './patterns';

/**
 * Stores what fits of `piece` and scans the buffer afresh. A few native scans cost less than
 * keeping a place would, and they cannot depend on where the input was split.
 * @resident
 */
export function readHead(parser: Parser, piece: string, at: number): number {
  const limits = parser._limits;
  const buffer = parser._buffer;
  const first = piece.charCodeAt(at);
  let count = 1;

  // Blank lines before a request are skipped.
  if (parser._fill > 0 || (first !== Byte.Return && first !== Byte.LineFeed)) {
    count = piece.length - at;
    if (count > limits.buffer - parser._fill) count = limits.buffer - parser._fill;
    if (count > limits.head - parser._taken) count = limits.head - parser._taken;
    store(buffer, parser._fill, piece, at, at + count);
    parser._fill += count;
    if (parser._targetEnd === 0) (parser._readStatusLine ?? readRequestLine)(parser);
  }
  parser._taken += count;

  const fill = parser._fill;
  const lineEnd = parser._targetEnd + AfterTarget.LineFeed;
  const stop = parser._targetEnd === 0 ? -1 : search(buffer, lineEnd, fill, Pattern.FaultOrEnd);
  if (stop >= 0) {
    const end = stop + 3;
    const blank = byteAt(buffer, stop) === Byte.LineFeed && byteAt(buffer, stop + 1) === Byte.Return;
    if (!blank || (end <= fill && byteAt(buffer, stop + 2) !== Byte.LineFeed)) {
      refuse(parser, Stage.Malformed, 'malformed header line');
    } else if (end <= fill) {
      // What was stored beyond the head goes back to the caller.
      parser._fill = end;
      parser._taken -= fill - end;
      if (parser._readReplyFraming) parser._readReplyFraming(parser, lineEnd, end);
      else readFraming(parser, buffer, lineEnd, end);
      return at + count - (fill - end);
    }
  }

  if (parser._stage === Stage.Head) {
    if (parser._taken >= limits.head) refuse(parser, Stage.HeadTooLarge, 'head over limits.head');
    else if (fill === limits.buffer) makeRoom(parser);
  }
  return at + count;
}

/**
 * Sets the offsets once the line is whole, and refuses a bad one as early as it shows.
 * @resident
 */
function readRequestLine(parser: Parser): void {
  const buffer = parser._buffer;
  const fill = parser._fill;
  const methodEnd = search(buffer, 0, fill > LONGEST_METHOD ? LONGEST_METHOD + 1 : fill, Pattern.NotToken);
  if (methodEnd < 0 && fill <= LONGEST_METHOD) return;

  if (methodEnd > 0 && byteAt(buffer, methodEnd) === Byte.Space) {
    const targetEnd = search(buffer, methodEnd + 1, fill, Pattern.NotVisible);
    if ((targetEnd < 0 ? fill : targetEnd) - methodEnd - 1 > parser._limits.target) {
      return refuse(parser, Stage.TargetTooLong, 'URL over limits.target');
    }
    if (targetEnd < 0) return;

    const end = targetEnd + AfterTarget.Fields;
    if (end > fill) {
      if (search(buffer, targetEnd, fill, Pattern.LineFeed) < 0) return;
    } else if (targetEnd > methodEnd + 1) {
      if (search(buffer, targetEnd, end, Pattern.KnownVersion) >= 0) {
        parser._targetEnd = targetEnd;
        return;
      }
      if (search(buffer, targetEnd, end, Pattern.AnyVersion) >= 0) {
        return refuse(parser, Stage.UnknownVersion, 'use HTTP/1.1 or 1.0');
      }
    }
  }
  refuse(parser, Stage.Malformed, 'malformed request line');
}
