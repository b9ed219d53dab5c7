import type { ByteBuffer } from '../platform';

/** Sizes are in bytes. Each board has its own defaults. */
export interface Limits {
  /** Clients served at once. A further one takes the place of an idle one, or waits for up to 2 s. Then somebody gets 503. */
  connections: number;
  /** Each connection's head buffer. The request line and the headers that the app reads must fit, else 431. */
  buffer: number;
  /** The path with its query, else 414. */
  target: number;
  /** The whole head, with the headers that nobody reads, else 431. */
  head: number;
  /** The body, else 413. */
  body: number;
}

/** What the parser expects next. A refusal is final, and its number is the status to answer with. */
export const enum Stage {
  Done,
  Head,
  Body,
  ChunkData,
  ChunkStart,
  ChunkSize,
  ChunkExtension,
  ChunkSizeEnd,
  ChunkDataEnd,
  ChunkEnd,
  TrailerStart,
  TrailerName,
  TrailerValue,
  TrailerEnd,
  LastLineEnd,
  Malformed = 400,
  TooSlow = 408,
  BodyTooLarge = 413,
  TargetTooLong = 414,
  UnknownExpectation = 417,
  HeadTooLarge = 431,
  CutOff = 500,
  UnknownCoding = 501,
  UnknownVersion = 505,
}

export const LONGEST_METHOD = 20;

/** Distances from the end of the target, across ` HTTP/1.1\r\n`. */
export const enum AfterTarget {
  MinorVersion = 8,
  LineFeed = 10,
  Fields = 11,
}

/** On Espruino, a boolean in a record costs one variable more than this or `undefined` does. */
export const enum Flag {
  On = 1,
}

/** Made once and used for one request after another. */
export interface Parser {
  _limits: Limits;
  readonly _buffer: ByteBuffer;
  _stage: Stage;
  /** Bytes of the head in the buffer. */
  _fill: number;
  /** Bytes counted against the head's limit, dropped ones included. */
  _taken: number;
  /** 0 until the request line is whole. */
  _targetEnd: number;
  /** Bytes still to come of the body, or of this chunk. */
  _remaining: number;
  /** The size of the chunks so far. */
  _chunkTotal: number;
  _keepAlive?: Flag;
  /** The client waits for `100 Continue`. The parser's user clears this. */
  _expectsContinue?: Flag;
  /** Header lines were dropped to make room. */
  _dropped?: Flag;
  /** The reason for a refusal. */
  _problem?: string;
  /** A parser of replies has its own first line, and its own rules for the body. */
  _readStatusLine?: (this: void, parser: Parser) => void;
  _readReplyFraming?: (this: void, parser: Parser, from: number, to: number) => void;
}

export function refuse(parser: Parser, stage: Stage, problem: string): void {
  parser._stage = stage;
  parser._problem = problem;
}
