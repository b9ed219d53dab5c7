/** `TextEncoder` and `TextDecoder`. Strings are UTF-8 already, so these copy and check. */
import { rangeError } from '../errors';

declare const E: { toString(bytes: Uint8Array): string };

type TextOf = (bytes: Uint8Array) => string;

interface Decoder {
  encoding: string;
  fatal: boolean;
  ignoreBOM: boolean;
  decode(input?: ArrayBufferView | ArrayBuffer, options?: { stream?: boolean }): string;
}

/** How many bytes from `at` on can be the start of one character. Negative if they are not all of it. */
function characterLength(text: string, at: number): number {
  const lead = text.charCodeAt(at);
  if (lead < 0xc2 || lead > 0xf4) return -1;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (let count = 1; count < length; count++) {
    const byte = text.charCodeAt(at + count);
    const least = count > 1 ? 0x80 : lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
    const most = count > 1 ? 0xbf : lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
    if (!(byte >= least && byte <= most)) return -count;
  }
  return length;
}

/** With U+FFFD for whatever is not UTF-8. */
export function wellFormedUtf8(text: string): string {
  return text.replace(/[\x80-\xff]+/g, (run) => {
    let mended = '';
    for (let at = 0, length; at < run.length; at += Math.abs(length)) {
      length = characterLength(run, at);
      mended += length > 0 ? run.substr(at, length) : String.fromCharCode(0xef, 0xbf, 0xbd);
    }
    return mended;
  });
}

export function Utf8Encoder(this: object): void {
  const encode = (given: unknown) => {
    const text = given === undefined ? '' : String(given);
    const bytes = new Uint8Array(text.length);
    bytes.set(text as never);
    return bytes;
  };
  Object.assign(this, { encoding: 'utf-8', encode });
}

export function Utf8Decoder(this: Decoder, label?: string, settings?: Partial<Decoder>): void {
  setUpDecoder(this, (bytes) => E.toString(bytes), label, settings);
}

/** `textOf` is the engine's way from bytes to a string. */
export function setUpDecoder(self: Decoder, textOf: TextOf, label?: string, settings?: Partial<Decoder>): void {
  if (label !== undefined && !/^utf-*8$/i.test(label)) throw rangeError('Only UTF-8 is supported');
  let held = '';
  let isStart = true;
  self.encoding = 'utf-8';
  self.fatal = !!settings?.fatal;
  self.ignoreBOM = !!settings?.ignoreBOM;
  self.decode = (input, options) => {
    let text = held + bytesText(textOf, input);
    const cut = options?.stream ? unfinishedAt(text) : text.length;
    held = text.substring(cut);
    const hasMark = isStart && !self.ignoreBOM && /^\xef\xbb\xbf/.test(text);
    text = text.substring(hasMark ? 3 : 0, cut);
    isStart = !options?.stream || (isStart && cut === 0);
    const mended = wellFormedUtf8(text);
    if (self.fatal && mended !== text) throw new TypeError('The encoded data was not valid for encoding utf-8');
    return mended;
  };
}

function bytesText(textOf: TextOf, input?: ArrayBufferView | ArrayBuffer): string {
  const view = input as ArrayBufferView | undefined;
  if (!view || view.byteLength === 0) return '';
  return textOf(
    input instanceof ArrayBuffer
      ? new Uint8Array(input)
      : new Uint8Array(view.buffer, view.byteOffset, view.byteLength),
  );
}

/** Where a character starts that the text breaks off, or else its end. */
function unfinishedAt(text: string): number {
  for (let at = Math.max(text.length - 3, 0); at < text.length; at++) {
    if (text.charCodeAt(at) >= 0xc2 && at - characterLength(text, at) === text.length) return at;
  }
  return text.length;
}
