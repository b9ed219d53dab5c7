import { serve } from 'pinroute';
import { mixedReplace } from 'pinroute/mixed-replace';
import { ndjson } from 'pinroute/ndjson';
import { eventStream, type EventStream } from 'pinroute/sse';
import { stop } from 'pinroute/stop';
import { stream } from 'pinroute/stream';
import { webSocket } from 'pinroute/websocket';

let notes: unknown[] = [];
const note = (value: unknown) => void (notes = notes.slice(-9).concat([value]));
let held: { isOpen: boolean; isSlow(): boolean; end(): void; abort(): void };
let put: (text: string) => boolean;
let events: EventStream;
const close = () => note('closed');

const echo = webSocket({
  message(socket, data, isBinary) {
    if (data === 'throw') throw 'asked to';
    if (data === 'close') socket.close(4001, 'adiós');
    else if (data === 'ping') socket.ping('there?');
    else if (data === 'bad text') socket.send(String.fromCharCode(255));
    else if (data === 'long') socket.sendBinary('0123456789'.repeat(7000));
    else if (data.startsWith('all ')) echo.broadcast({ said: data.slice(4) }, socket);
    else if (isBinary) socket.sendBinary(data);
    else socket.send(data);
  },
  pong: (_socket, payload) => note(`pong ${payload}`),
  close: (_socket, code, reason) => note(`${code} ${reason}`),
  origins: ['https://friend.example'],
  protocols: ['v2', 'v1'],
  limit: 1000,
});

let size = 0;
let largest = 0;
const pieces = webSocket<{ name: string }>({
  open: (socket, req) => socket.send(`hello ${req.param('name')}`),
  piece(socket, bytes, isBinary, isLast) {
    size += bytes.length;
    largest = Math.max(largest, bytes.length);
    if (!isLast) return;
    socket.send({ size, largest, isBinary });
    size = largest = 0;
  },
});

function start() {
  const server = serve({
    use: [
      (req, res, next) => next(() => (req.query('deny') ? res.status(403).send('no') : res.header('X-After', '1'))),
    ],
    routes: {
      'GET /notes': () => notes.splice(0),
      'GET /ws': echo.accept,
      'GET /pieces/:name': pieces.accept,
      'GET /sockets': () => echo.sockets().length,
      'POST /broadcast': (req) => (echo.broadcastBinary(req.body()), echo.sockets().some((each) => each.isSlow())),
      'GET /count/:n<int>': (req, res) => {
        let n = 0;
        const last = req.param('n');
        return stream(res, { ready: (out) => (n < last ? out.write(`${n++}`.padStart(99) + '\n') : out.end()), close });
      },
      'GET /fails': (_req, res) => {
        stream(res, { ready: () => JSON.parse('{') }).write('start');
      },
      'GET /held': (_req, res) => {
        const out = (held = stream(res.status(202), { close, buffer: 1000 }));
        put = (text) => out.write(text);
      },
      'GET /later': (_req, res) => {
        note('asked');
        setTimeout(() => note(stream(res, { close }).write('late')), 5000);
      },
      'GET /lines': (_req, res) => {
        const lines = ndjson(res);
        for (const value of [{ text: 'é\n' }, 'a', [1]]) lines.send(value);
        lines.send(undefined);
        lines.end();
      },
      'GET /frames': (_req, res) => {
        const frames = (held = mixedReplace(res, 'image/svg+xml', { close }));
        put = (text) => frames.send(text);
      },
      'GET /events': (_req, res) => {
        held = events = eventStream(res, { retry: 50, close });
        events.send(events.lastEventId ?? 'none', { event: 'last' });
      },
      'POST /event': (req) => events.send((req.json() as unknown[])[0], (req.json() as object[])[1]),
      'POST /put': (req) => [put(req.body()), held.isSlow(), held.isOpen],
      'POST /forget': () => (held = events = put = undefined as never) ?? 'ok',
      'POST /end': () => (held.end(), held.isOpen),
      'POST /abort': () => (held.abort(), held.isOpen),
      'GET /slow': (_req, res) => {
        note('asked');
        setTimeout(() => res.send('in the end'), 2000);
      },
      'POST /stop': () => {
        stop(server, { done: () => console.log('stopped') });
        stop(server, { done: () => setTimeout(start, 20_000) });
        return 'stopping';
      },
    },
  });
}
start();
