/** Between code points and their bytes in UTF-8. */
import { rangeError } from '../errors';
import { wholePosition } from '../positions';

function bytesOfPoint(point: number): string {
  if (point < 0x80) return String.fromCharCode(point);
  const following = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  let bytes = String.fromCharCode(((0xff80 >> following) & 0xff) | (point >> (6 * following)));
  for (let left = following; left--;) bytes += String.fromCharCode(0x80 | ((point >> (6 * left)) & 0x3f));
  return bytes;
}

/** A code up to 255 is that byte. */
export function textOfCodeList(codes: number[]): string {
  return codes.map((code) => (code & 0xff00 ? bytesOfPoint(code & 0xffff) : String.fromCharCode(code))).join('');
}

export function textOfCodes(...codes: number[]): string {
  return textOfCodeList(codes);
}

/** For `String.fromCharCode.apply`. */
export const codesApplier = { apply: (_: unknown, codes: number[]) => textOfCodeList([].slice.call(codes)) };

export function textOfPoints(...points: number[]): string {
  if (points.some((point) => point >>> 0 !== +point || point > 0x10ffff)) throw rangeError('Invalid code point');
  return points.map(bytesOfPoint).join('');
}

/** Of the character that starts at this byte, or else the byte itself. */
export function pointAt(text: string, given?: number): number | undefined {
  const at = wholePosition(given);
  if (at < 0 || at >= text.length) return undefined;
  const first = text.charCodeAt(at);
  const following = first < 0xc2 ? 0 : first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3;
  let point = following ? first & (0x3f >> following) : first;
  for (let step = 1; step <= following; step++) {
    const byte = text.charCodeAt(at + step);
    if ((byte & 0xc0) !== 0x80) return first;
    point = (point << 6) | (byte & 0x3f);
  }
  return point;
}
