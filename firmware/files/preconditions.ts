import { listItems } from '../text/text';
import { reject } from '../http/exchange';
import type { Request } from '../http/types';

/**
 * RFC 9110, section 13.2.2. Rejects if `If-Match` fails, and then tells whether `If-None-Match` names the file.
 * `tag` has its quotes, and is undefined if there is no file. Files have no dates, so the conditions on those are ignored.
 */
export function checkPreconditions(req: Request, tag: string | undefined): boolean {
  const wanted = req.header('if-match');
  if (wanted !== undefined && (tag === undefined || (wanted !== '*' && listItems(wanted).indexOf(tag) < 0)))
    reject(
      412,
      tag === undefined ? 'If-Match needs a file, and there is none' : `If-Match does not name the file's ETag`,
    );
  const known = listItems(req.header('if-none-match'));
  return tag !== undefined && (known[0] === '*' || known.indexOf(tag) >= 0 || known.indexOf(`W/${tag}`) >= 0);
}
