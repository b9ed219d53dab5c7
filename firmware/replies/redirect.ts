import type { ResponseState } from '../http/exchange';
import type { Response } from '../http/types';
import { encodePercent } from '../text/encode';

/** What no URL has. A backslash would be taken for a slash. */
const UNSAFE = '[^!#-;=?-\\x5b\\x5d_a-z~]';

/**
 * Sends the client elsewhere: by default with 302 after a GET, and else with 303, so that it follows with a GET.
 *
 * @example
 * 'POST /settings': (req, res) => redirect(res, '/')
 */
export function redirect(res: Response, location: string, status?: 301 | 302 | 303 | 307 | 308): void {
  const method = (res as ResponseState)._request.method;
  res.status(status ?? (method === 'GET' || method === 'HEAD' ? 302 : 303));
  res.header('Location', encodePercent(location, UNSAFE)).send();
}
