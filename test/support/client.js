import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export const utf8 = (text) => Buffer.from(text).toString('latin1');
export const head = (line, ...fields) => [line, 'Host: 192.168.4.1', ...fields, '', ''].join('\r\n');
export const get = (path, ...fields) => head(`GET ${path} HTTP/1.1`, ...fields);
export const withBody = (method, path, body, ...fields) =>
  head(`${method} ${path} HTTP/1.1`, `Content-Length: ${body.length}`, ...fields) + body;

const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 30_000);

/** Waits for a condition. The deadline is only there to end a test that has failed. */
export async function until(condition, what = String(condition)) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(2)) {
    const result = await condition();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${what}`);
}

/** Cuts one whole response off the front of `bytes`, if there is one. */
export function takeResponse(bytes, bodiless = false) {
  const end = bytes.indexOf('\r\n\r\n');
  if (end < 0) return undefined;
  const [statusLine, ...lines] = bytes.slice(0, end).split('\r\n');
  const status = Number(/^HTTP\/1\.1 (\d{3}) /.exec(statusLine)[1]);
  const headers = {};
  for (const [, name, value] of lines.map((line) => /^([^:]+): (.*)$/s.exec(line))) {
    headers[name.toLowerCase()] = name.toLowerCase() in headers ? `${headers[name.toLowerCase()]}, ${value}` : value;
  }
  const stop = end + 4 + (bodiless ? 0 : Number(headers['content-length'] ?? 0));
  return stop > bytes.length
    ? undefined
    : { status, headers, body: bytes.slice(end + 4, stop), rest: bytes.slice(stop) };
}

/** A raw connection. Its strings are bytes. */
export class Client {
  received = '';
  closed = false;

  static async open(board) {
    const socket = connect({ port: board.port, host: '127.0.0.1', noDelay: true });
    await once(socket, 'connect');
    return new Client(socket);
  }

  constructor(socket) {
    this.socket = socket;
    socket.on('data', (bytes) => (this.received += bytes.toString('latin1')));
    socket.on('error', () => {});
    socket.on('close', () => (this.closed = true));
  }

  send(bytes) {
    this.socket.write(bytes, 'latin1');
    return this;
  }

  async response(bodiless) {
    await until(() => this.closed || takeResponse(this.received, bodiless), 'a response');
    const response = takeResponse(this.received, bodiless);
    if (!response) throw new Error(`Closed without a whole response: ${JSON.stringify(this.received.slice(0, 200))}`);
    this.received = response.rest;
    return response;
  }

  untilClosed() {
    return until(() => this.closed, 'the server to close');
  }

  close() {
    this.socket.destroy();
  }
}

/** One request on a connection of its own. */
export async function ask(board, bytes) {
  const client = await Client.open(board);
  try {
    return await client.send(bytes).response(bytes.startsWith('HEAD '));
  } finally {
    client.close();
  }
}
