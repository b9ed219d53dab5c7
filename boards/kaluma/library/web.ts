/** Kaluma's own take strings for characters, and pass over bad input. */
import { base64Digits, malformedUri } from '../../espruino/library/web/codes';
import { setUpDecoder } from '../../espruino/library/web/utf8';
import { toUtf8 } from '../../standard/json';
import { toBytes, toText } from '../bytes';
import { fromBase64 } from '../system';

export function decodeUri(text: unknown): string {
  const escaped = `${text}`.replace(/[\x80-\xff]/g, escape);
  try {
    return toUtf8(decodeURI(escaped));
  } catch {
    throw malformedUri();
  }
}

export function decodeUriPart(text: unknown): string {
  // It throws if the text is malformed.
  decodeUri(text);
  return `${text}`.replace(/%../g, unescape);
}

export function checkedAtob(given: unknown): string {
  const digits = base64Digits(given);
  return fromBase64(digits.padEnd(Math.ceil(digits.length / 4) * 4, '='));
}

export function Utf8Encoder(this: object): void {
  Object.assign(this, { encoding: 'utf-8', encode: (text: unknown = '') => toBytes(`${text}`) });
}

export function Utf8Decoder(this: never, label?: string, settings?: object): void {
  setUpDecoder(this, toText, label, settings);
}
