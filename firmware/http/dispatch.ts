import { Phase, type Connection, type ResponseState, type Target } from './exchange';
import { createRequest } from './request';
import { createResponse, fail, isPending } from './response';
import type { Handler, Middleware } from './types';

/** Takes a whole request through its middleware and its handler. */
export function dispatch(connection: Connection, target: Target): void {
  connection._phase = Phase.Handler;
  connection._waited = 0;
  const req = createRequest(connection, target);
  run((connection._response = createResponse(req)), target._chain, 0);
  // Writing needs none of it, and may take long.
  if (connection._phase !== Phase.Handler) connection._response = undefined;
}

function run(res: ResponseState, chain: Middleware[], step: number): void {
  try {
    const reply =
      chain[step + 1] === undefined
        ? (chain[step] as Handler)(res._request, res)
        : chain[step](res._request, res, nextAfter(res, chain, step));
    if (reply !== undefined && reply !== res) res.send(reply);
  } catch (error) {
    fail(res, error);
  }
}

function nextAfter(res: ResponseState, chain: Middleware[], step: number): (after?: () => void) => void {
  let called = false;
  return (after) => {
    // A handler must not act twice, nor for a client that was told 504 or has gone.
    if (called || !isPending(res)) return;
    called = true;
    if (typeof after === 'function') (res._afterHandler ??= []).push(after);
    run(res, chain, step + 1);
  };
}
