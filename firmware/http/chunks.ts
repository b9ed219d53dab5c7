import { refuse, Stage, type Parser } from './parser-state';
import { Byte } from './patterns';

const enum Text {
  NotInToken = '"(),/;<=>?@[\\]{}',
}

/** The value of a hexadecimal digit, or -1. */
export function hexValue(byte: number): number {
  if (byte >= 48 && byte <= 57) return byte - 48;
  if (byte >= 65 && byte <= 70) return byte - 55;
  return byte >= 97 && byte <= 102 ? byte - 87 : -1;
}

/**
 * Takes one byte of what surrounds the data of a chunked body (RFC 9112, section 7.1). Those are few,
 * and this way they need no buffer. Extensions and trailers are checked and dropped.
 */
export function readChunkFraming(parser: Parser, byte: number): void {
  const stage = parser._stage;
  const isReturn = byte === Byte.Return;
  const isText = byte === Byte.Tab || (byte >= Byte.Space && byte !== Byte.Delete);
  let next = Stage.Malformed;

  if (stage <= Stage.ChunkSize) {
    const digit = hexValue(byte);
    if (digit >= 0) {
      parser._remaining = parser._remaining * 16 + digit;
      if (parser._chunkTotal + parser._remaining > parser._limits.body) {
        return refuse(parser, Stage.BodyTooLarge, 'body over limits.body');
      }
      next = Stage.ChunkSize;
    } else if (stage === Stage.ChunkSize) {
      if (isReturn) next = Stage.ChunkSizeEnd;
      if (byte === Byte.Semicolon) next = Stage.ChunkExtension;
    }
  } else if (stage === Stage.ChunkExtension || stage === Stage.TrailerValue) {
    if (isText) next = stage;
    if (isReturn) next = stage === Stage.ChunkExtension ? Stage.ChunkSizeEnd : Stage.TrailerEnd;
  } else if (stage === Stage.ChunkDataEnd) {
    if (isReturn) next = Stage.ChunkEnd;
  } else if (stage === Stage.TrailerStart || stage === Stage.TrailerName) {
    if (byte === Byte.Colon) next = stage === Stage.TrailerName ? Stage.TrailerValue : next;
    else if (byte > Byte.Space && byte < Byte.Delete && Text.NotInToken.indexOf(String.fromCharCode(byte)) < 0)
      next = Stage.TrailerName;
    else if (isReturn && stage === Stage.TrailerStart) next = Stage.LastLineEnd;
  } else if (byte === Byte.LineFeed) {
    if (stage === Stage.ChunkEnd) next = Stage.ChunkStart;
    else if (stage === Stage.LastLineEnd) next = Stage.Done;
    else next = parser._remaining > 0 ? Stage.ChunkData : Stage.TrailerStart;
    parser._chunkTotal += parser._remaining;
  }

  if (next === Stage.Malformed) return refuse(parser, next, 'malformed chunk');
  parser._stage = next;
  // Extensions, trailers and leading zeros could go on without end.
  const isPadding = next === stage && (stage !== Stage.ChunkSize || parser._remaining === 0);
  if ((isPadding || next === Stage.TrailerEnd) && ++parser._taken > parser._limits.head)
    refuse(parser, Stage.HeadTooLarge, 'trailer over limits.head');
}
