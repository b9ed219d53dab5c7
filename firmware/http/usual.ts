/**
 * Most requests are a tidy HTTP/1.1 head in one piece, with no body. This knows such a head in a few scans, where the
 * parser takes many. It refuses nothing: whatever it is not sure of is left to the parser.
 */
import { REMEMBERS_REQUESTS } from '../constants';
import { holdsAt, matches, store } from '../platform';
import type { Connection } from './exchange';
import { AfterTarget, Flag, Stage } from './parser-state';

/** On Espruino, two scans cost much less than one with `|`. */
const enum Usual {
  RequestLine = '^[A-Z]+ /[!-~]* HTTP/1\\x2e1\r\n',
  Host = '\nHost: [0-9a-z.:-]+\r',
  Close = '\nConnection: close\r',
}

const enum Unusual {
  ControlOrLoneReturn = '[^\n -~][^\n]',
  LoneLineFeed = '[^\r]\n',
  /** The two further bytes spare the closing blank line. */
  LineWithoutName = '\n[a-zA-Z0-9-]*[^a-zA-Z0-9:-]..',
  EmptyNameOrHost = '\n[:Hh]',
  /** It has the starts of Content-Length, Expect and Transfer-Encoding. */
  Framing = '\n[cet][oxr][npa][ten][ecs][ntf]',
  Close = '\nconnection:[^\r]*close',
}

const LONGEST_METHOD = 20;

/** For a connection between two requests. Tells whether it has taken all of `piece`, as the parser would have. */
export function takeUsualHead(connection: Connection, piece: string): boolean {
  const length = piece.length;
  const limits = connection._limits;
  if (
    connection._stage !== Stage.Done ||
    length > limits.buffer ||
    length > limits.head ||
    !matches(piece, Usual.RequestLine)
  )
    return false;
  const methodEnd = piece.indexOf(' ');
  const targetEnd = piece.indexOf(' ', methodEnd + 1);
  if (methodEnd > LONGEST_METHOD || targetEnd - methodEnd > limits.target) return false;

  // A client sends the same header lines with one request after another.
  const fields = piece.substring(targetEnd + AfterTarget.LineFeed);
  const isKnown =
    REMEMBERS_REQUESTS &&
    connection._isUsual &&
    length - targetEnd === connection._fill - connection._targetEnd &&
    holdsAt(connection._buffer, connection._targetEnd + AfterTarget.LineFeed, fields);
  if (!isKnown && !readUsualFields(connection, fields)) return false;

  store(connection._buffer, 0, piece, 0, length);
  connection._fill = length;
  connection._methodEnd = methodEnd;
  connection._targetEnd = targetEnd;
  connection._stage = Stage.Done;
  connection._dropped = undefined;
  if (REMEMBERS_REQUESTS) connection._isUsual = Flag.On;
  return true;
}

/** `fields` starts with the request line's line feed. */
function readUsualFields(connection: Connection, fields: string): boolean {
  const host = fields.indexOf('\nHost: ');
  if (
    !fields.endsWith('\r\n\r\n') ||
    matches(fields, Unusual.Framing, 'i') ||
    !matches(fields, Usual.Host) ||
    matches(fields.substring(0, host) + fields.substring(host + 1), Unusual.EmptyNameOrHost) ||
    matches(fields, Unusual.ControlOrLoneReturn) ||
    matches(fields, Unusual.LoneLineFeed) ||
    matches(fields, Unusual.LineWithoutName)
  ) {
    return false;
  }
  const closes = matches(fields, Unusual.Close, 'i');
  connection._keepAlive = closes ? undefined : Flag.On;
  return !closes || matches(fields, Usual.Close);
}
