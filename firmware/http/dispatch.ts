import { NEXT_NESTS } from '../constants';
import { everyRequest, Phase, Waited, type Connection, type ResponseState } from './exchange';
import { fail, isPending } from './response';
import type { Handler, Middleware } from './types';

/**
 * Takes a request through its middleware and its handler.
 * @resident
 */
export function dispatch(connection: Connection): void {
  connection._phase = Phase.Handler;
  connection._waited = Waited.Running;
  proceed(connection._response!, 0);
  connection._waited = 0;
  // Writing needs none of it, and may take long.
  if (connection._phase !== Phase.Handler) connection._response = undefined;
}

/**
 * A loop, so that many steps take no more stack than one. A step that returns itself has the next one run.
 * @resident
 */
function proceed(res: ResponseState, index: number): void {
  const route = res._request._route;
  let step: Middleware;
  let reply: unknown;
  try {
    do {
      step = route[index++];
      reply =
        step === everyRequest._direct || route[index] === undefined
          ? (step as Handler)(res._request, res)
          : runWithNext(res, step, index);
    } while (reply === step);
    if (reply !== undefined && reply !== res) res.send(reply);
  } catch (error) {
    fail(res, error);
  }
}

/** @resident */
function runWithNext(res: ResponseState, step: Middleware, nextIndex: number): unknown {
  let isCalled = false;
  let isLoopWaiting = !NEXT_NESTS;
  const reply = step(res._request, res, (after) => {
    // A handler must not act twice, nor for a client that was told 504 or has gone.
    if (isCalled || !isPending(res)) return;
    isCalled = true;
    if (typeof after === 'function') (res._afterHandler ??= []).push(after);
    if (!isLoopWaiting) proceed(res, nextIndex);
  });
  isLoopWaiting &&= isCalled;
  if (!isLoopWaiting) return reply;
  // An async middleware's promise may yet fail.
  if (reply !== undefined && reply !== res && reply !== step) res.send(reply);
  return step;
}
