import { IS_ESP32 } from '../../firmware/constants';
import type { Destination, Socket, Trouble } from '../../firmware/platform';
import type { Require } from './api';
import { isCrowded, rationSockets } from './rationing';
import { onData } from './sockets';
import { after } from './timers';

declare const require: Require;

const enum Code {
  /** On an ESP32, a reset has this too. */
  Closed = -1,
  NotFound = -6,
  /** A failed handshake leaves the request unsent. */
  Unsent = -8,
  /** From here down they are the TLS library's. */
  Tls = -13,
  TlsClosed = -30848,
}

/** On an ESP32, this blocks until the name is resolved and the peer has answered. */
export function connect(
  to: Destination,
  opened: (this: Socket) => void,
  receive: (this: Socket, piece: string) => void,
  drained: (this: Socket) => void,
  closed: (this: Socket, trouble?: Trouble, detail?: string) => void,
): Socket {
  let socket: Socket = {};
  let trouble: Trouble | undefined;
  let detail: string | undefined;
  // In a later turn, since a failed handshake leaves an exception behind that the next promise would take for its own.
  const report = () => void after(0, () => closed.call(socket, trouble, detail));
  try {
    const own = (to._tls ? require('tls') : require('net')).connect({ host: to._host, port: to._port });
    socket = own as Socket;
    if (IS_ESP32 && isCrowded()) rationSockets();
    if (to._tls) {
      // A refusal throws. So a close before `connect` is a failed handshake, which brings no `error` if it was quick.
      trouble = 'tls';
      own.on('connect', () => (trouble = undefined));
    }
    own.on('connect', opened);
    onData(own, receive);
    own.on('drain', drained);
    own.on('error', ({ code, message }) => {
      trouble = troubleOf(code, to._tls !== undefined);
      detail = trouble && message;
    });
    own.on('close', report);
  } catch (error) {
    detail = (error as Error).message;
    trouble = /locate/.test(detail) ? 'dns' : 'connection';
    report();
  }
  return socket;
}

function troubleOf(code: Code, isTls: boolean): Trouble | undefined {
  if (code === Code.Closed || code === Code.TlsClosed) return undefined;
  if (isTls && (code === Code.Unsent || code <= Code.Tls)) return 'tls';
  return code === Code.NotFound ? 'dns' : 'connection';
}
