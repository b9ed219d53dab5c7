// The rest of the platform for the core on V8. sockets.lua is its twin.
import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';

let server;
let tick;

export const listen = (_port, accept, receive, drained, closed) => (server = { accept, receive, drained, closed });
export const write = (socket, text) => Object.assign(socket, { output: socket.output + text, unsent: true });
export const close = (socket) => (socket.closed = true);
export const peerAddress = (socket) => socket.peer;
// Only the server's own timer runs.
export const every = (_ms, run) => (tick ??= run);
export const after = () => ({});
export const cancel = () => {};
export const milliseconds = () => 0;
export const readFile = () => undefined;
export const [writeFile, eraseFile] = [];
export const checksum = (text) => `${crc32(text)}`;
export const fingerprint = (text) => crc32(Buffer.from(text, 'latin1'));
export const endOfLastLine = (text) => text.lastIndexOf('\n') + 1;
export const sha1 = (text) => createHash('sha1').update(text, 'latin1').digest('latin1');
export const [toBase64, fromBase64] = [btoa, atob];
export const log = () => {};
export const toJson = JSON.stringify;
export const parseJson = JSON.parse;

export function play(pieces, peer) {
  const socket = { output: '', closed: false, peer };
  server.accept(socket);
  for (const piece of pieces) {
    server.receive.call(socket, piece);
    while (socket.unsent) {
      socket.unsent = false;
      server.drained.call(socket);
    }
  }
  for (let count = 0; count < 4; count++) tick();
  const { output, closed } = socket;
  server.closed.call(socket);
  return { closed, output };
}

let dialled;

export function connect(_to, opened, receive, _drained, closed) {
  return (dialled = { output: '', opened, receive, gone: closed });
}

/** Answers the client's newest connection with these pieces, and closes it. */
export function answerWith(pieces) {
  const socket = dialled;
  socket.opened();
  for (const piece of pieces) if (piece !== '') socket.receive(piece);
  socket.gone();
}
