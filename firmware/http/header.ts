import { READ_HEADERS } from '../constants';
import { matches } from '../platform';
import { Byte } from './patterns';

/**
 * A header's value in a well-formed head. Repeated ones are joined.
 * @resident
 */
export function readHeader(head: string, lowerHead: string, name: string): string | undefined {
  const label = `\n${name.toLowerCase()}:`;
  let value: string | undefined;
  for (let at = lowerHead.indexOf(label); at >= 0; at = lowerHead.indexOf(label, at + 1)) {
    // Not `trim`, which takes bytes of UTF-8 for blanks.
    let from = at + label.length;
    let to = lowerHead.indexOf('\r', from);
    while (from < to && lowerHead.charCodeAt(from) <= Byte.Space) from++;
    while (from < to && lowerHead.charCodeAt(to - 1) <= Byte.Space) to--;
    const joint = label === '\ncookie:' ? '; ' : label === '\nset-cookie:' ? '\n' : ', ';
    value = (value === undefined ? '' : value + joint) + head.substring(from, to);
  }
  return value;
}

export function findHeader(head: string, name: string): string | undefined {
  return readHeader(head, head.toLowerCase(), name);
}

/** The cookies in a head from which lines were dropped: those of whole lines, and those that were salvaged, of however many. */
export function remainingCookies(head: string): string {
  return `${findHeader(head, 'cookie') ?? ''}; ${(findHeader(head, 'cookie!') ?? '').split(', ').join('; ')}`;
}

/** For a head from which lines were dropped. `value` is what was found in it. */
export function mayBeLost(lowerHead: string, name: string, value: string | undefined): boolean {
  return matches(`${name.toLowerCase()}:`, READ_HEADERS)
    ? lowerHead.indexOf(`\n${name.toLowerCase()}!:`) >= 0
    : value === undefined;
}
