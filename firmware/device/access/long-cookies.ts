/** A browser sends the cookies of every program on a host. When they outgrow the buffer, the board's own is picked out. */
import { identity } from './link';
import { OLD_COOKIE } from './password';

/** With its name. */
const LONGEST_OWN = 80;

/** Keeps our cookies, and the last one, which may be only the start of ours. */
export function keepOwnCookies(header: string, value: string): string {
  if (header.toLowerCase() !== 'cookie') return '';
  let kept = '';
  let from = 0;
  for (let to = value.indexOf(';'); to >= 0; to = value.indexOf(';', from)) {
    const cookie = value.substring(value[from] === ' ' ? from + 1 : from, to + 1);
    const isOwn = cookie.startsWith(`${OLD_COOKIE}=`) || cookie.startsWith(`${identity()?.name ?? OLD_COOKIE}=`);
    if (isOwn && cookie.length <= LONGEST_OWN) kept += ` ${cookie}`;
    from = to + 1;
  }
  // The mark keeps the rest of a long one from passing for a cookie of its own.
  return kept + (value.length - from <= LONGEST_OWN ? value.substring(from) : ' !');
}
