/** The bounded queue behind every open-ended reply. */
import { toHex } from '../text/encode';
import { release, resume } from '../http/connection';
import { attachmentOf, Phase, type Connection, type ResponseState, type Source } from '../http/exchange';
import { Flag } from '../http/parser-state';
import { fail, isPending } from '../http/response';
import { after, cancel, log, type Timer } from '../platform';

/** With its chunk's framing, a piece fills one packet. */
const PIECE_SIZE = 528;

export interface Outbox extends Source {
  /** Whether it still takes writes. */
  isOpen: boolean;
  /** It is over once the queue has gone out. */
  _isEnding?: Flag;
  /** Gone once it is over. */
  _connection?: Connection;
  _queue: string;
  readonly _mostQueued: number;
  /** Cancelled when it is over. */
  _timer?: Timer;
  /** All that was queued has gone out. */
  readonly _ready?: (this: void, outbox: never) => void;
  /** Takes what the client sends meanwhile. */
  readonly _onInput?: (this: void, outbox: never, piece: string) => void;
  /** The server is stopping. */
  readonly _onStop?: (this: void, outbox: never) => void;
  readonly _closed?: (this: void, outbox: never) => void;
}

/** Makes `record` an outbox, and answers the request with it. If that cannot be, it is over at once. */
export function openOutbox(res: ResponseState, record: object, mostQueued: number | undefined, type?: string): void {
  const connection = res._connection;
  const outbox = record as { -readonly [Key in keyof Outbox]: Outbox[Key] };
  outbox.isOpen = true;
  outbox._queue = '';
  outbox._mostQueued = mostQueued ?? connection._limits.body;
  outbox._piece = nextPiece as Source['_piece'];

  if (isPending(res) && takesLastSlot(connection)) {
    fail(res, { _status: 503, _problem: 'too many open streams', _lines: 'Retry-After: 5\r\n' });
  }
  if (type !== undefined) res._type ??= type;
  res.send(outbox);
  if (connection._source !== outbox) return finish(outbox);
  outbox._connection = connection;
  const attached = attachmentOf(connection);
  attached._gone = () => finish(outbox);
  if (outbox._onInput) attached._input = (piece) => outbox._onInput!(outbox as never, piece);
  if (outbox._onStop) attached._windUp = () => outbox._onStop!(outbox as never);
}

/** Streams may last for days, and must not keep a plain request from switching a relay off. */
function takesLastSlot(connection: Connection): boolean {
  const slots = connection._server._connections;
  let others = 0;
  for (const slot of slots) {
    if (slot._source && (slot._attached?._gone !== undefined || slot._phase === Phase.Stream)) others++;
  }
  return others > 0 && others >= slots.length - 1;
}

/** A client that is too far behind is cut off, so that it never takes a reply with a gap for a whole one. */
export function enqueue(outbox: Outbox, bytes: string): void {
  if (!outbox.isOpen) return;
  if (outbox._queue.length > outbox._mostQueued) {
    log(
      `pinroute: cut off a client that is over ${outbox._mostQueued} bytes behind; write when ready, or raise buffer`,
    );
    return abort(outbox);
  }
  outbox._queue += bytes;
  if (bytes !== '') resume(outbox._connection!);
}

export function isSlow(outbox: Outbox): boolean {
  return outbox._queue.length >= PIECE_SIZE;
}

/** The reply ends once the queue has gone out. */
export function endOutbox(outbox: Outbox): void {
  outbox.isOpen = false;
  outbox._isEnding = Flag.On;
  if (outbox._connection) resume(outbox._connection);
}

export function abort(outbox: Outbox): void {
  if (outbox._connection) release(outbox._connection);
}

function nextPiece(_index: number, outbox: Outbox): string | undefined {
  if (!outbox._connection) return '';
  if (outbox._queue === '' && outbox.isOpen && outbox._ready) callReady(outbox);
  const piece = outbox._queue.substring(0, PIECE_SIZE);
  outbox._queue = outbox._queue.substring(PIECE_SIZE);
  if (piece === '') {
    // Not over yet; or cut off by `_ready`, and the slot is no longer ours.
    if (!outbox._isEnding || (outbox._connection as Connection | undefined) === undefined) return undefined;
    finish(outbox);
  }
  return outbox._framing === undefined ? piece : `${toHex(piece.length)}\r\n${piece}\r\n`;
}

function callReady(outbox: Outbox): void {
  // What it writes must wait for the piece that is being fetched.
  outbox._connection!._phase = Phase.Write;
  try {
    outbox._ready!(outbox as never);
  } catch (error) {
    log(`pinroute: a stream failed: ${error as string}`);
    abort(outbox);
  }
}

/** The app hears of it in a turn of its own: never before it has the stream, nor in the middle of a write. */
function finish(outbox: Outbox): void {
  const attached = outbox._connection?._attached;
  if (attached) attached._gone = attached._input = attached._windUp = undefined;
  if (outbox._timer) cancel(outbox._timer);
  outbox._connection = outbox._timer = undefined;
  outbox.isOpen = false;
  outbox._queue = '';
  if (outbox._closed) after(0, () => outbox._closed!(outbox as never));
}
