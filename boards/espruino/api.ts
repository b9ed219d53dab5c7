/** The part of Espruino's API that the adapter uses. Modules declare the globals that they need from it. */

export interface EspruinoSocket {
  on(event: 'connect' | 'data' | 'piece' | 'drain' | 'close', listener: (piece: string) => void): void;
  emit(event: 'piece', piece: string): void;
  on(event: 'error', listener: (error: { code: number; message: string }) => void): void;
  /** Internal: where `on` keeps a listener. */
  [listener: `#on${string}`]: unknown;
  write(text: string): void;
  /** Internal: what has yet to be sent. */
  dSnd?: string;
  /** Internal: set once the socket is closed, which is before the `close` event arrives. */
  cls?: boolean;
  /** Internal: makes the next turn of the event loop close the socket, with data unsent or not. */
  clsNow?: boolean;
}

/** Internal: the lists in Espruino's hidden root. Each is made when it is first needed, and they have gaps. */
export interface SocketLists {
  /** TCP connections, whoever began them. A new UDP socket is put here too. */
  HttpCC: EspruinoSocket[];
  /** UDP sockets that are bound. */
  HttpSC?: EspruinoSocket[];
  /** Listeners. */
  HttpS?: { type: number }[];
}

export interface EspruinoServer {
  listen(port: number): EspruinoServer;
  close(): void;
}

interface Storage {
  read(name: string, offset?: number, length?: number): string | undefined;
  /** With a size and no offset it makes a file of that size, which later writes fill in. */
  write(name: string, contents: string, offset?: number, size?: number): void;
  erase(name: string): void;
  list(pattern: RegExp): string[];
  getStats(): { freeBytes: number; trashBytes: number };
}

export type UdpOptions = 'udp4' | { recvBufferSize: number };

export interface UdpSocket {
  on(event: 'close', listener: () => void): void;
  on(event: 'message', listener: (datagram: string, from: { address: string; port: number }) => void): void;
  /** Before `bind`. */
  addMembership(group: string, address: string): void;
  bind(port: number): void;
  clsNow?: boolean;
  send(datagram: string, port: number, address: string): void;
}

interface Wifi {
  on(
    event: 'associated' | 'connected' | 'disconnected' | 'sta_joined' | 'sta_left',
    listener: (details: { ip: string; reason: string }) => void,
  ): void;
  setHostname(name: string): void;
  getHostname(): string;
  restore(): void;
  connect(ssid: string, options?: { password: string }, done?: (error?: string | null) => void): void;
  disconnect(): void;
  setIP(settings: { ip: string; gw?: string; netmask?: string }, done: () => void): void;
  getStatus(): { station: string; mode: string };
  getAPDetails(): { ssid: string; authMode: string };
  scan(done: (networks: { ssid: string; rssi: number; authMode: string }[]) => void): void;
  startAP(ssid: string, options: { authMode: 'wpa2'; password: string }): void;
  stopAP(): void;
}

interface Dialler {
  connect(to: { host: string; port: number }): EspruinoSocket;
}

type Cipher = (text: string, key: string, options: { iv: string; mode: 'CBC' }) => ArrayBuffer;

interface Modules {
  ESP8266: { getResetInfo(): { reason: string } };
  tls: Dialler;
  dgram: { createSocket(options: UdpOptions): UdpSocket };
  crypto: Record<'SHA1' | 'SHA256', (text: string) => ArrayBuffer> & { AES: Record<'encrypt' | 'decrypt', Cipher> };
  net: Dialler & { createServer(accept: (socket: EspruinoSocket) => void): EspruinoServer };
  Storage: Storage;
  TelnetServer: { setOptions(options: { mode: 'off' }): void };
  Wifi: Wifi;
}

export type Require = <Name extends keyof Modules>(name: Name) => Modules[Name];
