import type { Socket } from 'node:net';
import type { Hardware } from './hardware';

/** What the simulator needs to know of a board's data file. */
export interface BoardModel {
  /** What Espruino calls this board in `process.env.BOARD`. */
  espruinoNames: string[];
  hasRadio: boolean;
  hasTelnet: boolean;
  /** The most bytes that a socket sends or delivers in one turn. */
  pieceSize: number;
  storageBytes: number;
  pins: {
    count: number;
    /** The pin whose level Espruino turns upside down. */
    negated?: number;
  };
}

export interface EngineSetting {
  model: BoardModel;
  hardware: Hardware;
  /** For the engine's flash and scratch files. */
  folder: string;
  /** Takes the bytes that the console prints. */
  output(bytes: string): void;
}

/** Something that runs Espruino programs. Strings are bytes throughout. */
export interface Engine {
  /** Resolves once the boot code has run. */
  powerOn(): Promise<void>;
  powerOff(): Promise<void>;
  /** Sends bytes to the serial console. */
  type(bytes: string): void;
  /** The value of an expression, by way of JSON. */
  evaluate(expression: string): Promise<unknown>;
  /** Lets `ms` of the board's time pass at once, running its timers in order. */
  advance(ms: number): Promise<void>;
  /** Hands a client to the program's first listening socket. */
  accept(client: Socket): void;
}

export type EngineFactory = (setting: EngineSetting) => Engine;
