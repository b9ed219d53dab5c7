import { cancel, every, stopListening } from '../platform';
import { release } from '../http/connection';
import { Phase, type Connection, type ServerState } from '../http/exchange';
import { Flag } from '../http/parser-state';
import { closeAfterReply } from '../http/response';
import type { Server } from '../http/types';

const CHECK_MS = 50;

export interface StopOptions {
  /** Milliseconds for requests under way; then they are cut off. By default 5,000. */
  timeout?: number;
  /** Called once every connection is closed. */
  done?: (this: void) => void;
}

interface Stopping extends ServerState {
  /** Those who wait for the end, until it has come. */
  _waiting?: (() => void)[];
}

/**
 * Takes no more clients, and lets requests under way finish. Event streams end, and WebSockets close with 1001.
 *
 * @example
 * const server = serve({ routes: { 'POST /sleep': () => (stop(server, { done: sleep }), 'Good night') } });
 */
export function stop(server: Server, options?: StopOptions): void {
  const state = server as Stopping;
  if (state._listener) beginStop(state, options?.timeout ?? 5000);
  if (options?.done && state._waiting) state._waiting.push(options.done);
  else options?.done?.();
}

function beginStop(server: Stopping, timeout: number): void {
  stopListening(server._listener!);
  server._listener = undefined;
  server._waiting = [];
  server._keepsNone = Flag.On;
  for (const connection of server._connections) closeAfterReply(connection);

  let left = timeout;
  const timer = every(CHECK_MS, () => {
    left -= CHECK_MS;
    for (const connection of server._connections) if (connection._socket) hurry(connection, left <= 0);
    if (server._connections.some((connection) => connection._socket !== undefined)) return;
    cancel(timer);
    cancel(server._ticker!);
    const waiting = server._waiting!;
    server._waiting = undefined;
    for (const done of waiting) done();
  });
}

function hurry(connection: Connection, isLate: boolean): void {
  const attached = connection._attached;
  if (isLate || connection._phase <= Phase.Idle || (connection._phase === Phase.Stream && !attached?._gone))
    release(connection);
  else attached?._windUp?.();
}
