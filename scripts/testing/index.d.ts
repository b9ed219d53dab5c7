export interface TestBoardOptions {
  /** By default as in the app's `pinroute.json`, else `esp32`. */
  board?: string;
  /** By default `node`, the model, and `lua` for NodeMCU. The others are real interpreters, found as `pinroute sim` finds them. */
  engine?: 'node' | 'espruino' | 'lua' | 'jerry';
  /** By default a new one. */
  password?: string;
  /** Hosts that the app calls, each with the URL on 127.0.0.1 that stands for it. Not for the `node` board. */
  peers?: Record<string, string>;
}

export interface TestBoard {
  /** On 127.0.0.1. */
  readonly url: string;
  readonly password: string;
  /** If the app seals. */
  readonly sealKey: string | undefined;
  /** The lines that the board has printed. */
  readonly log: string[];
  /** As the global `fetch`, with a path in place of the URL. */
  fetch(path: string, init?: RequestInit): Promise<Response>;
  /** What a meter would show on a GPIO: 0, 1, or PWM's share. */
  level(pin: number): number;
  /** Holds a GPIO at a level from outside, or lets it go, and waits until the board has settled on that. */
  setLevel(pin: number, level: number | undefined): Promise<void>;
  /** Lets `ms` of the board's time pass at once. */
  advance(ms: number): Promise<void>;
  /** Puts a Wi-Fi network in range. */
  addNetwork(ssid: string, password: string): void;
  /** Cuts the power and restores it. Only the flash remembers anything. */
  powerCycle(): Promise<void>;
  stop(): Promise<void>;
}

/**
 * Builds an app, by default the stock firmware, and boots it on a virtual board. Rejects if it does not build, or
 * throws as it starts.
 *
 * @example
 * const board = await startBoard('app.ts');
 * assert.equal(await (await board.fetch('/hello/you')).text(), 'Hello, you');
 * await board.stop();
 */
export function startBoard(app?: string | URL, options?: TestBoardOptions): Promise<TestBoard>;
