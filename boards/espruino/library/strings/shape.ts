/** A string's methods that make another of it. Letters and white space are those of ASCII. */
import { rangeError } from '../errors';
import { asText } from '../operators/coercion';

/** Where C's `char` has no sign, as on the chips, Espruino's own takes the bytes of UTF-8 for letters of Latin-1. */
export function upperText(text: string): string {
  return /[\x80-\xff]/.test(text) ? text.replace(/[a-z]/g, (letter) => letter.toUpperCase()) : text.toUpperCase();
}

export function lowerText(text: string): string {
  return /[\x80-\xff]/.test(text) ? text.replace(/[A-Z]/g, (letter) => letter.toLowerCase()) : text.toLowerCase();
}

export function trimTextStart(text: string): string {
  return (text + '.').trim().slice(0, -1);
}

export function trimTextEnd(text: string): string {
  return ('.' + text).trim().slice(1);
}

/** Espruino's own never ends if there is nothing to pad with. */
export function padTextStart(text: string, length: number, filler?: string): string {
  return filler === '' ? text : text.padStart(length, filler);
}

export function padTextEnd(text: string, length: number, filler?: string): string {
  return filler === '' ? text : text.padEnd(length, filler);
}

export function repeatText(text: string, count: number): string {
  if (count <= -1 || count === Infinity) throw rangeError('Invalid count value');
  return text.repeat(count);
}

export function concatTexts(text: string, ...others: unknown[]): string {
  return text + others.map(asText).join('');
}

export function rawText({ raw }: { raw: string[] }, ...values: unknown[]): string {
  return raw
    .map((part, index) => (index > 0 && index <= values.length ? asText(values[index - 1]) : '') + part)
    .join('');
}
