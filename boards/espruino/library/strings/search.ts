/** A string's methods that look for another string. A regular expression that comes here is one of Espruino's own. */
import { indexOf, split } from '../../shims';
import { positionIn, wholePosition } from '../positions';

type Replacement = string | ((found: string, at: number, text: string) => unknown);

/** Since 2v29, Espruino's own takes the start of the needle at the very end for a match, and misses `''` there. */
export function textIndexOf(text: string, needle: string, from?: number): number {
  const start = from! > 0 ? (from! < text.length ? from! | 0 : text.length) : 0;
  const at = needle === '' ? start : text.indexOf(needle, start);
  return at < start || ('' + needle).length + at > text.length ? -1 : at;
}

export function textIncludes(text: string, needle: string, from?: number): boolean {
  const at = text.indexOf(needle, from! > text.length ? text.length : from);
  return needle === '' || (at >= 0 && !(at + 1 <= from!) && ('' + needle).length + at <= text.length);
}

export function textLastIndexOf(text: string, needle: string, from?: number): number {
  return text.lastIndexOf(needle, from! < text.length ? Math.max(from!, 0) : text.length);
}

export function textStartsWith(text: string, needle: string, from?: number): boolean {
  return text.startsWith(needle, from! > 0 ? positionIn(text.length, from) : 0);
}

export function textEndsWith(text: string, needle: string, end?: number): boolean {
  return text.endsWith(needle, end! < 0 ? 0 : positionIn(text.length, end, text.length));
}

export function splitText(text: string, separator: string, limit?: number): string[] {
  const parts = split(text, typeof separator === 'number' ? `${separator as number}` : separator);
  return limit === undefined || limit < 0 ? parts : parts.slice(0, wholePosition(limit));
}

function replacementFor(text: string, found: string, at: number, replacement: Replacement): string {
  if (typeof replacement === 'function') return String(replacement(found, at, text));
  return String(replacement).replace(/\$[$&`']/g, (mark) => {
    if (mark === '$`') return text.substring(0, at);
    return mark === '$$' ? '$' : mark === '$&' ? found : text.substring(at + found.length);
  });
}

export function replaceText(text: string, needle: string | RegExp, replacement: Replacement, isEach?: boolean): string {
  if (needle instanceof RegExp) return text.replace(needle, replacement as string);
  const wanted = String(needle);
  let result = '';
  let from = 0;
  for (let at = wanted ? indexOf(text, wanted) : 0; at >= 0 && at <= text.length;) {
    result += text.substring(from, at) + replacementFor(text, wanted, at, replacement);
    from = at + wanted.length;
    at = isEach !== true ? -1 : wanted ? indexOf(text, wanted, from) : at + 1;
    if (at < from) break;
  }
  return result + text.substring(from);
}

export function replaceEachText(text: string, needle: string | RegExp, replacement: Replacement): string {
  return replaceText(text, needle, replacement, true);
}
