/** The part of Kaluma's API that the adapter uses. Its drivers call back before they return, with 0 or -1. */

type Done = (errno: number) => void;

export interface RawSocket {
  accept_cb?: (fd: number) => void;
  /** On a listener, this gets the data of all its connections, with no word of which it came from. */
  read_cb?: (bytes: Uint8Array) => void;
  connect_cb?: () => void;
  close_cb?: () => void;
}

export interface NetDriver {
  errno: number;
  /** As of the last call of `socket`. */
  ip: string;
  /** Throws unless the station or the access point is up. */
  socket(domain: 'AF_INET', protocol: 'STREAM' | 'DGRAM'): number;
  get(fd: number): RawSocket;
  bind(fd: number, address: string, port: number): void;
  listen(fd: number): void;
  /** Blocks for up to 3 s to resolve the name, and throws if it cannot. */
  connect(fd: number, host: string, port: number): void;
  write(fd: number, bytes: string): void;
  /** 0 shuts the reading side. */
  shutdown(fd: number, how: 0): void;
  close(fd: number): void;
}

export interface ScanResult {
  ssid: string;
  rssi: number;
  security: string;
}

export interface WifiDriver {
  errno: number;
  /** Blocks for up to 30 s. */
  connect(network: { ssid: string; password?: string }, done?: Done): void;
  disconnect(): void;
  get_connection(): void;
  /** Blocks for some seconds. A failure shows only by the missing list. */
  scan(done: (errno: number, networks?: ScanResult[]) => void): void;
  /** If it fails, it resets the radio. */
  ap_mode(network: { ssid: string; password: string }): void;
  /** Resets the radio, which drops every socket without a word, and the station too. */
  disable_ap_mode(): void;
}

export interface Pwm {
  start(): void;
  getDuty(): number;
  setDuty(duty: number): void;
}

interface Modules {
  fs: {
    exists(path: string): boolean;
    stat(path: string): { size: number };
    readdir(path: string): string[];
    unlink(path: string): void;
    open(path: string, flags: 'r' | 'r+' | 'w'): number;
    read(fd: number, into: Uint8Array, offset: number, length: number, position: number): number;
    write(fd: number, from: Uint8Array, offset: number, length: number, position: number): number;
    close(fd: number): void;
  };
  wdt: { WDT: new (ms: number) => { feed(): void } };
  pwm: { PWM: new (pin: number, hertz: number, duty: number) => Pwm };
  pico_cyw43: {
    PicoCYW43: new () => { putGpio(pin: 0, high: boolean): void };
    PicoCYW43Network: new () => NetDriver;
  };
}

export type Require = <Name extends keyof Modules>(name: Name) => Modules[Name];
