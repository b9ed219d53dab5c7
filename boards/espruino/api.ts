/** The part of Espruino's API that the adapter uses. Modules declare the globals that they need from it. */

export interface EspruinoSocket {
  on(event: 'data' | 'drain' | 'close', listener: (piece: string) => void): void;
  write(text: string): void;
  /** Internal: set once the socket is closed, which is before the `close` event arrives. */
  cls?: boolean;
  /** Internal: makes the next turn of the event loop close the socket, with data unsent or not. */
  clsNow?: boolean;
}

interface Modules {
  net: { createServer(accept: (socket: EspruinoSocket) => void): { listen(port: number): void } };
  Storage: { read(name: string): string | undefined };
  TelnetServer: { setOptions(options: { mode: 'off' }): void };
  Wifi: {
    disconnect(): void;
    startAP(ssid: string, options: { authMode: 'wpa2'; password: string }, done: (error?: string | null) => void): void;
    getAPIP(): { ip: string };
  };
}

export type Require = <Name extends keyof Modules>(name: Name) => Modules[Name];
