import { hooks, Phase, Waited, type Connection, type ResponseState, type Target } from './exchange';
import { createRequest } from './request';
import { createResponse, fail, isPending } from './response';
import type { Middleware } from './types';

type Next = Parameters<Middleware>[2];

/** Takes a whole request through its middleware and its handler. */
export function dispatch(connection: Connection, target: Target): void {
  connection._phase = Phase.Handler;
  connection._waited = Waited.Running;
  const req = createRequest(connection, target);
  connection._response = createResponse(req);
  // A bare handler is spared a call and a loop.
  if (target._chain.length > 1) runChain(connection._response, target._chain, 0);
  else run(connection._response, target._chain[0]);
  connection._waited = 0;
  // Writing needs none of it, and may take long.
  if (connection._phase !== Phase.Handler) connection._response = undefined;
}

function runChain(res: ResponseState, chain: Middleware[], step: number): void {
  for (; step < chain.length - 1; step++) {
    if (run(res, chain[step], chain[step] === hooks._guard ? undefined : nextAfter(res, chain, step)) !== true) return;
  }
  run(res, chain[step]);
}

/**
 * Runs a handler or a middleware, and tells whether the next is due. The firmware's own middleware asks
 * for that by returning itself: unlike calling `next`, this frees its variables before the handler runs.
 */
function run(res: ResponseState, step: Middleware, next?: Next): true | void {
  try {
    const reply = step(res._request, res, next!);
    if (reply === step) return true;
    if (reply !== undefined && reply !== res) res.send(reply);
  } catch (error) {
    fail(res, error);
  }
}

function nextAfter(res: ResponseState, chain: Middleware[], step: number): Next {
  let called = false;
  return (after) => {
    // A handler must not act twice, nor for a client that was told 504 or has gone.
    if (called || !isPending(res)) return;
    called = true;
    if (typeof after === 'function') (res._afterHandler ??= []).push(after);
    runChain(res, chain, step + 1);
  };
}
