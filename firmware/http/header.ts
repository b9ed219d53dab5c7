import { READ_HEADERS } from '../constants';
import { matches } from '../platform';
import { Byte } from './patterns';

/** A header's value in a well-formed head. Repeated ones are joined. */
export function findHeader(head: string, name: string): string | undefined {
  return readHeader(head.toLowerCase(), name, (from, to) => head.substring(from, to));
}

/** The same for a head that lies in a buffer, of which a small board has room for only one copy. */
export function readHeader(
  lowerHead: string,
  name: string,
  original: (from: number, to: number) => string,
): string | undefined {
  const label = `\n${name.toLowerCase()}:`;
  let value: string | undefined;
  for (let at = lowerHead.indexOf(label); at >= 0; at = lowerHead.indexOf(label, at + 1)) {
    // Not `trim`, which takes bytes of UTF-8 for blanks.
    let from = at + label.length;
    let to = lowerHead.indexOf('\r', from);
    while (from < to && lowerHead.charCodeAt(from) <= Byte.Space) from++;
    while (from < to && lowerHead.charCodeAt(to - 1) <= Byte.Space) to--;
    const joint = label === '\ncookie:' ? '; ' : label === '\nset-cookie:' ? '\n' : ', ';
    value = (value === undefined ? '' : value + joint) + original(from, to);
  }
  return value;
}

/** For a head from which lines were dropped. `value` is what was found in it. */
export function mayBeLost(lowerHead: string, name: string, value: string | undefined): boolean {
  return matches(`${name.toLowerCase()}:`, READ_HEADERS)
    ? lowerHead.indexOf(`\n${name.toLowerCase()}!:`) >= 0
    : value === undefined;
}
