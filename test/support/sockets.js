// The rest of the platform for the core on V8. sockets.lua is its twin.
let server;
let tick;

export const listen = (_port, accept, receive, drained, closed) => (server = { accept, receive, drained, closed });
export const write = (socket, text) => Object.assign(socket, { output: socket.output + text, unsent: true });
export const close = (socket) => (socket.closed = true);
export const every = (_ms, run) => (tick = run);
export const log = () => {};
export const toJson = JSON.stringify;
export const parseJson = JSON.parse;

export function play(pieces) {
  const socket = { output: '', closed: false };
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
