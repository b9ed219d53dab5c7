/**
 * A caller sends the same header lines every time, over any connection, whatever its path and body. So the server keeps
 * the last few such blocks, and the parser checks each only once. A block holds passwords: it is found by its
 * fingerprint, and only then compared, so that the time taken does not tell how much of a guess was right.
 */
import { createBuffer, endOfLastLine, fingerprint, holdsAt, matches, store } from '../platform';
import type { Caller, Connection, RequestState, ServerState } from './exchange';
import { AfterTarget, LONGEST_METHOD, Stage } from './parser-state';
import { Pattern } from './patterns';
import { beginExchange } from './request';

const CALLERS = 6;
/** Too large to share a variable with its name, like the numbers that will take its place. */
const NOBODY = -1e9;

export function createCallers(size: number): Caller | undefined {
  let first: Caller | undefined;
  for (let count = 0; count < CALLERS; count++) {
    first = {
      _fingerprint: NOBODY,
      _next: first,
      _fill: -1,
      _buffer: createBuffer(size),
      _lastActive: 0,
      _keepAlive: undefined,
      _remaining: 0,
      _note: 0,
    };
  }
  return first;
}

/** @resident */
function findCaller(server: ServerState, fields: string, size: number): Caller | undefined {
  const wanted = fingerprint(fields);
  let caller = server._callers;
  while (caller && !(caller._fingerprint === wanted && caller._fill === size && holdsAt(caller._buffer, 0, fields)))
    caller = caller._next;
  return caller;
}

/**
 * Reads the head at the start of `piece` as the parser would, if its fields are known. Returns where it ends, or 0.
 * It refuses nothing: whatever is in doubt is left to the parser.
 * @resident
 */
export function recallHead(connection: Connection, piece: string, length: number): number {
  const cut = piece.indexOf('\n') - AfterTarget.LineFeed;
  // A guess, which is right if what it encloses is known.
  const end = piece[length - 1] === '\n' ? length : endOfLastLine(piece);
  const fields = piece.substring(cut, end);
  const caller = findCaller(connection._server, fields, end - cut);
  const limits = connection._limits;
  if (!caller || end > limits.buffer || end > limits.head || cut > limits.target) return 0;
  const line = piece.substring(0, cut);
  const isPlain = matches(line, Pattern.PlainLine);
  if (!(isPlain || matches(line, Pattern.SoundLine)) || (cut > LONGEST_METHOD && line.indexOf(' ') > LONGEST_METHOD))
    return 0;

  caller._lastActive = connection._lastActive;
  connection._keepAlive = caller._keepAlive;
  connection._remaining = caller._remaining;
  if (caller._remaining > 0) connection._stage = Stage.Body;
  beginExchange(connection, line, isPlain, fields, caller._note);
  return end;
}

/**
 * Keeps the fields that the parser has just passed, in place of those that were used longest ago. Returns their note.
 * @resident
 */
export function learnCaller(connection: Connection, fields: string): number {
  if (connection._stage > Stage.Body || connection._dropped || connection._expectsContinue) return 0;
  const size = fields.length;
  let caller = findCaller(connection._server, fields, size);
  if (!caller) {
    caller = connection._server._callers!;
    for (let other = caller._next; other; other = other._next)
      if (other._lastActive < caller._lastActive) caller = other;
    store(caller._buffer, 0, fields, 0, size);
    caller._fingerprint = fingerprint(fields);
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
  const caller = !req._isThinned && findCaller(req._connection._server, req._fields, req._fields.length);
  req._note = note;
  if (caller) caller._note = note;
}
