/** Enough of Espruino's `dgram` to answer with. */
type Listener = (...args: unknown[]) => void;

/** A datagram that the program has sent. */
export interface Datagram {
  bytes: string;
  port: number;
  address: string;
}

export class UdpSocket {
  port?: number;
  group?: string;
  sent?: Datagram;
  '#onend'?: Listener;
  readonly listeners: Record<string, Listener | undefined> = {};

  constructor(
    private readonly onBind: () => void,
    private readonly closeSoon: () => void,
  ) {}

  set clsNow(_: boolean) {
    this.closeSoon();
  }

  on(event: string, listener: Listener): void {
    this.listeners[event] = listener;
  }

  /** It counts only before `bind`. */
  addMembership(group: string): void {
    if (this.port === undefined) this.group = group;
  }

  bind(port: number): void {
    this.port = port;
    this.onBind();
  }

  send(bytes: string, port: number, address: string): void {
    this.sent = { bytes, port, address };
  }
}

export class Udp {
  readonly sockets: UdpSocket[] = [];
  /** Espruino's list of client sockets, in which it puts these too. */
  readonly clients: object[] = [];

  constructor(
    private readonly soon: (run: () => void) => void,
    private readonly crash: (why: string) => void,
    /** One socket's wish sets the size of the pieces for all. */
    private readonly onBufferSize: (size: number) => void,
  ) {}

  readonly module = {
    createSocket: (options?: { recvBufferSize?: number }) => {
      this.onBufferSize(options?.recvBufferSize ?? 0);
      const socket: UdpSocket = new UdpSocket(
        () => this.sockets.push(socket),
        () => this.soon(() => this.close(socket)),
      );
      this.clients.push(socket);
      return socket;
    },
  };

  /** To the first socket, or to the one in `group`. Returns its answer. */
  deliver(bytes: string, from: { address: string; port: number }, group?: string): Datagram | undefined {
    const socket = this.sockets.find((each) => !group || each.group === group);
    if (!socket) return undefined;
    socket.sent = undefined;
    if (bytes !== '') socket.listeners.message?.(bytes, from);
    else if (this.clients.includes(socket)) this.crash('a read from a UDP socket that has been closed');
    return socket.sent;
  }

  private close(socket: UdpSocket): void {
    if (!this.sockets.includes(socket)) return;
    this.sockets.splice(this.sockets.indexOf(socket), 1);
    socket['#onend']?.();
    socket.listeners.close?.();
  }
}
