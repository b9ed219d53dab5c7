/** Espruino's `net` module over real TCP, in the order of its own idle loop. */
import type { Socket } from 'node:net';
import type { Trouble } from '../outside';
import type { Udp } from './udp';

type Listener = (this: unknown, ...args: unknown[]) => void;
/** Runs the program's code, and tells whether it got through without throwing. */
type Guard = (run: () => void) => boolean;

/** Listeners count too. */
const MOST_SOCKETS = 10;
const UDP_TYPE = 2;

const ERRORS = {
  dns: { code: -6, message: 'not found' },
  connection: { code: -9, message: 'connection reset' },
  tls: { code: -13, message: 'SSL handshake failed' },
  closed: { code: -1, message: 'connection closed' },
};

/** The object that the program sees. */
class ProgramSocket {
  cls?: boolean;
  clsNow?: boolean;
  dSnd = '';
  isOutgoing = false;
  [listeners: `#on${string}`]: Listener | Listener[] | undefined;

  listenersOf(event: string): Listener[] {
    return [this[`#on${event}`] ?? []].flat();
  }

  on(event: string, listener: Listener): void {
    this[`#on${event}`] = [...this.listenersOf(event), listener];
  }

  removeAllListeners(event: string): void {
    this[`#on${event}`] = undefined;
  }

  /** Espruino would queue it. */
  emit(event: string, ...args: unknown[]): void {
    for (const listener of this.listenersOf(event)) listener.apply(this, args);
  }

  write(data: unknown): boolean {
    if (this.cls || this.clsNow) throw new Error('This socket is closed');
    this.dSnd += String(data);
    return false;
  }

  end(data?: unknown): void {
    if (data !== undefined) this.write(data);
    this.clsNow ||= this.dSnd === '';
    this.cls = true;
  }
}

interface Server {
  /** Nothing is accepted while it is that of UDP. */
  type: number;
  accept(socket: ProgramSocket): void;
}

export class Network {
  readonly servers: Server[] = [];
  private readonly waiting: Socket[] = [];
  private readonly open = new Map<ProgramSocket, Socket>();
  private events: (() => void)[] = [];
  private scheduled?: NodeJS.Immediate;
  private isHalted = false;

  constructor(
    public pieceSize: number,
    private readonly guard: Guard,
    private readonly udp: Pick<Udp, 'sockets' | 'clients'>,
    /** An ESP32 accepts a client even if it has no socket for it, and closes the connection. */
    private readonly dropsExcess: boolean,
  ) {}

  readonly module = {
    createServer: (accept: (socket: ProgramSocket) => void) => {
      const server = {
        type: 0,
        accept,
        listen: () => (this.servers.push(server), server),
        close: () => {
          remove(this.servers, server);
          if (this.servers.length === 0) for (const client of this.waiting.splice(0)) client.resetAndDestroy();
        },
      };
      return server;
    },
  };

  /** Makes `connect`. It does not block, and so is more an ESP8266's than an ESP32's. */
  dialler(dial: (host: string, port: number) => Promise<Socket | Trouble>) {
    return ({ host, port }: { host: string; port: number }) => {
      if (!this.hasRoom()) throw new Error('Unable to create socket');
      const socket = Object.assign(new ProgramSocket(), { isOutgoing: true });
      this.udp.clients.push(socket);
      void dial(host, port).then((peer) => {
        if (this.isHalted) return typeof peer === 'string' || peer.destroy();
        if (typeof peer === 'string') this.finish(socket, peer);
        else {
          this.open.set(socket, this.watched(peer));
          for (const event of ['connect', 'drain']) this.queue(socket, event);
        }
        return this.wake();
      });
      return socket;
    };
  }

  accept(client: Socket): void {
    if (this.servers.length === 0) return void client.resetAndDestroy();
    this.waiting.push(this.watched(client));
    this.wake();
  }

  private hasRoom(): boolean {
    return this.udp.clients.length + this.servers.length + this.udp.sockets.length < MOST_SOCKETS;
  }

  private watched(peer: Socket): Socket {
    for (const event of ['readable', 'end', 'drain', 'close']) peer.on(event, () => this.wake());
    return peer;
  }

  /** Call this after any of the program has run, since it may have written or closed. */
  wake(): void {
    this.scheduled ??= setImmediate(() => this.turn());
  }

  closeAll(): void {
    this.isHalted = true;
    for (const client of [...this.waiting.splice(0), ...this.open.values()]) client.destroy();
    this.open.clear();
  }

  private turn(): void {
    this.scheduled = undefined;
    const [server] = this.servers;
    const isAccepting = server?.type !== UDP_TYPE && (this.dropsExcess || this.hasRoom());
    const client = isAccepting ? this.waiting.shift() : undefined;
    if (client && !this.hasRoom()) {
      client.destroy();
      this.wake();
    } else if (client) {
      const socket = new ProgramSocket();
      this.open.set(socket, client);
      this.udp.clients.push(socket);
      this.events.push(() => server.accept(socket));
    }
    for (const [socket, peer] of this.open) this.service(socket, peer);
    const events = this.events;
    this.events = [];
    for (const event of events) this.guard(event);
  }

  private service(socket: ProgramSocket, peer: Socket): void {
    let closing = socket.clsNow === true || peer.destroyed || (socket.cls === true && socket.dSnd === '');
    if (!closing && socket.dSnd !== '' && !peer.writableNeedDrain) {
      peer.write(socket.dSnd.slice(0, this.pieceSize), 'latin1');
      socket.dSnd = socket.dSnd.slice(this.pieceSize);
      if (socket.dSnd === '' && !socket.cls) this.queue(socket, 'drain');
      this.wake();
    }
    if (!closing && socket.listenersOf('data').length > 0) {
      const piece = peer.read(Math.min(this.pieceSize, peer.readableLength)) as Buffer | null;
      // Data alone is delivered on the spot, and a listener that throws is removed.
      const deliver = (listener: Listener) => this.guard(() => listener.call(socket, piece!.toString('latin1')));
      if (piece && !socket.listenersOf('data').every(deliver)) socket['#ondata'] = () => undefined;
    }
    // A peer's FIN closes both directions.
    closing ||= peer.readableEnded;
    if (!closing) return;

    this.open.delete(socket);
    this.finish(socket, socket.clsNow ? undefined : 'closed');
    if (peer.readableLength > 0 && !peer.destroyed) peer.resetAndDestroy();
    else peer.destroy();
    this.wake();
  }

  private finish(socket: ProgramSocket, error: keyof typeof ERRORS | undefined): void {
    socket.cls = true;
    remove(this.udp.clients, socket);
    if (error && socket.isOutgoing) this.queue(socket, 'error', ERRORS[error]);
    for (const event of ['end', 'close']) this.queue(socket, event);
  }

  /** An event goes to those who listen when it happens, not when it is delivered. */
  private queue(socket: ProgramSocket, event: string, ...args: unknown[]): void {
    for (const listener of socket.listenersOf(event)) this.events.push(() => listener.apply(socket, args));
  }
}

function remove<Item>(list: Item[], item: Item): void {
  if (list.includes(item)) list.splice(list.indexOf(item), 1);
}
