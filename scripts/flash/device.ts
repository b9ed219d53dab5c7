import type { Board } from '../boards';
import type { Build } from '../build';
import type { StoredProgram } from './stored-config';
import type { Progress, Settings, Secrets } from './set-up';

/** A board at the other end of a serial port, whatever its runtime. */
export interface Device {
  /** Opens the port, and finds out what is there. `asked` is the board that the user has named. Changes nothing. */
  connect(asked: string | undefined): Promise<{ board: Board; found: string; warning?: string }>;
  /** The text of the program that the board starts, if it has one. The program goes on running. */
  storedProgram(): Promise<StoredProgram>;
  /** Leaves the board with its program running, which `connect` may have kept from starting. */
  release?(): Promise<void>;
  /** Stops the running program, and writes and verifies the new one. */
  install(built: Build, settings: Settings, progress: Progress): Promise<Secrets>;
  /** Starts the program in flash afresh. */
  restart(): Promise<void>;
  /** What the program has printed since its restart, once that matches or the time is up. */
  outputUntil(pattern: RegExp, seconds: number): Promise<string>;
  close(): Promise<void>;
}
