import type { Socket } from 'node:net';
import type { Hardware } from './hardware';

/** What the simulator needs to know of a board's data file. */
export interface BoardModel {
  runtime: 'espruino' | 'nodemcu' | 'kaluma' | 'node';
  /** What Espruino calls this board in `process.env.BOARD`. */
  espruinoNames?: string[];
  lua?: {
    version: '5.1' | '5.3';
    chip: 'esp8266' | 'esp32';
    /** The most that a function may have. */
    locals: number;
    /** The longest source that the board can compile. */
    moduleBytes: number;
    /** Those of the stock firmware. */
    modules: string[];
  };
  /** On NodeMCU and Kaluma: the heap that is free at boot, and the TCP connections that may be open at once. */
  heapBytes?: number;
  sockets?: number;
  /** Whose Wi-Fi driver under Espruino it has, or is most like, if any. */
  radio?: 'esp32' | 'esp32c3' | 'esp8266';
  hasTelnet?: boolean;
  /** For outgoing connections. */
  tls?: 'verified' | 'unverified';
  /** The address at which an ESP32 keeps why it was last reset. */
  resetRegister?: string;
  /** The most bytes that a socket sends or delivers in one turn. */
  pieceSize: number;
  storageBytes: number;
  pins: {
    count: number;
    /** The boot button. */
    button: number;
    /** The pin whose level Espruino turns upside down. */
    negated?: number;
  };
}

export function hasEsp32Drivers({ runtime, radio }: BoardModel): boolean {
  return runtime === 'espruino' && radio !== undefined && radio !== 'esp8266';
}

export interface EngineSetting {
  model: BoardModel;
  hardware: Hardware;
  /** For the engine's flash and scratch files. */
  folder: string;
  /** Takes the bytes that the console prints. */
  output(bytes: string): void;
}

/** Something that runs a board's programs. Strings are bytes throughout. */
export interface Engine {
  readonly setting: EngineSetting;
  /** Resolves once the boot code has run. */
  powerOn(): Promise<void>;
  powerOff(): Promise<void>;
  /** Ends the program, and with `load` starts the one in flash. */
  restart(how: 'reset' | 'load'): Promise<void>;
  /** Sends bytes to the serial console. */
  type(bytes: string): void;
  /** The value of an expression, by way of JSON. */
  evaluate(expression: string): Promise<unknown>;
  /** Lets `ms` of the board's time pass at once, running its timers in order. */
  advance(ms: number): Promise<void>;
  /** Runs `run` after `ms` of the board's time. For the hardware, while the program is calling it. */
  later(ms: number, run: () => void): void;
  /** Hands a client to the program's first listening socket. */
  accept(client: Socket): void;
  /** Hands a datagram to the program's UDP socket, and returns its answer, if any. */
  exchange(datagram: string): Promise<string | undefined>;
}

export type EngineFactory = (setting: EngineSetting) => Engine;
