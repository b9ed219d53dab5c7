import { countKeys } from '../../text/json-keys';
import { reject } from '../../http/exchange';
import { Byte } from '../../http/patterns';
import { decodePercent } from '../../http/percent';
import type { Request } from '../../http/types';
import { matches } from '../../platform';

/**
 * The fields of a JSON object or of a form, told apart by their look, since curl calls both a form. Without `names`, any.
 * A field that is unknown or there twice may have been meant to change the order, so it gets 400 with `usage`.
 */
export function readFields(req: Request, names: string[] | undefined, usage: string): Record<string, unknown> {
  const body = req.body();
  let fields: Record<string, unknown> = {};
  let count = 0;
  if (names) refuseInQuery(req, names);
  if (matches(body, '^[ \t\r\n]*[{]')) {
    fields = req.json() as Record<string, unknown>;
    count = countKeys(body);
  } else {
    for (const pair of trimEnd(body, Byte.Return).split('+').join(' ').split('&')) {
      const equals = pair.indexOf('=');
      const name = decodePercent(pair.substring(0, equals < 0 ? 0 : equals));
      // On Espruino, the second would set the prototype.
      if (name !== '' && name !== '__proto__') fields[name] = decodePercent(pair.substring(equals + 1));
      count++;
    }
  }
  // Espruino's JSON keeps both of two equal keys. `Object.keys` would see one, but costs NodeMCU a kilobyte.
  const taken: string[] = [];
  for (const name in fields) if ((!names || names.indexOf(name) >= 0) && taken.indexOf(name) < 0) taken.push(name);
  return taken.length === count ? fields : reject(400, usage);
}

/** To pass over such a field would be to do something else than was asked. */
export function refuseInQuery(req: Request, names: string[]): void {
  for (const name of names) {
    if (req.query(name) !== undefined) reject(400, `"${name}" goes in the body of a PUT or POST, not in the URL`);
  }
}

/** Without the bytes up to `highest` at its end, such as the line end that `echo` adds. */
export function trimEnd(text: string, highest: Byte): string {
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) <= highest) end--;
  return text.substring(0, end);
}
