import { READ_HEADERS } from '../constants';
import { matches } from '../platform';
import { Byte } from './patterns';

/** A header's value in a well-formed head. Repeated ones are joined. */
export function findHeader(head: string, name: string): string | undefined {
  const lowerHead = head.toLowerCase();
  const label = `\n${name.toLowerCase()}:`;
  let value: string | undefined;
  for (let at = lowerHead.indexOf(label); at >= 0; at = lowerHead.indexOf(label, at + 1)) {
    // Not `trim`, which takes bytes of UTF-8 for blanks.
    let from = at + label.length;
    let to = head.indexOf('\r', from);
    while (from < to && head.charCodeAt(from) <= Byte.Space) from++;
    while (from < to && head.charCodeAt(to - 1) <= Byte.Space) to--;
    const joint = label === '\ncookie:' ? '; ' : label === '\nset-cookie:' ? '\n' : ', ';
    value = (value === undefined ? '' : value + joint) + head.substring(from, to);
  }
  return value;
}

/** For a head from which lines were dropped. `value` is what `findHeader` has found. */
export function mayBeLost(head: string, name: string, value: string | undefined): boolean {
  return matches(`${name.toLowerCase()}:`, READ_HEADERS)
    ? findHeader(head, `${name}!`) !== undefined
    : value === undefined;
}
