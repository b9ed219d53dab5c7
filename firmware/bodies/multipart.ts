/** `multipart/form-data` (RFC 7578), read from pieces that are split anywhere. */
import { afterLast, replaceEach, trimBlanks } from '../text/text';
import { reject } from '../http/exchange';
import { matches } from '../platform';

const LONGEST_BOUNDARY = 70;
const LONGEST_PART_HEAD = 1024;

export interface Part {
  readonly name: string;
  /** Only a file has one. It is the client's word, without any folders. */
  readonly filename?: string;
  /** The client's word too. */
  readonly type?: string;
}

const enum Place {
  Preamble,
  Head,
  Data,
  Epilogue,
}

export interface MultipartReader {
  readonly _delimiter: string;
  /** What could not be judged yet: a part's head, or what may be the start of a delimiter. */
  _unread: string;
  _place: Place;
  readonly _onPart: (this: void, part: Part) => void;
  readonly _onBytes: (this: void, bytes: string) => void;
}

export function createMultipartReader(
  contentType: string,
  onPart: MultipartReader['_onPart'],
  onBytes: MultipartReader['_onBytes'],
): MultipartReader {
  const boundary = parameter(contentType, 'boundary') ?? '';
  if (boundary === '' || boundary.length > LONGEST_BOUNDARY)
    reject(400, 'Content-Type has no boundary of 1 to 70 bytes');
  // The first delimiter has no line before it.
  return {
    _delimiter: `\r\n--${boundary}`,
    _unread: '\r\n',
    _place: Place.Preamble,
    _onPart: onPart,
    _onBytes: onBytes,
  };
}

export function readMultipart(reader: MultipartReader, piece: string): void {
  if (reader._place === Place.Epilogue) return;
  reader._unread += piece;
  while (reader._place === Place.Head ? readHead(reader) : readData(reader));
}

export function endMultipart(reader: MultipartReader): void {
  if (reader._place !== Place.Epilogue) reject(400, 'the form ends before its last boundary');
}

/** This and `readHead` tell whether there may be more to read. */
function readData(reader: MultipartReader): boolean {
  const text = reader._unread;
  const found = text.indexOf(reader._delimiter);
  const end = found < 0 ? Math.max(0, text.length - reader._delimiter.length + 1) : found;
  reader._unread = text.substring(found < 0 ? end : end + reader._delimiter.length);
  if (reader._place === Place.Data && end > 0) reader._onBytes(text.substring(0, end));
  if (found >= 0) reader._place = Place.Head;
  return found >= 0;
}

function readHead(reader: MultipartReader): boolean {
  const text = reader._unread;
  if (text.startsWith('--')) {
    reader._place = Place.Epilogue;
    reader._unread = '';
    return false;
  }
  const end = text.indexOf('\r\n\r\n');
  if ((end < 0 ? text.length - 3 : end) > LONGEST_PART_HEAD)
    reject(413, `a part's head is over ${LONGEST_PART_HEAD} bytes`);
  if (end < 0) return false;
  reader._unread = text.substring(end + 4);
  reader._place = Place.Data;
  reader._onPart(describePart(text.substring(0, end).split('\r\n')));
  return true;
}

/** The first line is what follows the boundary on its own line. */
function describePart(lines: string[]): Part {
  if (matches(lines[0], '[^ \t]')) reject(400, 'the boundary occurs inside a part');
  let disposition = '';
  let type: string | undefined;
  for (const line of lines) {
    const colon = line.indexOf(':');
    const label = line.substring(0, colon + 1).toLowerCase();
    if (label === 'content-disposition:') disposition = line;
    if (label === 'content-type:') type = trimBlanks(line.substring(colon + 1));
  }
  const name = parameter(disposition, 'name');
  const path = parameter(disposition, 'filename');
  if (name === undefined) reject(400, 'a part of the form has no name');
  const filename = path === undefined ? undefined : unescape(afterLast(afterLast(path, '/'), '\\'));
  return { name: unescape(name), filename, type };
}

/** Browsers escape these three in a name, and nothing else. */
function unescape(name: string): string {
  return replaceEach(replaceEach(replaceEach(name, '%22', '"'), '%0D', '\r'), '%0A', '\n');
}

/** The value after `; name=` in a header, with or without quotes. */
function parameter(header: string, name: string): string | undefined {
  for (let at = header.indexOf(';'); at >= 0;) {
    const equals = header.indexOf('=', at);
    if (equals < 0) break;
    const isQuoted = header.charAt(equals + 1) === '"';
    const end = isQuoted ? header.indexOf('"', equals + 2) : (header + ';').indexOf(';', equals);
    if (end < 0) break;
    if (trimBlanks(afterLast(header.substring(at, equals), ';')).toLowerCase() === name) {
      return isQuoted ? header.substring(equals + 2, end) : trimBlanks(header.substring(equals + 1, end));
    }
    at = header.indexOf(';', end);
  }
  return undefined;
}
