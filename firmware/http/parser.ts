import { createBuffer } from '../platform';
import { readChunkFraming } from './chunks';
import { readHead } from './head';
import { Stage, type Limits, type Parser } from './parser-state';

/** Makes `record` a parser, which spares its user a record and a look-up of its own. */
export function initParser(record: object, limits: Limits): Parser {
  const parser = record as { -readonly [Key in keyof Parser]: Parser[Key] };
  parser._keepAlive = undefined;
  parser._buffer = createBuffer(limits.buffer);
  parser._fill = 0;
  parser._stage = Stage.Done;
  parser._limits = limits;
  return parser;
}

/**
 * Takes some of `piece` from `at` on, and returns where it stopped; call again for the rest. The bytes
 * taken are body if the stage was `Body` or `ChunkData` before the call. A request is whole once the
 * stage is `Done`, and its head stays in the buffer until the next call.
 * @resident
 */
export function parse(parser: Parser, piece: string, at: number): number {
  if (parser._stage === Stage.Done) {
    parser._stage = Stage.Head;
    parser._fill = parser._taken = parser._targetEnd = 0;
    parser._dropped = undefined;
  }
  return parser._stage === Stage.Head ? readHead(parser, piece, at) : readBody(parser, piece, at);
}

/** @resident */
export function readBody(parser: Parser, piece: string, at: number): number {
  if (parser._stage > Stage.ChunkData) {
    readChunkFraming(parser, piece.charCodeAt(at));
    return at + 1;
  }
  let count = piece.length - at;
  if (count >= parser._remaining) {
    count = parser._remaining;
    parser._stage = parser._stage === Stage.Body ? Stage.Done : Stage.ChunkDataEnd;
  }
  parser._remaining -= count;
  return at + count;
}
