import { hexValue } from './chunks';
import { reject } from './exchange';

const PERCENT = 37;
const SLASH = 47;

/**
 * Decodes `%NN` into bytes. In a whole path, `%2F` and `%25` stay, so that it splits at the right
 * slashes and its parts can be decoded once more.
 */
export function decodePercent(text: string, isPath?: boolean): string {
  let decoded = '';
  let from = 0;
  for (let at = text.indexOf('%'); at >= 0; at = text.indexOf('%', from)) {
    const high = hexValue(text.charCodeAt(at + 1));
    const low = hexValue(text.charCodeAt(at + 2));
    const byte = high * 16 + low;
    if (high < 0 || low < 0 || (isPath && byte === 0)) reject(400, 'bad percent-encoding');
    const stays = isPath && (byte === SLASH || byte === PERCENT);
    decoded += stays ? text.substring(from, at + 3) : text.substring(from, at) + String.fromCharCode(byte);
    from = at + 3;
  }
  return decoded + text.substring(from);
}

/** The first value of `name` in a query or a URL-encoded form. */
export function formValue(form: string, name: string): string | undefined {
  for (const pair of form.split('+').join(' ').split('&')) {
    const equals = (pair + '=').indexOf('=');
    if (decodePercent(pair.substring(0, equals)) === name) return decodePercent(pair.substring(equals + 1));
  }
  return undefined;
}
