import { afterEach } from 'node:test';
import { ask, Client, get, until, utf8, withBody } from './client.js';

/** Short ways to talk to the app that `onEach` is running. Connections are closed after each test. */
export function talk(running) {
  const clients = [];
  afterEach(() => clients.splice(0).forEach((client) => client.close()));
  const tools = {
    request: (bytes) => ask(running.board, bytes),
    get: (path, ...fields) => tools.request(get(path, ...fields)),
    /** A body that is no string is sent as JSON. */
    call: (line, body = '', ...fields) =>
      tools.request(
        withBody(...line.split(' '), typeof body === 'string' ? body : utf8(JSON.stringify(body)), ...fields),
      ),
    json: async (line, body, ...fields) => jsonOf(await tools.call(line, body, ...fields)),
    open: async () => clients[clients.push(await Client.open(running.board)) - 1],
    advance: (seconds) => running.board.engine.advance(seconds * 1000),

    /** The app's next notes, once there are that many. */
    async notes(count) {
      const notes = [];
      await until(async () => notes.push(...(await tools.json('GET /notes'))) >= count);
      return notes;
    },

    /** Waits until every socket is closed, and returns what a real interpreter holds then. */
    async atRest() {
      const { engine } = running.board;
      await until(async () => (await engine.evaluate(OPEN_SOCKETS)) === 0, 'the sockets to close');
      await engine.advance(10);
      return engine.evaluate('process.memory().usage');
    },
  };
  return tools;
}

const OPEN_SOCKETS = 'Object.keys(global["\\xff"].HttpCC || {}).length';

export const jsonOf = ({ body }) => JSON.parse(Buffer.from(body, 'latin1').toString());

export const chunk = (data) => `${data.length.toString(16)}\r\n${data}\r\n`;

/** A multipart body. A part is `[name, value]` or `[name, bytes, filename]`. */
export function multipart(boundary, parts) {
  const texts = parts.map(([name, value, filename]) => {
    const file = filename === undefined ? '' : `; filename="${filename}"\r\nContent-Type: image/png`;
    return `--${boundary}\r\nContent-Disposition: form-data; name="${name}"${file}\r\n\r\n${value}\r\n`;
  });
  return `${texts.join('')}--${boundary}--\r\n`;
}

/** A frame as a client sends it. `lead` is its first byte. */
export function clientFrame(lead, payload = '', mask = '\x81\x00\x7f\x2a') {
  const size = Buffer.alloc(payload.length < 126 ? 0 : payload.length < 65536 ? 2 : 8);
  if (size.length > 0) size.writeUIntBE(payload.length, size.length === 2 ? 0 : 2, Math.min(size.length, 6));
  const short = size.length === 0 ? payload.length : size.length === 2 ? 126 : 127;
  const masked = Buffer.from(payload, 'latin1').map((byte, at) => byte ^ mask.charCodeAt(at % 4));
  return String.fromCharCode(lead, 128 + short) + size.toString('latin1') + mask + masked.toString('latin1');
}

export const UPGRADE = [
  'Upgrade: websocket',
  'Connection: Upgrade',
  'Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==',
  'Sec-WebSocket-Version: 13',
];
