/** What the build knows about the board and the app. It replaces this module with the values. */

export declare const PORT: number;

// The defaults of `Limits`.
export declare const CONNECTION_LIMIT: number;
export declare const BUFFER_LIMIT: number;
export declare const TARGET_LIMIT: number;
export declare const HEAD_LIMIT: number;
export declare const BODY_LIMIT: number;

/** A pattern for the lines of the headers that the app reads, such as `^host:|^origin:`. */
export declare const READ_HEADERS: string;

/** The GPIO number of the board's LED, and whether a low level lights it. */
export declare const LED_PIN: number;
export declare const LED_INVERTED: boolean;

// For the runtimes' adapters.
export declare const HAS_RADIO: boolean;
export declare const HAS_TELNET: boolean;
/** The pin whose level Espruino reports and drives upside down, or -1. */
export declare const NEGATED_PIN: number;
