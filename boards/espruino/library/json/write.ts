/** `JSON.stringify`. Espruino's own rounds numbers, passes over getters and `constructor`, and ignores a replacer. */
import { dateJson } from '../dates/text';
import { numberText } from '../decimal';
import { jsonKeys } from './keys';

type Holder = Record<string, unknown>;
type Replace = (this: unknown, key: string, value: unknown) => unknown;

/** An object or array that is being written, and how far. An array has no `keys`. */
interface Open {
  holder: Holder;
  keys?: string[];
  at: number;
}

export function stringifyJson(value: unknown, replacer?: Replace | unknown[] | null, space?: unknown): unknown {
  const gap = typeof space === 'number' ? ' '.repeat(Math.max(Math.min(space, 10), 0)) : space;
  const list = Array.isArray(replacer) ? replacer.filter(isKey).map((key) => '' + key) : undefined;
  return writeJson(
    value,
    typeof replacer === 'function' ? replacer : undefined,
    list && list.filter((key, at) => list.indexOf(key) === at),
    typeof gap === 'string' ? gap.substring(0, 10) : '',
  );
}

function isKey(key: unknown): key is string {
  return typeof key === 'string' || typeof key === 'number';
}

/** It does not call itself, since a board's stack is short. */
export function writeJson(root: unknown, replace?: Replace, list?: string[], gap?: string): string | undefined {
  const outer: Open[] = [];
  let open: Open | undefined;
  let json = '';
  let key: string | number = '';
  let value = root;
  let comma = '';
  for (;;) {
    // In 2v28, a date whose time is 0 or NaN counts as false before `&&`.
    if (typeof value === 'object' && value !== null) {
      if (value instanceof Date) value = dateJson(value);
      else if (typeof (value as Holder).toJSON === 'function')
        value = (value as { toJSON(key: string): unknown }).toJSON('' + key);
    }
    if (replace) value = replace.call(open ? open.holder : { '': root }, '' + key, value);

    const isAbsent = value === undefined || typeof value === 'function';
    if (!open && isAbsent) return undefined;
    if (!isAbsent || !open!.keys) {
      if (open) json += gap ? comma + '\n' + gap.repeat(outer.length) : comma;
      if (open && open.keys) json += JSON.stringify(key) + (gap ? ': ' : ':');
      comma = ',';
      if (typeof value === 'object' && value !== null) {
        for (const each of outer)
          if (each.holder === value) throw new TypeError('Converting circular structure to JSON');
        open = {
          holder: value as Holder,
          keys: Array.isArray(value) ? undefined : list || jsonKeys(value as Holder),
          at: 0,
        };
        outer.push(open);
        json += open.keys ? '{' : '[';
        comma = '';
      } else if (typeof value === 'number' && (value | 0) !== value)
        json += isFinite(value) ? numberText(value) : 'null';
      else json += isAbsent ? 'null' : JSON.stringify(value);
    }

    while (open && open.at >= ((open.keys || open.holder).length as number)) {
      outer.pop();
      json += (gap && comma ? '\n' + gap.repeat(outer.length) : '') + (open.keys ? '}' : ']');
      comma = ',';
      open = outer.length > 0 ? outer[outer.length - 1] : undefined;
    }
    if (!open) return json.indexOf('\\') < 0 ? json : json.replace(/\\\\|\\u00../g, usualEscape);
    key = open.keys ? open.keys[open.at++] : open.at++;
    value = open.holder[key];
  }
}

/** Espruino escapes each byte from 127 on, and in capitals. */
function usualEscape(escape: string): string {
  const byte = parseInt(escape.substring(4), 16);
  return byte >= 127 ? String.fromCharCode(byte) : escape.toLowerCase();
}
