/** What the server's parser needs to read a reply, and the reply that the app gets. */
import { readBodyFraming } from '../http/framing';
import { findHeader, mayBeLost } from '../http/header';
import { AfterTarget, Flag, refuse, Stage, type Parser } from '../http/parser-state';
import { Byte, Pattern } from '../http/patterns';
import { byteAt, numberAt, parseJson, search, textAt } from '../platform';
import { clientError, type ReplyState } from './call';

const enum StatusLine {
  MinorVersion = 7,
  Code = 9,
  CodeEnd = 12,
  Start = '^HTTP/1\\x2e[01] [1-9][0-9][0-9]',
  Whole = `${Start}\r\n|${Start} [\t -~\\x80-\\xff]*\r\n`,
}

export function readStatusLine(parser: Parser): void {
  const lineFeed = search(parser._buffer, 0, parser._fill, Pattern.LineFeed);
  if (lineFeed < 0 && parser._fill < StatusLine.CodeEnd) return;
  if (search(parser._buffer, 0, parser._fill, lineFeed < 0 ? StatusLine.Start : StatusLine.Whole) < 0) {
    refuse(parser, Stage.Malformed, 'no HTTP/1 status line');
  } else if (lineFeed >= 0) {
    // The parser finds the header lines from here, as it does in a request.
    parser._targetEnd = lineFeed - AfterTarget.LineFeed;
  }
}

export function statusOf(parser: Parser): number {
  return numberAt(parser._buffer, StatusLine.Code, StatusLine.CodeEnd);
}

/** RFC 9112, section 6.3. Tells whether the body lasts until the connection closes. */
export function readReplyFraming(parser: Parser, from: number, to: number, isHead: boolean): boolean {
  const buffer = parser._buffer;
  const status = statusOf(parser);
  const http11 = byteAt(buffer, StatusLine.MinorVersion) !== Byte.Zero;
  const lasts = http11 || search(buffer, from, to, Pattern.KeepAlive, 'i') >= 0;
  parser._stage = Stage.Done;
  parser._keepAlive = lasts && search(buffer, from, to, Pattern.Close, 'i') < 0 ? Flag.On : undefined;
  if (isHead || status < 200 || status === 204 || status === 304) return false;
  if (search(buffer, from, to, `${Pattern.Length}|${Pattern.Coding}`, 'i') < 0) return true;
  readBodyFraming(parser, buffer, from, to, http11);
  return false;
}

export function createReply(parser: Parser, url: string): ReplyState {
  return {
    status: statusOf(parser),
    url,
    _head: textAt(parser._buffer, 0, parser._fill),
    _isThinned: parser._dropped !== undefined,
    _body: '',
    header,
    body,
    json,
  };
}

function header(this: ReplyState, name: string): string | undefined {
  const value = findHeader(this._head, name);
  if (!this._isThinned || !mayBeLost(this._head.toLowerCase(), name, value)) return value;
  throw clientError('limit', `the reply's headers are over limits.buffer; "${name}" may be lost`);
}

function body(this: ReplyState): string {
  return this._body;
}

function json(this: ReplyState): unknown {
  try {
    return parseJson(this._body);
  } catch {
    throw clientError('protocol', `the body of the ${this.status} reply is not valid JSON`);
  }
}
