import { byteAt, numberAt, search, type ByteBuffer } from '../platform';
import { AfterTarget, Flag, refuse, Stage, type Parser } from './parser-state';
import { Byte, Pattern } from './patterns';

const LENGTH_NAME_SIZE = 16;

/**
 * Works out from the well-formed header lines in `[from..to)` how the body is framed and whether the
 * connection lasts (RFC 9112, sections 6 and 9.3). Whatever two servers could read differently is refused.
 * @resident
 */
export function readFraming(parser: Parser, buffer: ByteBuffer, from: number, to: number): void {
  const http11 = byteAt(buffer, parser._targetEnd + AfterTarget.MinorVersion) !== Byte.Zero;
  parser._stage = Stage.Done;
  const isKept = http11 || search(buffer, from, to, Pattern.KeepAlive, 'i') >= 0;
  parser._keepAlive = isKept && search(buffer, from, to, Pattern.Close, 'i') < 0 ? Flag.On : undefined;

  if (http11 && search(buffer, from, to, Pattern.ValidHost, 'i') < 0) {
    refuse(parser, Stage.Malformed, 'missing or malformed Host');
  } else if (search(buffer, from, to, Pattern.SecondHost, 'i') >= 0) {
    refuse(parser, Stage.Malformed, 'two Hosts');
  } else if (search(buffer, from, to, Pattern.MaybeFraming, 'i') >= 0) {
    readBodyFraming(parser, buffer, from, to, http11);
    if (http11 && parser._stage < Stage.Malformed && search(buffer, from, to, Pattern.Expect, 'i') >= 0)
      readExpectation(parser, buffer, from, to);
  }
}

function readExpectation(parser: Parser, buffer: ByteBuffer, from: number, to: number): void {
  if (search(buffer, from, to, Pattern.ExpectContinue, 'i') < 0)
    refuse(parser, Stage.UnknownExpectation, 'only 100-continue is supported');
  else if (parser._stage !== Stage.Done) parser._expectsContinue = Flag.On;
}

/**
 * The stage stays `Done` if the headers announce no body.
 * @resident
 */
export function readBodyFraming(parser: Parser, buffer: ByteBuffer, from: number, to: number, http11: boolean): void {
  const length = search(buffer, from, to, Pattern.Length, 'i');
  const coding = search(buffer, from, to, Pattern.Coding, 'i');
  if (coding >= 0) {
    if (http11 && length < 0 && search(buffer, coding + 1, to, Pattern.Coding, 'i') < 0) {
      if (search(buffer, coding, to, Pattern.EndsChunked, 'i') >= 0) {
        return refuse(parser, Stage.UnknownCoding, 'only chunked is supported');
      }
      if (search(buffer, coding, to, Pattern.Chunked, 'i') >= 0) parser._stage = Stage.ChunkStart;
    }
    if (parser._stage === Stage.Done) return refuse(parser, Stage.Malformed, 'bad Transfer-Encoding');
    parser._remaining = parser._chunkTotal = 0;
  } else if (length >= 0) {
    if (
      search(buffer, length, to, Pattern.ValidLength, 'i') < 0 ||
      search(buffer, length + 1, to, Pattern.Length, 'i') >= 0
    ) {
      return refuse(parser, Stage.Malformed, 'bad Content-Length');
    }
    const size = numberAt(buffer, length + LENGTH_NAME_SIZE, search(buffer, length + 1, to, Pattern.LineFeed));
    if (size > parser._limits.body) return refuse(parser, Stage.BodyTooLarge, 'body over limits.body');
    if (size > 0) parser._stage = Stage.Body;
    parser._remaining = size;
  }
}
