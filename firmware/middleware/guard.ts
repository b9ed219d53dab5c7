import { reject } from '../http/exchange';
import type { Request, Response } from '../http/types';
import { matches } from '../platform';

const enum Host {
  Address = '[0-9]+[.][0-9]+[.][0-9]+[.][0-9]+',
  Own = `^${Address}$|^${Address}:[0-9]+$|^localhost$|^localhost:[0-9]+$|^\\x5b`,
}

/**
 * Keeps other web sites away from the board. A page elsewhere can make its visitor's browser send a
 * request here, which shows in `Origin`, or point a name of its own at the board, which shows in `Host`.
 */
export function guard(req: Request, _res: Response, next: () => void): void {
  const host = req.header('host')?.toLowerCase();
  if (host !== undefined && !matches(host, Host.Own)) reject(403, "unknown Host; use the board's IP address");
  if (req.method !== 'GET' && req.method !== 'HEAD' && req.method !== 'OPTIONS') {
    const origin = req.header('origin');
    if (origin !== undefined && origin.toLowerCase() !== `http://${host ?? ''}`) {
      reject(403, 'pages of other sites may not change anything here');
    }
  }
  next();
}
