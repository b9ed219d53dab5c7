import { reject, type RequestState } from '../http/exchange';
import type { Middleware } from '../http/types';
import { runEarly } from './pieces';

export { receive } from './pieces';
export type { Receiver } from './receiver';

/**
 * Middleware for a route that takes large bodies, of up to `limit` bytes. The route's middleware and handler run as
 * soon as the head is whole. The handler refuses, which spares the client the sending, or calls `receive`.
 *
 * @example
 * 'PUT /photo': [upload({ limit: 200_000 }), (req) => receive(req, toFile('photo.jpg'))]
 */
export function upload(options: { limit: number }): Middleware {
  if (!(options.limit >= 1)) throw 'upload() needs a limit, in bytes';
  const mark: Middleware = (req) => {
    if ((req as RequestState)._body.length > options.limit)
      reject(413, `body over the upload's limit of ${options.limit} bytes`);
    req.body = req.json = function (this: unknown): never {
      throw 'behind upload(), take the body with receive()';
    };
    return mark;
  };
  runEarly(mark, options.limit);
  return mark;
}
