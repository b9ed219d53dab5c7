/** WebSocket frames (RFC 6455, section 5), read from pieces that are split anywhere. */
import { xorBytes } from '../platform';
import { checkUtf8 } from './utf8';

export const enum Opcode {
  Continuation,
  Text,
  Binary,
  Close = 8,
  Ping,
  Pong,
}

export const enum CloseCode {
  Normal = 1000,
  GoingAway = 1001,
  ProtocolError = 1002,
  None = 1005,
  Lost = 1006,
  BadText = 1007,
  TooLarge = 1009,
  Failed = 1011,
}

export const LONGEST_CONTROL = 125;
const LONGEST_HEAD = 14;
const TOP_BIT = 128;

/** Thrown by the reader. */
export interface Violation {
  readonly _closeCode: CloseCode;
  readonly _problem: string;
}

export interface FrameReader {
  readonly _longestMessage: number;
  /** The start of a frame's head, or of a control frame's payload. */
  _partial: string;
  /** Bytes still to come of the payload. Undefined while a head is due. */
  _due?: number;
  /** The frame's first byte. */
  _lead: number;
  /** Turned so that it starts at the next byte. */
  _mask: string;
  /** Of the message under way, if there is one. */
  _opcode?: Opcode;
  _messageSize: number;
  _utf8: number;
  readonly _onData: (this: void, reader: never, bytes: string, isBinary: boolean, isLast: boolean) => void;
  readonly _onControl: (this: void, reader: never, opcode: Opcode, payload: string) => void;
}

export function violate(code: CloseCode, problem: string): never {
  throw { _closeCode: code, _problem: problem } satisfies Violation;
}

/** Takes some of `piece` from `at` on, and returns where it stopped. */
export function readFrames(reader: FrameReader, piece: string, at: number): number {
  if (reader._due === undefined) at = readHead(reader, piece, at);
  const due = reader._due;
  if (due === undefined || (due > 0 && at === piece.length)) return at;

  const bytes = xorBytes(piece.substring(at, at + due), reader._mask);
  const turn = bytes.length % 4;
  reader._mask = reader._mask.substring(turn) + reader._mask.substring(0, turn);
  reader._due = due > bytes.length ? due - bytes.length : undefined;
  takePayload(reader, bytes);
  return at + bytes.length;
}

function readHead(reader: FrameReader, piece: string, at: number): number {
  const head = reader._partial + piece.substring(at, at + LONGEST_HEAD);
  const start = at - reader._partial.length;
  reader._partial = head;
  if (head.length < 2) return piece.length;

  const short = head.charCodeAt(1) - TOP_BIT;
  checkStart(reader, head.charCodeAt(0), short);
  const maskAt = short <= LONGEST_CONTROL ? 2 : short === 126 ? 4 : 10;
  if (head.length < maskAt + 4) return piece.length;

  reader._partial = '';
  reader._lead = head.charCodeAt(0);
  reader._mask = head.substring(maskAt, maskAt + 4);
  reader._due = maskAt === 2 ? short : readLength(head, maskAt);
  const opcode: Opcode = reader._lead % TOP_BIT;
  if (opcode < Opcode.Close) {
    if (opcode !== Opcode.Continuation) {
      reader._opcode = opcode;
      reader._messageSize = reader._utf8 = 0;
    }
    if (reader._due > reader._longestMessage - reader._messageSize) {
      violate(CloseCode.TooLarge, `message over ${reader._longestMessage} bytes`);
    }
    reader._messageSize += reader._due;
  }
  return start + maskAt + 4;
}

function checkStart(reader: FrameReader, lead: number, shortLength: number): void {
  // The reserved bits stay in, and so make an unknown opcode.
  const opcode: Opcode = lead % TOP_BIT;
  let problem: string | undefined;
  if (shortLength < 0) problem = 'frame not masked';
  else if (opcode > Opcode.Pong || (opcode > Opcode.Binary && opcode < Opcode.Close))
    problem = 'reserved bit or opcode';
  else if (opcode >= Opcode.Close) {
    if (lead < TOP_BIT || shortLength > LONGEST_CONTROL) problem = 'control frame split or too long';
  } else if ((opcode === Opcode.Continuation) === (reader._opcode === undefined)) problem = 'fragment out of order';
  if (problem !== undefined) violate(CloseCode.ProtocolError, problem);
}

function readLength(head: string, end: number): number {
  let length = 0;
  for (let at = 2; at < end; at++) {
    // Some runtimes have 32-bit numbers.
    if (length >= 0x800000) violate(CloseCode.TooLarge, 'frame over 2 GB');
    length = length * 256 + head.charCodeAt(at);
  }
  if (length <= (end === 4 ? LONGEST_CONTROL : 0xffff))
    violate(CloseCode.ProtocolError, 'length not in its shortest form');
  return length;
}

function takePayload(reader: FrameReader, bytes: string): void {
  const isWhole = reader._due === undefined;
  const opcode: Opcode = reader._lead % TOP_BIT;
  if (opcode >= Opcode.Close) {
    const payload = reader._partial + bytes;
    reader._partial = isWhole ? '' : payload;
    if (isWhole) reader._onControl(reader as never, opcode, payload);
    return;
  }

  const isBinary = reader._opcode === Opcode.Binary;
  const isLast = isWhole && reader._lead >= TOP_BIT;
  if (!isBinary) reader._utf8 = checkUtf8(reader._utf8, bytes);
  if (reader._utf8 < 0 || (isLast && reader._utf8 > 0)) violate(CloseCode.BadText, 'text is not UTF-8');
  if (isLast) reader._opcode = undefined;
  if (isLast || bytes !== '') reader._onData(reader as never, bytes, isBinary, isLast);
}

/** A whole frame, as a server sends it. */
export function frame(opcode: Opcode, payload: string): string {
  const size = payload.length;
  const length =
    size <= LONGEST_CONTROL
      ? bigEndian(size, 1)
      : size <= 0xffff
        ? bigEndian(126, 1) + bigEndian(size, 2)
        : bigEndian(127, 1) + bigEndian(size, 8);
  return String.fromCharCode(TOP_BIT + opcode) + length + payload;
}

export function bigEndian(value: number, size: number): string {
  return (size > 1 ? bigEndian(Math.floor(value / 256), size - 1) : '') + String.fromCharCode(value % 256);
}
