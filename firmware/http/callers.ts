/**
 * A caller sends the same header lines every time, over any connection, whatever its path and body. So the server keeps
 * the last few such blocks, and the parser checks each only once. A block holds passwords: it is found by its
 * fingerprint, and only then compared, so that the time taken does not tell how much of a guess was right.
 */
import { BUFFER_LIMIT } from '../constants';
import { createBuffer, endOfLastLine, fingerprint, holdsAt, matches, store } from '../platform';
import { MOST_CALLERS, type Caller, type Connection, type RequestState } from './exchange';
import { AfterTarget, LONGEST_METHOD, Stage, type Limits } from './parser-state';
import { Pattern } from './patterns';
import { beginExchange } from './request';

/** Too large to share a variable with its name, like the numbers that will take its place. */
const NOBODY = -1e9;

/** An app that lowers its limits gets fewer and smaller blocks. One that raises them gets no more. */
export function createCallers(limits: Limits): Caller | undefined {
  let first: Caller | undefined;
  for (let count = Math.min(limits.connections, MOST_CALLERS); count > 0; count--) {
    first = {
      _fingerprint: NOBODY,
      _next: first,
      _fill: -1,
      _buffer: createBuffer(Math.min(limits.buffer, BUFFER_LIMIT)),
      _room: 0,
      _lastActive: 0,
      _keepAlive: undefined,
      _remaining: 0,
      _note: 0,
    };
  }
  return first;
}

/**
 * Reads the head at the start of `piece` as the parser would, if its fields are known. Returns where it ends, or 0.
 * It refuses nothing: whatever is in doubt is left to the parser.
 * @resident
 */
export function recallHead(connection: Connection, piece: string): number {
  const cut = piece.indexOf('\n') - AfterTarget.LineFeed;
  // A guess, which is right if what it encloses is known.
  const end = endOfLastLine(piece);
  const fields = piece.substring(cut, end);
  const caller = findCaller(connection, fields);
  if (!caller || cut > caller._room) return 0;
  const line = piece.substring(0, cut);
  const isPlain = matches(line, Pattern.PlainLine);
  if ((!isPlain || cut > LONGEST_METHOD) && !isSoundLine(line, isPlain)) return 0;
  caller._lastActive = connection._lastActive;
  connection._keepAlive = caller._keepAlive;
  if (caller._remaining > 0) {
    connection._stage = Stage.Body;
    connection._remaining = caller._remaining;
  }
  beginExchange(connection, line, isPlain, fields, caller._note);
  return end;
}

/** @resident */
function isSoundLine(line: string, isPlain: boolean): boolean {
  return (isPlain || matches(line, Pattern.SoundLine)) && line.indexOf(' ') <= LONGEST_METHOD;
}

/** @resident */
function findCaller(connection: Connection, fields: string): Caller | undefined {
  const wanted = fingerprint(fields);
  let caller = connection._server._callers;
  while (caller && caller._fingerprint !== wanted) caller = caller._next;
  return caller && caller._fill === fields.length && holdsAt(caller._buffer, 0, fields) ? caller : undefined;
}

/**
 * Keeps the fields that the parser has just passed, in place of those that were used longest ago. Returns their note.
 * @resident
 */
export function learnCaller(connection: Connection, fields: string): number {
  const size = fields.length;
  if (connection._stage > Stage.Body || connection._dropped || connection._expectsContinue || size > BUFFER_LIMIT)
    return 0;
  const limits = connection._limits;
  let caller = findCaller(connection, fields);
  if (!caller) {
    caller = connection._server._callers!;
    for (let other = caller._next; other; other = other._next)
      if (other._lastActive < caller._lastActive) caller = other;
    store(caller._buffer, 0, fields, 0, size);
    caller._fingerprint = fingerprint(fields);
    caller._room = Math.min(limits.target, limits.buffer - size, limits.head - size);
    caller._fill = size;
    caller._keepAlive = connection._keepAlive;
    caller._remaining = connection._stage === Stage.Body ? connection._remaining : 0;
    caller._note = 0;
  }
  caller._lastActive = connection._lastActive;
  return caller._note;
}

/**
 * Has later requests with the same fields carry `note`, for as long as those are kept.
 * @resident
 */
export function keepNote(req: RequestState, note: number): void {
  const caller = req._isThinned ? undefined : findCaller(req._connection, req._fields);
  if (caller) caller._note = note;
}
