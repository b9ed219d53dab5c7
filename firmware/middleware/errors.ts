import { attachmentOf, type ResponseState } from '../http/exchange';
import type { Handler, Middleware, Request, Response } from '../http/types';
import { log } from '../platform';

export interface Failure {
  readonly status: number;
  /** What the default reply says. It is fit for the client to see. */
  readonly message: string;
  /** What a handler threw. Undefined for a refusal or a timeout. */
  readonly cause: unknown;
}

/**
 * Answers for the middleware and handlers after it when they throw, refuse or time out. The status is set already.
 * It must answer at once; if it does not, the default reply goes out.
 *
 * @example
 * serve({ use: [onError((failure) => html`<h1>${failure.status}</h1><p>${failure.message}`)] });
 */
export function onError(handler: (failure: Failure, req: Request, res: Response) => unknown): Middleware {
  const answer = (res: ResponseState, message: string, cause: unknown): void => {
    const status = res.statusCode;
    const lines = res._headers;
    attachmentOf(res._connection)._failure = undefined;
    try {
      const reply = handler({ status, message, cause }, res._request, res);
      if (reply !== undefined && reply !== res) res.send(reply);
    } catch (error) {
      log(`pinroute: the error handler failed: ${error as string}`);
      res.statusCode = status;
      res._headers = lines;
    }
    res._type = undefined;
  };
  const middleware: Middleware = (_req, res) => {
    attachmentOf((res as ResponseState)._connection)._failure = answer;
    return middleware;
  };
  return middleware;
}

/**
 * Answers for a path that has no route and no file, as a handler does. The status is 404 already.
 *
 * @example
 * serve({ use: [onNotFound((req) => html`<p>There is no ${req.path}`)] });
 */
export function onNotFound(handler: Handler): Middleware {
  const middleware: Middleware = (_req, res) => {
    attachmentOf((res as ResponseState)._connection)._missing = handler;
    return middleware;
  };
  return middleware;
}
