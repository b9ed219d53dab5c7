/** Who gets a slot. With none free, one newcomer may wait for a moment, so that a burst of requests costs nobody theirs. */
import { after, close, write, type Socket } from '../platform';
import { receive, release } from './connection';
import { Phase, Reply, type ClientSocket, type Connection, type Newcomer, type ServerState } from './exchange';
import { Flag } from './parser-state';

const RETRY_MS = 100;
/** A crowd gets 2 s to clear by itself. */
const MOST_RETRIES = 20;
/** As long, in the server's ticks. */
const STALE_TICKS = 8;
/** For a client that does not take its last bytes. */
const PARTING_MS = 250;

/** How good a slot's present use is. The weakest gives way. */
const enum Claim {
  None,
  Refused,
  Answered,
  /** Its request is long overdue. */
  Stale,
  Silent,
  Asking,
  BeingAnswered,
}

/** @resident */
export function accept(server: ServerState, socket: Socket): void {
  for (const slot of server._connections) {
    if (!slot._socket) {
      socket._owner = slot;
      slot._socket = socket;
      slot._phase = Phase.FirstRequest;
      slot._waited = 0;
      slot._lastActive = ++server._activity;
      return;
    }
  }
  keepWaiting(server, socket);
}

/** It gets no slot before it has spoken. By then, a request that was on its way over an idle connection has come too. */
function keepWaiting(server: ServerState, socket: Socket): void {
  if (server._newcomer) seatNewcomer(server, true);
  else retryLater(server);
  const newcomer: Newcomer = {
    _phase: Phase.Slot,
    _socket: socket,
    _server: server,
    _limits: server._limits,
    _heard: seatNewcomer,
  };
  socket._owner = server._newcomer = newcomer;
}

/** It goes on for one round after the last newcomer, so that those in the driver's queue do not each wait afresh. */
function retryLater(server: ServerState): void {
  after(RETRY_MS, () => {
    if (!server._newcomer!._socket) return void (server._newcomer = server._retries = undefined);
    server._retries = (server._retries ?? 0) + 1;
    retryLater(server);
    seatNewcomer(server);
  });
}

function seatNewcomer(server: ServerState, isUrgent?: boolean): void {
  const newcomer = server._newcomer!;
  const socket = newcomer._socket;
  const input = newcomer._backlog;
  if (!socket) return;
  const isLate = (server._retries ?? 0) >= MOST_RETRIES;
  const canWait = !isUrgent && !isLate && (input ?? '').length <= server._limits.buffer;

  let slot: Connection | undefined;
  let weakest = Claim.BeingAnswered;
  let hasStream = false;
  for (const other of server._connections) {
    if (other._source && other._source._size === undefined) hasStream = true;
    const claim = claimOf(other, isLate);
    if (claim < weakest || (slot && claim === weakest && other._lastActive < slot._lastActive)) {
      slot = other;
      weakest = claim;
    }
  }
  if (canWait && weakest > (input === undefined ? Claim.Stale : Claim.Silent)) return;

  newcomer._socket = newcomer._backlog = undefined;
  if (!slot || server._keepsNone) return dismiss(socket, true);
  if (weakest === Claim.None || weakest === Claim.Answered) server._retries = 0;
  const former = slot._socket;
  if (former) release(slot, weakest === Claim.Answered ? undefined : Flag.On);
  accept(server, socket);
  // It would have kept its slot but for a stream, such as an open page's. So it may wait in the newcomer's place.
  if (canWait && hasStream && weakest === Claim.Silent) keepWaiting(server, former!);
  else if (former && weakest !== Claim.Answered) dismiss(former, weakest !== Claim.Refused);
  if (input !== undefined) receive.call(socket, input);
}

function claimOf(slot: Connection, isLate: boolean): Claim {
  const phase = slot._phase;
  if (!slot._socket) return Claim.None;
  if (phase === Phase.Idle || phase === Phase.Linger) return Claim.Answered;
  if (phase <= Phase.Request)
    return slot._waited > STALE_TICKS ? Claim.Stale : phase === Phase.Request ? Claim.Asking : Claim.Silent;
  return isUnwelcome(slot, isLate) ? Claim.Refused : Claim.BeingAnswered;
}

/** Whether its client is being refused, and has asked again already or is slow to read. */
export function isUnwelcome(slot: Connection, isLate?: boolean): boolean {
  if (slot._phase !== Phase.Write || ((slot._socket as ClientSocket)._status ?? 0) < 400) return false;
  return slot._backlog !== undefined || slot._discarding !== undefined || slot._waited > 1 || isLate === true;
}

/** A socket with no owner is closed as soon as it has drained. */
function dismiss(socket: Socket, isUnanswered: boolean): void {
  socket._owner = undefined;
  if (isUnanswered) write(socket, Reply.Busy);
  after(PARTING_MS, () => close(socket));
}
