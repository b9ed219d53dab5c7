import { BUFFER_LIMIT, IS_ESP32, KNOWS_CALLERS, MAY_USE_TLS } from '../../firmware/constants';
import type { Listener, Socket } from '../../firmware/platform';
import type { EspruinoServer, EspruinoSocket, Require } from './api';
import { isCrowded, rationSockets } from './rationing';
import { createUdpSocket } from './udp';

declare const require: Require;

export function listen(
  port: number,
  accept: (socket: Socket) => void,
  receive: (this: Socket, piece: string) => void,
  drained: (this: Socket) => void,
  closed: (this: Socket) => void,
): Listener {
  const server = require('net')
    .createServer((socket) => {
      // One that closed in the turn that accepted it has had its `close` event already.
      if (socket.cls) return;
      if (IS_ESP32 && isCrowded()) rationSockets();
      onData(socket, receive);
      // Quicker than `on`, which for data also hands over what has come already.
      socket['#ondrain'] = drained;
      socket['#onclose'] = closed;
      accept(socket as Socket);
    })
    .listen(port);
  // This raises the size of every socket's pieces from 536 bytes, so that a phone's head comes in one.
  if (KNOWS_CALLERS) createUdpSocket({ recvBufferSize: BUFFER_LIMIT });
  return server as unknown as Listener;
}

/**
 * `data` comes in the middle of Espruino's round of its sockets. A write from there clears a pointer that TLS needs
 * later in the round, and the board crashes. An emitted event waits until the round is over.
 * @resident
 */
export function onData(socket: EspruinoSocket, receive: (piece: string) => void): void {
  if (MAY_USE_TLS) socket.on('piece', receive);
  socket.on('data', MAY_USE_TLS ? emitPiece : receive);
}

function emitPiece(this: EspruinoSocket, piece: string): void {
  this.emit('piece', piece);
}

export function stopListening(listener: Listener): void {
  (listener as unknown as EspruinoServer).close();
}

export function peerAddress(_socket: Socket): string | undefined {
  return undefined;
}

/** @resident */
export function write(socket: Socket, text: string): void {
  if (!(socket as EspruinoSocket).cls) (socket as EspruinoSocket).write(text);
}

/** Not `end()`, which waits for ever on a client that has stopped reading. */
export function close(socket: Socket): void {
  (socket as EspruinoSocket).clsNow = true;
}
