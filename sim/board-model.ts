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
  resetRegister?: `0x${string}`;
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
