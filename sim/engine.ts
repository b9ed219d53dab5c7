import type { Socket } from 'node:net';
import type { BoardModel } from './board-model';
import type { Later } from './calls';
import type { Hardware } from './hardware';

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
  later: Later;
  /** Hands a client to the program's first listening socket. */
  accept(client: Socket): void;
  /** Hands a datagram to the program's UDP socket, and returns its answer, if any. */
  exchange(datagram: string): Promise<string | undefined>;
}

export type EngineFactory = (setting: EngineSetting) => Engine;
