/** Reads the small parts of a pattern's text: escapes, classes and counts. */
import { Digits, WORD } from './code';

export interface Reader {
  _source: string;
  _at: number;
}

export function fail(reader: Reader, why: string): never {
  throw new SyntaxError(`Invalid regular expression: /${reader._source}/: ${why}`);
}

export function take(reader: Reader, text: string): boolean {
  const isNext = reader._source.substr(reader._at, text.length) === text;
  if (isNext) reader._at += text.length;
  return isNext;
}

/** The pattern must start with `^`, and match only a few bytes. */
export function takeMatch(reader: Reader, pattern: RegExp): RegExpExecArray | null {
  const match = pattern.exec(reader._source.substr(reader._at, 40));
  if (match) take(reader, match[0]);
  return match;
}

function between(first: number, last: number, except: string): string {
  let members = '';
  for (; first <= last; first++) {
    const byte = String.fromCharCode(first);
    if (except.indexOf(byte) < 0) members += byte;
  }
  return members;
}

export function allBut(members: string): string {
  return between(0, 255, members);
}

/** The members of `\d`, `\s` or `\w`. */
export function namedSet(letter: string): string | undefined {
  return letter === 'd' ? '0123456789' : letter === 's' ? ' \t\n\v\f\r' : letter === 'w' ? WORD : undefined;
}

/** The byte that an escape stands for. The backslash has been read. */
export function readEscaped(reader: Reader): string {
  const hex = takeMatch(reader, /^x([\da-f][\da-f])/i) || takeMatch(reader, /^u00([0-7][\da-f])/i);
  if (hex) return String.fromCharCode(parseInt(hex[1], 16));
  const control = takeMatch(reader, /^c[a-zA-Z]/);
  if (control) return String.fromCharCode(control[0].charCodeAt(1) & 31);
  if (takeMatch(reader, /^u[\da-fA-F{]|^[pP]{|^0\d|^[1-9]/))
    fail(reader, 'Write the character itself, or its bytes as \\xNN');
  const letter = reader._source[reader._at++] || fail(reader, '\\ at end of pattern');
  const index = '0btnvfr'.indexOf(letter);
  return index < 0 ? letter : String.fromCharCode(index && index + 7);
}

function readMembers(reader: Reader): string {
  const byte = reader._source[reader._at++] || fail(reader, 'Unterminated character class');
  if (byte !== '\\') return byte;
  const named = takeMatch(reader, /^[dswDSW]/);
  if (!named) return readEscaped(reader);
  return namedSet(named[0]) || allBut(namedSet(named[0].toLowerCase())!);
}

/** The members of a class, whose `[` or `[^` has been read. */
export function readClass(reader: Reader): string {
  let members = '';
  while (!take(reader, ']')) {
    const first = readMembers(reader);
    const last = reader._source[reader._at + 1] !== ']' && take(reader, '-') ? readMembers(reader) : '';
    if (first.length === 1 && last.length === 1) {
      members += between(first.charCodeAt(0), last.charCodeAt(0), '') || fail(reader, 'Range out of order');
    } else members += last ? `${first}-${last}` : first;
  }
  return members;
}

/** The least and the most, if a count comes next. */
export function readCount(reader: Reader): [number, number] | undefined {
  const sign = reader._source[reader._at];
  if (sign === '*' || sign === '+' || sign === '?') {
    reader._at++;
    return [sign === '+' ? 1 : 0, sign === '?' ? 1 : Digits.Endless];
  }
  const match = sign === '{' && (takeMatch(reader, /^{(\d+)}/) || takeMatch(reader, /^{(\d+),(\d*)}/));
  if (!match) return undefined;
  const least = parseInt(match[1], 10);
  const most = match.length < 3 ? least : match[2] ? parseInt(match[2], 10) : Digits.Endless;
  return least > most ? fail(reader, 'Numbers out of order') : [least, most];
}
