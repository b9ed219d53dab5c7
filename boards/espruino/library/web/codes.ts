/** Percent-encoding and Base64, with the standard's errors. */
import { decodeComponent } from '../../shims';
import { namedError } from '../errors';
import { wellFormedUtf8 } from './utf8';

function percentOf(byte: string): string {
  return '%' + (256 + byte.charCodeAt(0)).toString(16).substring(1).toUpperCase();
}

export function encodeUriPart(text: unknown): string {
  return String(text).replace(/[^\w.!~*'()-]/g, percentOf);
}

export function encodeUri(text: unknown): string {
  return String(text).replace(/[^\w.!~*'();/?:@&=+$,#-]/g, percentOf);
}

export function decodeUriPart(text: unknown): string {
  return decodeAllBut('', String(text));
}

export function decodeUri(text: unknown): string {
  return decodeAllBut(';/?:@&=+$,#', String(text));
}

function decodeAllBut(kept: string, text: string): string {
  const decoded = text.replace(/%[\da-fA-F][\da-fA-F]/g, (escape) => {
    const byte = String.fromCharCode(parseInt(escape.substring(1), 16));
    return kept.indexOf(byte) < 0 ? byte : escape;
  });
  const isBroken = /%[^\da-fA-F]|%.[^\da-fA-F]/.test(text + '  ');
  if (isBroken || wellFormedUtf8(decoded) !== decoded) throw malformedUri();
  return decoded;
}

/** It has the marks of the firmware's own complaint, so that the client gets a 400 if the app does not catch it. */
export function malformedUri(): Error {
  const error = namedError('URIError', 'URI malformed');
  const marks = Object.create(Object.getPrototypeOf(error) as object) as object;
  try {
    decodeComponent('%');
  } catch (rejection) {
    for (const [key, value] of Object.entries(rejection as Record<string, unknown>))
      Object.defineProperty(marks, key, { value });
  }
  Object.setPrototypeOf(error, marks);
  return error;
}

/** Espruino's own passes over what is not Base64. */
export function checkedAtob(given: unknown): string {
  return atob(base64Digits(given));
}

/** Without spaces and padding. */
export function base64Digits(given: unknown): string {
  let text = String(given).replace(/[ \t\n\f\r]/g, '');
  if (text.length % 4 === 0) text = text.replace(/==$|=$/, '');
  if (text.length % 4 === 1 || /[^A-Za-z\d+/]/.test(text))
    throw namedError('InvalidCharacterError', 'Invalid character');
  return text;
}
