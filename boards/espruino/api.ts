/** The part of Espruino's API that the adapter uses. Modules declare the globals that they need from it. */

export interface EspruinoSocket {
  on(event: 'data' | 'drain' | 'close', listener: (piece: string) => void): void;
  write(text: string): void;
  /** Internal: set once the socket is closed, which is before the `close` event arrives. */
  cls?: boolean;
  /** Internal: makes the next turn of the event loop close the socket, with data unsent or not. */
  clsNow?: boolean;
}

interface UdpSocket {
  on(event: 'message', listener: (datagram: string, from: { address: string; port: number }) => void): void;
  bind(port: number): void;
  send(datagram: string, port: number, address: string): void;
}

interface Wifi {
  on(
    event: 'associated' | 'connected' | 'disconnected',
    listener: (details: { ip: string; reason: string }) => void,
  ): void;
  setHostname(name: string): void;
  connect(ssid: string, options: { password: string }, done: (error?: string | null) => void): void;
  disconnect(): void;
  setIP(settings: { ip: string; gw?: string; netmask?: string }, done: () => void): void;
  getStatus(): { station: string };
  scan(done: (networks: { ssid: string; rssi: number; authMode: string }[]) => void): void;
  startAP(ssid: string, options: { authMode: 'wpa2'; password: string }): void;
  stopAP(): void;
}

interface Modules {
  dgram: { createSocket(type: 'udp4'): UdpSocket };
  net: { createServer(accept: (socket: EspruinoSocket) => void): { listen(port: number): void } };
  Storage: { read(name: string): string | undefined; write(name: string, contents: string): void };
  TelnetServer: { setOptions(options: { mode: 'off' }): void };
  Wifi: Wifi;
}

export type Require = <Name extends keyof Modules>(name: Name) => Modules[Name];
