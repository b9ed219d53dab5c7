/** The opening handshake of a WebSocket (RFC 6455, section 4.2). */
import { listItems } from '../text/text';
import { reject, type Rejection, type RequestState } from '../http/exchange';
import { isHttp10 } from '../http/request';
import { matches, sha1, toBase64 } from '../platform';

const KEY_SUFFIX = '258EAFA5-E914-47DA-95CA-C5AB0DC85B11';
const UPGRADE = 'Upgrade: websocket\r\nConnection: Upgrade\r\n';

/** Returns the header lines that accept the request, or rejects it. */
export function acceptHandshake(req: RequestState, origins: string[] | '*' | undefined): string {
  if (
    req.method !== 'GET' ||
    isHttp10(req) ||
    listItems(req.header('upgrade')?.toLowerCase()).indexOf('websocket') < 0 ||
    listItems(req.header('connection')?.toLowerCase()).indexOf('upgrade') < 0 ||
    req.header('sec-websocket-version') !== '13'
  ) {
    const lines = `${UPGRADE}Sec-WebSocket-Version: 13\r\n`;
    throw { _status: 426, _problem: 'connect with a WebSocket, version 13', _lines: lines } satisfies Rejection;
  }
  const key = req.header('sec-websocket-key') ?? '';
  if (
    key.length !== 24 ||
    !matches(key.substring(21), '^[0-9A-Za-z+/]==$') ||
    matches(key.substring(0, 21), '[^0-9A-Za-z+/]')
  ) {
    reject(400, 'bad Sec-WebSocket-Key');
  }
  if (origins !== '*') checkOrigin(req, origins ?? []);
  return `${UPGRADE}Sec-WebSocket-Accept: ${toBase64(sha1(key + KEY_SUFFIX))}\r\n`;
}

/** A browser lets any page open a WebSocket, with its visitor's cookies. Other clients send no Origin. */
function checkOrigin(req: RequestState, origins: string[]): void {
  const origin = req.header('origin')?.toLowerCase();
  const host = req.header('host')?.toLowerCase() ?? '';
  if (origin === undefined || origin === `http://${host}` || origin === `https://${host}`) return;
  if (origins.indexOf(origin) < 0) reject(403, 'pages of other sites may not connect; name this one in origins');
}

/** The first of the server's subprotocols that the client offers. */
export function chooseProtocol(req: RequestState, protocols: string[]): string | undefined {
  const offered = listItems(req.header('sec-websocket-protocol'));
  for (const protocol of protocols) if (offered.indexOf(protocol) >= 0) return protocol;
  return undefined;
}
