import { countKeys } from '../../text/json-keys';
import { reject } from '../../http/exchange';
import { decodePercent } from '../../http/percent';
import type { Request } from '../../http/types';
import { matches } from '../../platform';

/**
 * The fields of a JSON object or of a form, told apart by their look, since curl calls both a form.
 * A field that is unknown or there twice may have been meant to change the order, so it gets 400 with `usage`.
 */
export function readFields(req: Request, names: string[], usage: string): Record<string, unknown> {
  const body = req.body();
  let fields: Record<string, unknown> = {};
  let count = 0;
  if (matches(body, '^[ \t\r\n]*[{]')) {
    fields = req.json() as Record<string, unknown>;
    count = countKeys(body);
  } else {
    for (const pair of body.split('+').join(' ').split('&')) {
      const equals = pair.indexOf('=');
      const name = pair.substring(0, equals < 0 ? 0 : equals);
      if (names.indexOf(name) >= 0) fields[name] = decodePercent(pair.substring(equals + 1));
      count++;
    }
  }
  for (const name of names) if (fields[name] !== undefined) count--;
  return count === 0 ? fields : reject(400, usage);
}
